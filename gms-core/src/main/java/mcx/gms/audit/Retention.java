package mcx.gms.audit;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import mcx.gms.config.Settings;
import mcx.gms.server.Availability;
import mcx.gms.server.Wakeup;
import mcx.gms.server.Worker;

/** Drops audit entries, denials and deleted groups when they are too old. */
@Singleton
final class Retention extends Worker {
    private static final Duration DENIALS_KEPT = Duration.ofDays(7);
    private static final Duration GROUPS_KEPT = Duration.ofDays(30);
    private static final Duration PAUSE = Duration.ofSeconds(10);

    private final AuditStore trail;
    private final DenialStore denials;
    private final DeletedGroupStore groups;
    private final Duration trailKept;
    private final Clock clock;
    private final FormerGroupStore formerGroups;
    private Instant next = Instant.EPOCH;

    @Inject
    Retention(
            AuditStore trail,
            DenialStore denials,
            DeletedGroupStore groups,
            Settings settings,
            Availability availability,
            Clock clock,
            FormerGroupStore formerGroups) {
        super("gms-retention", new Wakeup(), availability);
        this.trail = trail;
        this.denials = denials;
        this.groups = groups;
        this.trailKept = settings.console().auditKept();
        this.clock = clock;
        this.formerGroups = formerGroups;
    }

    @Override
    protected void round(Mode mode, boolean everySecond) {
        Instant now = clock.instant();
        if (mode == Mode.SERVING && now.isAfter(next)) {
            next = now.plus(PAUSE);
            if (trail.dropOlderThan(now.minus(trailKept))
                    || denials.dropOlderThan(now.minus(DENIALS_KEPT))
                    || groups.dropOlderThan(now.minus(GROUPS_KEPT))
                    || formerGroups.dropUnused(now)) {
                next = now;
            }
        }
    }
}
