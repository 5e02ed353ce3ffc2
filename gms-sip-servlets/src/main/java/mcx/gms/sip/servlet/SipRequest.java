package mcx.gms.sip.servlet;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipURI;
import mcx.gms.affiliation.Affiliation;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.server.Refusal;
import mcx.gms.sip.container.HeaderValue;
import mcx.gms.sip.container.SipContainer;
import mcx.gms.sip.container.SipHead;
import mcx.gms.xml.XmlDocument;
import org.jspecify.annotations.Nullable;

/** A SIP request, read as what the use cases need. */
public final class SipRequest {
    private static final Pattern IDENTITY = Pattern.compile("(?i)<([^>]*)>|(?:^|,)\\s*((?:sips?|tel):[^\\s,]+)");
    private static final Pattern QUOTED = Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"");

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

    public Optional<String> header(String name) {
        return Optional.ofNullable(message.getHeader(name)).map(String::strip);
    }

    public List<String> headers(String name) {
        List<String> values = new ArrayList<>();
        message.getHeaders(name).forEachRemaining(values::add);
        return values;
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
        return header("Event").map(value -> value.split(";", 2)[0].strip()).orElse("");
    }

    Optional<String> eventParameter(String name) {
        return header("Event").stream()
                .flatMap(value -> Stream.of(value.split(";")).skip(1))
                .map(parameter -> parameter.split("=", 2))
                .filter(pair -> pair.length == 2 && pair[0].strip().equalsIgnoreCase(name))
                .map(pair -> pair[1].strip())
                .findFirst();
    }

    Optional<Long> expires() {
        return header("Expires").map(Long::valueOf);
    }

    public long sequence() {
        return Long.parseLong(header("CSeq").orElseThrow().split(" ", 2)[0]);
    }

    public boolean isInDialog() {
        return message.getTo().getParameter("tag") != null;
    }

    public boolean isAddressedTo(McpttId psi) {
        return message.getRequestURI() instanceof SipURI uri
                && McpttId.tryParse("sip:" + (uri.getUser() == null ? "" : uri.getUser() + "@") + uri.getHost())
                        .equals(Optional.of(psi));
    }

    /** Refuses a request that is neither for one of these PSIs nor for this host. */
    public void requireAddressedTo(McpttId... identities) {
        boolean ownAddress =
                message.getRequestURI() instanceof SipURI uri && uri.getHost().equalsIgnoreCase(ownHost);
        if (!ownAddress && Stream.of(identities).noneMatch(this::isAddressedTo)) {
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
        return headers("P-Asserted-Identity").stream()
                .flatMap(value ->
                        IDENTITY.matcher(QUOTED.matcher(value).replaceAll("")).results())
                .flatMap(found -> McpttId.tryParse(found.group(found.group(1) == null ? 2 : 1)).stream())
                .toList();
    }

    /** The body, or the part of a multipart body, that has this media type. */
    Optional<XmlDocument> xml(String mediaType) {
        return parts().xml(mediaType, settings.limits().xmlDepth());
    }

    /** The refusal for a request without a part that it needs. */
    RuntimeException lacks(String mediaType) {
        String cause = "The request needs a body of the type " + mediaType;
        boolean foreignBody = header("Content-Type")
                        .filter(type -> !type.matches("(?i)multipart/.*"))
                        .isPresent()
                && message.getContentLength() > 0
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
