package mcx.gms.regroup;

import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.config.Settings;
import mcx.gms.group.Group;
import mcx.gms.group.GroupUsage;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentChanged;
import mcx.gms.xcap.Documents;
import org.jspecify.annotations.Nullable;

/**
 * Writes to a temporary group whose owner does not manage every constituent. That owner needs the {@link RegroupRight}
 * for each of them, and cannot add to the group's own list.
 */
@Singleton
final class TemporaryWrites {
    /** The version that the server is itself saving on this thread. Its actor is that of the change which calls for it. */
    private final ThreadLocal<@Nullable Group> own = new ThreadLocal<>();

    private final RegroupRight right;
    private final GroupUsage usage;
    private final Documents documents;
    private final Audit audit;
    private final McpttId self;

    @Inject
    TemporaryWrites(RegroupRight right, GroupUsage usage, Documents documents, Audit audit, Settings settings) {
        this.right = right;
        this.usage = usage;
        this.documents = documents;
        this.audit = audit;
        this.self = settings.psi().gms();
    }

    /** Stores a version that the server has made, which needs nobody's right. */
    void save(Document locked, Group now) {
        if (now.equals(locked.content())) {
            return;
        }
        own.set(now);
        try {
            documents.save(locked.head().home(), Optional.of(locked), now, self);
        } finally {
            own.remove();
        }
    }

    /** Before the other observers, since a refusal undoes their work. Over XCAP, all other writers are administrators. */
    void groupChanged(@Observes @Priority(0) DocumentChanged change) {
        if (change.before().isEmpty()
                || change.after().isEmpty()
                || !(change.before().get().content() instanceof Group old)
                || old.constituents().isEmpty()) {
            return;
        }
        Group now = Group.of(change.after().get());
        McpttId owner = change.before().get().owner();
        if (now.equals(old)
                || now.equals(own.get())
                || !audit.actor().equals(Actor.overXcap(owner))
                || usage.mayManageAll(owner, old.constituents())) {
            return;
        }
        right.require(owner, old.constituents());
        // Whether the user is in a constituent makes no difference, or the answer would tell.
        if (!old.keepsMembersOf(now)) {
            throw Refusal.forbidden(
                    "The right allow-regroup admits nobody. Only who manages every constituent may add to the list of a temporary group");
        }
    }
}
