package mcx.gms.sip.servlet;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.servlet.sip.SipServletRequest;
import mcx.gms.affiliation.Affiliation;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.server.Refusal;
import mcx.gms.sip.container.HeaderValue;
import mcx.gms.sip.container.SipContainer;
import mcx.gms.sip.container.SipHead;
import mcx.gms.sip.container.SipUri;
import mcx.gms.subscription.Dialog;
import mcx.gms.xml.XmlDocument;
import org.jspecify.annotations.Nullable;

/** A SIP request, read as what the use cases need. */
public final class SipRequest {
    private final SipServletRequest message;
    private final SipHead head;
    private final Settings settings;
    private final String ownHost;
    private final ClientBodies bodies;
    private @Nullable Parts parts;
    private @Nullable List<McpttId> asserted;

    SipRequest(SipServletRequest message, Settings settings, String ownHost, ClientBodies bodies) {
        this.bodies = bodies;
        this.message = message;
        this.head = SipHead.of(message);
        this.settings = settings;
        this.ownHost = ownHost;
    }

    public SipServletRequest message() {
        return message;
    }

    /** The plain form of a header's first value. */
    public Optional<String> header(String name) {
        return value(name).map(HeaderValue::toString);
    }

    /** The plain form of each of a header's values. */
    public List<String> headers(String name) {
        return new ArrayList<>(head.texts(name));
    }

    public SipHead head() {
        return head;
    }

    /** The values of a header, which is asked for by its long name. */
    public List<HeaderValue> values(String name) {
        return head.values(name);
    }

    public Optional<HeaderValue> value(String name) {
        return head.value(name);
    }

    /** The SIP messages in the body, in their order. */
    List<EnclosedMessage> enclosed() {
        return parts().all(EnclosedMessage.MEDIA_TYPE).stream()
                .map(bytes -> new EnclosedMessage(bytes, settings.limits().sipMessageBytes()))
                .toList();
    }

    /** The value of the Event header without its parameters. */
    public String event() {
        return value("Event").map(HeaderValue::value).orElse("");
    }

    /** As it was written, since a NOTIFY repeats it. */
    Optional<String> eventParameter(String name) {
        return value("Event").flatMap(event -> event.written(name));
    }

    Optional<Long> expires() {
        return value("Expires").flatMap(HeaderValue::number);
    }

    public long sequence() {
        return head.sequence().orElseThrow();
    }

    public boolean isInDialog() {
        return head.tag("To").isPresent();
    }

    /** The dialog that the request names. A tag that it lacks is the empty string. */
    public Dialog.Id dialogId() {
        return new Dialog.Id(
                head.line("Call-ID").orElseThrow(),
                head.tag("To").orElse(""),
                head.tag("From").orElse(""));
    }

    /**
     * Whether the Request-URI is this PSI (RFC 3261 19.1.4). It may add TLS, a port and parameters, which say how the
     * request is to get here.
     */
    public boolean isAddressedTo(McpttId psi) {
        String target = head.requestUri();
        if (target.equals(psi.uri())) {
            return true;
        }
        Optional<SipUri> own = SipUri.parse(psi.uri());
        return own.isEmpty()
                ? McpttId.tryParse(target).equals(Optional.of(psi))
                : SipUri.parse(target).filter(uri -> names(uri, own.get())).isPresent();
    }

    private static boolean names(SipUri target, SipUri psi) {
        return target.user().equals(psi.user())
                && target.hasHost(psi.host())
                && (target.secure() || !psi.secure())
                && (psi.port() < 0 || psi.port() == target.port());
    }

    /** Refuses a request that is neither for one of these PSIs nor for this host. */
    public void requireAddressedTo(McpttId... identities) {
        if (Stream.of(identities).noneMatch(this::isAddressedTo)
                && SipUri.parse(head.requestUri())
                        .filter(uri -> uri.hasHost(ownHost))
                        .isEmpty()) {
            throw Refusal.notFound("The Request-URI must be " + identities[0]);
        }
    }

    /** Refuses a duration that is neither 0 nor the longest there is (TS 24.379 9.2.2.2.3). Returns whether it is 0. */
    boolean requireEndlessOrNone() {
        long seconds = expires().orElse(1L);
        if (seconds != 0 && seconds < Affiliation.SECONDS) {
            throw new SipRefusal(
                    423,
                    "Expires must be " + Affiliation.SECONDS + " or 0",
                    Map.of("Min-Expires", String.valueOf(Affiliation.SECONDS)));
        }
        return seconds == 0;
    }

    /** The {@code mcptt-request-uri}, which the request must have. */
    public String subject() {
        return info().orElseThrow(() -> lacks(McpttInfo.MEDIA_TYPE))
                .requestUri()
                .orElseThrow(() -> Refusal.malformed("The mcptt-info body must have mcptt-request-uri"));
    }

    String ownHost() {
        return ownHost;
    }

    boolean isFromTrustedPeer() {
        return settings.sip().trusts(SipContainer.sourceOf(message));
    }

    /** The identities in {@code P-Asserted-Identity}. From a peer that is not trusted there are none (RFC 3325 5). */
    public List<McpttId> assertedIdentities() {
        if (asserted == null) {
            asserted = isFromTrustedPeer() ? parseAsserted() : List.of();
        }
        return asserted;
    }

    private List<McpttId> parseAsserted() {
        return values("P-Asserted-Identity").stream()
                .flatMap(value -> McpttId.tryParse(value.uri()).stream())
                .toList();
    }

    /** What is wrong with {@code P-Asserted-Identity}, if it has values and none is an identity. */
    static Optional<String> assertionFault(SipHead head) {
        List<McpttId> usable = new ArrayList<>();
        List<String> faults = new ArrayList<>();
        for (HeaderValue value : head.values("P-Asserted-Identity")) {
            try {
                usable.add(new McpttId(value.uri()));
            } catch (Refusal refusal) {
                faults.add("in P-Asserted-Identity, " + refusal.getMessage());
            }
        }
        return usable.isEmpty() ? faults.stream().findFirst() : Optional.empty();
    }

    /** The body, or the part of a multipart body, that has this media type. */
    Optional<XmlDocument> xml(String mediaType) {
        return parts().xml(mediaType, settings.limits().xmlDepth());
    }

    /** The refusal for a request without a part that it needs. */
    RuntimeException lacks(String mediaType) {
        String cause = "The request needs a body of the type " + mediaType;
        boolean foreignBody = value("Content-Type")
                        .filter(type -> !type.value().startsWith("multipart/"))
                        .isPresent()
                && !parts().isEmpty()
                && info().isEmpty();
        return foreignBody
                ? new SipRefusal(415, cause, Map.of("Accept", "multipart/mixed, " + mediaType))
                : Refusal.malformed(cause);
    }

    public Optional<McpttInfo> info() {
        return xml(McpttInfo.MEDIA_TYPE).map(McpttInfo::new);
    }

    /** The access token, if the body has been opened and has one. */
    Optional<String> shownToken() {
        try {
            return parts == null ? Optional.empty() : info().flatMap(McpttInfo::accessToken);
        } catch (Refusal unreadable) {
            return Optional.empty();
        }
    }

    /** A body of this request, or of one inside it, in the clear. */
    Parts opened(Parts sent) {
        return bodies.open(this, sent);
    }

    public Parts parts() {
        if (parts == null) {
            try {
                Parts sent = Parts.of(
                        head,
                        Objects.requireNonNullElse(message.getRawContent(), new byte[0]),
                        settings.limits().sipMessageBytes());
                // Of a third-party REGISTER, only the request inside is the client's.
                parts = message.getMethod().equals("REGISTER")
                                && sent.of("message/sip").isPresent()
                        ? sent
                        : opened(sent);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return parts;
    }
}
