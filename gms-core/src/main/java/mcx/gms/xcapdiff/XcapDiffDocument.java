package mcx.gms.xcapdiff;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import mcx.gms.identity.McpttId;
import mcx.gms.subscription.Claim;
import mcx.gms.subscription.Notice;
import mcx.gms.subscription.Subscription;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentHead;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.DocumentSet;
import mcx.gms.xcap.ETag;
import mcx.gms.xcap.GeneratedDocument;
import mcx.gms.xcap.NodeSelector;
import mcx.gms.xcapdiff.DocumentSnapshot.View;
import mcx.gms.xml.XmlText;

/** One xcap-diff document: the difference between what a subscriber knows and what it may see now (RFC 5874 3). */
final class XcapDiffDocument {
    /** What fits a datagram beside the headers. Over UDP, a report that is half as large leaves the rest to the next. */
    private static final int DATAGRAM_BYTES = 56_000;

    /** Over a connection, patches and nodes past this size are left to be fetched. */
    private static final int STREAM_BYTES = 1 << 20;

    /** Over a connection, a report of this size leaves the rest to the next. */
    private static final int ENOUGH_FOR_A_STREAM = 4 << 20;

    /** The {@link DocumentSnapshot#work} that all patches of a NOTIFY may take, and so may the nodes of each document. */
    private static final long MAX_WORK = 24 << 20;

    private final DocumentSnapshot snapshot;
    private final GeneratedViews generated;
    private final McpttId subscriber;
    private final Watchlist watchlist;
    private final boolean full;
    private final int room;
    private final int enough;
    private final NotifiedState known;
    private final NotifiedState told = new NotifiedState();
    private final Map<String, Optional<String>> reported = new HashMap<>();
    private final Map<DocumentSelector, Optional<DocumentHead>> readable = new HashMap<>();
    private final Map<Long, Long> nodeWork = new HashMap<>();
    private final Map<ETag, ETag> etags = new HashMap<>();
    private final StringBuilder items = new StringBuilder();
    private Optional<View> lastView = Optional.empty();
    private long patchWork;
    private int bytes;
    private boolean more;

    XcapDiffDocument(DocumentSnapshot snapshot, Claim claim, Instant now) {
        Subscription subscription = claim.subscription();
        this.snapshot = snapshot;
        this.subscriber = subscription.subscriber();
        this.generated = snapshot.generated(subscriber);
        this.watchlist = Watchlist.parse(subscription.interest());
        this.full = claim.scope() == Claim.Scope.FULL_STATE;
        boolean udp = subscription.dialog().cameOverUdp();
        // Encrypted content grows by a third, and comes with a signature.
        int datagram = subscription.clientKey().isPresent() ? DATAGRAM_BYTES * 2 / 3 : DATAGRAM_BYTES;
        this.room = udp ? datagram : STREAM_BYTES;
        int enoughForNow = udp ? datagram / 2 : ENOUGH_FOR_A_STREAM;
        this.enough = subscription.expiry().isAfter(now) ? enoughForNow : Integer.MAX_VALUE;
        this.known = NotifiedState.parse(claim.notified());
    }

    /** What the subscriber may no longer read is reported as removed. With nothing else left, the subscription ends. */
    Notice notice(URI root) {
        boolean anyAllowed = false;
        Map<String, SubscribedResource> resources = snapshot.resolve(watchlist.uris());
        Function<SubscribedResource.Foreign, Optional<Relay>> relays = snapshot.relays(subscriber, resources.values());
        Map<String, DocumentSet> collections = new LinkedHashMap<>();
        for (Map.Entry<String, SubscribedResource> entry : resources.entrySet()) {
            if (entry.getValue() instanceof SubscribedResource.Many many) {
                collections.put(entry.getKey(), many.set());
                anyAllowed = true;
            } else if (entry.getValue() instanceof SubscribedResource.Directory directory) {
                directory(entry.getKey(), directory);
                anyAllowed = true;
            } else if (entry.getValue() instanceof SubscribedResource.Keys keys) {
                anyAllowed |= keys(entry.getKey(), keys);
            } else if (entry.getValue() instanceof SubscribedResource.Foreign foreign) {
                anyAllowed |= relayed(entry.getKey(), foreign, relays.apply(foreign));
            } else {
                anyAllowed |= single(entry.getKey(), (SubscribedResource.One) entry.getValue());
            }
        }
        // Last, since strangers can fill them, and must not keep a key waiting.
        collections.forEach(this::collection);
        String body = XmlText.DECLARATION + "<xcap-diff xmlns=\"" + XmlPatch.NAMESPACE + "\""
                + XmlText.attribute("xcap-root", root.toString()) + ">\n" + items + "</xcap-diff>\n";
        Notice.Then then = more ? Notice.Then.NOTIFY_AGAIN : Notice.Then.WAIT_FOR_CHANGE;
        return new Notice(
                full || !items.isEmpty() ? Optional.of(body) : Optional.empty(),
                told.text(),
                anyAllowed ? then : Notice.Then.REJECT);
    }

    /** Returns false if the document exists and is closed to the subscriber. */
    private boolean single(String uri, SubscribedResource.One resource) {
        if (resource.document() instanceof DocumentSelector.Configuration address) {
            configuration(uri, uri, address, resource.node());
            return true;
        }
        Optional<DocumentHead> head =
                readable.computeIfAbsent(resource.document(), address -> snapshot.readable(subscriber, address));
        if (resource.node().isPresent()) {
            NodeSelector selector = resource.node().get();
            tell(
                    uri,
                    uri,
                    head.isPresent(),
                    was -> node(
                            uri,
                            was,
                            selector,
                            head.flatMap(found -> excerpt(
                                    found.id(),
                                    found.etag(),
                                    selector,
                                    () -> snapshot.document(resource.document())
                                            .flatMap(document -> snapshot.view(subscriber, document))))));
        } else {
            tell(uri, uri, head.isPresent(), was -> document(uri, was, head));
        }
        return head.isPresent() || snapshot.head(resource.document()).isEmpty();
    }

    private void directory(String uri, SubscribedResource.Directory directory) {
        directory
                .document(subscriber)
                .ifPresent(address -> configuration(uri, address.uri(), address, Optional.empty()));
    }

    /** No older version of a configuration document is kept, so there are no patches. */
    private void configuration(
            String uri, String sel, DocumentSelector.Configuration address, Optional<NodeSelector> node) {
        Optional<GeneratedDocument> current = generated.at(address);
        tell(
                uri,
                sel,
                current.isPresent(),
                was -> node.isEmpty()
                        ? unpatched(sel, was, current.map(found -> found.etag().value()))
                        : node(
                                sel,
                                was,
                                node.get(),
                                current.flatMap(found -> excerpt(
                                        0,
                                        found.etag(),
                                        node.get(),
                                        () -> Optional.of(snapshot.view(address, found))))));
    }

    /** Once a document's nodes have been too much work, each further one is left to be fetched, after each version. */
    private Optional<DocumentSnapshot.Excerpt> excerpt(
            long document, ETag version, NodeSelector selector, Supplier<Optional<View>> parser) {
        if (nodeWork.getOrDefault(document, 0L) > MAX_WORK) {
            return Optional.of(new DocumentSnapshot.Excerpt("", version.value()));
        }
        long before = snapshot.work();
        lastView =
                lastView.filter(view -> view.version().etag().equals(version)).or(parser);
        Optional<DocumentSnapshot.Excerpt> excerpt = lastView.flatMap(view -> snapshot.excerpt(view, selector));
        nodeWork.merge(document, snapshot.work() - before, Long::sum);
        return excerpt;
    }

    /** Returns false if the group exists and its keys are not for the subscriber. Keys that are being made come with a later NOTIFY. */
    private boolean keys(String uri, SubscribedResource.Keys resource) {
        Optional<Document> group = snapshot.keyed(subscriber, resource);
        tell(uri, uri, group.isPresent(), was -> {
            Optional<View> view = group.flatMap(document -> snapshot.keys(subscriber, document));
            return group.isPresent() && view.isEmpty()
                    ? was.filter(kept -> !full)
                    : node(uri, was, resource.node(), view.flatMap(found -> snapshot.excerpt(found, resource.node())));
        });
        return group.isPresent() || snapshot.document(resource.group()).isEmpty();
    }

    /** Returns false if the partner refuses the subscriber. Until it has answered, there is nothing to tell. */
    private boolean relayed(String uri, SubscribedResource.Foreign resource, Optional<Relay> relay) {
        Relay.State state = relay.map(Relay::state).orElse(Relay.State.UNANSWERED);
        Optional<Relay> present = relay.filter(found -> state == Relay.State.PRESENT);
        tell(uri, uri, present.isPresent(), was -> {
            if (state == Relay.State.UNANSWERED) {
                return was;
            }
            if (resource.node().isPresent()) {
                return node(
                        uri,
                        was,
                        resource.node().get(),
                        present.map(found -> new DocumentSnapshot.Excerpt(found.content(), found.version())));
            }
            return unpatched(uri, was, present.map(Relay::version));
        });
        return state != Relay.State.REFUSED;
    }

    /** Reports a document of which only the entity tag is known. */
    private Optional<String> unpatched(String sel, Optional<String> was, Optional<String> etag) {
        Optional<String> before =
                was.map(text -> NotifiedState.Version.parse(text).etag()).filter(any -> !(full && etag.isPresent()));
        if (!before.equals(etag)) {
            addDocument(sel, before, etag, "");
        }
        return etag.map(value -> new NotifiedState.Version(0, 0, value, "").text());
    }

    private void collection(String uri, DocumentSet set) {
        Set<String> gone = new LinkedHashSet<>(known.under(uri).keySet());
        for (DocumentHead head : snapshot.list(set, subscriber)) {
            String sel = (set.byGroupId()
                            ? new DocumentSelector.ByGroupId(head.groupId().orElseThrow())
                            : head.home())
                    .uri();
            gone.remove(sel);
            tell(uri, sel, true, was -> document(sel, was, Optional.of(head)));
        }
        gone.forEach(sel -> tell(uri, sel, false, was -> document(sel, was, Optional.empty())));
    }

    /**
     * Reports one {@code sel}, once however many entries lead to it, or leaves it for the next NOTIFY if this one is full.
     *
     * @param report writes the items, and gives the state that follows from the known one
     */
    private void tell(String uri, String sel, boolean exists, UnaryOperator<Optional<String>> report) {
        Optional<String> was = known.get(uri, sel);
        boolean postponed = bytes > enough && !reported.containsKey(sel);
        more |= postponed;
        Optional<String> state = postponed
                ? was.filter(kept -> !(full && exists))
                : reported.computeIfAbsent(sel, key -> report.apply(was));
        state.ifPresent(text -> told.put(uri, sel, text));
    }

    private Optional<String> document(String sel, Optional<String> state, Optional<DocumentHead> current) {
        if (current.isEmpty()) {
            state.map(NotifiedState.Version::parse)
                    .ifPresent(was -> addDocument(sel, Optional.of(was.etag()), Optional.empty(), ""));
            return Optional.empty();
        }
        DocumentHead head = current.get();
        String etag = etag(head);
        Optional<NotifiedState.Version> was = state.filter(any -> !full).map(NotifiedState.Version::parse);
        if (was.isPresent() && was.get().etag().equals(etag)) {
            return state;
        }
        long before = snapshot.work();
        NotifiedState.Version now = was.filter(any -> mayPatch(head, before))
                .flatMap(version -> patched(sel, version, head, before))
                .orElseGet(() -> {
                    addDocument(sel, was.map(NotifiedState.Version::etag), Optional.of(etag), "");
                    return version(head, mayPatch(head, before) ? snapshot.view(subscriber, head) : Optional.empty());
                });
        patchWork += snapshot.work() - before;
        return Optional.of(now.text());
    }

    /** @param before the snapshot's work when this document's turn came */
    private boolean mayPatch(DocumentHead head, long before) {
        return watchlist.mode() != DiffProcessing.NO_PATCHING
                && patchWork + snapshot.work() - before <= MAX_WORK
                && snapshot.isWorthPatching(subscriber, head);
    }

    /**
     * Reports the way from the known version towards the head in patches, if the subscriber has a view of each step, and
     * gives the version that it leads to. Steps that are too much work are left for the next NOTIFY.
     */
    private Optional<NotifiedState.Version> patched(
            String sel, NotifiedState.Version was, DocumentHead head, long before) {
        List<DocumentHead> history = was.document() == head.id() ? snapshot.history(head, was.number()) : List.of();
        if (history.size() < 2 || !etag(history.get(0)).equals(was.etag())) {
            return Optional.empty();
        }
        List<DocumentHead> steps =
                watchlist.mode() == DiffProcessing.AGGREGATE ? List.of(history.get(0), head) : history;
        // A rule that is limited in time, or a new setting, can give a view of the old version that the subscriber
        // never had.
        Optional<View> seen = snapshot.view(subscriber, steps.get(0))
                .filter(view -> view.fingerprint().equals(was.view()));
        List<Optional<String>> patches = new ArrayList<>();
        while (seen.isPresent() && patches.size() < steps.size() - 1 && (patches.isEmpty() || mayPatch(head, before))) {
            View from = seen.get();
            seen = snapshot.view(subscriber, steps.get(patches.size() + 1));
            patches.add(seen.flatMap(to -> snapshot.patch(from, to)));
        }
        if (seen.isEmpty()) {
            return Optional.empty();
        }
        for (int i = 0; i < patches.size(); i++) {
            addDocument(
                    sel,
                    Optional.of(etag(steps.get(i))),
                    Optional.of(etag(steps.get(i + 1))),
                    patches.get(i)
                            .map(operations -> operations.isEmpty() ? "<body-not-changed/>" : afford(operations))
                            .orElse(""));
        }
        more |= patches.size() < steps.size() - 1;
        return Optional.of(version(steps.get(patches.size()), seen));
    }

    /** It stays the same throughout this report, even if the subscriber's compatibility profile changes. */
    private String etag(DocumentHead head) {
        return etags.computeIfAbsent(head.etag(), key -> snapshot.etag(subscriber, head))
                .value();
    }

    private NotifiedState.Version version(DocumentHead head, Optional<View> view) {
        return new NotifiedState.Version(
                head.id(),
                head.version(),
                etag(head),
                view.map(View::fingerprint).orElse(""));
    }

    /** A node that does not exist is mentioned only to a subscriber who knew it. */
    private Optional<String> node(
            String sel, Optional<String> was, NodeSelector selector, Optional<DocumentSnapshot.Excerpt> excerpt) {
        Optional<String> state = excerpt.map(DocumentSnapshot.Excerpt::digest);
        if (!state.equals(was) || (full && state.isPresent())) {
            add(
                    selector.attribute().isPresent() ? "attribute" : "element",
                    XmlText.attribute("sel", sel) + XmlText.attribute("exists", String.valueOf(state.isPresent())),
                    excerpt.map(found -> afford(found.content())).orElse(""));
        }
        return state;
    }

    private String afford(String content) {
        int limit = room - bytes;
        return content.length() <= limit && content.getBytes(UTF_8).length <= limit ? content : "";
    }

    private void addDocument(String sel, Optional<String> previous, Optional<String> current, String content) {
        add(
                "document",
                XmlText.attribute("sel", sel)
                        + previous.map(etag -> XmlText.attribute("previous-etag", etag))
                                .orElse("")
                        + current.map(etag -> XmlText.attribute("new-etag", etag))
                                .orElse(""),
                content);
    }

    private void add(String tag, String attributes, String content) {
        String item = "<" + tag + attributes + (content.isEmpty() ? "/>\n" : ">" + content + "</" + tag + ">\n");
        items.append(item);
        bytes += item.getBytes(UTF_8).length;
    }
}
