package mcx.gms.operator;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import mcx.gms.audit.Actor;
import mcx.gms.audit.AuditStore;
import mcx.gms.audit.Change;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Availability;
import mcx.gms.server.Wakeup;
import mcx.gms.server.Worker;

/**
 * Puts failed sign-ins into the audit trail, so that no number of them can fill it. An actor's first is stored at once, and
 * those that follow are counted into one entry for each period. All unknown names are one actor.
 */
@Singleton
public final class FailedSignIns extends Worker {
    private static final Duration PERIOD = Duration.ofMinutes(10);

    /** The failures that are not yet stored, and will not be before they are due. */
    private record Tally(long times, String cause, String address, Instant due) {
        String detail() {
            return cause + (times == 1 ? ", from " : ", " + times + " times, last from ") + address;
        }
    }

    private final Map<Actor, Tally> tallies = new ConcurrentHashMap<>();
    private final AuditStore store;
    private final Clock clock;

    @Inject
    FailedSignIns(AuditStore store, Availability availability, Clock clock) {
        super("gms-failed-sign-ins", new Wakeup(), availability);
        this.store = store;
        this.clock = clock;
    }

    /** The actor must not have a name that a stranger could choose freely. */
    public void note(Actor actor, String cause, String address) {
        tallies.merge(
                actor,
                new Tally(1, cause, address, Instant.MIN),
                (before, added) -> new Tally(before.times() + 1, cause, address, before.due()));
    }

    @Override
    protected void round(Mode mode, boolean everySecond) {
        Instant now = clock.instant();
        tallies.forEach((actor, tally) -> {
            if (mode == Mode.STOPPING || !now.isBefore(tally.due())) {
                settle(actor, tally, now.plus(PERIOD));
            }
        });
    }

    private void settle(Actor actor, Tally tally, Instant next) {
        if (tally.times() == 0) {
            tallies.remove(actor, tally);
            return;
        }
        // A user's failures go into that user's trail, which the user's agency sees.
        store.add(
                actor,
                McpttId.tryParse(actor.name())
                        .filter(user -> actor.route() == Actor.Route.LOGIN)
                        .map(user -> Change.Action.SIGN_IN_FAILED.of(user, tally.detail()))
                        .orElse(Change.Action.SIGN_IN_FAILED.of(tally.detail())));
        tallies.computeIfPresent(
                actor, (same, since) -> new Tally(since.times() - tally.times(), since.cause(), since.address(), next));
    }
}
