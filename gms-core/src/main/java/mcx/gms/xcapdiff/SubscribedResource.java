package mcx.gms.xcapdiff;

import java.net.URI;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.config.Settings;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.DocumentSet;
import mcx.gms.xcap.GeneratedUsage;
import mcx.gms.xcap.NodeSelector;
import mcx.gms.xcap.PercentCoding;
import mcx.gms.xcap.Usages;
import mcx.gms.xcap.XcapUri;

/** What one entry of a watchlist names (RFC 5875 4.1). */
sealed interface SubscribedResource {

    /** A collection. */
    record Many(DocumentSet set) implements SubscribedResource {}

    /**
     * A collection of configuration documents. It holds at most one document, which may depend on the subscriber.
     *
     * @param tree {@code users}, {@code global}, or the empty string for both
     */
    record Directory(GeneratedUsage usage, String tree, Optional<String> xui) implements SubscribedResource {
        private static final Pattern FORM = Pattern.compile("[^/?]+/(?:(users|global)/(?:([^/?]+)/)?)?");

        static Optional<SubscribedResource> parse(String raw, GeneratedUsage usage) {
            return Optional.of(FORM.matcher(raw))
                    .filter(Matcher::matches)
                    .map(form -> new Directory(
                            usage,
                            Objects.requireNonNullElse(form.group(1), ""),
                            Optional.ofNullable(form.group(2)).map(PercentCoding::decode)));
        }

        /** A directory above the users' trees stands for the subscriber's own. */
        Optional<DocumentSelector.Configuration> document(McpttId subscriber) {
            return Optional.of(usage.addressIn(xui.orElse(subscriber.uri())))
                    .filter(address -> tree.isEmpty()
                            || tree.equals("users") == address.xui().isPresent());
        }
    }

    /** A document, or an element or attribute in it. */
    record One(DocumentSelector document, Optional<NodeSelector> node) implements SubscribedResource {}

    /** A node with keys of one of the server's groups. */
    record Keys(DocumentSelector.ByGroupId group, NodeSelector node) implements SubscribedResource {}

    /** A document or a node that a partner keeps. */
    record Foreign(XcapUri address, Optional<NodeSelector> node) implements SubscribedResource {}

    /** Reads a URI that is relative to the XCAP root, or starts with it. */
    static SubscribedResource parse(String uri, Settings settings, Usages usages) {
        String relative = relative(uri, settings);
        Optional<SubscribedResource> collection = usages.generatedAt(relative)
                .map(usage -> Directory.parse(relative, usage))
                .orElseGet(() -> DocumentSet.parse(relative).map(Many::new));
        return collection.orElseGet(() -> {
            XcapUri address = XcapUri.parse(relative);
            // A key document has the namespaces of a group document.
            boolean keys = address.document() instanceof DocumentSelector.GroupKeys
                    && address.node().isPresent();
            Optional<NodeSelector> node = address.nodeSelector(usages.of(
                    keys ? DocumentSelector.GROUPS_AUID : address.document().auid()));
            if (node.filter(NodeSelector::namespaces).isPresent()) {
                throw Refusal.malformed("Namespace bindings cannot be subscribed to");
            }
            if (address.group().flatMap(settings::gmsOf).isPresent()) {
                return new Foreign(address, node);
            }
            return keys
                    ? new Keys(new DocumentSelector.ByGroupId(address.group().orElseThrow()), node.orElseThrow())
                    : new One(address.document(), node);
        });
    }

    static String relative(String uri, Settings settings) {
        URI root = settings.xcap().root();
        return Stream.of(root.toString(), root.getRawPath())
                .filter(uri::startsWith)
                .findFirst()
                .map(prefix -> uri.substring(prefix.length()))
                .orElse(uri);
    }

    /** The group that it names by ID, if it does. */
    default Optional<GroupId> groupId() {
        if (this instanceof Keys keys) {
            return Optional.of(keys.group().id());
        }
        if (this instanceof One one && one.document() instanceof DocumentSelector.ByGroupId address) {
            return Optional.of(address.id());
        }
        return this instanceof Foreign foreign ? foreign.address().group() : Optional.empty();
    }

    static List<XcapUri> foreign(Collection<SubscribedResource> resources) {
        return resources.stream()
                .filter(Foreign.class::isInstance)
                .map(resource -> ((Foreign) resource).address())
                .toList();
    }
}
