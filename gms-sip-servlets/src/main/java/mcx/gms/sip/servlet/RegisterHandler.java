package mcx.gms.sip.servlet;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.servlet.sip.SipServletResponse;
import mcx.gms.affiliation.ServiceAuthorisation;
import mcx.gms.config.Limits;
import mcx.gms.config.Settings;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.McpttId;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.registration.Device;
import mcx.gms.registration.FeatureTags;
import mcx.gms.registration.ThirdPartyRegister;
import mcx.gms.server.Refusal;
import mcx.gms.sip.container.HeaderValue;
import mcx.gms.sip.container.SipContainer;
import mcx.gms.sip.container.SipHead;
import mcx.gms.sip.container.Warnings;

/**
 * Third-party REGISTER, by which the SIP core tells of a client's registration (TS 24.379 7.3.2). The client's own REGISTER and
 * the 200 to it may be enclosed (TS 24.229 5.4.1.7A). A request that has an mcptt-info body itself, or is from the identity that
 * it registers, is taken to be the client's.
 */
@Singleton
final class RegisterHandler {
    private static final long DEFAULT_SECONDS = 3600;
    private static final Pattern ROUTABLE = Pattern.compile("(?i)sips?:[^\\s<>?\"]+");

    private final ServiceAuthorisation authorisation;
    private final Limits limits;

    /** The client's own REGISTER. */
    private record Own(SipHead head, Parts parts) {
        /** Of several, the one for MCPTT, and of those one that stays. */
        Optional<HeaderValue> contact() {
            return head.values("Contact").stream()
                    .min(Comparator.comparing((HeaderValue each) -> Contacts.featureTags(each) != FeatureTags.MCPTT)
                            .thenComparing(this::removes));
        }

        /** The contact that it removes in favour of that one. */
        Optional<HeaderValue> replaced() {
            return contact()
                    .filter(kept -> !removes(kept))
                    .flatMap(kept -> head.values("Contact").stream()
                            .filter(this::removes)
                            .findFirst());
        }

        private boolean removes(HeaderValue contact) {
            return seconds(head, Optional.of(contact)).equals(Optional.of(0L));
        }
    }

    @Inject
    RegisterHandler(ServiceAuthorisation authorisation, Settings settings) {
        this.authorisation = authorisation;
        this.limits = settings.limits();
    }

    void handle(SipRequest request) throws IOException {
        if (!request.isFromTrustedPeer()) {
            throw Refusal.forbidden("A REGISTER is taken only from gms.sip.trusted-peers");
        }
        List<EnclosedMessage> enclosed = request.enclosed();
        Optional<Own> own = enclosed.stream()
                .filter(message -> message.head().method().equals("REGISTER"))
                .findFirst()
                .map(message -> new Own(message.head(), request.opened(message.parts())))
                .or(() ->
                        Optional.of(new Own(request.head(), request.parts())).filter(itself -> isFirstParty(request)));
        Parts parts = own.map(Own::parts).orElseGet(request::parts);
        Optional<McpttInfo> info =
                parts.xml(McpttInfo.MEDIA_TYPE, limits.xmlDepth()).map(McpttInfo::new);
        long seconds = seconds(request.head(), request.value("Contact")).orElse(DEFAULT_SECONDS);

        boolean otherClients = authorisation.register(
                read(request, own, acceptance(enclosed), info.flatMap(McpttInfo::client), seconds),
                info,
                SipContainer.routeBack(request.message()),
                parts.keyId());

        SipServletResponse response = request.message().createResponse(200);
        response.setHeader("Expires", String.valueOf(seconds));
        // The services share the registration, so one that is not served is no reason to refuse it.
        ServedRequests.otherService(parts)
                .ifPresent(other ->
                        response.setHeader("Warning", Warnings.of(request.ownHost(), ServedRequests.notServed(other))));
        if (otherClients) {
            response.setContent(McpttInfo.multipleDevices().getBytes(UTF_8), McpttInfo.MEDIA_TYPE);
        }
        response.send();
    }

    private static ThirdPartyRegister read(
            SipRequest request, Optional<Own> own, Optional<SipHead> ok, Optional<ClientId> client, long seconds) {
        Optional<HeaderValue> contact = own.flatMap(Own::contact);
        Device device = contact.map(Contacts::device).orElse(Device.UNKNOWN);
        boolean leaving = seconds == 0
                || own.flatMap(register -> seconds(register.head(), contact)).equals(Optional.of(0L));
        // The 200 lists each registered contact, with the time that it has been granted (RFC 3261 10.3).
        List<HeaderValue> registered = ok.map(head -> head.values("Contact")).orElse(List.of()).stream()
                .filter(each -> each.number("expires").orElse(0L) > 0)
                .toList();
        long granted = registered.stream()
                .filter(each -> Contacts.device(each).isSameContactAs(device))
                .flatMap(each -> each.number("expires").stream())
                .findFirst()
                .orElse(seconds);
        boolean all = contact.map(HeaderValue::value).equals(Optional.of("*"));
        return new ThirdPartyRegister(
                new McpttId(request.value("To").orElseThrow().value()),
                associated(request.head(), ok),
                device,
                own.flatMap(Own::replaced).map(Contacts::device).orElse(Device.UNKNOWN),
                contact.map(Contacts::featureTags).orElse(FeatureTags.NONE),
                client,
                leaving ? 0 : granted,
                !all && (seconds > 0 || (contact.isPresent() && !registered.isEmpty())),
                registrar(request, own));
    }

    private static boolean isFirstParty(SipRequest request) {
        return request.info().isPresent()
                || request.value("From")
                        .map(HeaderValue::value)
                        .equals(request.value("To").map(HeaderValue::value));
    }

    /**
     * The registrar's 200. A client that knows the core's boundary can end its own message early, and write a 200 of its own
     * after that. So none is believed beside a request that is cut short.
     */
    private static Optional<SipHead> acceptance(List<EnclosedMessage> enclosed) {
        return enclosed.stream().allMatch(message -> message.head().isResponse() || message.isWhole())
                ? enclosed.stream()
                        .map(EnclosedMessage::head)
                        .filter(head -> head.status().equals(Optional.of(200)))
                        .findFirst()
                : Optional.empty();
    }

    /** What the client's own REGISTER says of its identities is never read. */
    private static Optional<List<McpttId>> associated(SipHead outer, Optional<SipHead> ok) {
        List<McpttId> identities = Stream.concat(Stream.of(outer), ok.stream())
                .flatMap(head -> head.values("P-Associated-URI").stream())
                .flatMap(value -> McpttId.tryParse(value.value()).stream())
                .distinct()
                .toList();
        return Optional.of(identities).filter(named -> !named.isEmpty());
    }

    /** The S-CSCF names itself in the Contact (TS 24.229 5.4.1.7). */
    private static String registrar(SipRequest request, Optional<Own> own) {
        return request.value("Contact")
                .filter(contact -> own.isEmpty() || !own.get().head().equals(request.head()))
                .map(HeaderValue::value)
                .filter(ROUTABLE.asMatchPredicate())
                .map(uri -> "<" + uri + (uri.matches("(?i).*;lr([;=].*)?") ? "" : ";lr") + ">")
                .orElseGet(() -> SipContainer.routeBack(request.message()));
    }

    /** RFC 3261 10.3, step 7. */
    private static Optional<Long> seconds(SipHead register, Optional<HeaderValue> contact) {
        return contact.flatMap(value -> value.number("expires"))
                .or(() -> register.value("Expires").flatMap(HeaderValue::number));
    }
}
