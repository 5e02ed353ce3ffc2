package mcx.gms.xcap;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;

/**
 * An XCAP URI below the root (RFC 4825 6).
 *
 * @param node the node selector, decoded
 * @param query decoded
 */
public record XcapUri(DocumentSelector document, Optional<String> node, String query) {
    private static final int MAX_NAME_LENGTH = 256;
    private static final Set<String> NO_NAMES = Set.of("", ".", "..");
    private static final Set<String> BY_GROUP = Set.of("byGroupID", "byGroup");
    private static final Pattern SEPARATOR = Pattern.compile("(?i)/(?:~|%7E){2}(?:/|%2F)");

    /**
     * Parses the URI as it was sent, with or without percent-encoding. The node selector is decoded before it is split
     * into steps, because some clients encode its slashes.
     */
    public static XcapUri parse(String raw) {
        String[] pathAndQuery = raw.split("\\?", 2);
        String[] selectors = SEPARATOR.split(pathAndQuery[0], 2);
        return new XcapUri(
                document(selectors[0]),
                selectors.length == 2 ? Optional.of(PercentCoding.decode(selectors[1])) : Optional.empty(),
                pathAndQuery.length == 2 ? PercentCoding.decode(pathAndQuery[1]) : "");
    }

    /** The whole document of a group. */
    public static XcapUri of(GroupId group) {
        return new XcapUri(new DocumentSelector.ByGroupId(group), Optional.empty(), "");
    }

    /** The group, if the document is addressed by its ID. */
    public Optional<GroupId> group() {
        if (document instanceof DocumentSelector.GroupKeys keys) {
            return Optional.of(keys.id());
        }
        return document instanceof DocumentSelector.ByGroupId address ? Optional.of(address.id()) : Optional.empty();
    }

    /** As a URI relative to the XCAP root. A slash before a dot stays encoded, so that no hop can climb out of the root. */
    public String text() {
        return document.uri()
                + node.map(selector ->
                                "/~~" + PercentCoding.encode("/" + selector).replaceAll("%2F(?!\\.)", "/"))
                        .orElse("")
                + (query.isEmpty() ? "" : "?" + PercentCoding.encode(query));
    }

    /** The node selector, read in the default namespace of the usage. */
    public Optional<NodeSelector> nodeSelector(ApplicationUsage usage) {
        return node.map(
                text -> NodeSelector.parse(text, query, usage.namespaces().get(0)));
    }

    private static DocumentSelector document(String path) {
        List<String> segments =
                Stream.of(path.split("/", 4)).map(PercentCoding::decode).toList();
        if (segments.equals(List.of("xcap-caps", "global", "index"))) {
            return new DocumentSelector.ServerCapabilities();
        }
        String auid = segments.get(0);
        boolean configuration = DocumentSelector.Configuration.AUIDS.contains(auid);
        if (configuration && segments.size() > 2 && segments.get(1).equals("global")) {
            return new DocumentSelector.Configuration(
                    auid, Optional.empty(), String.join("/", segments.subList(2, segments.size())));
        }
        if (segments.size() == 4 && !NO_NAMES.contains(segments.get(3))) {
            String name = segments.get(3);
            if (segments.get(1).equals("users")) {
                return inUserTree(auid, segments.get(2), name);
            }
            // The MCOP client writes byGroup.
            boolean byGroupId = segments.get(1).equals("global") && BY_GROUP.contains(segments.get(2));
            if (byGroupId && auid.equals(DocumentSelector.GROUPS_AUID)) {
                return new DocumentSelector.ByGroupId(new GroupId(name));
            }
            if (byGroupId && auid.equals(DocumentSelector.KEYS_AUID)) {
                return new DocumentSelector.GroupKeys(new GroupId(name));
            }
        }
        throw Refusal.notFound(Refusal.quote(path) + " is not the address of an XCAP document");
    }

    private static DocumentSelector inUserTree(String auid, String xui, String name) {
        if (name.length() > MAX_NAME_LENGTH) {
            throw new Refusal(
                    Refusal.Kind.URI_TOO_LONG, "A document name has at most " + MAX_NAME_LENGTH + " characters");
        }
        return DocumentSelector.Configuration.AUIDS.contains(auid)
                ? new DocumentSelector.Configuration(auid, Optional.of(xui), name)
                : new DocumentSelector.InUserTree(auid, new McpttId(xui), name);
    }
}
