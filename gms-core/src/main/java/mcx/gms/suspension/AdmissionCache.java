package mcx.gms.suspension;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Availability;
import mcx.gms.server.Refusal;
import mcx.gms.server.Wakeup;
import mcx.gms.server.Worker;

/**
 * This node's copy of who is suspended, and of who is known to have a profile, so that a request needs no query for them.
 *
 * <p>The copy is believed for a short lease, counted from before the database last confirmed it. Whoever suspends a user
 * waits for as long, and so needs no answer from any node. A node whose lease has run out asks the database, and serves
 * nobody if that fails.
 */
@Singleton
public final class AdmissionCache extends Worker {
    /** Two rounds of the worker, so that one may be late. */
    private static final long LEASE_NANOS = Duration.ofMillis(550).toNanos();

    /** For clocks that run at different speeds. */
    private static final long MARGIN_NANOS = Duration.ofMillis(50).toNanos();

    /** It grows only by users who have been looked up since its version was read. */
    private record Copy(String version, Set<McpttId> suspended, Set<McpttId> provisioned) {}

    private record Lease(Copy copy, long start) {}

    private final AdmissionStore store;
    private final SuspensionStore suspensions;
    private final AtomicReference<Lease> lease =
            new AtomicReference<>(new Lease(new Copy("", Set.of(), Set.of()), System.nanoTime() - LEASE_NANOS));

    @Inject
    AdmissionCache(AdmissionStore store, SuspensionStore suspensions, Availability availability) {
        super("gms-admission", new Wakeup(), availability);
        this.store = store;
        this.suspensions = suspensions;
    }

    /** Returns when no node believes a copy any more that is older than this call. */
    public void awaitAllNodes() {
        try {
            TimeUnit.NANOSECONDS.sleep(LEASE_NANOS + MARGIN_NANOS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Refusal(Refusal.Kind.UNAVAILABLE, "The node is stopping");
        }
    }

    public boolean isSuspended(McpttId user) {
        return current()
                .map(copy -> copy.suspended().contains(user))
                .orElseGet(() -> suspensions.of(user).isPresent());
    }

    /** Those of the users who are suspended. */
    public Set<McpttId> suspended(Collection<McpttId> users) {
        return users.isEmpty()
                ? Set.of()
                : current()
                        .map(copy -> users.stream()
                                .filter(copy.suspended()::contains)
                                .collect(toSet()))
                        .orElseGet(() -> suspensions.of(users).keySet());
    }

    /** Those of the users who have no profile. That is never kept, so a new profile counts at once. */
    Set<McpttId> unprovisioned(Collection<McpttId> users) {
        Set<McpttId> known = current().map(Copy::provisioned).orElseGet(HashSet::new);
        List<McpttId> unknown =
                users.stream().filter(user -> !known.contains(user)).toList();
        if (!unknown.isEmpty()) {
            known.addAll(store.provisioned(unknown));
        }
        return unknown.stream().filter(user -> !known.contains(user)).collect(toSet());
    }

    /** A caller renews the lease, but makes no new copy: it could see its own transaction's changes. */
    private Optional<Copy> current() {
        Lease held = requireNonNull(lease.get());
        long now = System.nanoTime();
        if (now - held.start() >= LEASE_NANOS) {
            if (!store.version().equals(held.copy().version())) {
                return Optional.empty();
            }
            lease.compareAndSet(held, new Lease(held.copy(), now));
        }
        return Optional.of(held.copy());
    }

    @Override
    protected void round(Mode mode, boolean everySecond) {
        if (mode != Mode.STOPPING) {
            long start = System.nanoTime();
            String version = store.version();
            Copy copy = requireNonNull(lease.get()).copy();
            lease.set(new Lease(
                    copy.version().equals(version)
                            ? copy
                            : new Copy(version, store.suspended(), ConcurrentHashMap.newKeySet()),
                    start));
        }
    }
}
