package mcx.gms.suspension;

import static java.util.stream.Collectors.toSet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Availability;
import mcx.gms.server.Wakeup;
import mcx.gms.server.Worker;
import mcx.gms.user.LeasedCopy;

/**
 * This node's copy of who is suspended, and of who is known to have a profile, so that a request needs no query for them.
 *
 * <p>It is a {@link LeasedCopy}. A node whose lease has run out asks the database, and serves nobody if that fails.
 */
@Singleton
public final class AdmissionCache extends Worker {
    /** It grows only by users who have been looked up since its version was read. */
    private record Copy(Set<McpttId> suspended, Set<McpttId> provisioned) {}

    private final AdmissionStore store;
    private final SuspensionStore suspensions;
    private final LeasedCopy<Copy> lease;

    @Inject
    AdmissionCache(AdmissionStore store, SuspensionStore suspensions, Availability availability) {
        super("gms-admission", new Wakeup(), availability);
        this.store = store;
        this.suspensions = suspensions;
        this.lease = new LeasedCopy<>(store::version, () -> new Copy(store.suspended(), ConcurrentHashMap.newKeySet()));
    }

    /** Returns when no node believes a copy any more that is older than this call. */
    public void awaitAllNodes() {
        LeasedCopy.awaitAllNodes();
    }

    public boolean isSuspended(McpttId user) {
        return lease.current()
                .map(copy -> copy.suspended().contains(user))
                .orElseGet(() -> suspensions.of(user).isPresent());
    }

    /** Those of the users who are suspended. */
    public Set<McpttId> suspended(Collection<McpttId> users) {
        return users.isEmpty()
                ? Set.of()
                : lease.current()
                        .map(copy -> users.stream()
                                .filter(copy.suspended()::contains)
                                .collect(toSet()))
                        .orElseGet(() -> suspensions.of(users).keySet());
    }

    /** Those of the users who have no profile. That is never kept, so a new profile counts at once. */
    Set<McpttId> unprovisioned(Collection<McpttId> users) {
        Set<McpttId> known = lease.current().map(Copy::provisioned).orElseGet(HashSet::new);
        List<McpttId> unknown =
                users.stream().filter(user -> !known.contains(user)).toList();
        if (!unknown.isEmpty()) {
            known.addAll(store.provisioned(unknown));
        }
        return unknown.stream().filter(user -> !known.contains(user)).collect(toSet());
    }

    @Override
    protected void round(Mode mode, boolean everySecond) {
        if (mode != Mode.STOPPING) {
            lease.refresh();
        }
    }
}
