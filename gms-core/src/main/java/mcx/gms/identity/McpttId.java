package mcx.gms.identity;

import java.util.Optional;
import mcx.gms.server.Refusal;

/**
 * The identity of a user, or the public service identity of a server.
 *
 * @param uri a SIP or tel URI, kept in canonical form
 */
public record McpttId(String uri) implements Comparable<McpttId> {

    public McpttId {
        uri = ServiceUris.canonical(uri);
    }

    /** The identity that a text names, if it is a SIP or tel URI at all. */
    public static Optional<McpttId> tryParse(String text) {
        try {
            return Optional.of(new McpttId(text));
        } catch (Refusal e) {
            return Optional.empty();
        }
    }

    /** Whether a text is simply {@code sip:user@host}, with nothing to escape or to bring into canonical form. */
    public static boolean isPlain(String text) {
        return ServiceUris.isPlain(text);
    }

    public Optional<String> domain() {
        return ServiceUris.domain(uri);
    }

    /** A sender can choose IDs with equal hash codes, and only an order keeps a hash table of those fast. */
    @Override
    public int compareTo(McpttId other) {
        return uri.compareTo(other.uri);
    }

    @Override
    public String toString() {
        return uri;
    }
}
