package mcx.gms.deploy.bench;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import mcx.gms.deploy.Failure;

/** Starts operations at a pace, and waits until all have ended. */
final class Load {

    /** The operations under way at once, wherever the generator waits for the server. */
    static final int CONCURRENCY = 64;

    /** A generator that does not wait starts no more than this many at once. */
    private static final int MAX_OPEN = 4000;

    /** Starts the operation with this number, and later reports its one ending. */
    interface Operation {
        void start(int number, Consumer<Outcome> ending);
    }

    private final Reactor reactor;
    private final Operation operation;
    private final Tally tally = new Tally();
    private int started;

    private Load(Reactor reactor, Operation operation) {
        this.reactor = reactor;
        this.operation = operation;
    }

    /** Each ending starts the next operation. */
    static Tally closed(Reactor reactor, Duration time, int concurrency, Operation operation) {
        long end = System.nanoTime() + time.toNanos();
        return new Load(reactor, operation).chains(concurrency, number -> System.nanoTime() < end);
    }

    /** For setting the scene: each of the operations must succeed. */
    static void each(Reactor reactor, String what, int count, Operation operation) {
        Tally tally = tryEach(reactor, count, operation);
        if (tally.count(Outcome.DONE) < count) {
            throw new Failure("%d of %d requests failed: %s".formatted(count - tally.count(Outcome.DONE), count, what));
        }
    }

    static Tally tryEach(Reactor reactor, int count, Operation operation) {
        return new Load(reactor, operation).chains(CONCURRENCY, number -> number < count);
    }

    /** Starts operations by the clock, whatever becomes of the earlier ones. */
    static Tally open(Reactor reactor, Duration time, double perSecond, Operation operation) {
        Load load = new Load(reactor, operation);
        long start = System.nanoTime();
        reactor.runUntil(() -> {
            long elapsed = System.nanoTime() - start;
            for (int burst = 0;
                    burst < CONCURRENCY && load.started < perSecond * elapsed / 1e9 && load.open() < MAX_OPEN;
                    burst++) {
                load.start(() -> {});
            }
            return elapsed > time.toNanos();
        });
        return load.finish();
    }

    private Tally chains(int concurrency, IntPredicate wanted) {
        for (int i = 0; i < concurrency; i++) {
            chain(wanted);
        }
        return finish();
    }

    private void chain(IntPredicate wanted) {
        if (wanted.test(started)) {
            start(() -> chain(wanted));
        }
    }

    private void start(Runnable then) {
        long now = System.nanoTime();
        operation.start(started++, ending -> {
            tally.record(ending, now);
            then.run();
        });
    }

    private int open() {
        return started - tally.total();
    }

    private Tally finish() {
        reactor.runUntil(() -> open() == 0);
        return tally;
    }
}
