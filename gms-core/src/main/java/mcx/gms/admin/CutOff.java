package mcx.gms.admin;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import mcx.gms.affiliation.Interventions;
import mcx.gms.errand.Errand;
import mcx.gms.errand.ErrandStore;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.keys.Rekeying;
import mcx.gms.protection.ClientKeyStore;
import mcx.gms.server.Tokens;
import mcx.gms.server.Transactions;
import mcx.gms.subscription.SubscriptionStore;
import mcx.gms.suspension.AdmissionCache;
import mcx.gms.suspension.Suspension;
import mcx.gms.suspension.SuspensionStore;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.Documents;

/**
 * Takes from suspended users what they have: clients, subscriptions, client keys, affiliations and group keys.
 *
 * <p>It starts only when every node refuses them. A request that was admitted earlier asks again under its user's or its
 * group's lock, and this takes each of those locks in turn. So the request is either refused there, or undone here.
 *
 * <p>It works in short transactions, and each step can be repeated. The errand takes over if the node dies meanwhile.
 */
@Singleton
final class CutOff implements Errand.Local {
    private static final int PER_TRANSACTION = 50;

    /** The time in which the operator's own call usually does all the work. */
    private static final Duration HEAD_START = Duration.ofSeconds(5);

    private final SuspensionStore store;
    private final AdmissionCache cache;
    private final Interventions interventions;
    private final SubscriptionStore subscriptions;
    private final ClientKeyStore clientKeys;
    private final Rekeying rekeying;
    private final Documents documents;
    private final ErrandStore errands;
    private final Transactions transactions;
    private final Clock clock;

    @Inject
    CutOff(
            SuspensionStore store,
            AdmissionCache cache,
            Interventions interventions,
            SubscriptionStore subscriptions,
            ClientKeyStore clientKeys,
            Rekeying rekeying,
            Documents documents,
            ErrandStore errands,
            Transactions transactions,
            Clock clock) {
        this.store = store;
        this.cache = cache;
        this.interventions = interventions;
        this.subscriptions = subscriptions;
        this.clientKeys = clientKeys;
        this.rekeying = rekeying;
        this.documents = documents;
        this.errands = errands;
        this.transactions = transactions;
        this.clock = clock;
    }

    /** Joins the transaction that stores suspensions. Each has an errand of its own, so that none waits for another. */
    void schedule() {
        errands.schedule(kind(), Tokens.next(), clock.instant().plus(HEAD_START));
    }

    @Override
    public String kind() {
        return "suspension";
    }

    @Override
    public Optional<Instant> run(String subject) {
        List<Suspension> incomplete = store.incomplete();
        if (!incomplete.isEmpty()) {
            complete(incomplete);
        }
        return Optional.empty();
    }

    /** For suspensions that are committed. Outside a transaction. */
    void complete(List<Suspension> suspensions) {
        cache.awaitAllNodes();
        if (suspensions.isEmpty()) {
            return;
        }
        inParts(suspensions, part -> disconnect(store.hold(part)));
        inParts(store.exposures(suspensions), part -> part.forEach(this::shutOut));
        inParts(suspensions, store::complete);
    }

    private void disconnect(Set<McpttId> users) {
        interventions.logOffEverywhere(users);
        subscriptions.expireAllOf(users, clock.instant());
        clientKeys.deleteAllOf(users);
    }

    private void shutOut(SuspensionStore.Exposure exposure) {
        GroupId group = exposure.group();
        Set<McpttId> users = store.hold(exposure.holders());
        documents.lock(new DocumentSelector.ByGroupId(group));
        if (!store.isRekeyed(group, users)) {
            interventions.expelVisitors(group, users);
            if (rekeying.replaceExposed(group, "a member was suspended")) {
                store.rekeyed(group, users);
            }
        }
    }

    private <T> void inParts(List<T> all, Consumer<List<T>> work) {
        for (int from = 0; from < all.size(); from += PER_TRANSACTION) {
            List<T> part = all.subList(from, Math.min(all.size(), from + PER_TRANSACTION));
            transactions.run(() -> work.accept(part));
        }
    }
}
