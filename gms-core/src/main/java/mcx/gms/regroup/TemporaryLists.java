package mcx.gms.regroup;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.errand.Errand;
import mcx.gms.group.ConstituentStore;
import mcx.gms.group.Group;
import mcx.gms.group.GroupUsage;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Transactions;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentChanged;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.Documents;

/**
 * Keeps the own list of a temporary group from admitting those whom its constituents do not, if its owner does not manage
 * them all. The errand is for groups that were stored while such an owner could add anybody; a migration schedules it.
 */
@Singleton
final class TemporaryLists implements Errand.Local {
    private final TemporaryWrites writes;
    private final GroupUsage usage;
    private final Documents documents;
    private final ConstituentStore links;
    private final Transactions transactions;
    private final Audit audit;

    @Inject
    TemporaryLists(
            TemporaryWrites writes,
            GroupUsage usage,
            Documents documents,
            ConstituentStore links,
            Transactions transactions,
            Audit audit) {
        this.writes = writes;
        this.usage = usage;
        this.documents = documents;
        this.links = links;
        this.transactions = transactions;
        this.audit = audit;
    }

    /** Who leaves a constituent does not stay in the temporary group by an entry there. */
    void groupChanged(@Observes DocumentChanged change) {
        if (change.before().isEmpty()
                || change.after().isEmpty()
                || !(change.before().get().content() instanceof Group old)
                || old.marks().isEmpty()) {
            return;
        }
        Group now = Group.of(change.after().get());
        if (now.keepsMembersOf(old)
                && now.isDisabled() == old.isDisabled()
                && now.marks().equals(old.marks())) {
            return;
        }
        for (GroupId id : old.marks()) {
            documents
                    .lock(new DocumentSelector.ByGroupId(id))
                    .ifPresent(temporary -> review(temporary, old.members()::contains));
        }
    }

    @Override
    public String kind() {
        return "list";
    }

    @Override
    public Optional<Instant> run(String subject) {
        GroupId id = new GroupId(subject);
        audit.runAs(
                Actor.SERVER,
                () -> transactions.run(() -> documents
                        .lock(new DocumentSelector.ByGroupId(id))
                        .ifPresent(temporary -> {
                            Set<McpttId> admitted = links.addedByOthers(id, temporary.owner());
                            review(temporary, user -> !admitted.contains(user));
                        })));
        return Optional.empty();
    }

    /** Removes those of the doubtful members whom no constituent of this server brings. */
    private void review(Document locked, Predicate<McpttId> doubtful) {
        Group temporary = Group.of(locked);
        if (temporary.members().isEmpty() || usage.mayManageAll(locked.owner(), temporary.constituents())) {
            return;
        }
        List<Group> constituents = temporary.constituents().stream()
                .flatMap(id -> documents.find(new DocumentSelector.ByGroupId(id)).stream())
                .map(Group::of)
                .toList();
        writes.save(
                locked,
                temporary.withoutMembers(temporary.members().stream()
                        .filter(doubtful)
                        .filter(user ->
                                constituents.stream().noneMatch(constituent -> brings(constituent, temporary, user)))
                        .toList()));
    }

    /** Whether the constituent gives the user all that the temporary group's list does. */
    private static boolean brings(Group constituent, Group temporary, McpttId user) {
        return !constituent.isDisabled()
                && constituent.marks().contains(temporary.id())
                && (temporary.member(user).isPresent()
                        ? constituent.member(user).isPresent()
                        : constituent.members().contains(user));
    }
}
