package mcx.gms.xcap;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.function.Supplier;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.xml.XmlDocument;

/** GET (RFC 4825 8.3; TS 24.481 6.3.3). */
@Singleton
public final class XcapReads {
    private final Documents documents;
    private final Usages usages;

    @Inject
    XcapReads(Documents documents, Usages usages) {
        this.documents = documents;
        this.usages = usages;
    }

    /** The reader's view of a document, or a node of that view. So no answer depends on what is hidden. */
    public Representation get(McpttId reader, XcapUri uri) {
        DocumentSelector selector = uri.document();
        ApplicationUsage usage = usages.of(selector);
        Optional<NodeSelector> node = uri.nodeSelector(usage);
        if (selector instanceof DocumentSelector.Configuration address) {
            GeneratedDocument found = generate(reader, address);
            return read(usage, node, found.text(), () -> XmlDocument.parse(found.text()), found.etag());
        }
        if (!usage.isShared() && !usage.mayReadAny(reader, selector)) {
            throw mayNotRead(reader, selector);
        }
        Document document = documents.find(selector).orElseThrow(() -> missing(selector));
        // The tag comes first: if the reader's profile changes in between, it is then one that no longer matches.
        ETag etag = usage.etag(reader, document);
        XmlDocument view = usage.view(reader, document).orElseThrow(() -> mayNotRead(reader, selector));
        return read(usage, node, view.text(), () -> view, etag);
    }

    private GeneratedDocument generate(McpttId reader, DocumentSelector.Configuration address) {
        GeneratedUsage usage = usages.of(address);
        McpttId subject = usage.subject(reader, address);
        return Optional.of(address)
                .filter(usage::isAddress)
                .flatMap(any -> usage.about(subject, reader))
                .orElseThrow(() -> missing(address));
    }

    private static Representation read(
            ApplicationUsage usage, Optional<NodeSelector> node, String whole, Supplier<XmlDocument> tree, ETag etag) {
        if (node.isEmpty()) {
            return new Representation(usage.mediaType(), whole, etag);
        }
        String text = new Node(tree.get(), node.get(), usage).read().orElseThrow(XcapReads::noSuchNode);
        return new Representation(Node.mediaType(node.get()), text, etag);
    }

    static Refusal noSuchNode() {
        return Refusal.notFound("The node selector does not select exactly one node");
    }

    static Refusal missing(DocumentSelector selector) {
        return Refusal.notFound("There is no document at " + Refusal.quote(selector.path()));
    }

    private static Refusal mayNotRead(McpttId reader, DocumentSelector selector) {
        return Refusal.forbidden(reader + " may not read " + Refusal.quote(selector.path()));
    }
}
