package mcx.gms.xcapdiff;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import mcx.gms.audit.Denials;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.server.Tokens;
import mcx.gms.xcap.ApplicationUsage;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentHead;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.DocumentSet;
import mcx.gms.xcap.DocumentStore;
import mcx.gms.xcap.Documents;
import mcx.gms.xcap.ETag;
import mcx.gms.xcap.GeneratedDocument;
import mcx.gms.xcap.GeneratedUsage;
import mcx.gms.xcap.NodeSelector;
import mcx.gms.xcap.Usages;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlText;

/**
 * The documents as one batch of notifications sees them. Each is looked up once, and each patch computed once. It holds
 * on to few trees, since a batch can name more of them than the heap has room for, and it counts the work that it does.
 */
final class DocumentSnapshot {
    /** A member's view is parsed for each member. If it is larger than this, patches are not worth that. */
    private static final int MAX_CUT_VIEW = 64 << 10;

    /** Of the patches and excerpts that are kept for the next reader. */
    private static final int MAX_KEPT_CHARACTERS = 16 << 20;

    private final Documents documents;
    private final DocumentStore store;
    private final Usages usages;
    private final Relays relays;
    private final KeyDocuments keys;
    private final Settings settings;
    private final Denials denials;
    private final Set<Long> costly;

    private final Map<String, SubscribedResource> resources = new HashMap<>();
    private final Map<DocumentSelector, Optional<DocumentHead>> current = new HashMap<>();
    private final Deque<Document> lastParsed = new ArrayDeque<>();
    private final Set<ETag> parsed = new HashSet<>();
    private final Map<List<Object>, List<DocumentHead>> lists = new HashMap<>();
    private final Map<List<ETag>, Optional<String>> patches = new HashMap<>();

    private final Map<List<Object>, Excerpt> excerpts = new HashMap<>();
    private long kept;
    private long work;

    /** A node's content, ready for a NOTIFY, and the digest by which a change to it is noticed. */
    record Excerpt(String content, String digest) {

        Excerpt(String content) {
            this(content, Tokens.digest(content));
        }
    }

    /**
     * What a reader sees of a version.
     *
     * @param whole whether it is the stored text, which other readers may see too
     */
    record View(DocumentHead version, XmlDocument xml, boolean whole) {
        /** Tells this view from another of the same version. */
        String fingerprint() {
            return xml.text().length() + "." + Integer.toHexString(xml.text().hashCode());
        }
    }

    /** @param costly the documents whose views for others than their owner have lately been too much work */
    DocumentSnapshot(
            Documents documents,
            DocumentStore store,
            Usages usages,
            Relays relays,
            KeyDocuments keys,
            Settings settings,
            Denials denials,
            Set<Long> costly) {
        this.denials = denials;
        this.costly = costly;
        this.keys = keys;
        this.relays = relays;
        this.documents = documents;
        this.store = store;
        this.usages = usages;
        this.settings = settings;
    }

    /** Parses the URIs, and looks up the documents that they name with one query. */
    Map<String, SubscribedResource> resolve(List<String> uris) {
        Map<String, SubscribedResource> resolved = new LinkedHashMap<>();
        Set<DocumentSelector> unread = new HashSet<>();
        for (String uri : uris) {
            SubscribedResource resource =
                    resources.computeIfAbsent(uri, text -> SubscribedResource.parse(text, settings, usages));
            resolved.put(uri, resource);
            if (resource instanceof SubscribedResource.One one
                    && !(one.document() instanceof DocumentSelector.Configuration)
                    && !current.containsKey(one.document())) {
                unread.add(one.document());
            }
        }
        current.putAll(documents.heads(unread));
        return resolved;
    }

    /** The work so far, in characters that were parsed, compared or copied, and elements that were searched. */
    long work() {
        return work;
    }

    Optional<DocumentHead> head(DocumentSelector selector) {
        return current.computeIfAbsent(
                selector, key -> documents.heads(Set.of(key)).getOrDefault(key, Optional.empty()));
    }

    Optional<Document> document(DocumentSelector selector) {
        return head(selector)
                .flatMap(head -> open(head).or(() -> {
                    // The version has gone since it was looked up.
                    Optional<Document> newer = documents.find(selector);
                    current.put(selector, newer.map(Document::head));
                    return newer;
                }));
    }

    /** The document at an address, if the reader may read it. It is not parsed for one who may read whatever it says. */
    Optional<DocumentHead> readable(McpttId reader, DocumentSelector selector) {
        return head(selector)
                .filter(head -> readsAny(reader, head))
                .or(() -> document(selector)
                        .filter(document -> usage(selector.auid()).mayRead(reader, document))
                        .map(Document::head));
    }

    private Optional<Document> open(DocumentHead version) {
        return documents
                .cached(version)
                .or(() -> lastParsed.stream()
                        .filter(known -> known.head().equals(version))
                        .findAny())
                .or(() -> parse(version));
    }

    /** The cache may have no room for the two versions that a patch is between. */
    private Optional<Document> parse(DocumentHead version) {
        if (!parsed.add(version.etag())) {
            costly.add(version.id());
        }
        if (lastParsed.size() == 2) {
            lastParsed.removeFirst();
        }
        Optional<Document> document = documents.open(version);
        document.ifPresent(found -> {
            work += found.content().xml().text().length();
            lastParsed.add(found);
        });
        return document;
    }

    /** What partners have reported to the user about those of the resources that are theirs. */
    Function<SubscribedResource.Foreign, Optional<Relay>> relays(McpttId user, Collection<SubscribedResource> wanted) {
        Map<String, Relay> found = relays.find(user, SubscribedResource.foreign(wanted));
        return resource -> Optional.ofNullable(found.get(Relay.key(user, resource.address())));
    }

    /** The group, if the reader may have keys of it. */
    Optional<Document> keyed(McpttId reader, SubscribedResource.Keys resource) {
        return document(resource.group()).filter(group -> keys.mayRead(reader, group));
    }

    Optional<View> keys(McpttId reader, Document group) {
        return keys.view(reader, group).map(xml -> new View(group.head(), xml, false));
    }

    GeneratedViews generated(McpttId reader) {
        return new GeneratedViews(reader, usages);
    }

    /** For cutting nodes out of a document that has no stored version. */
    View view(DocumentSelector.Configuration address, GeneratedDocument document) {
        work += document.text().length();
        DocumentSelector.InUserTree nowhere =
                new DocumentSelector.InUserTree(address.auid(), GeneratedUsage.ANYBODY, "");
        return new View(
                new DocumentHead(0, nowhere, Optional.empty(), 0, document.etag()),
                XmlDocument.parse(document.text()),
                false);
    }

    ApplicationUsage usage(String auid) {
        return usages.of(auid);
    }

    /** The documents of a collection that the reader may read, within the limits. */
    List<DocumentHead> list(DocumentSet set, McpttId reader) {
        Optional<McpttId> concerning = usage(set.auid()).mayReadAll(reader) ? Optional.empty() : Optional.of(reader);
        int limit = settings.limits().documentsPerSubscription();
        List<DocumentHead> heads = lists.computeIfAbsent(
                List.of(set, concerning), key -> smallOwnersFirst(store.list(set, concerning, limit + 1)));
        return heads.size() <= limit
                ? heads
                : lists.computeIfAbsent(List.of(set, reader), key -> shares(set, concerning, reader, limit));
    }

    /** A long report takes several NOTIFYs, and an owner who keeps changing many documents must not always be in front. */
    private static List<DocumentHead> smallOwnersFirst(List<DocumentHead> heads) {
        Map<McpttId, Long> counts = countByOwner(heads);
        return heads.stream()
                .sorted(Comparator.comparing(
                        head -> counts.getOrDefault(head.home().xui(), 0L)))
                .toList();
    }

    private static Map<McpttId, Long> countByOwner(List<DocumentHead> heads) {
        return heads.stream().collect(Collectors.groupingBy(head -> head.home().xui(), Collectors.counting()));
    }

    /**
     * Anybody can put a user into groups, so only the reader's own documents and those of operators can make a collection
     * too large. Of other owners' the newest are left out. With room for twice the limit, no one owner can push
     * anything out of a collection that was within it.
     */
    private List<DocumentHead> shares(DocumentSet set, Optional<McpttId> concerning, McpttId reader, int limit) {
        Set<McpttId> answerable = Set.copyOf(List.of(reader, settings.psi().gms()));
        List<DocumentHead> heads = store.listInTurns(set, concerning, answerable, limit + 1, 2 * limit + 2);
        if (heads.stream()
                        .filter(head -> answerable.contains(head.home().xui()))
                        .count()
                > limit) {
            throw new Refusal(
                    Refusal.Kind.TOO_LARGE,
                    "A collection has more than " + limit + " documents (gms.limits.documents-per-subscription)");
        }
        Map<McpttId, Integer> counts = new HashMap<>();
        List<DocumentHead> shown = heads.stream()
                .filter(head -> counts.merge(head.home().xui(), 1, Integer::sum) <= limit)
                .limit(2L * limit)
                .toList();
        if (shown.size() < heads.size()) {
            denials.note(
                    reader,
                    "Subscription to a collection of " + set.auid(),
                    "The newest documents of "
                            + Collections.max(countByOwner(heads).entrySet(), Map.Entry.comparingByValue())
                                    .getKey() + " are left out (gms.limits.documents-per-subscription)");
        }
        return shown;
    }

    List<DocumentHead> history(DocumentHead head, long from) {
        return lists.computeIfAbsent(List.of(head, from), key -> store.history(head, from));
    }

    /** The entity tag that a GET would give the reader. Only a version that may be adapted is parsed for it. */
    ETag etag(McpttId reader, DocumentHead version) {
        ApplicationUsage usage = usages.of(version.home());
        return usage.adaptsFor(reader)
                ? open(version).map(document -> usage.etag(reader, document)).orElse(version.etag())
                : version.etag();
    }

    /** The reader's view of a version, if the version is kept and the reader has one. */
    Optional<View> view(McpttId reader, DocumentHead version) {
        return open(version).flatMap(document -> view(reader, document));
    }

    Optional<View> view(McpttId reader, Document document) {
        DocumentHead head = document.head();
        Optional<View> view = usages.of(head.home())
                .view(reader, document)
                .map(xml -> new View(head, xml, xml.equals(document.content().xml())));
        int cut = view.filter(found -> !found.whole())
                .map(found -> found.xml().text().length())
                .orElse(0);
        work += cut;
        if (cut > MAX_CUT_VIEW && !readsAny(reader, head)) {
            costly.add(head.id());
        }
        return view;
    }

    /** Any user can be made a member of a stranger's group, whose size must then not be paid for again with each member. */
    boolean isWorthPatching(McpttId reader, DocumentHead head) {
        return !costly.contains(head.id()) || readsAny(reader, head);
    }

    private boolean readsAny(McpttId reader, DocumentHead head) {
        return usages.of(head.home()).mayReadAny(reader, head.home());
    }

    Optional<Excerpt> excerpt(View view, NodeSelector selector) {
        NodeSelector.Search search =
                selector.search(view.xml(), usages.of(view.version().home()));
        work += search.siblings();
        if (selector.attribute().isPresent()) {
            return search.element()
                    .flatMap(element -> element.attribute(selector.attribute().get()))
                    .map(value -> copy(XmlText.escape(value)));
        }
        makeRoom();
        return search.element()
                .map(element -> view.whole()
                        ? excerpts.computeIfAbsent(
                                List.of(view.version().etag(), element.span()),
                                key -> copy(view.xml().detached(element)))
                        : copy(view.xml().detached(element)));
    }

    private Excerpt copy(String content) {
        work += content.length();
        kept += content.length();
        return new Excerpt(content);
    }

    /** A patch, unless fetching the new view would be no larger. */
    Optional<String> patch(View from, View to) {
        makeRoom();
        return from.whole() && to.whole()
                ? patches.computeIfAbsent(
                        List.of(from.version().etag(), to.version().etag()), key -> compare(from.xml(), to.xml()))
                : compare(from.xml(), to.xml());
    }

    private Optional<String> compare(XmlDocument from, XmlDocument to) {
        Optional<String> patch = XmlPatch.between(from, to)
                .filter(found -> found.length() < to.text().length());
        work += to.text().length();
        kept += patch.map(String::length).orElse(0);
        return patch;
    }

    private void makeRoom() {
        if (kept > MAX_KEPT_CHARACTERS) {
            patches.clear();
            excerpts.clear();
            kept = 0;
        }
    }
}
