package mcx.gms.sip.servlet;

import static java.util.stream.Collectors.joining;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import mcx.gms.coding.ContentCodings;
import mcx.gms.identity.McpttId;
import mcx.gms.mikey.Bytes;
import mcx.gms.peer.BodyPart;
import mcx.gms.protection.ClientKey;
import mcx.gms.server.Refusal;
import mcx.gms.server.Tokens;
import mcx.gms.sip.container.SipHead;
import mcx.gms.xml.BadXml;
import mcx.gms.xml.XmlDocument;
import org.apache.james.mime4j.MimeException;
import org.apache.james.mime4j.stream.EntityState;
import org.apache.james.mime4j.stream.MimeConfig;
import org.apache.james.mime4j.stream.MimeTokenStream;
import org.apache.james.mime4j.stream.RecursionMode;

/** The parts of a SIP body by media type, in any order. A body that is not multipart is its own one part. */
public final class Parts {
    private static final int MAX_PARTS = 16;
    private static final MimeConfig MIME = MimeConfig.custom()
            .setMaxLineLen(-1)
            .setMaxHeaderCount(32)
            .setMaxHeaderLen(4096)
            .build();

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
        ContentCodings codings = ContentCodings.of(head.lines("Content-Encoding"));
        codings.unsupported().filter(cause -> body.length > 0).ifPresent(cause -> {
            throw new SipRefusal(415, cause, Map.of("Accept-Encoding", ContentCodings.ACCEPTED));
        });
        return parse(head.line("Content-Type").orElse(""), body.length == 0 ? body : codings.decode(body, maxBytes));
    }

    public static Parts parse(String contentType, byte[] body) {
        String type = contentType.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
        if (body.length == 0) {
            return new Parts(List.of(), Optional.empty());
        }
        if (type.isEmpty()) {
            throw Refusal.malformed("The body has no Content-Type");
        }
        try {
            return new Parts(
                    type.startsWith("multipart/")
                            ? split(contentType, body)
                            : List.of(new BodyPart(type, "", Bytes.of(body))),
                    Optional.empty());
        } catch (IOException | MimeException | IllegalArgumentException e) {
            throw Refusal.malformed("The multipart body is broken");
        }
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

    private static List<BodyPart> split(String contentType, byte[] body) throws IOException, MimeException {
        List<BodyPart> parts = new ArrayList<>();
        MimeTokenStream stream = new MimeTokenStream(MIME);
        stream.setRecursionMode(RecursionMode.M_NO_RECURSE);
        stream.parseHeadless(new ByteArrayInputStream(body), contentType);
        int count = 0;
        String contentId = "";
        for (EntityState state = stream.getState(); state != EntityState.T_END_OF_STREAM; state = stream.next()) {
            if (state == EntityState.T_START_BODYPART && ++count > MAX_PARTS) {
                throw new Refusal(Refusal.Kind.TOO_LARGE, "The body has more than " + MAX_PARTS + " parts");
            }
            if (state == EntityState.T_FIELD && stream.getField().getName().equalsIgnoreCase("Content-ID")) {
                contentId = stream.getField().getBody().replaceAll("[<>\\s]", "");
            }
            if (state == EntityState.T_BODY && count > 0) {
                parts.add(new BodyPart(
                        stream.getBodyDescriptor().getMimeType(),
                        contentId,
                        Bytes.of(stream.getDecodedInputStream().readAllBytes())));
                contentId = "";
            }
        }
        if (count == 0) {
            throw Refusal.malformed("The multipart body has no part: its boundary is missing or is another one");
        }
        return parts;
    }
}
