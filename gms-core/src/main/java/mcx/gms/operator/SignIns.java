package mcx.gms.operator;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;
import mcx.gms.audit.Actor;
import mcx.gms.audit.AuditStore;
import mcx.gms.audit.Change;
import mcx.gms.server.Availability;
import mcx.gms.server.Refusal;

/** Puts sign-ins and sign-outs into the audit trail, or into the log while the database is away. */
@Singleton
public final class SignIns {
    private static final Logger LOG = Logger.getLogger(SignIns.class.getName());
    private static final Duration PERIOD = Duration.ofHours(1);

    private record Use(Account account, Actor.Route route, String address) {}

    private final Cache<Use, Boolean> recorded;
    private final AuditStore store;
    private final Availability availability;

    @Inject
    SignIns(AuditStore store, Availability availability, Clock clock) {
        this.store = store;
        this.availability = availability;
        this.recorded = Caffeine.newBuilder()
                .maximumSize(10_000)
                .ticker(() -> TimeUnit.MILLISECONDS.toNanos(clock.millis()))
                .expireAfterWrite(PERIOD)
                .build();
    }

    public void signedIn(Account account, Actor.Route route, String address) {
        record(
                account.operator().actor(route),
                Change.Action.SIGNED_IN,
                "as " + account.operator().rank() + ", from " + address);
    }

    /** For credentials that come with each request. They count as one sign-in for each period and address. */
    public void used(Account account, Actor.Route route, String address) {
        if (recorded.asMap().putIfAbsent(new Use(account, route, address), true) == null) {
            signedIn(account, route, address);
        }
    }

    public void signedOut(Actor actor, String address) {
        record(actor, Change.Action.SIGNED_OUT, "from " + address);
    }

    private void record(Actor actor, Change.Action action, String detail) {
        if (!isStored(actor, action.of(detail))) {
            LOG.warning(() -> "The audit trail cannot take this now: " + actor.name() + " " + action + " " + detail);
        }
    }

    private boolean isStored(Actor actor, Change change) {
        if (availability.isDatabaseAway()) {
            return false;
        }
        try {
            store.add(actor, change);
            return true;
        } catch (Refusal outage) {
            return false;
        }
    }
}
