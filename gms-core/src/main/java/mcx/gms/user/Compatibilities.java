package mcx.gms.user;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import mcx.gms.config.CompatibilitySettings;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Availability;
import mcx.gms.server.Wakeup;
import mcx.gms.server.Worker;
import org.jspecify.annotations.Nullable;

/**
 * Says which compatibility profile holds for a user: that of a pattern in the settings, or else that of the record.
 *
 * <p>Each node has a {@link LeasedCopy} of the users whose record says MCOP. When its copy changes, it makes the
 * subscriptions of those concerned due. So the last node to learn of a change corrects whatever another has told them.
 */
@Singleton
public final class Compatibilities extends Worker {
    /** So that a round ends well within the lease, even after an import of a whole fleet. */
    private static final int USERS_PER_ROUND = 2000;

    private final CompatibilitySettings settings;
    private final UserStore users;
    private final CompatibilityStore store;
    private final Clock clock;
    private final LeasedCopy<Set<String>> mcopUsers;

    /** The users whose subscriptions are still to be made due. Only the worker's thread uses this and the next. */
    private final Set<String> switched = new HashSet<>();

    private @Nullable Set<String> lastCopy;

    @Inject
    Compatibilities(
            Settings settings, UserStore users, CompatibilityStore store, Clock clock, Availability availability) {
        super("gms-compatibility", new Wakeup(), availability);
        this.settings = settings.compatibility();
        this.users = users;
        this.store = store;
        this.clock = clock;
        this.mcopUsers = new LeasedCopy<>(store::version, store::mcopUsers);
    }

    public Compatibility of(UserProfile profile) {
        return settings.namesMcop(profile.id()) ? Compatibility.MCOP : profile.compatibility();
    }

    /** Needs no query, unless this node's copy is out of date. */
    public Compatibility of(McpttId user) {
        if (settings.namesMcop(user)) {
            return Compatibility.MCOP;
        }
        return mcopUsers
                .current()
                .map(copy -> copy.contains(user.uri()) ? Compatibility.MCOP : Compatibility.STANDARD)
                .orElseGet(() -> users.profile(user).compatibility());
    }

    /**
     * Runs work that commits changes to records, and returns once every node goes by them. Call it outside any
     * transaction.
     */
    public <T> T changing(Supplier<T> work) {
        String before = store.version();
        T result = work.get();
        if (!store.version().equals(before)) {
            LeasedCopy.awaitAllNodes();
        }
        return result;
    }

    @Override
    protected void round(Mode mode, boolean everySecond) {
        if (mode != Mode.STOPPING) {
            noteSwitches(mcopUsers.refresh());
        }
        if (!switched.isEmpty()) {
            List<String> some = switched.stream().limit(USERS_PER_ROUND).toList();
            store.markSubscriptionsDue(some, clock.instant());
            some.forEach(switched::remove);
            wake();
        }
    }

    private void noteSwitches(Set<String> now) {
        Set<String> before = lastCopy;
        if (before != null && !before.equals(now)) {
            now.stream().filter(user -> !before.contains(user)).forEach(switched::add);
            before.stream().filter(user -> !now.contains(user)).forEach(switched::add);
        }
        lastCopy = now;
    }
}
