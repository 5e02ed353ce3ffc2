package mcx.gms.admin;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.audit.Change;
import mcx.gms.config.PsiSettings;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import mcx.gms.suspension.Suspension;
import mcx.gms.suspension.SuspensionStore;

/** Suspends and resumes users. Doing either twice changes nothing. */
@Singleton
public final class UserSuspension {
    /** What is left to do when the transaction has committed. */
    public interface AfterCommit {
        /** Returns once the change holds on every node. Call it outside any transaction. */
        void await();
    }

    private final SuspensionStore store;
    private final CutOff cutOff;
    private final Transactions transactions;
    private final Audit audit;
    private final PsiSettings psi;
    private final Clock clock;

    @Inject
    UserSuspension(
            SuspensionStore store,
            CutOff cutOff,
            Transactions transactions,
            Audit audit,
            Settings settings,
            Clock clock) {
        this.store = store;
        this.cutOff = cutOff;
        this.transactions = transactions;
        this.audit = audit;
        this.psi = settings.psi();
        this.clock = clock;
    }

    /** Returns once every node refuses the user, the user's clients are gone, and the user's groups are rekeyed. */
    public void suspend(Actor operator, McpttId user) {
        audit.as(operator, () -> transactions.call(() -> change(List.of(user), List.of())))
                .await();
    }

    /** Returns once every node serves the user again. */
    public void resume(Actor operator, McpttId user) {
        audit.as(operator, () -> transactions.call(() -> change(List.of(), List.of(user))))
                .await();
    }

    /** Why the identity cannot be suspended. Empty if it can. */
    public Optional<String> objection(McpttId user) {
        return psi.all().contains(user)
                ? Optional.of(user + " is an identity of this server (gms.psi), and cannot be suspended")
                : Optional.empty();
    }

    /** Suspends some users and resumes others, in the running transaction and in the name of its actor. */
    public AfterCommit change(Collection<McpttId> toSuspend, Collection<McpttId> toResume) {
        if (toSuspend.isEmpty() && toResume.isEmpty()) {
            return () -> {};
        }
        toSuspend.forEach(user -> objection(user).ifPresent(objection -> {
            throw new Refusal(Refusal.Kind.CONFLICT, objection);
        }));
        Actor actor = audit.actor();
        Set<McpttId> suspended = store.add(toSuspend, actor.name(), clock.instant());
        suspended.forEach(user -> audit.record(Change.Action.SUSPENDED.of(user, "")));
        if (!suspended.isEmpty()) {
            cutOff.schedule();
        }
        store.remove(toResume).forEach(user -> audit.record(Change.Action.RESUMED.of(user, "")));
        // An earlier call for the same user may not have finished.
        List<Suspension> incomplete = store.of(toSuspend).values().stream()
                .filter(suspension -> !suspension.complete())
                .toList();
        return () -> audit.runAs(actor, () -> complete(incomplete));
    }

    private void complete(List<Suspension> suspensions) {
        try {
            cutOff.complete(suspensions);
        } catch (Refusal refusal) {
            throw new Refusal(
                    refusal.kind(),
                    "The change is stored, and the server will finish it by itself. It was held up: "
                            + refusal.getMessage());
        }
    }
}
