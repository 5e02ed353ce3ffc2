package mcx.gms.subscription;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Worker;
import org.jspecify.annotations.Nullable;

/**
 * Decides on which thread a NOTIFY is made, so that no subscriber keeps the others waiting.
 *
 * <p>A batch goes to one thread. If that stays with one claim for long, another thread goes on with the rest. A
 * subscriber whose NOTIFYs are slow to make, or large, gets a backlog of its own for a while. Backlogs take turns on
 * other threads, and each has at most one of them.
 */
final class FairDelivery {
    /** Makes and sends the NOTIFYs of one batch. */
    interface Sender {
        /** Reports exactly one outcome, at once or from another thread. Returns the characters that it holds until then. */
        long send(Claim claim, Consumer<Outcome> outcome);
    }

    /** What one subscriber may take of a batch, and the length of a turn. */
    static final Duration SHARE = Duration.ofMillis(100);

    static final Duration BACKLOG_KEPT = Duration.ofMinutes(1);
    static final long MAX_UNANSWERED_CHARACTERS = 16 << 20;
    private static final long LARGE_CHARACTERS = 64 << 10;
    private static final int BATCH_THREADS = 3;
    private static final int BACKLOG_THREADS = 2;

    private record Waiting(Claim claim, long since) {}

    /** Its fields are guarded by the {@link FairDelivery}. */
    private static final class Backlog {
        final Deque<Waiting> claims = new ArrayDeque<>();
        boolean hasTurn;
        long unanswered;
        long lastCostly;

        boolean mayGoOn() {
            return !claims.isEmpty() && unanswered < MAX_UNANSWERED_CHARACTERS;
        }
    }

    private final Function<List<Claim>, Sender> senders;
    private final Consumer<Outcome> outcomes;
    private final Consumer<Claim> unsent;
    private final LongSupplier nanoTime;
    private final Map<McpttId, Backlog> backlogs = new ConcurrentHashMap<>();
    private final ExecutorService batchThreads = threads(BATCH_THREADS, "gms-notify");
    private final ExecutorService backlogThreads = threads(BACKLOG_THREADS, "gms-notify-backlog");

    /** @param unsent gets each claim that will have no outcome, so that its lease can run out */
    FairDelivery(
            Function<List<Claim>, Sender> senders,
            Consumer<Outcome> outcomes,
            Consumer<Claim> unsent,
            LongSupplier nanoTime) {
        this.senders = senders;
        this.outcomes = outcomes;
        this.unsent = unsent;
        this.nanoTime = nanoTime;
    }

    private static ExecutorService threads(int count, String name) {
        ClassLoader loader = Thread.currentThread().getContextClassLoader();
        return new ThreadPoolExecutor(
                count,
                count,
                0,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(),
                work -> {
                    Thread thread = new Thread(work, name);
                    thread.setContextClassLoader(loader);
                    thread.setDaemon(true);
                    return thread;
                },
                new ThreadPoolExecutor.DiscardPolicy());
    }

    /** Returns when each claim has been sent, is in a backlog, or has been left to a thread that is slow with it. */
    void send(List<Claim> claims) {
        Queue<Claim> left = withoutBacklogged(claims);
        try {
            while (!left.isEmpty()) {
                Run run = new Run(left);
                run.await(batchThreads.submit(run));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException e) {
            throw new IllegalStateException("A batch of NOTIFYs has failed", e.getCause());
        } finally {
            Stream.generate(left::poll).takeWhile(Objects::nonNull).forEach(unsent);
        }
    }

    /** The same on the caller's thread, for the NOTIFY that follows a SUBSCRIBE. */
    void sendHere(List<Claim> claims) {
        new Run(withoutBacklogged(claims)).run();
    }

    private Queue<Claim> withoutBacklogged(List<Claim> claims) {
        return claims.stream()
                .filter(claim -> !putOff(claim))
                .collect(Collectors.toCollection(ConcurrentLinkedQueue::new));
    }

    /** The subscribers who have claims waiting, and so need no more for now. */
    synchronized List<McpttId> backlogged() {
        return backlogs.entrySet().stream()
                .filter(entry -> !entry.getValue().claims.isEmpty())
                .map(Map.Entry::getKey)
                .toList();
    }

    /** Gives up claims that have waited so long that their subscription may have changed, and ends idle backlogs. */
    synchronized void tidy() {
        long now = nanoTime.getAsLong();
        for (Backlog backlog : backlogs.values()) {
            while (!backlog.claims.isEmpty() && now - backlog.claims.element().since() > Worker.LEASE.toNanos()) {
                unsent.accept(backlog.claims.remove().claim());
            }
        }
        backlogs.values()
                .removeIf(backlog -> !backlog.hasTurn
                        && backlog.unanswered == 0
                        && now - backlog.lastCostly > BACKLOG_KEPT.toNanos());
    }

    void stop() {
        batchThreads.shutdown();
        backlogThreads.shutdown();
    }

    /** One thread's work on a batch. */
    private final class Run implements Runnable {
        private final Queue<Claim> left;
        private volatile @Nullable Claim current;

        Run(Queue<Claim> left) {
            this.left = left;
        }

        @Override
        public void run() {
            Sender sender = senders.apply(List.copyOf(left));
            Map<McpttId, Long> spent = new HashMap<>();
            for (Claim claim = left.poll(); claim != null; claim = left.poll()) {
                if (!putOff(claim)) {
                    current = claim;
                    if (spent.merge(subscriber(claim), deliver(sender, claim), Long::sum) > SHARE.toNanos()) {
                        costly(subscriber(claim), 0);
                    }
                }
            }
        }

        /** Until the run ends, or has stayed with one claim for a whole share. */
        void await(Future<?> end) throws InterruptedException, ExecutionException {
            while (true) {
                Claim seen = current;
                try {
                    end.get(SHARE.toNanos(), TimeUnit.NANOSECONDS);
                    return;
                } catch (TimeoutException e) {
                    if (seen != null && seen.equals(current)) {
                        costly(subscriber(seen), 0);
                        return;
                    }
                }
            }
        }
    }

    /** Returns the nanoseconds that it took. */
    @SuppressWarnings("FutureReturnValueIgnored") // The outcome never fails, and what follows it only queues.
    private long deliver(Sender sender, Claim claim) {
        long began = nanoTime.getAsLong();
        CompletableFuture<Outcome> outcome = new CompletableFuture<>();
        try {
            long held = sender.send(claim, outcome::complete)
                    + claim.notified().length()
                    + claim.subscription().interest().length();
            if (held > LARGE_CHARACTERS) {
                Backlog backlog = costly(subscriber(claim), held);
                outcome.thenRun(() -> answered(backlog, held));
            }
        } catch (RuntimeException | Error e) {
            unsent.accept(claim);
            throw e;
        }
        outcome.thenAccept(outcomes);
        return nanoTime.getAsLong() - began;
    }

    private synchronized Backlog costly(McpttId subscriber, long unanswered) {
        Backlog backlog = backlogs.computeIfAbsent(subscriber, key -> new Backlog());
        backlog.lastCostly = nanoTime.getAsLong();
        backlog.unanswered += unanswered;
        return backlog;
    }

    private synchronized void answered(Backlog backlog, long characters) {
        backlog.unanswered -= characters;
        offerTurn(backlog);
    }

    /** Adds the claim to its subscriber's backlog, if there is one. */
    private boolean putOff(Claim claim) {
        if (!backlogs.containsKey(subscriber(claim))) {
            return false;
        }
        synchronized (this) {
            Backlog backlog = backlogs.get(subscriber(claim));
            if (backlog == null) {
                return false;
            }
            backlog.claims.add(new Waiting(claim, nanoTime.getAsLong()));
            offerTurn(backlog);
        }
        return true;
    }

    private synchronized void offerTurn(Backlog backlog) {
        if (!backlog.hasTurn && backlog.mayGoOn()) {
            backlog.hasTurn = true;
            backlogThreads.execute(() -> takeTurn(backlog));
        }
    }

    private void takeTurn(Backlog backlog) {
        try {
            // What a sender has read must be newer than its claims, so later ones wait for the next turn.
            Set<Claim> batch = waiting(backlog);
            Sender sender = senders.apply(List.copyOf(batch));
            long spent = 0;
            for (Optional<Claim> next = next(backlog, batch); next.isPresent(); next = next(backlog, batch)) {
                spent += deliver(sender, next.get());
                if (spent > SHARE.toNanos()) {
                    costly(subscriber(next.get()), 0);
                    return;
                }
            }
        } finally {
            synchronized (this) {
                backlog.hasTurn = false;
                offerTurn(backlog);
            }
        }
    }

    private synchronized Set<Claim> waiting(Backlog backlog) {
        Set<Claim> batch = Collections.newSetFromMap(new IdentityHashMap<>());
        backlog.claims.forEach(waiting -> batch.add(waiting.claim()));
        return batch;
    }

    private synchronized Optional<Claim> next(Backlog backlog, Set<Claim> batch) {
        return backlog.mayGoOn() && batch.contains(backlog.claims.element().claim())
                ? Optional.of(backlog.claims.remove().claim())
                : Optional.empty();
    }

    private static McpttId subscriber(Claim claim) {
        return claim.subscription().subscriber();
    }
}
