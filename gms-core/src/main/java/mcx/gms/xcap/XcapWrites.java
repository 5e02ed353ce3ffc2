package mcx.gms.xcap;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import mcx.gms.audit.ChangeRate;
import mcx.gms.config.Limits;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import mcx.gms.xml.BadXml;
import mcx.gms.xml.XmlDocument;

/**
 * PUT and DELETE of documents and nodes (RFC 4825 8.2 and 8.4; TS 24.481 6.3.2 to 6.3.10). Each returns after its
 * commit. A node is edited under the document's lock, and the result is judged like a whole new document.
 */
@Singleton
public final class XcapWrites {

    /**
     * The result of a PUT.
     *
     * @param created whether the resource is new
     * @param warning see {@link Content#warning}
     */
    public record Written(ETag etag, boolean created, Optional<String> warning) {
        public Written(ETag etag, boolean created) {
            this(etag, created, Optional.empty());
        }

        private Written(ETag etag, Document saved, boolean created) {
            this(etag, created, saved.content().warning());
        }
    }

    /** A tree can take 30 times the room of its text, so one writer's bodies above this size take turns. */
    private static final int LARGE = 256 << 10;

    private final Cache<McpttId, Object> largeWriters =
            Caffeine.newBuilder().weakValues().executor(Runnable::run).build();

    private final Documents documents;
    private final ChangeRate rate;
    private final DocumentStore store;
    private final Usages usages;
    private final Transactions transactions;
    private final SharedWrites shared;
    private final URI root;
    private final Limits limits;
    private final McpttId self;

    @Inject
    XcapWrites(
            Documents documents,
            DocumentStore store,
            Usages usages,
            Transactions transactions,
            ChangeRate rate,
            Settings settings) {
        this.rate = rate;
        this.documents = documents;
        this.store = store;
        this.usages = usages;
        this.transactions = transactions;
        this.shared = new SharedWrites(documents, transactions);
        this.root = settings.xcap().root();
        this.limits = settings.limits();
        this.self = settings.psi().gms();
    }

    /** The body comes off the network before a transaction is open. */
    public Written put(McpttId writer, XcapUri uri, Body body, Preconditions preconditions) {
        Write write = new Write(writer, uri, preconditions);
        rate.admit(writer);
        try {
            String text = body.text(write.node.map(Node::mediaType).orElseGet(write.usage::mediaType));
            if (text.length() <= LARGE) {
                return put(write, text);
            }
            synchronized (largeWriters.get(writer, key -> new Object())) {
                return put(write, text);
            }
        } catch (BadXml bad) {
            throw XcapConflict.of(bad);
        }
    }

    private Written put(Write write, String body) {
        if (write.node.isPresent()) {
            return shared.run(write.selector, body, locked -> write.putNode(locked, body));
        }
        XmlDocument xml = XmlDocument.parse(body, limits.xmlDepth());
        return shared.run(write.selector, body, locked -> write.putSent(locked, xml));
    }

    /** The PUT of a document that has been put together here. It joins the running transaction. */
    public Written put(McpttId writer, DocumentSelector address, XmlDocument xml, Preconditions preconditions) {
        Write write = new Write(writer, new XcapUri(address, Optional.empty(), ""), preconditions);
        return transactions.call(() -> {
            Optional<Document> locked = documents.lock(address);
            checkSize(xml, locked);
            Document saved = write.putDocument(write.admit(locked), xml);
            return new Written(saved.etag(), saved, locked.isEmpty());
        });
    }

    public void checkSize(XmlDocument xml) {
        checkSize(xml, Optional.empty());
    }

    /** A document that is over the limit already can still be changed, if it does not grow. */
    public void checkSize(XmlDocument xml, Optional<Document> previous) {
        int size = bytes(xml);
        if (size > limits.documentBytes()
                && size > previous.map(old -> bytes(old.content().xml())).orElse(0)) {
            throw new Refusal(
                    Refusal.Kind.TOO_LARGE,
                    "The document would be larger than " + limits.documentBytes()
                            + " bytes (gms.limits.document-bytes)");
        }
    }

    private static int bytes(XmlDocument xml) {
        return xml.text().getBytes(UTF_8).length;
    }

    /** Like {@link #checkSize(XmlDocument, Optional)}. */
    private void checkNodes(XmlDocument xml, Optional<Document> previous) {
        if (xml.nodes() > limits.documentNodes()
                && xml.nodes()
                        > previous.map(old -> old.content().xml().nodes()).orElse(0)) {
            throw new Refusal(
                    Refusal.Kind.TOO_LARGE,
                    "The document would have more than " + limits.documentNodes()
                            + " elements and attributes (gms.limits.document-nodes)");
        }
    }

    /** Returns the entity tag of what is left, if the document is still there. */
    public Optional<ETag> delete(McpttId writer, XcapUri uri, Preconditions preconditions) {
        if (uri.node().isEmpty()) {
            deleteDocument(writer, uri, preconditions);
            return Optional.empty();
        }
        return Optional.of(commit(new Write(writer, uri, preconditions)::deleteNode));
    }

    /** For a URI without a node selector. Returns the last version. */
    Document deleteDocument(McpttId writer, XcapUri uri, Preconditions preconditions) {
        return commit(new Write(writer, uri, preconditions)::deleteDocument);
    }

    private <T> T commit(Supplier<T> deletion) {
        try {
            return transactions.call(deletion);
        } catch (BadXml bad) {
            throw XcapConflict.of(bad);
        }
    }

    /** The address at which a new document would be stored. Refuses a writer who may not create one there. */
    public DocumentSelector.InUserTree vacancy(McpttId writer, XcapUri uri) {
        DocumentSelector.InUserTree home = new Write(writer, uri, Preconditions.NONE).newHome();
        if (store.find(home).isPresent()) {
            throw XcapConflict.constraintFailure("There is a document at this address already");
        }
        return home;
    }

    /**
     * Gives a document to another owner, in the running transaction. It keeps its versions, and its name if that is
     * free in the new tree. Returns the new version, or the locked one if the owner stays the same.
     */
    public Document move(Document locked, McpttId newOwner) {
        if (locked.owner().equals(newOwner)) {
            return locked;
        }
        return transactions.call(() -> {
            checkRoom(newOwner);
            DocumentSelector.InUserTree old = locked.head().home();
            DocumentSelector.InUserTree home =
                    freeHome(new DocumentSelector.InUserTree(old.auid(), newOwner, old.name()));
            try {
                usages.of(home).accept(locked.content().xml(), home, Optional.of(locked));
            } catch (XcapConflict conflict) {
                throw XcapConflict.constraintFailure(newOwner + " cannot own it. " + conflict.explanation());
            }
            return documents.move(locked, home);
        });
    }

    /** The first of {@code name.xml}, {@code name-2.xml} and so on that the owner does not have. */
    public DocumentSelector.InUserTree freeHome(DocumentSelector.InUserTree wanted) {
        return Stream.iterate(1, number -> number + 1)
                .map(number ->
                        number == 1 ? wanted.name() : wanted.name().replaceFirst("(\\.\\w+)?\\z", "-" + number + "$0"))
                .map(name -> new DocumentSelector.InUserTree(wanted.auid(), wanted.xui(), name))
                .filter(home -> store.find(home).isEmpty())
                .findFirst()
                .orElseThrow();
    }

    /** The server itself owns the groups that operators make, and has no limit. */
    private void checkRoom(McpttId owner) {
        if (!owner.equals(self) && store.count(owner) >= limits.documentsPerUser()) {
            throw XcapConflict.constraintFailure(
                    owner + " has " + limits.documentsPerUser() + " documents already (gms.limits.documents-per-user)");
        }
    }

    /** One request. Whoever may write a document may also see all of it, so its errors reveal nothing. */
    private final class Write {
        private final McpttId writer;
        private final DocumentSelector selector;
        private final ApplicationUsage usage;
        private final Optional<NodeSelector> node;
        private final Preconditions preconditions;

        Write(McpttId writer, XcapUri uri, Preconditions preconditions) {
            this.writer = writer;
            this.selector = uri.document();
            this.usage = usages.of(selector);
            this.node = uri.nodeSelector(usage);
            this.preconditions = preconditions;
            if (selector instanceof DocumentSelector.InUserTree home) {
                authorize(home.xui());
            } else if (selector instanceof DocumentSelector.ServerCapabilities) {
                throw Refusal.forbidden("The capabilities document can only be read");
            }
            if (node.filter(NodeSelector::namespaces).isPresent()) {
                throw new Refusal(Refusal.Kind.READ_ONLY, "Namespace bindings can only be read");
            }
        }

        Written putSent(Optional<Document> locked, XmlDocument xml) {
            Document saved = putDocument(
                    locked, admit(locked).map(old -> restore(xml, old)).orElse(xml));
            return new Written(usage.etag(writer, saved), saved, locked.isEmpty());
        }

        /** A writer cannot have meant to remove what its view does not show. */
        private XmlDocument restore(XmlDocument xml, Document previous) {
            if (!usage.adaptsFor(writer) && !preconditions.namesAdapted(previous.etag())) {
                return xml;
            }
            XmlDocument whole = usage.restore(xml, previous);
            checkSize(whole, Optional.of(previous));
            return whole;
        }

        /** The writer has been admitted. */
        Document putDocument(Optional<Document> previous, XmlDocument xml) {
            if (previous.isEmpty() && selector instanceof DocumentSelector.InUserTree) {
                usage.checkCreation(writer);
            }
            DocumentSelector.InUserTree home =
                    previous.map(document -> document.head().home()).orElseGet(this::newHome);
            return save(
                    home,
                    previous,
                    previous.map(old -> usage.complete(xml, old)).orElse(xml));
        }

        Written putNode(Optional<Document> locked, String body) {
            Document document = admit(locked)
                    .orElseThrow(() -> XcapConflict.noParent(
                            "The document does not exist",
                            root + selector.uri().substring(0, selector.uri().lastIndexOf('/') + 1)));
            Node target = new Node(document.content().xml(), node.orElseThrow(), usage);
            XmlDocument edited = target.put(body, root + selector.uri(), limits.xmlDepth());
            checkSize(edited, Optional.of(document));
            Document saved = save(document.head().home(), Optional.of(document), restore(edited, document));
            return new Written(usage.etag(writer, saved), saved, !target.exists());
        }

        Document deleteDocument() {
            Document document = lockExisting();
            usage.checkDeletion(document);
            documents.delete(document, writer);
            return document;
        }

        ETag deleteNode() {
            Document document = lockExisting();
            Node target = new Node(document.content().xml(), node.orElseThrow(), usage);
            if (!target.exists()) {
                throw XcapReads.noSuchNode();
            }
            return usage.etag(writer, save(document.head().home(), Optional.of(document), target.delete()));
        }

        private Document lockExisting() {
            Document document = documents.lock(selector).orElseThrow(() -> XcapReads.missing(selector));
            admit(Optional.of(document));
            return document;
        }

        private Optional<Document> admit(Optional<Document> document) {
            document.map(Document::owner).ifPresent(this::authorize);
            preconditions.checkWrite(document.map(Document::etag));
            return document;
        }

        private Document save(DocumentSelector.InUserTree home, Optional<Document> previous, XmlDocument xml) {
            checkNodes(xml, previous);
            Content content = usage.accept(xml, home, previous, writer);
            if (selector instanceof DocumentSelector.ByGroupId address
                    && !content.groupId().equals(Optional.of(address.id()))) {
                throw XcapConflict.constraintFailure(
                        "The group ID must be the one in the request URI, " + address.id());
            }
            return documents.saveWithinQuota(home, previous, content, writer);
        }

        private DocumentSelector.InUserTree newHome() {
            if (!(selector instanceof DocumentSelector.InUserTree home)) {
                throw Refusal.notFound("There is no such group. Create it in the users tree");
            }
            if (home.name().contains("/")) {
                throw XcapConflict.noParent("A user's tree has no subdirectories", root + home.directoryUri());
            }
            checkRoom(home.xui());
            return home;
        }

        private void authorize(McpttId owner) {
            if (!usage.mayManage(writer, owner)) {
                throw Refusal.forbidden(writer + " may not write " + Refusal.quote(selector.path()));
            }
        }
    }
}
