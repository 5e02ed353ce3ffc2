package mcx.gms.xcap;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.enterprise.event.Event;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.subscription.ChangeFeed;
import mcx.gms.xml.XmlDocument;

/** Stored documents in parsed form. Each version is parsed once; each write is announced to those who watch. */
@Singleton
public final class Documents {

    private final DocumentStore store;
    private final Usages usages;
    private final ChangeFeed changes;
    private final Event<DocumentChanged> observers;

    private final Audit audit;
    private final Quota quota;

    private final ParsedVersions versions = new ParsedVersions();

    @Inject
    Documents(
            DocumentStore store,
            Usages usages,
            ChangeFeed changes,
            Event<DocumentChanged> observers,
            Audit audit,
            Quota quota) {
        this.quota = quota;
        this.audit = audit;

        this.observers = observers;
        this.store = store;
        this.usages = usages;
        this.changes = changes;
    }

    public Optional<Document> find(DocumentSelector selector) {
        return selector instanceof DocumentSelector.ServerCapabilities
                ? Optional.of(usages.capabilities())
                : current(() -> store.find(selector));
    }

    /** Like {@link #find} for each address, with one query. */
    public Map<DocumentSelector, Optional<Document>> findAll(Set<DocumentSelector> selectors) {
        Map<DocumentSelector, Optional<Document>> found = new HashMap<>();
        heads(selectors)
                .forEach((address, head) ->
                        found.put(address, head.flatMap(version -> open(version).or(() -> find(address)))));
        return found;
    }

    /** Like {@link #findAll}, without the texts. */
    public Map<DocumentSelector, Optional<DocumentHead>> heads(Set<DocumentSelector> selectors) {
        Map<DocumentSelector, Optional<DocumentHead>> found = new HashMap<>();
        for (DocumentSelector selector : selectors) {
            if (selector instanceof DocumentSelector.ServerCapabilities) {
                found.put(selector, Optional.of(usages.capabilities().head()));
            } else {
                found.put(selector, selectors.size() == 1 ? store.find(selector) : Optional.empty());
            }
        }
        if (selectors.size() > 1) {
            store.findAll(selectors)
                    .forEach(head -> head.addresses()
                            .filter(selectors::contains)
                            .forEach(address -> found.put(address, Optional.of(head))));
        }
        return found;
    }

    /** Finds a document, and keeps other writers from it until the transaction ends. */
    public Optional<Document> lock(DocumentSelector selector) {
        return current(() -> store.lock(selector));
    }

    /** Locks those of the documents that nobody else holds, and gives them by each of their addresses. */
    Map<DocumentSelector, Document> lockFree(Collection<DocumentSelector> selectors) {
        Map<DocumentSelector, Document> locked = new HashMap<>();
        for (DocumentHead head : store.lockFree(selectors)) {
            Document document = open(head).orElseThrow();
            head.addresses().forEach(address -> locked.put(address, document));
        }
        return locked;
    }

    /** Finds groups, and keeps them from changing until the transaction ends. Other readers may do the same meanwhile. */
    public List<Document> hold(Collection<GroupId> groups) {
        return groups.isEmpty()
                ? List.of()
                : store.hold(groups).stream()
                        .map(head -> open(head).orElseThrow())
                        .toList();
    }

    /**
     * Stores a new version, or the first one, in the running transaction. Only a first one can be refused for its
     * owner's quota, so that no owner can keep a group from getting a regroup mark.
     */
    public Document save(DocumentSelector.InUserTree home, Optional<Document> locked, Content content, McpttId author) {
        return quota.write(home.xui(), locked, content, locked.isEmpty(), () -> store(home, locked, content, author));
    }

    /** The same for what a writer has sent, which is refused whenever it grows past the quota. */
    Document saveWithinQuota(
            DocumentSelector.InUserTree home, Optional<Document> locked, Content content, McpttId author) {
        return quota.write(home.xui(), locked, content, true, () -> store(home, locked, content, author));
    }

    private Document store(
            DocumentSelector.InUserTree home, Optional<Document> locked, Content content, McpttId author) {
        return audit.as(Actor.overXcap(author), () -> {
            ETag etag = ETag.fresh();
            DocumentHead head = locked.map(previous -> store.replace(previous, etag, content, audit.actor()))
                    .orElseGet(() -> store.create(home, etag, content, audit.actor()));
            return publish(locked, new Document(head, content));
        });
    }

    /** Stores the same text as a new version at another address, in the running transaction. */
    Document move(Document locked, DocumentSelector.InUserTree home) {
        Supplier<Document> move = () -> publish(
                Optional.of(locked),
                new Document(store.move(locked, home, ETag.fresh(), audit.actor()), locked.content()));
        // Its older versions come along, and their size is not known here.
        quota.recount(home.xui());
        return audit.as(
                Actor.overXcap(home.xui()),
                () -> quota.write(home.xui(), Optional.empty(), locked.content(), true, move));
    }

    private Document publish(Optional<Document> before, Document written) {
        versions.add(written);
        announce(before, Optional.of(written));
        return written;
    }

    public void delete(Document locked, McpttId author) {
        store.delete(locked.head());
        audit.runAs(Actor.overXcap(author), () -> announce(Optional.of(locked), Optional.empty()));
    }

    /** Announces that others may now use a locked document, although its text is the same. */
    public void touch(Document locked) {
        announce(Optional.of(locked), Optional.of(locked));
    }

    private Optional<Document> current(Supplier<Optional<DocumentHead>> query) {
        Optional<DocumentHead> head = query.get();
        while (head.isPresent()) {
            Optional<Document> document = open(head.get());
            if (document.isPresent()) {
                return document;
            }
            // The version went between the two queries.
            Optional<DocumentHead> newer = query.get();
            if (newer.equals(head)) {
                throw new IllegalStateException("The text of " + head.get() + " is missing");
            }
            head = newer;
        }
        return Optional.empty();
    }

    /** The version that a head names, unless it is no longer kept. */
    public Optional<Document> open(DocumentHead head) {
        // The text is read before the cache is entered: a thread must not wait for a connection while others wait for
        // it.
        return cached(head)
                .or(() -> store.text(head.etag())
                        .map(text -> versions.parse(
                                head, () -> usages.of(head.home()).open(XmlDocument.parse(new String(text, UTF_8)))))
                        .map(content -> new Document(head, content)));
    }

    /** The same, if it needs no parsing. */
    public Optional<Document> cached(DocumentHead head) {
        return head.etag().equals(usages.capabilities().etag())
                ? Optional.of(usages.capabilities())
                : versions.find(head).map(content -> new Document(head, content));
    }

    private void announce(Optional<Document> before, Optional<Document> after) {
        Set<String> topics = new HashSet<>();
        Stream.concat(before.stream(), after.stream()).forEach(document -> {
            document.head().addresses().forEach(address -> topics.add(address.path()));
            topics.add(DocumentSet.topicOfAll(document.head().home().auid()));
            topics.add(DocumentSet.topicOf(document.owner()));
        });
        Set<McpttId> remaining =
                after.map(document -> document.content().members()).orElse(Set.of());
        before.ifPresent(old -> old.content().members().stream()
                .filter(member -> !remaining.contains(member))
                .forEach(member -> topics.add(DocumentSet.topicOf(member))));
        changes.announce(topics, after.or(() -> before).orElseThrow().head().id());
        observers.fire(new DocumentChanged(before, after));
    }
}
