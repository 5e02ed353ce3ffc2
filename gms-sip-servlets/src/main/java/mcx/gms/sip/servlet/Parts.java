package mcx.gms.sip.servlet;

import static java.util.stream.Collectors.joining;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import mcx.gms.identity.McpttId;
import mcx.gms.peer.BodyPart;
import mcx.gms.protection.ClientKey;
import mcx.gms.server.Refusal;
import mcx.gms.server.Tokens;
import mcx.gms.sip.container.SipHead;
import mcx.gms.xml.BadXml;
import mcx.gms.xml.XmlDocument;

/** The parts of a SIP body by media type, in any order. A body that is not multipart is its own one part. */
public final class Parts {
    private static final int MAX_RESPONSE_BYTES = 256 << 10;

    /** A body to send. */
    public record Written(String contentType, String text) {}

    private final List<BodyPart> parts;
    private final Optional<ClientKey> key;
    private final Map<String, Optional<XmlDocument>> parsed = new HashMap<>();

    Parts(List<BodyPart> parts, Optional<ClientKey> key) {
        this.parts = parts;
        this.key = key;
    }

    /** The body of a message with this head, unpacked to no more than the limit (RFC 3261 8.2.3). */
    static Parts of(SipHead head, byte[] body, int maxBytes) {
        return new Parts(new BodyReader(maxBytes).read(head, body), Optional.empty());
    }

    /** The body of a response. It was not offered any coding, so its parts may unpack to a fixed size. */
    public static Parts parse(String contentType, byte[] body) {
        return of(SipHead.ofHeaders("Content-Type: " + contentType), body, MAX_RESPONSE_BYTES);
    }

    public static Written write(List<BodyPart> parts) {
        String boundary = Tokens.next();
        return new Written(
                "multipart/mixed;boundary=" + boundary,
                parts.stream()
                        .map(part -> "--" + boundary + "\r\nContent-Type: " + part.mediaType() + "\r\nContent-ID: <"
                                + part.contentId() + ">\r\n\r\n"
                                + part.content().toText() + "\r\n")
                        .collect(joining("", "", "--" + boundary + "--\r\n")));
    }

    List<BodyPart> list() {
        return parts;
    }

    /** The key that came with the body, or protected it. */
    Optional<ClientKey> key() {
        return key;
    }

    Optional<Integer> keyId() {
        return key.map(known -> known.key().id());
    }

    /** Gives the sender back, unless the key is someone else's. */
    McpttId owned(McpttId sender) {
        key.ifPresent(known -> known.requireOwner(sender));
        return sender;
    }

    public Optional<byte[]> of(String mediaType) {
        return all(mediaType).stream().findFirst();
    }

    long count(String mediaType) {
        return parts.stream().filter(part -> part.is(mediaType)).count();
    }

    List<byte[]> all(String mediaType) {
        return parts.stream()
                .filter(part -> part.mediaType().equalsIgnoreCase(mediaType))
                .map(part -> part.content().toArray())
                .toList();
    }

    public Optional<XmlDocument> xml(String mediaType, int maxDepth) {
        try {
            return parsed.computeIfAbsent(mediaType, type -> of(type).map(bytes -> XmlDocument.parse(bytes, maxDepth)));
        } catch (BadXml bad) {
            throw Refusal.malformed("The " + mediaType + " body is broken. " + bad.getMessage());
        }
    }

    boolean isEmpty() {
        return parts.isEmpty();
    }
}
