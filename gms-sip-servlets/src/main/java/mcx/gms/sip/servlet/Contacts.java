package mcx.gms.sip.servlet;

import static java.util.stream.Collectors.toSet;

import java.util.Set;
import java.util.stream.Stream;
import mcx.gms.mcpttinfo.Service;
import mcx.gms.registration.Device;
import mcx.gms.registration.FeatureTags;
import mcx.gms.sip.container.HeaderValue;

/** Reads what a Contact says about a client. */
final class Contacts {
    private Contacts() {}

    static Device device(SipRequest request) {
        return request.value("Contact").map(Contacts::device).orElse(Device.UNKNOWN);
    }

    static Device device(HeaderValue contact) {
        return Device.of(contact.parameter("+sip.instance"), contact.value());
    }

    /** The ICSIs that the feature tags of a Contact or an Accept-Contact stand for (RFC 3840 9, TS 24.229 7.9.2). */
    static Stream<String> icsis(HeaderValue contact) {
        return Stream.concat(
                contact.parameters("+g.3gpp.icsi-ref").stream()
                        .flatMap(list -> Stream.of(list.split(",")))
                        .map(icsi -> icsi.strip().replaceAll("(?i)%3a", ":"))
                        .filter(icsi -> !icsi.isEmpty() && !icsi.startsWith("!")),
                Stream.of(Service.values())
                        .filter(service -> service.featureTags().stream()
                                .anyMatch(tag -> contact.parameter("+" + tag)
                                        .or(() -> contact.parameter(tag))
                                        .filter(value -> !value.equalsIgnoreCase("false"))
                                        .isPresent()))
                        .map(Service::icsi));
    }

    static FeatureTags featureTags(HeaderValue contact) {
        Set<Service> services =
                icsis(contact).flatMap(icsi -> Service.ofIcsi(icsi).stream()).collect(toSet());
        if (services.contains(Service.MCPTT)) {
            return FeatureTags.MCPTT;
        }
        return services.isEmpty() ? FeatureTags.NONE : FeatureTags.OTHER_SERVICES;
    }
}
