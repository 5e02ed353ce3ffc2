package mcx.gms.admin;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import mcx.gms.agency.Jurisdictions;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.audit.Change;
import mcx.gms.audit.DeletedGroupStore;
import mcx.gms.audit.FormerGroupStore;
import mcx.gms.config.Settings;
import mcx.gms.group.Group;
import mcx.gms.group.GroupEditor;
import mcx.gms.group.GroupUsage;
import mcx.gms.group.Traits;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentChanged;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.Documents;
import mcx.gms.xcap.Preconditions;
import mcx.gms.xcap.XcapWrites;
import mcx.gms.xml.XmlDocument;

/** Keeps each deleted group for a while, whatever the route of its deletion, and brings it back for an operator. */
@Singleton
public final class DeletedGroups {
    /** What an operator would get back, and who has deleted it. */
    public record Summary(String group, String name, String owner, int members, String actor, Instant at) {}

    private final DeletedGroupStore store;
    private final Documents documents;
    private final XcapWrites writes;
    private final GroupUsage usage;
    private final Transactions transactions;
    private final Audit audit;
    private final Settings settings;
    private final Clock clock;
    private final FormerGroupStore formerGroups;
    private final MutualAid mutualAid;
    private final Jurisdictions jurisdictions;

    @Inject
    DeletedGroups(
            DeletedGroupStore store,
            Documents documents,
            XcapWrites writes,
            GroupUsage usage,
            Transactions transactions,
            Audit audit,
            Settings settings,
            Clock clock,
            FormerGroupStore formerGroups,
            MutualAid mutualAid,
            Jurisdictions jurisdictions) {
        this.store = store;
        this.documents = documents;
        this.writes = writes;
        this.usage = usage;
        this.transactions = transactions;
        this.audit = audit;
        this.settings = settings;
        this.clock = clock;
        this.formerGroups = formerGroups;
        this.mutualAid = mutualAid;
        this.jurisdictions = jurisdictions;
    }

    /** Empty if none is kept, if a group has the ID again, or if it is another agency's. */
    public Optional<Summary> find(GroupId id) {
        return exists(id) || !jurisdictions.ofOperator().owns(id)
                ? Optional.empty()
                : store.find(id).map(deleted -> {
                    Group group = open(deleted);
                    return new Summary(
                            id.uri(),
                            Traits.of(group).name(),
                            deleted.owner().uri(),
                            group.members().size(),
                            deleted.actor(),
                            deleted.at());
                });
    }

    /** Creates the group anew, at its old address if that is free. */
    public void bringBack(Actor operator, GroupId id) {
        audit.runAs(
                operator,
                () -> transactions.run(() -> {
                    if (exists(id)) {
                        throw new Refusal(Refusal.Kind.CONFLICT, "There is a group " + id + " already");
                    }
                    DeletedGroupStore.Deleted deleted =
                            store.find(id).orElseThrow(() -> Refusal.notFound("No deleted group " + id + " is kept"));
                    audit.record(Change.Action.GROUP_RESTORED.of(id, "after its deletion by " + deleted.actor()));
                    writes.put(
                            deleted.owner(),
                            writes.freeHome(new DocumentSelector.InUserTree(
                                    DocumentSelector.GROUPS_AUID, deleted.owner(), deleted.name())),
                            mutualAid.withoutFormerGuests(open(deleted), Set.of()),
                            new Preconditions(Optional.empty(), Optional.of("*")));
                    store.remove(id);
                }));
    }

    /** Gives the server what is kept of a user's groups, without that user. Joins the running transaction. */
    void disown(McpttId user) {
        McpttId self = settings.psi().gms();
        store.ownedBy(user).stream()
                .filter(jurisdictions.ofOperator()::owns)
                .flatMap(id -> store.find(id).stream())
                .forEach(old -> {
                    GroupEditor editor = new GroupEditor(open(old));
                    editor.forget(user);
                    store.add(new DeletedGroupStore.Deleted(
                            old.id(), self, old.name(), editor.finish().text(), old.actor(), old.at()));
                    formerGroups.add(old.id(), self, clock.instant());
                });
    }

    /** A group that gets another ID is gone under the old one. */
    void documentChanged(@Observes DocumentChanged change) {
        Optional<GroupId> now =
                change.after().flatMap(document -> document.head().groupId());
        change.before()
                .filter(old -> old.content() instanceof Group group && !now.equals(Optional.of(group.id())))
                .ifPresent(this::keep);
    }

    /** A temporary group is formed again, not brought back. No user can make the server keep more than the user may have. */
    private void keep(Document old) {
        Group group = Group.of(old);
        formerGroups.add(group.id(), old.owner(), clock.instant());
        if (group.isTemporary()) {
            return;
        }
        store.add(new DeletedGroupStore.Deleted(
                group.id(),
                old.owner(),
                old.head().home().name(),
                group.xml().text(),
                audit.actor().name(),
                clock.instant()));
        if (!old.owner().equals(settings.psi().gms())) {
            store.trim(old.owner(), settings.limits().documentsPerUser());
        }
    }

    private boolean exists(GroupId id) {
        return documents.find(new DocumentSelector.ByGroupId(id)).isPresent();
    }

    private Group open(DeletedGroupStore.Deleted deleted) {
        return usage.open(XmlDocument.parse(deleted.text()));
    }
}
