package mcx.gms.group;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import mcx.gms.audit.Audit;
import mcx.gms.audit.ChangeRate;
import mcx.gms.xcap.DocumentChanged;

/** Counts each write against its author's {@link ChangeRate}: one change, and one for each member whom it concerns. */
@Singleton
final class ChangeCount {
    private final ChangeRate rate;
    private final Audit audit;

    @Inject
    ChangeCount(ChangeRate rate, Audit audit) {
        this.rate = rate;
        this.audit = audit;
    }

    void documentChanged(@Observes DocumentChanged change) {
        rate.count(audit.actor(), () -> 1 + membersConcerned(change));
    }

    private static long membersConcerned(DocumentChanged change) {
        if (change.before().isEmpty() || !(change.before().get().content() instanceof Group old)) {
            return 0;
        }
        return change.after()
                .map(now -> new Roster(Group.of(now))
                        .differencesFrom(new Roster(old))
                        .count())
                .orElse((long) old.members().size());
    }
}
