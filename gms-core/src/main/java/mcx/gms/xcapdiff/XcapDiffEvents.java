package mcx.gms.xcapdiff;

import com.github.benmanes.caffeine.cache.Caffeine;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import mcx.gms.audit.Denials;
import mcx.gms.auth.Scope;
import mcx.gms.config.Limits;
import mcx.gms.config.Settings;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.subscription.Claim;
import mcx.gms.subscription.EventPackage;
import mcx.gms.subscription.Interest;
import mcx.gms.subscription.Notice;
import mcx.gms.xcap.ApplicationUsage;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.DocumentSet;
import mcx.gms.xcap.DocumentStore;
import mcx.gms.xcap.Documents;
import mcx.gms.xcap.GeneratedUsage;
import mcx.gms.xcap.Usages;
import mcx.gms.xcap.XcapUri;

/** Subscriptions to XCAP resources (RFC 5875; TS 24.481 6.3.13.3.2). */
@Singleton
public final class XcapDiffEvents implements EventPackage {
    public static final String NAME = "xcap-diff";
    public static final String MEDIA_TYPE = "application/xcap-diff+xml";

    private static final int MAX_COSTLY = 100_000;
    private static final Duration COSTLY_FOR = Duration.ofMinutes(1);

    /** What a subscriber knows is stored for each spelling of a collection's URI. */
    private static final int MAX_SPELLINGS = 4;

    /** A longer list is read when its turn comes, so that the rest of its batch does not wait for it. */
    private static final int MAX_READ_AHEAD = 16 << 10;

    private final Supplier<DocumentSnapshot> snapshots;
    private final Usages usages;
    private final Relays relays;
    private final Settings settings;
    private final Clock clock;

    @Inject
    XcapDiffEvents(
            Documents documents,
            DocumentStore store,
            Usages usages,
            Relays relays,
            KeyDocuments keys,
            Settings settings,
            Denials denials,
            Clock clock) {
        Set<Long> costly = Collections.newSetFromMap(Caffeine.newBuilder()
                .maximumSize(MAX_COSTLY)
                .expireAfterWrite(COSTLY_FOR)
                .executor(Runnable::run)
                .<Long, Boolean>build()
                .asMap());
        this.snapshots = () -> new DocumentSnapshot(documents, store, usages, relays, keys, settings, denials, costly);
        this.usages = usages;
        this.relays = relays;
        this.settings = settings;
        this.clock = clock;
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String mediaType() {
        return MEDIA_TYPE;
    }

    /** For each URI, the group that it names by ID, if it does. */
    public List<Optional<GroupId>> groups(List<String> uris) {
        return parse(uris).stream().map(SubscribedResource::groupId).toList();
    }

    /** What an access token must allow for a list. */
    public Set<Scope> scopes(List<String> uris) {
        return uris.stream()
                .map(uri -> usages.generatedAt(SubscribedResource.relative(uri, settings))
                                .isPresent()
                        ? Scope.CONFIGURATION_MANAGEMENT
                        : Scope.GROUP_MANAGEMENT)
                .collect(Collectors.toCollection(() -> EnumSet.noneOf(Scope.class)));
    }

    /** The list that a SUBSCRIBE without one stands for, if its Request-URI names a usage of configuration documents (TS 24.484 A.2.3). */
    public Optional<List<String>> directList(String auid) {
        return usages.generated(auid).map(usage -> List.of(usage.auid() + "/"));
    }

    /** Asks the partners about their resources in a list, so that {@link #authorize} can go by their answers. Outside a transaction. */
    public void consultPartners(McpttId subscriber, List<String> uris) {
        List<XcapUri> foreign = SubscribedResource.foreign(parse(uris));
        if (!foreign.isEmpty()) {
            relays.ask(subscriber, foreign);
            relays.awaitAnswers(subscriber, foreign);
        }
    }

    private List<SubscribedResource> parse(List<String> uris) {
        checkSize(uris);
        try {
            return uris.stream()
                    .map(uri -> SubscribedResource.parse(uri, settings, usages))
                    .toList();
        } catch (Refusal refusal) {
            throw forSip(refusal);
        }
    }

    /** In SIP, 404 would be about the Request-URI. */
    private static Refusal forSip(Refusal refusal) {
        return refusal.kind() == Refusal.Kind.NOT_FOUND ? Refusal.forbidden(refusal.getMessage()) : refusal;
    }

    /**
     * Refuses the whole list if the subscriber may not watch one of its resources.
     *
     * @param kept the URIs that the subscription has already. They may stay although their documents have gone
     */
    public Interest authorize(McpttId subscriber, Watchlist watchlist, Collection<String> kept) {
        checkSize(watchlist.uris());
        DocumentSnapshot snapshot = snapshots.get();
        Set<String> old = new HashSet<>(kept);
        Set<String> topics = new HashSet<>();
        try {
            Map<String, SubscribedResource> resources = snapshot.resolve(watchlist.uris());
            if (!old.containsAll(watchlist.uris())) {
                checkSpellings(resources.values());
            }
            Function<SubscribedResource.Foreign, Optional<Relay>> answers =
                    snapshot.relays(subscriber, resources.values());
            resources.forEach((uri, resource) -> topics.addAll(topics(
                            subscriber, resource, snapshot, answers, old.contains(uri))
                    .orElseThrow(() -> Refusal.forbidden(subscriber + " may not subscribe to " + Refusal.quote(uri)))));
        } catch (Refusal refusal) {
            throw forSip(refusal);
        }
        return new Interest(watchlist.text(), topics);
    }

    @Override
    public Function<Claim, Notice> reporter(List<Claim> batch) {
        DocumentSnapshot snapshot = snapshots.get();
        if (batch.size() > 1) {
            snapshot.resolve(batch.stream()
                    .map(claim -> claim.subscription().interest())
                    .filter(interest -> interest.length() <= MAX_READ_AHEAD)
                    .distinct()
                    .flatMap(interest -> Watchlist.parse(interest).uris().stream())
                    .toList());
        }
        return claim -> {
            try {
                return new XcapDiffDocument(snapshot, claim, clock.instant())
                        .notice(settings.xcap().root());
            } catch (Refusal refusal) {
                if (Refusal.isOutage(refusal)) {
                    throw refusal;
                }
                // It would be refused now: a collection has outgrown its limit, or the XCAP root is another one.
                return new Notice(Optional.empty(), "", Notice.Then.REJECT);
            }
        };
    }

    /** Empty if the subscriber may not watch the resource. */
    private Optional<Set<String>> topics(
            McpttId subscriber,
            SubscribedResource resource,
            DocumentSnapshot snapshot,
            Function<SubscribedResource.Foreign, Optional<Relay>> answers,
            boolean kept) {
        if (resource instanceof SubscribedResource.Directory directory) {
            return Optional.of(directory
                    .document(subscriber)
                    .map(address -> topics(subscriber, address))
                    .orElse(Set.of()));
        }
        if (resource instanceof SubscribedResource.Many many) {
            return topic(subscriber, many.set(), snapshot).map(Set::of);
        }
        if (resource instanceof SubscribedResource.Keys keys) {
            return Optional.of(
                            Set.of(KeyDocuments.topic(subscriber), keys.group().path()))
                    .filter(topics -> kept || snapshot.keyed(subscriber, keys).isPresent());
        }
        if (resource instanceof SubscribedResource.Foreign foreign) {
            return topic(subscriber, foreign.address(), answers.apply(foreign), kept)
                    .map(Set::of);
        }
        DocumentSelector document = ((SubscribedResource.One) resource).document();
        return document instanceof DocumentSelector.Configuration address
                ? Optional.of(topics(subscriber, address))
                : topic(subscriber, document, snapshot, kept).map(Set::of);
    }

    private Set<String> topics(McpttId subscriber, DocumentSelector.Configuration address) {
        GeneratedUsage usage = usages.of(address);
        return usage.topics(usage.subject(subscriber, address));
    }

    /** A document that does not exist can be awaited by whoever could read it for sure, as its creator can. */
    private static Optional<String> topic(
            McpttId subscriber, DocumentSelector selector, DocumentSnapshot snapshot, boolean kept) {
        ApplicationUsage usage = snapshot.usage(selector.auid());
        boolean allowed = kept
                || usage.mayReadAny(subscriber, selector)
                || snapshot.readable(subscriber, selector).isPresent();
        return allowed ? Optional.of(selector.path()) : Optional.empty();
    }

    /** A partner that has not answered yet does not keep a radio from its other groups. */
    private Optional<String> topic(McpttId subscriber, XcapUri foreign, Optional<Relay> answer, boolean kept) {
        if (!kept
                && answer.filter(relay -> relay.state() == Relay.State.REFUSED).isPresent()) {
            return Optional.empty();
        }
        relays.ask(subscriber, List.of(foreign));
        return Optional.of(Relay.key(subscriber, foreign));
    }

    private static Optional<String> topic(McpttId subscriber, DocumentSet set, DocumentSnapshot snapshot) {
        boolean readsAll = snapshot.usage(set.auid()).mayReadAll(subscriber);
        if (!readsAll && !set.owner().orElse(subscriber).equals(subscriber)) {
            return Optional.empty();
        }
        snapshot.list(set, subscriber);
        return Optional.of(
                readsAll && set.owner().isEmpty()
                        ? DocumentSet.topicOfAll(set.auid())
                        : DocumentSet.topicOf(set.owner().orElse(subscriber)));
    }

    private static void checkSpellings(Collection<SubscribedResource> resources) {
        Map<SubscribedResource, Integer> counts = new HashMap<>();
        for (SubscribedResource resource : resources) {
            if (resource instanceof SubscribedResource.Many
                    && counts.merge(resource, 1, Integer::sum) > MAX_SPELLINGS) {
                throw new Refusal(
                        Refusal.Kind.TOO_LARGE, "The list names one collection more than " + MAX_SPELLINGS + " times");
            }
        }
    }

    private void checkSize(List<String> uris) {
        Limits limits = settings.limits();
        if (uris.size() > limits.entriesPerSubscribe()) {
            throw new Refusal(
                    Refusal.Kind.TOO_LARGE,
                    "The list has more than " + limits.entriesPerSubscribe()
                            + " entries (gms.limits.entries-per-subscribe)");
        }
        uris.forEach(limits::checkUri);
    }
}
