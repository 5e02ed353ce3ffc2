package mcx.gms.user;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import mcx.gms.server.Refusal;

/**
 * This node's copy of something that the database knows about users, so that a request needs no query for it.
 *
 * <p>The copy is believed for a short lease, counted from before the database last confirmed its version. Whoever changes
 * the original waits for as long, and so needs no answer from any node.
 */
public final class LeasedCopy<T> {
    /** Two rounds of a worker, so that one may be late. */
    private static final long LEASE_NANOS = Duration.ofMillis(550).toNanos();

    /** For clocks that run at different speeds. */
    private static final long MARGIN_NANOS = Duration.ofMillis(50).toNanos();

    private record Lease<T>(String version, Optional<T> copy, long start) {}

    private final Supplier<String> version;
    private final Supplier<T> original;
    private final AtomicReference<Lease<T>> lease =
            new AtomicReference<>(new Lease<>("", Optional.empty(), System.nanoTime() - LEASE_NANOS));

    /** @param version gives a text that changes whenever the original does */
    public LeasedCopy(Supplier<String> version, Supplier<T> original) {
        this.version = version;
        this.original = original;
    }

    /** Returns when no node believes a copy any more that is older than this call. */
    public static void awaitAllNodes() {
        try {
            TimeUnit.NANOSECONDS.sleep(LEASE_NANOS + MARGIN_NANOS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Refusal(Refusal.Kind.UNAVAILABLE, "The node is stopping");
        }
    }

    /**
     * Empty if the copy is out of date, and the database must be asked. A caller renews the lease, but makes no new copy:
     * it could see its own transaction's changes.
     */
    public Optional<T> current() {
        Lease<T> held = requireNonNull(lease.get());
        long now = System.nanoTime();
        if (now - held.start() >= LEASE_NANOS) {
            if (!version.get().equals(held.version())) {
                return Optional.empty();
            }
            lease.compareAndSet(held, new Lease<>(held.version(), held.copy(), now));
        }
        return held.copy();
    }

    /** Renews the lease, with a new copy if need be, and gives the copy. A worker calls it in each round. */
    public T refresh() {
        long start = System.nanoTime();
        String latest = version.get();
        Lease<T> held = requireNonNull(lease.get());
        T copy = held.copy().filter(kept -> held.version().equals(latest)).orElseGet(original);
        lease.set(new Lease<>(latest, Optional.of(copy), start));
        return copy;
    }
}
