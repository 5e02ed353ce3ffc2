package mcx.gms.sip.servlet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import mcx.gms.affiliation.Pidf;
import mcx.gms.coding.ContentCodings;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.mcpttinfo.Service;
import mcx.gms.mikey.Bytes;
import mcx.gms.peer.BodyPart;
import mcx.gms.server.Refusal;
import mcx.gms.sip.container.HeaderValue;
import mcx.gms.sip.container.SipHead;
import org.apache.james.mime4j.MimeException;
import org.apache.james.mime4j.codec.Base64InputStream;
import org.apache.james.mime4j.codec.DecodeMonitor;
import org.apache.james.mime4j.codec.QuotedPrintableInputStream;
import org.apache.james.mime4j.stream.EntityState;
import org.apache.james.mime4j.stream.MimeConfig;
import org.apache.james.mime4j.stream.MimeTokenStream;
import org.apache.james.mime4j.stream.RecursionMode;

/** Reads one body into its parts, each unpacked and, if it is XML, in UTF-8 (RFC 3261 7.4, RFC 5621). */
final class BodyReader {

    private static final int MAX_PARTS = 16;
    private static final int MAX_DEPTH = 3;
    private static final MimeConfig MIME = MimeConfig.custom().setMaxLineLen(-1).build();

    /** The types that belong to the procedures. Whether one is needed in a request is its handler's to say. */
    private static final Pattern KNOWN_TYPE = Pattern.compile(
            "message/sip|multipart/.*|application/(?:sdp|mikey"
                    + "|(?:pidf|poc-settings|reginfo|resource-lists|simple-filter|xcap-diff|3gpp-ims)\\+xml|vnd\\.3gpp\\.mc.*)");

    private static final Map<String, String> ACCEPT =
            Map.of("Accept", "multipart/mixed, " + McpttInfo.MEDIA_TYPE + ";charset=UTF-8");
    private static final Map<String, String> ACCEPT_ENCODING = Map.of("Accept-Encoding", ContentCodings.ACCEPTED);
    private static final Pattern EMPTY_LINE = Pattern.compile("\n\r?\n");
    private static final Pattern DECLARED_ENCODING =
            Pattern.compile("^(<\\?xml\\s[^>]*?encoding\\s*+=\\s*+[\"'])[\\w.:-]++");

    private final List<BodyPart> parts = new ArrayList<>();
    private final int maxBytes;
    private int count;
    private long bytes;

    BodyReader(int maxBytes) {
        this.maxBytes = maxBytes;
    }

    /** Where the body starts in a message or a part. If there is none, that is at its end. */
    static int startOfBody(String text) {
        if (text.startsWith("\r\n") || text.startsWith("\n")) {
            return text.indexOf('\n') + 1;
        }
        Matcher emptyLine = EMPTY_LINE.matcher(text);
        return emptyLine.find() ? emptyLine.end() : text.length();
    }

    List<BodyPart> read(SipHead head, byte[] body) {
        if (body.length > 0) {
            add(
                    head,
                    head.value("Content-Type").orElseThrow(() -> Refusal.malformed("The body has no Content-Type")),
                    body,
                    1);
        }
        return parts;
    }

    /** Senders mark none of the parts that a server may ignore, so only one that says so counts as required. */
    private void add(SipHead head, HeaderValue type, byte[] sent, int depth) {
        String handling = head.value("Content-Disposition")
                .flatMap(disposition -> disposition.parameter("handling"))
                .orElse("");
        boolean optional = handling.equalsIgnoreCase("optional");
        String id = head.line("Content-ID")
                .map(line -> line.replaceAll("[<>\\s]", ""))
                .orElse("");
        boolean unknown =
                !handling.isEmpty() && !KNOWN_TYPE.matcher(type.value()).matches();
        if (unknown && handling.equalsIgnoreCase("required")) {
            throw new UnsupportedBody(
                    "A body of the type " + Refusal.quote(type.value()) + " is required, and not supported", ACCEPT);
        }
        // A signature may cover a part that has an ID.
        if (unknown && optional && id.isEmpty()) {
            return;
        }
        try {
            byte[] content = unpacked(head, transferred(head, sent));
            if (type.value().startsWith("multipart/")) {
                split(type, content, depth);
            } else {
                keep(type.value(), id, type.value().endsWith("xml") ? inUtf8(type, content) : content);
            }
        } catch (UnsupportedBody unsupported) {
            // Without its info body or its PIDF, a request would mean something else.
            if (!optional
                    || Service.ofInfo(type.value()).isPresent()
                    || type.value().equals(Pidf.MEDIA_TYPE)) {
                throw unsupported;
            }
        }
    }

    private void keep(String type, String id, byte[] content) {
        bytes += content.length;
        if (bytes > maxBytes) {
            throw new Refusal(Refusal.Kind.TOO_LARGE, "The body is larger than " + maxBytes + " bytes when unpacked");
        }
        parts.add(new BodyPart(type, id, Bytes.of(content)));
    }

    private void split(HeaderValue type, byte[] body, int depth) {
        if (depth > MAX_DEPTH) {
            throw new Refusal(Refusal.Kind.TOO_LARGE, "The multipart body is nested more than " + MAX_DEPTH + " deep");
        }
        List<byte[]> pieces = pieces(type.parameter("boundary").orElse(""), body);
        if (pieces.isEmpty()) {
            throw Refusal.malformed("The multipart body has no part: its boundary is missing or is another one");
        }
        for (byte[] piece : pieces) {
            int start = startOfBody(new String(piece, ISO_8859_1));
            SipHead head = SipHead.ofHeaders(new String(piece, 0, start, UTF_8));
            add(
                    head,
                    head.value("Content-Type").orElseGet(() -> HeaderValue.parse("text/plain")),
                    Arrays.copyOfRange(piece, start, piece.length),
                    depth + 1);
        }
    }

    /** What stands between the boundaries, headers included. */
    private List<byte[]> pieces(String boundary, byte[] body) {
        List<byte[]> pieces = new ArrayList<>();
        MimeTokenStream stream = new MimeTokenStream(MIME);
        stream.setRecursionMode(RecursionMode.M_RAW);
        try {
            stream.parseHeadless(new ByteArrayInputStream(body), "multipart/mixed;boundary=\"" + boundary + "\"");
            for (EntityState state = stream.getState(); state != EntityState.T_END_OF_STREAM; state = stream.next()) {
                if (state == EntityState.T_RAW_ENTITY) {
                    if (++count > MAX_PARTS) {
                        throw new Refusal(Refusal.Kind.TOO_LARGE, "The body has more than " + MAX_PARTS + " parts");
                    }
                    pieces.add(stream.getInputStream().readAllBytes());
                }
            }
        } catch (IOException | MimeException | IllegalArgumentException e) {
            throw Refusal.malformed("The multipart body is broken");
        }
        return pieces;
    }

    /** RFC 2045 6. */
    private static byte[] transferred(SipHead head, byte[] sent) {
        String encoding =
                head.value("Content-Transfer-Encoding").map(HeaderValue::token).orElse("binary");
        if (List.of("binary", "8bit", "7bit").contains(encoding)) {
            return sent;
        }
        InputStream source = new ByteArrayInputStream(sent);
        try (InputStream content = switch (encoding) {
            case "base64" -> new Base64InputStream(source, DecodeMonitor.STRICT);
            case "quoted-printable" -> new QuotedPrintableInputStream(source, DecodeMonitor.SILENT);
            default ->
                throw new UnsupportedBody(
                        "The body's Content-Transfer-Encoding " + Refusal.quote(encoding) + " is not supported",
                        ACCEPT_ENCODING);
        }) {
            return content.readAllBytes();
        } catch (IOException e) {
            throw Refusal.malformed("The body is not valid " + encoding);
        }
    }

    private byte[] unpacked(SipHead head, byte[] packed) {
        List<String> lines = head.lines("Content-Encoding");
        if (lines.isEmpty()) {
            return packed;
        }
        ContentCodings codings = ContentCodings.of(lines);
        codings.unsupported().ifPresent(cause -> {
            throw new UnsupportedBody(cause, ACCEPT_ENCODING);
        });
        return codings.decode(packed, maxBytes);
    }

    /** A byte-order mark goes before the charset parameter, and that before the XML declaration (RFC 7303 3.2). */
    private static byte[] inUtf8(HeaderValue type, byte[] xml) {
        Optional<Charset> charset =
                marked(xml).or(() -> type.parameter("charset").map(BodyReader::charset));
        if (charset.isEmpty() || charset.get().equals(UTF_8) || charset.get().equals(US_ASCII)) {
            return xml;
        }
        try {
            String text =
                    charset.get().newDecoder().decode(ByteBuffer.wrap(xml)).toString();
            return DECLARED_ENCODING.matcher(text).replaceFirst("$1UTF-8").getBytes(UTF_8);
        } catch (CharacterCodingException e) {
            throw Refusal.malformed("The " + type.value() + " body is not valid " + charset.get());
        }
    }

    private static Optional<Charset> marked(byte[] xml) {
        String start = new String(xml, 0, Math.min(3, xml.length), ISO_8859_1);
        if (start.startsWith("\u00FE\u00FF") || start.startsWith("\u00FF\u00FE")) {
            return Optional.of(UTF_16);
        }
        return start.equals("\u00EF\u00BB\u00BF") ? Optional.of(UTF_8) : Optional.empty();
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException unknown) {
            throw new UnsupportedBody("The body's charset " + Refusal.quote(name) + " is not supported", ACCEPT);
        }
    }
}
