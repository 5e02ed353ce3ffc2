package mcx.gms.subscription;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Predicate;
import mcx.gms.server.Availability;
import mcx.gms.server.Transactions;
import mcx.gms.server.Wakeup;
import mcx.gms.server.Worker;

/**
 * The worker that keeps subscribers up to date. Each round turns changes into due subscriptions, records the answers
 * that have come in, and claims a batch of those that are due. The sending happens after the commit. A transaction waits
 * for one sorted set of rows, so that two nodes cannot deadlock.
 */
@Singleton
public final class Notifier extends Worker {
    private static final int BATCH = 500;
    private static final int MAX_OUTSTANDING = 20_000;

    private final SubscriptionStore store;
    private final ChangeFeed changes;
    private final Transactions transactions;
    private final FairDelivery delivery;
    private final Clock clock;

    private final Map<Long, Claim> outstanding = new ConcurrentHashMap<>();
    private final BlockingQueue<Outcome> answered = new LinkedBlockingQueue<>();
    private final List<Outcome> unsettled = new ArrayList<>();

    @Inject
    Notifier(
            SubscriptionStore store,
            ChangeFeed changes,
            Transactions transactions,
            Courier courier,
            Wakeup wakeup,
            Availability availability,
            Clock clock) {
        super("gms-notifier", wakeup, availability);
        this.store = store;
        this.changes = changes;
        this.transactions = transactions;
        this.delivery = new FairDelivery(courier::sender, this::answered, this::release, System::nanoTime);
        this.clock = clock;
    }

    /** Sends the NOTIFYs of these claims, without waiting for their answers. */
    public void deliver(List<Claim> claims) {
        claims.forEach(claim -> outstanding.put(claim.id(), claim));
        delivery.sendHere(claims);
    }

    private void answered(Outcome outcome) {
        answered.add(outcome);
        wake();
    }

    /** A lease that is still stored is no longer extended. */
    private void release(Claim claim) {
        outstanding.remove(claim.id(), claim);
    }

    @Override
    protected boolean hasLeases() {
        return !outstanding.isEmpty();
    }

    @Override
    protected void round(Mode mode, boolean extendLeases) {
        if (mode == Mode.STOPPING) {
            delivery.stop();
        }
        if (extendLeases) {
            delivery.tidy();
            transactions.run(() -> store.extend(
                    List.copyOf(outstanding.values()), clock.instant().plus(LEASE)));
        }
        if (transactions.call(() -> changes.markWatchersDue(clock.instant()))) {
            wake();
        }
        answered.drainTo(unsettled);
        int room = mode == Mode.SERVING ? Math.min(BATCH, MAX_OUTSTANDING - outstanding.size()) : 0;
        List<Claim> claims;
        try {
            claims = transactions.call(() -> settleAndClaim(room, clock.instant()));
        } catch (RuntimeException e) {
            // It may have committed. A CSeq that it gave back may be in use again, so those leases are left to run out.
            forget(outcome -> outcome instanceof Outcome.Informed informed && !informed.sent());
            throw e;
        }
        forget(outcome -> true);
        claims.forEach(claim -> outstanding.put(claim.id(), claim));
        delivery.send(claims);
        if (claims.size() == BATCH
                || (!claims.isEmpty() && !delivery.backlogged().isEmpty())) {
            wake();
        }
    }

    private List<Claim> settleAndClaim(int room, Instant now) {
        store.settle(unsettled, now);
        return room > 0 ? store.claim(room, delivery.backlogged(), now, now.plus(LEASE)) : List.of();
    }

    private void forget(Predicate<Outcome> which) {
        unsettled.stream().filter(which).map(Outcome::claim).forEach(this::release);
        unsettled.removeIf(which);
    }
}
