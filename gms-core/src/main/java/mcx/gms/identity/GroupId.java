package mcx.gms.identity;

import java.util.Optional;

/**
 * An MCPTT group identity.
 *
 * @param uri a SIP or tel URI, kept in canonical form
 */
public record GroupId(String uri) implements Comparable<GroupId> {

    public GroupId {
        uri = ServiceUris.canonical(uri);
    }

    /** The group ID that a text names, if it is a SIP or tel URI at all. */
    public static Optional<GroupId> tryParse(String text) {
        return McpttId.tryParse(text).map(id -> new GroupId(id.uri()));
    }

    /** Empty for a global telephone number, which belongs to no domain. */
    public Optional<String> domain() {
        return ServiceUris.domain(uri);
    }

    /** A sender can choose IDs with equal hash codes, and only an order keeps a hash table of those fast. */
    @Override
    public int compareTo(GroupId other) {
        return uri.compareTo(other.uri);
    }

    @Override
    public String toString() {
        return uri;
    }
}
