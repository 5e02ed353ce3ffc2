package mcx.gms.coding;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import mcx.gms.server.Refusal;

/** The codings that a body's {@code Content-Encoding} names (RFC 9110 8.4, RFC 3261 20.12). */
public final class ContentCodings {

    /** The value of {@code Accept-Encoding}. */
    public static final String ACCEPTED = "gzip, deflate, identity";

    private static final int MAX_CODINGS = 3;
    private static final Set<String> KNOWN = Set.of("gzip", "x-gzip", "deflate");

    /** In the order in which the sender applied them. */
    private final List<String> names;

    private ContentCodings(List<String> names) {
        this.names = names;
    }

    /** From the header's lines, each of which may be a list. */
    public static ContentCodings of(List<String> lines) {
        return new ContentCodings(lines.stream()
                .flatMap(line -> Stream.of(line.split(",")))
                .map(name -> name.strip().toLowerCase(Locale.ROOT))
                .filter(name -> !name.isEmpty() && !name.equals("identity"))
                .toList());
    }

    /** Whether the body is as it was sent. */
    public boolean isIdentity() {
        return names.isEmpty();
    }

    /** Why the body cannot be unpacked, if that is so. The answer is then 415 with {@link #ACCEPTED}. */
    public Optional<String> unsupported() {
        return names.size() > MAX_CODINGS
                ? Optional.of("The body has more than " + MAX_CODINGS + " content codings")
                : names.stream()
                        .filter(name -> !KNOWN.contains(name))
                        .findFirst()
                        .map(name -> "The content coding " + Refusal.quote(name) + " is not supported");
    }

    /** Unpacks a body. No step may yield more than the limit, and none reads on past it. */
    public byte[] decode(byte[] body, int maxBytes) {
        unsupported().ifPresent(cause -> {
            throw new Refusal(Refusal.Kind.UNSUPPORTED_MEDIA_TYPE, cause);
        });
        byte[] content = body;
        for (int i = names.size() - 1; i >= 0 && content.length > 0; i--) {
            try {
                content = names.get(i).equals("deflate") ? inflate(content, maxBytes) : gunzip(content, maxBytes);
            } catch (IOException e) {
                throw Refusal.malformed("The body is not valid " + names.get(i) + ", which its Content-Encoding names");
            }
        }
        return content;
    }

    private static byte[] gunzip(byte[] packed, int maxBytes) throws IOException {
        try (InputStream content = new GzipMembers(packed)) {
            return read(content, maxBytes);
        }
    }

    /** The standard means the zlib format. Some senders leave its wrapper out (RFC 9110 8.4.1.2). */
    private static byte[] inflate(byte[] packed, int maxBytes) throws IOException {
        boolean wrapped = packed.length > 1
                && (packed[0] & 0x0f) == 8
                && ((packed[0] & 0xff) << 8 | (packed[1] & 0xff)) % 31 == 0;
        Inflater inflater = new Inflater(!wrapped);
        try (InputStream stream = new InflaterInputStream(new ByteArrayInputStream(packed), inflater)) {
            byte[] content = read(stream, maxBytes);
            if (!inflater.finished()) {
                throw new ZipException("The stream needs a dictionary");
            }
            return content;
        } finally {
            inflater.end();
        }
    }

    private static byte[] read(InputStream stream, int maxBytes) throws IOException {
        byte[] content = stream.readNBytes(maxBytes);
        if (stream.read() >= 0) {
            throw new Refusal(Refusal.Kind.TOO_LARGE, "The body is larger than " + maxBytes + " bytes when unpacked");
        }
        return content;
    }

    /** Java's reader calls itself for each member that yields nothing more, so a long row of empty ones would overflow the stack. */
    private static final class GzipMembers extends GZIPInputStream {
        private static final int MAX_DEPTH = 100;
        private int depth;

        GzipMembers(byte[] packed) throws IOException {
            super(new ByteArrayInputStream(packed));
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            if (++depth > MAX_DEPTH) {
                throw new ZipException("Too many members in a row are empty");
            }
            int count = super.read(buffer, offset, length);
            depth--;
            return count;
        }
    }
}
