package mcx.gms.keys;

import static java.util.stream.Collectors.toSet;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import mcx.gms.audit.Audit;
import mcx.gms.audit.Change;
import mcx.gms.config.Settings;
import mcx.gms.errand.ErrandStore;
import mcx.gms.group.Group;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Transactions;
import mcx.gms.subscription.ChangeFeed;
import mcx.gms.xcap.DocumentChanged;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.Documents;
import mcx.gms.xcapdiff.KeyDocuments;

/** Revokes and withdraws the keys of the server's groups. A new key is made when a subscriber next needs one. */
@Singleton
public final class Rekeying {
    /** The kind of the errand that asks a partner for new keys of its temporary group. */
    public static final String AT_PARTNER = "rekey";

    private static final int REVOCATIONS_KEPT = 2;

    private final GroupKeyStore store;
    private final Documents documents;
    private final ChangeFeed changes;
    private final Transactions transactions;
    private final Settings settings;
    private final McpttId self;
    private final Audit audit;
    private final ErrandStore errands;
    private final Clock clock;

    @Inject
    Rekeying(
            GroupKeyStore store,
            Documents documents,
            ChangeFeed changes,
            Transactions transactions,
            Settings settings,
            Audit audit,
            ErrandStore errands,
            Clock clock) {
        this.clock = clock;
        this.errands = errands;
        this.audit = audit;
        this.store = store;
        this.documents = documents;
        this.changes = changes;
        this.transactions = transactions;
        this.settings = settings;
        this.self = settings.psi().gms();
    }

    /** Revokes the keys in force. It does nothing for a group that is not this server's. */
    public void rekey(GroupId id) {
        transactions.run(() -> documents
                .lock(new DocumentSelector.ByGroupId(id))
                .ifPresent(document -> audit.record(
                        Change.Action.REKEYED.of(id, revoke(Group.of(document)) ? "" : "no key was in force"))));
    }

    /**
     * Revokes the keys of a group because someone who may hold them has lost the right to, in the running transaction. For a
     * partner's temporary group, that partner is asked.
     *
     * @return false if no key was in force
     */
    public boolean replaceExposed(GroupId id, String cause) {
        Optional<Group> own = documents.lock(new DocumentSelector.ByGroupId(id)).map(Group::of);
        if (own.isEmpty() && settings.gmsOf(id).isPresent()) {
            errands.schedule(AT_PARTNER, id.uri(), clock.instant());
            return true;
        }
        boolean revoked = own.filter(this::revoke).isPresent();
        if (revoked) {
            audit.record(Change.Action.REKEYED.of(id, cause));
        }
        return revoked;
    }

    /** Returns whether a key was in force. */
    private boolean revoke(Group locked) {
        boolean any = false;
        for (Slot slot : Slot.of(locked)) {
            List<GroupKey> keys = store.find(List.of(slot), self);
            List<GroupKey> inForce = keys.stream().filter(key -> !key.revoked()).toList();
            tell(store.revoke(inForce));
            tell(store.delete(keys.stream().skip(REVOCATIONS_KEPT).toList()));
            any |= !inForce.isEmpty();
        }
        return any;
    }

    /** Acts in the writer's transaction, so no key outlives the membership of someone who has it. */
    void groupChanged(@Observes DocumentChanged change) {
        if (change.before().isEmpty() || !(change.before().get().content() instanceof Group old)) {
            return;
        }
        Optional<Group> now =
                change.after().map(Group::of).filter(group -> group.id().equals(old.id()));
        List<Slot> slots = now.map(Slot::of).orElse(List.of());
        if (!slots.equals(Slot.of(old))) {
            withdraw(Slot.of(old).stream().filter(slot -> !slots.contains(slot)).toList());
            old.constituents().forEach(this::tellMembers);
        }
        if (now.filter(group -> !group.members().containsAll(old.members())).isPresent()) {
            Stream.concat(Stream.of(old.id()), old.marks().stream())
                    .forEach(id -> replaceExposed(id, "a member was removed"));
        } else if (!old.isDisabled() && now.filter(Group::isDisabled).isPresent()) {
            old.marks().forEach(temporary -> replaceExposed(temporary, "a constituent was disabled"));
        }
    }

    void withdraw(List<Slot> slots) {
        tell(store.delete(store.find(slots, self)));
    }

    void tell(List<McpttId> recipients) {
        if (!recipients.isEmpty()) {
            changes.announce(recipients.stream().map(KeyDocuments::topic).collect(toSet()));
        }
    }

    void tellMembers(GroupId group) {
        changes.announce(Set.of(new DocumentSelector.ByGroupId(group).path()));
    }
}
