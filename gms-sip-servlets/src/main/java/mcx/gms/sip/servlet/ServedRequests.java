package mcx.gms.sip.servlet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import mcx.gms.config.AuthSettings;
import mcx.gms.config.Settings;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.mcpttinfo.Service;
import mcx.gms.peer.BodyPart;
import mcx.gms.protection.XmlProtection;
import mcx.gms.registration.FeatureTags;
import mcx.gms.server.Refusal;
import mcx.gms.sip.container.HeaderValue;
import mcx.gms.xcapdiff.XcapDiffEvents;

/**
 * Refuses a request for a service or a procedure that the server does not have. Those use the methods and events of the ones that
 * it has, so that such a request would else be taken for a log-off, or for an affiliation to no group.
 */
@Singleton
final class ServedRequests {

    private final AuthSettings auth;

    @Inject
    ServedRequests(Settings settings) {
        this.auth = settings.auth();
    }

    /** Refuses what is for another service than MCPTT. Registrations and group documents belong to all services. */
    void requireService(SipRequest request) {
        String method = request.head().method();
        if (!Set.of("PUBLISH", "SUBSCRIBE", "MESSAGE", "INVITE").contains(method)) {
            return;
        }
        if (method.equals("SUBSCRIBE") && request.event().equals(XcapDiffEvents.NAME)) {
            // A client's token would be in the body that is not read.
            otherService(request.parts())
                    .filter(other -> request.info().isEmpty()
                            && request.assertedIdentities().stream().noneMatch(auth::isServer))
                    .ifPresent(other -> {
                        throw Refusal.forbidden("The info body of " + other
                                + " is not read here: send the token in an mcptt-info body");
                    });
            return;
        }
        otherIcsi(request).or(() -> otherService(request.parts())).ifPresent(other -> {
            throw Refusal.forbidden(notServed(other));
        });
    }

    /** Refuses an mcptt-info body that asks for another procedure than the one that its method and event have by themselves. */
    static void requirePlainRequest(SipRequest request) {
        request.info().flatMap(McpttInfo::requestType).ifPresent(type -> {
            throw new Refusal(
                    Refusal.Kind.UNSUPPORTED_CONTENT,
                    "The request type " + Refusal.quote(type) + " is not served here");
        });
    }

    /** Refuses a request that has another body in place of its own, since the lack of its own has a meaning too. */
    static void requireNoOtherBody(SipRequest request, String mediaType) {
        if (request.parts().count(mediaType) == 0) {
            request.parts().list().stream()
                    .filter(part -> !part.is(McpttInfo.MEDIA_TYPE) && !XmlProtection.isOwn(part))
                    .map(BodyPart::mediaType)
                    .findFirst()
                    .ifPresent(type -> {
                        throw new SipRefusal(
                                415,
                                "A body of the type " + Refusal.quote(type)
                                        + " is not served here. The request needs a body of the type " + mediaType,
                                Map.of("Accept", "multipart/mixed, " + McpttInfo.MEDIA_TYPE + ", " + mediaType));
                    });
        }
    }

    /** The name of another service whose info body is among these. */
    static Optional<String> otherService(Parts parts) {
        return parts.list().stream()
                .flatMap(part -> Service.ofInfo(part.mediaType()).stream())
                .filter(service -> service != Service.MCPTT)
                .findFirst()
                .map(Service::toString);
    }

    static String notServed(String service) {
        return "The service " + service + " is not served here, only MCPTT";
    }

    /** What the core asserts goes before what the client prefers, and that before the contacts that it accepts (RFC 6050). */
    private static Optional<String> otherIcsi(SipRequest request) {
        List<String> icsis = Stream.<Supplier<Stream<String>>>of(
                        () -> request.values("P-Asserted-Service").stream().map(HeaderValue::value),
                        () -> request.values("P-Preferred-Service").stream().map(HeaderValue::value),
                        () -> request.values("Accept-Contact").stream().flatMap(Contacts::icsis),
                        () -> contactIcsis(request))
                .map(source -> source.get().toList())
                .filter(named -> !named.isEmpty())
                .findFirst()
                .orElse(List.of());
        return icsis.stream().anyMatch(icsi -> Service.ofIcsi(icsi).equals(Optional.of(Service.MCPTT)))
                ? Optional.empty()
                : icsis.stream()
                        .findFirst()
                        .map(icsi -> Service.ofIcsi(icsi).map(Service::toString).orElse(Refusal.quote(icsi)));
    }

    /** A Contact says what its client can do, which counts only if that rules MCPTT out and no body says otherwise. */
    private static Stream<String> contactIcsis(SipRequest request) {
        return request
                .value("Contact")
                .filter(contact -> Contacts.featureTags(contact) == FeatureTags.OTHER_SERVICES
                        && request.parts().count(McpttInfo.MEDIA_TYPE) == 0)
                .stream()
                .flatMap(Contacts::icsis);
    }
}
