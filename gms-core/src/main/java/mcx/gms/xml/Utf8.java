package mcx.gms.xml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Decodes XML that must be UTF-8 (RFC 4825 5.1), and names the encoding of XML that is not. */
public final class Utf8 {
    private static final Pattern DECLARED =
            Pattern.compile("(?:\u00EF\u00BB\u00BF)?<\\?xml\\s[^>]*encoding\\s*=\\s*[\"']([\\w.:-]+)[\"']");

    private Utf8() {}

    /** The text of the bytes, a byte-order mark included. */
    public static String decode(byte[] bytes) {
        String head = new String(bytes, 0, Math.min(bytes.length, 200), ISO_8859_1);
        wideEncoding(head).ifPresent(Utf8::require);
        Matcher declaration = DECLARED.matcher(head);
        if (declaration.lookingAt()) {
            require(declaration.group(1));
        }
        String text = new String(bytes, UTF_8);
        if (text.indexOf('\uFFFD') >= 0) {
            requireValid(bytes);
        }
        return text;
    }

    /** Refuses any encoding name but that of UTF-8. */
    public static void require(String encoding) {
        if (!encoding.matches("(?i)utf-?8")) {
            throw new BadXml(BadXml.Fault.ENCODING, "The encoding is " + encoding + "; save the text as UTF-8");
        }
    }

    /** XML 1.0 appendix F. */
    private static Optional<String> wideEncoding(String head) {
        if (head.startsWith("\u00FF\u00FE\0\0") || head.startsWith("<\0\0\0")) {
            return Optional.of("UTF-32LE");
        }
        if (head.startsWith("\0\0\u00FE\u00FF") || head.startsWith("\0\0\0<")) {
            return Optional.of("UTF-32BE");
        }
        if (head.startsWith("\u00FF\u00FE") || head.startsWith("<\0")) {
            return Optional.of("UTF-16LE");
        }
        return head.startsWith("\u00FE\u00FF") || head.startsWith("\0<") ? Optional.of("UTF-16BE") : Optional.empty();
    }

    private static void requireValid(byte[] bytes) {
        ByteBuffer input = ByteBuffer.wrap(bytes);
        if (UTF_8.newDecoder()
                .decode(input, CharBuffer.allocate(bytes.length), true)
                .isError()) {
            int at = input.position();
            long line = 1 + IntStream.range(0, at).filter(i -> bytes[i] == '\n').count();
            throw new BadXml(
                    BadXml.Fault.ENCODING,
                    "Byte 0x%02X on line %d is not UTF-8: the encoding is a legacy one, such as Windows-1252; save the text as UTF-8"
                            .formatted(bytes[at], line));
        }
    }
}
