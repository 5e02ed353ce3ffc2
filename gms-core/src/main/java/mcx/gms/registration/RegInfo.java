package mcx.gms.registration;

import static java.util.stream.Collectors.toSet;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlElement;

/**
 * The body of a NOTIFY of the {@code reg} event (RFC 3680 5). Only what it says has ended or been cut short counts. What it
 * leaves out may have been registered since it was written, and a renewal comes as a third-party REGISTER.
 */
public final class RegInfo {
    public static final String MEDIA_TYPE = "application/reginfo+xml";
    private static final String NAMESPACE = "urn:ietf:params:xml:ns:reginfo";

    private final Map<McpttId, XmlElement> registrations = new LinkedHashMap<>();

    RegInfo(XmlDocument xml) {
        if (!xml.root().is(name("reginfo"))) {
            throw Refusal.malformed("The root of the body must be reginfo in " + NAMESPACE);
        }
        for (XmlElement registration : xml.root().children(name("registration"))) {
            McpttId.tryParse(attribute(registration, "aor"))
                    .ifPresent(identity -> registrations.put(identity, registration));
        }
    }

    /** The identities that are not registered. */
    List<McpttId> ended() {
        return registrations.entrySet().stream()
                .filter(entry -> attribute(entry.getValue(), "state").matches("terminated|init"))
                .map(Map.Entry::getKey)
                .toList();
    }

    boolean isRegistered(McpttId identity) {
        return Stream.ofNullable(registrations.get(identity))
                .anyMatch(found -> attribute(found, "state").equals("active"));
    }

    /** Whether a contact of the device has ended, and no other has taken its place. */
    boolean hasLeft(McpttId identity, Predicate<Device> device) {
        Set<String> states = contacts(identity, device)
                .map(contact -> attribute(contact, "state"))
                .collect(toSet());
        return states.contains("terminated") && !states.contains("active");
    }

    /** A registration with the time that the network has left it. Each later NOTIFY repeats that time, rounded anew. */
    Registration shortened(McpttId identity, Registration registration, Instant now) {
        return contacts(identity, registration.device()::isSameContactAs)
                .filter(contact -> attribute(contact, "event").equals("shortened"))
                .map(contact -> attribute(contact, "expires"))
                .filter(seconds -> seconds.matches("\\d{1,10}"))
                .map(seconds -> now.plusSeconds(Long.parseLong(seconds)))
                .filter(time -> time.plusSeconds(2).isBefore(registration.until()))
                .findFirst()
                .map(registration::lasting)
                .orElse(registration);
    }

    private Stream<XmlElement> contacts(McpttId identity, Predicate<Device> device) {
        return Stream.ofNullable(registrations.get(identity))
                .flatMap(registration -> registration.children(name("contact")).stream())
                .filter(contact -> device.test(device(contact)));
    }

    private static Device device(XmlElement contact) {
        Optional<String> instance = contact.children(name("unknown-param")).stream()
                .filter(parameter -> attribute(parameter, "name").equalsIgnoreCase("+sip.instance"))
                .map(parameter -> parameter.text().replace("\"", ""))
                .findFirst();
        return Device.of(
                instance, contact.child(name("uri")).map(XmlElement::text).orElse(""));
    }

    private static String attribute(XmlElement element, String name) {
        return element.attribute(name).orElse("").strip();
    }

    private static QName name(String localName) {
        return new QName(NAMESPACE, localName);
    }
}
