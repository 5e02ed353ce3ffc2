package mcx.gms.xcapdiff;

import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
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
import mcx.gms.xcap.NodeSelector;
import mcx.gms.xcap.Usages;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlElement;
import mcx.gms.xml.XmlText;

/** The documents as one batch of notifications sees them. Each is read once, and each patch computed once. */
final class DocumentSnapshot {
    private final Documents documents;
    private final DocumentStore store;
    private final Usages usages;
    private final Relays relays;
    private final KeyDocuments keys;
    private final Settings settings;

    private final Map<String, SubscribedResource> resources = new HashMap<>();
    private final Map<DocumentSelector, Optional<Document>> current = new HashMap<>();
    private final Map<List<Object>, List<DocumentHead>> lists = new HashMap<>();
    private final Map<List<XmlDocument>, Optional<String>> patches = new HashMap<>();

    private final Map<XmlElement, Excerpt> excerpts = new HashMap<>();

    /** A node's content, ready for a NOTIFY, and the digest by which a change to it is noticed. */
    record Excerpt(String content, String digest) {

        Excerpt(String content) {
            this(content, Tokens.digest(content));
        }
    }

    DocumentSnapshot(
            Documents documents,
            DocumentStore store,
            Usages usages,
            Relays relays,
            KeyDocuments keys,
            Settings settings) {
        this.keys = keys;
        this.relays = relays;
        this.documents = documents;
        this.store = store;
        this.usages = usages;
        this.settings = settings;
    }

    /** Parses the URIs, and reads the documents that they name with one query. */
    Map<String, SubscribedResource> resolve(List<String> uris) {
        Map<String, SubscribedResource> resolved = new LinkedHashMap<>();
        Set<DocumentSelector> unread = new HashSet<>();
        for (String uri : uris) {
            SubscribedResource resource =
                    resources.computeIfAbsent(uri, text -> SubscribedResource.parse(text, settings, usages));
            resolved.put(uri, resource);
            if (resource instanceof SubscribedResource.One one && !current.containsKey(one.document())) {
                unread.add(one.document());
            }
        }
        current.putAll(documents.findAll(unread));
        return resolved;
    }

    Optional<Document> document(DocumentSelector selector) {
        return current.computeIfAbsent(selector, documents::find);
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

    Optional<XmlDocument> keys(McpttId reader, Document group) {
        return keys.view(reader, group);
    }

    ApplicationUsage usage(String auid) {
        return usages.of(auid);
    }

    /** The documents of a collection that the reader may read. Refuses a collection that is over the limit. */
    List<DocumentHead> list(DocumentSet set, McpttId reader) {
        Optional<McpttId> concerning = usage(set.auid()).mayReadAll(reader) ? Optional.empty() : Optional.of(reader);
        int limit = settings.limits().documentsPerSubscription();
        List<DocumentHead> heads =
                lists.computeIfAbsent(List.of(set, concerning), key -> store.list(set, concerning, limit + 1));
        if (heads.size() > limit) {
            throw new Refusal(
                    Refusal.Kind.TOO_LARGE,
                    "A collection has more than " + limit + " documents (gms.limits.documents-per-subscription)");
        }
        return heads;
    }

    List<DocumentHead> history(DocumentHead head, long from) {
        return lists.computeIfAbsent(List.of(head, from), key -> store.history(head, from));
    }

    /** The reader's view of a version, if the version is kept and the reader has one. */
    Optional<XmlDocument> view(McpttId reader, DocumentHead version) {
        return documents
                .open(version)
                .flatMap(document -> usages.of(version.home()).view(reader, document));
    }

    Optional<Excerpt> excerpt(XmlDocument view, NodeSelector selector, ApplicationUsage usage) {
        return selector.element(view, usage)
                .flatMap(element -> selector.attribute().isPresent()
                        ? element.attribute(selector.attribute().get())
                                .map(XmlText::escape)
                                .map(Excerpt::new)
                        : Optional.of(excerpts.computeIfAbsent(element, key -> new Excerpt(view.detached(element)))));
    }

    /** A patch, unless fetching the new view would be no larger. */
    Optional<String> patch(XmlDocument from, XmlDocument to) {
        return patches.computeIfAbsent(
                List.of(from, to),
                key -> XmlPatch.between(from, to)
                        .filter(patch -> patch.length() < to.text().length()));
    }
}
