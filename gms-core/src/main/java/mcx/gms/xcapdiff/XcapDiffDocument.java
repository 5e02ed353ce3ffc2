package mcx.gms.xcapdiff;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import mcx.gms.identity.McpttId;
import mcx.gms.subscription.Claim;
import mcx.gms.subscription.Notice;
import mcx.gms.subscription.Subscription;
import mcx.gms.xcap.ApplicationUsage;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentHead;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.DocumentSet;
import mcx.gms.xcap.NodeSelector;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlText;

/** One xcap-diff document: the difference between what a subscriber knows and what it may see now (RFC 5874 3). */
final class XcapDiffDocument {
    /** What fits a datagram beside the headers. Over UDP, a report that is half as large leaves the rest to the next. */
    private static final int DATAGRAM_BYTES = 56_000;

    /** Over a connection, patches and nodes past this size are left to be fetched. */
    private static final int STREAM_BYTES = 1 << 20;

    private final DocumentSnapshot snapshot;
    private final McpttId subscriber;
    private final Watchlist watchlist;
    private final boolean full;
    private final int room;
    private final int enough;
    private final NotifiedState known;
    private final NotifiedState told = new NotifiedState();
    private final Map<String, Optional<String>> reported = new HashMap<>();
    private final Map<Document, Optional<XmlDocument>> views = new HashMap<>();
    private final StringBuilder items = new StringBuilder();
    private int bytes;
    private boolean more;

    XcapDiffDocument(DocumentSnapshot snapshot, Claim claim, Instant now) {
        Subscription subscription = claim.subscription();
        this.snapshot = snapshot;
        this.subscriber = subscription.subscriber();
        this.watchlist = Watchlist.parse(subscription.interest());
        this.full = claim.scope() == Claim.Scope.FULL_STATE;
        boolean udp = subscription.dialog().cameOverUdp();
        // Encrypted content grows by a third, and comes with a signature.
        int datagram = subscription.clientKey().isPresent() ? DATAGRAM_BYTES * 2 / 3 : DATAGRAM_BYTES;
        this.room = udp ? datagram : STREAM_BYTES;
        this.enough = udp && subscription.expiry().isAfter(now) ? datagram / 2 : Integer.MAX_VALUE;
        this.known = NotifiedState.parse(claim.notified());
    }

    /** What the subscriber may no longer read is reported as removed. With nothing else left, the subscription ends. */
    Notice notice(URI root) {
        boolean anyAllowed = false;
        Map<String, SubscribedResource> resources = snapshot.resolve(watchlist.uris());
        Function<SubscribedResource.Foreign, Optional<Relay>> relays = snapshot.relays(subscriber, resources.values());
        for (Map.Entry<String, SubscribedResource> entry : resources.entrySet()) {
            if (entry.getValue() instanceof SubscribedResource.Many many) {
                collection(entry.getKey(), many.set());
                anyAllowed = true;
            } else if (entry.getValue() instanceof SubscribedResource.Keys keys) {
                anyAllowed |= keys(entry.getKey(), keys);
            } else if (entry.getValue() instanceof SubscribedResource.Foreign foreign) {
                anyAllowed |= relayed(entry.getKey(), foreign, relays.apply(foreign));
            } else {
                anyAllowed |= single(entry.getKey(), (SubscribedResource.One) entry.getValue());
            }
        }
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
        ApplicationUsage usage = snapshot.usage(resource.document().auid());
        Optional<Document> found = snapshot.document(resource.document());
        Optional<Document> readable = found.filter(document -> usage.mayRead(subscriber, document));
        if (resource.node().isPresent()) {
            Optional<XmlDocument> view = readable.flatMap(
                    document -> views.computeIfAbsent(document, key -> usage.view(subscriber, document)));
            tell(
                    uri,
                    uri,
                    view.isPresent(),
                    was -> node(
                            uri,
                            was,
                            resource.node().get(),
                            view.flatMap(
                                    xml -> snapshot.excerpt(xml, resource.node().get(), usage))));
        } else {
            tell(uri, uri, readable.isPresent(), was -> document(uri, was, readable.map(Document::head)));
        }
        return found.isEmpty() || readable.isPresent();
    }

    /** Returns false if the group exists and its keys are not for the subscriber. Keys that are being made come with a later NOTIFY. */
    private boolean keys(String uri, SubscribedResource.Keys resource) {
        Optional<Document> group = snapshot.keyed(subscriber, resource);
        tell(uri, uri, group.isPresent(), was -> {
            Optional<XmlDocument> view = group.flatMap(document -> snapshot.keys(subscriber, document));
            return group.isPresent() && view.isEmpty()
                    ? was.filter(kept -> !full)
                    : node(
                            uri,
                            was,
                            resource.node(),
                            view.flatMap(xml -> snapshot.excerpt(
                                    xml,
                                    resource.node(),
                                    snapshot.usage(resource.group().auid()))));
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
            Optional<String> before = was.map(
                            text -> NotifiedState.Version.parse(text).etag())
                    .filter(any -> !(full && present.isPresent()));
            if (!before.equals(present.map(Relay::version))) {
                addDocument(uri, before, present.map(Relay::version), "");
            }
            return present.map(found -> new NotifiedState.Version(0, 0, found.version(), "").text());
        });
        return state != Relay.State.REFUSED;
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
        String etag = head.etag().value();
        Optional<NotifiedState.Version> was = state.filter(any -> !full).map(NotifiedState.Version::parse);
        if (was.isPresent() && was.get().etag().equals(etag)) {
            return state;
        }
        boolean patching = watchlist.mode() != DiffProcessing.NO_PATCHING;
        if (was.isEmpty() || !patching || !patched(sel, was.get(), head)) {
            addDocument(sel, was.map(NotifiedState.Version::etag), Optional.of(etag), "");
        }
        String view = patching
                ? snapshot.view(subscriber, head)
                        .map(XcapDiffDocument::fingerprint)
                        .orElse("")
                : "";
        return Optional.of(new NotifiedState.Version(head.id(), head.version(), etag, view).text());
    }

    /** Reports the way from the known version to the head in patches, if the subscriber has a view of each step. */
    private boolean patched(String sel, NotifiedState.Version was, DocumentHead head) {
        List<DocumentHead> history = was.document() == head.id() ? snapshot.history(head, was.number()) : List.of();
        if (history.isEmpty() || !history.get(0).etag().value().equals(was.etag())) {
            return false;
        }
        List<DocumentHead> steps =
                watchlist.mode() == DiffProcessing.AGGREGATE ? List.of(history.get(0), head) : history;
        List<XmlDocument> seen = steps.stream()
                .flatMap(step -> snapshot.view(subscriber, step).stream())
                .toList();
        // A rule that is limited in time, or a new setting, can give a view of the old version that the subscriber
        // never had.
        if (seen.size() < steps.size() || !fingerprint(seen.get(0)).equals(was.view())) {
            return false;
        }
        for (int i = 1; i < steps.size(); i++) {
            String content = snapshot.patch(seen.get(i - 1), seen.get(i))
                    .map(operations -> operations.isEmpty() ? "<body-not-changed/>" : afford(operations))
                    .orElse("");
            addDocument(
                    sel,
                    Optional.of(steps.get(i - 1).etag().value()),
                    Optional.of(steps.get(i).etag().value()),
                    content);
        }
        return true;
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

    private static String fingerprint(XmlDocument view) {
        return view.text().length() + "." + Integer.toHexString(view.text().hashCode());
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
