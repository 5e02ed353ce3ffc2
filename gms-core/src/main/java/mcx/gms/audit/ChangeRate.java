package mcx.gms.audit;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.function.LongSupplier;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;

/**
 * Bounds how fast one user can fill the audit trail. No entry is ever left out. A request may overdraw the allowance, and
 * the user's next requests that add something are refused until the time has made up for it.
 */
@Singleton
public final class ChangeRate {
    private static final Duration HOUR = Duration.ofHours(1);
    private static final int MAX_USERS = 100_000;

    private final Settings settings;
    private final int perHour;
    private final Clock clock;

    /** The time at which a user's changes so far would have been done at the allowed rate. */
    private final Cache<String, Instant> paidUntil =
            Caffeine.newBuilder().maximumSize(MAX_USERS).executor(Runnable::run).build();

    @Inject
    ChangeRate(Settings settings, Clock clock) {
        this.settings = settings;
        this.perHour = settings.limits().changesPerHour();
        this.clock = clock;
    }

    /** Refuses a user who has used up an hour's allowance. Servers and administrators act for many, and have no limit. */
    public void admit(McpttId user) {
        Instant paid = paidUntil.getIfPresent(user.uri());
        if (paid != null
                && paid.isAfter(clock.instant().plus(HOUR))
                && !settings.auth().isServerOrFunction(user)
                && !settings.groups().administrators().contains(user)) {
            throw new Refusal(
                    Refusal.Kind.THROTTLED,
                    user + " makes more than " + perHour + " changes an hour (gms.limits.changes-per-hour)");
        }
    }

    /** Counts a user's changes. They are worked out only if there is a limit. */
    public void count(Actor actor, LongSupplier changes) {
        if (perHour > 0 && (actor.route() == Actor.Route.XCAP || actor.route() == Actor.Route.SIP)) {
            Duration cost = HOUR.multipliedBy(changes.getAsLong()).dividedBy(perHour);
            Instant now = clock.instant();
            paidUntil
                    .asMap()
                    .compute(
                            actor.name(), (user, paid) -> (paid == null || paid.isBefore(now) ? now : paid).plus(cost));
        }
    }
}
