package mcx.gms.admin;

import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mcx.gms.audit.Audit;
import mcx.gms.audit.Change;
import mcx.gms.group.Group;
import mcx.gms.group.Roster;
import mcx.gms.group.Traits;
import mcx.gms.server.Refusal;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentChanged;

/** Puts every write of a document into the audit trail, whatever its route. */
@Singleton
final class DocumentAudit {
    /** A user's write that concerns more members than this makes one entry for them all. The versions tell who they are. */
    private static final int MAX_MEMBER_ENTRIES = 1000;

    private final Audit audit;

    @Inject
    DocumentAudit(Audit audit) {
        this.audit = audit;
    }

    /** Before the other observers, so that a change is listed ahead of what follows from it. */
    void documentChanged(@Observes @Priority(1) DocumentChanged change) {
        if (change.before().map(Document::etag).equals(change.after().map(Document::etag))) {
            return;
        }
        Document any = change.after().or(change::before).orElseThrow();
        long version = change.after().map(document -> document.head().version()).orElse(0L);
        List<Change> changes = any.content() instanceof Group
                ? ofGroup(change)
                : List.of((version == 0 ? Change.Action.DOCUMENT_DELETED : Change.Action.DOCUMENT_WRITTEN)
                        .of(any.owner(), any.head().home().uri()));
        changes.forEach(each -> audit.record(each.inVersion(version)));
    }

    private List<Change> ofGroup(DocumentChanged change) {
        if (change.before().isEmpty()) {
            return List.of(GroupChanges.created(Group.of(change.after().orElseThrow())));
        }
        Group old = Group.of(change.before().get());
        if (change.after().isEmpty()) {
            return bounded(deletion(old));
        }
        Group now = Group.of(change.after().get());
        if (!old.id().equals(now.id())) {
            return List.of(
                    Change.Action.GROUP_DELETED.of(old.id(), "it has the ID " + now.id() + " now"),
                    GroupChanges.created(now));
        }
        return GroupChanges.moved(
                        now.id(),
                        change.before().get().owner(),
                        change.after().get().owner())
                .map(List::of)
                .orElseGet(() -> bounded(edit(old, now)));
    }

    /** Each write makes an entry, even one that changes nothing. */
    private static List<Change> edit(Group old, Group now) {
        List<Change> changes = new ArrayList<>(GroupChanges.between(old, now));
        List<String> others = Traits.otherDifferences(old, now);
        if (changes.isEmpty() || !others.isEmpty()) {
            changes.add(Change.Action.GROUP_CHANGED.of(
                    now.id(), others.isEmpty() ? "" : "the elements " + Refusal.quote(String.join(", ", others))));
        }
        return changes;
    }

    /** A user's own trail must tell why the group is gone. */
    private static List<Change> deletion(Group group) {
        return Stream.concat(
                        new Roster(group)
                                .users()
                                .map(user -> Change.Action.MEMBER_REMOVED.of(group.id(), user, "with the whole group")),
                        Stream.of(GroupChanges.deleted(group)))
                .toList();
    }

    private List<Change> bounded(List<Change> changes) {
        List<Change> ofMembers =
                changes.stream().filter(change -> !change.user().isEmpty()).toList();
        if (ofMembers.size() <= MAX_MEMBER_ENTRIES || audit.actor().isOperator()) {
            return changes;
        }
        Map<Change.Action, Long> counts =
                ofMembers.stream().collect(Collectors.groupingBy(Change::action, TreeMap::new, Collectors.counting()));
        Change summary =
                new Change(Change.Action.GROUP_CHANGED, ofMembers.get(0).group(), "", Change.summary(counts), 0);
        return Stream.concat(
                        Stream.of(summary),
                        changes.stream().filter(change -> change.user().isEmpty()))
                .toList();
    }
}
