package mcx.gms.group;

import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.config.Settings;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentChanged;
import mcx.gms.xcap.XcapConflict;

/** Bounds the rules of a group, which each of its readers pays for. A group that has more already may keep them. */
@Singleton
final class RuleLimit {
    private final int limit;
    private final Audit audit;

    @Inject
    RuleLimit(Settings settings, Audit audit) {
        this.audit = audit;
        this.limit = settings.limits().rulesPerGroup();
    }

    /** Before anything follows from the write. The rule that an operator's removal of a user may add is not refused. */
    void groupChanged(@Observes @Priority(0) DocumentChanged change) {
        int rules = rules(change.after());
        if (audit.actor().route() == Actor.Route.XCAP && rules > limit && rules > rules(change.before())) {
            throw XcapConflict.constraintFailure(
                    "A group has at most " + limit + " rules, not " + rules + " (gms.limits.rules-per-group)");
        }
    }

    private static int rules(Optional<Document> document) {
        return document.filter(any -> any.content() instanceof Group)
                .map(group -> new Ruleset(Group.of(group).service()).size())
                .orElse(0);
    }
}
