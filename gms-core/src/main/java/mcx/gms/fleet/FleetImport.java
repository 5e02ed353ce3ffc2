package mcx.gms.fleet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mcx.gms.admin.Column;
import mcx.gms.admin.Fields;
import mcx.gms.admin.GroupDraft;
import mcx.gms.admin.GroupDrafts;
import mcx.gms.admin.Profiles;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.audit.Change;
import mcx.gms.group.GroupEditor;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentHead;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.DocumentStore;
import mcx.gms.xcap.Documents;

/** Makes the groups, members and users of a {@link Fleet} so: first on paper, then in one transaction. */
@Singleton
public final class FleetImport {
    private static final int BATCH = 500;

    /** What becomes of the members of a group that the rows do not list. */
    public enum Unlisted {
        KEPT,
        /** Only in the groups that have a member row. */
        REMOVED
    }

    private final DocumentStore store;
    private final Documents documents;
    private final GroupDrafts drafts;
    private final Profiles profiles;
    private final Transactions transactions;
    private final Audit audit;

    @Inject
    FleetImport(
            DocumentStore store,
            Documents documents,
            GroupDrafts drafts,
            Profiles profiles,
            Transactions transactions,
            Audit audit) {
        this.store = store;
        this.documents = documents;
        this.drafts = drafts;
        this.profiles = profiles;
        this.transactions = transactions;
        this.audit = audit;
    }

    /**
     * Adds what would change, and every problem, to the findings.
     *
     * @param progress hears how many rows are done
     */
    public void preview(Fleet fleet, Unlisted unlisted, Findings findings, IntConsumer progress) {
        new Run(unlisted, findings, progress, false).over(fleet);
    }

    /** Makes all the changes of a preview, or none. It refuses if they are other ones by now. */
    public void apply(Actor operator, Fleet fleet, Unlisted unlisted, Findings previewed, IntConsumer progress) {
        audit.runAs(
                operator,
                () -> transactions.run(() -> {
                    // Groups are locked before users, and a removal locks users.
                    previewed.rewritten().forEach(id -> store.lock(new DocumentSelector.ByGroupId(new GroupId(id))));
                    Findings made = new Findings();
                    new Run(unlisted, made, progress, true).over(fleet);
                    if (!made.hasSameChanges(previewed)) {
                        throw new Refusal(
                                Refusal.Kind.CONFLICT,
                                "The groups or users have changed since the preview. Import the files again");
                    }
                    audit.record(Change.Action.IMPORTED.of(made.summary()));
                }));
    }

    /** One pass over the rows. */
    private final class Run {
        private final Unlisted unlisted;
        private final Findings findings;
        private final IntConsumer progress;
        private final boolean storing;
        private int done;

        Run(Unlisted unlisted, Findings findings, IntConsumer progress, boolean storing) {
            this.unlisted = unlisted;
            this.findings = findings;
            this.progress = progress;
            this.storing = storing;
        }

        void over(Fleet fleet) {
            inBatches(fleet.groups(), this::groups);
            inBatches(fleet.users(), this::users);
            if (!storing) {
                inBatches(
                        fleet.users(),
                        batch -> noteUnknownGroups(batch, fleet.groups().keySet()));
            }
        }

        private void groups(List<Map.Entry<String, Fleet.Rows>> batch) {
            Map<GroupId, DocumentHead> heads = heads(batch.stream().map(entry -> new GroupId(entry.getKey())));
            for (Map.Entry<String, Fleet.Rows> entry : batch) {
                GroupId id = new GroupId(entry.getKey());
                Fleet.Rows rows = entry.getValue();
                Optional<Document> current = Optional.ofNullable(heads.get(id))
                        .flatMap(head -> documents.open(head).or(() -> documents.find(head.home())));
                try {
                    List<Change> changes = group(id, current, rows);
                    findings.add(changes);
                    if (current.isPresent() && !changes.isEmpty()) {
                        findings.rewritten().add(id.uri());
                    }
                } catch (Refusal refusal) {
                    boolean otherOwner = current.flatMap(document ->
                                    rows.own.map(row -> GroupDraft.movesOwner(row.fields(), document.owner())))
                            .orElse(false);
                    refused(rows.first(), otherOwner ? Column.OWNER : Column.GROUP, refusal);
                }
                advance(rows.members.size() + (rows.own.isPresent() ? 1 : 0));
            }
        }

        private List<Change> group(GroupId id, Optional<Document> current, Fleet.Rows rows) {
            if (rows.own.filter(row -> row.fields().says(Column.REMOVE)).isPresent()) {
                if (current.isEmpty()) {
                    note(rows.first(), "there is no group " + id + " to remove");
                }
                return current.map(storing ? drafts::delete : drafts::previewDeletion).stream()
                        .toList();
            }
            if (current.isEmpty() && rows.own.isEmpty()) {
                throw Refusal.notFound("There is no group " + id + ". To create it, import a row of groups for it too");
            }
            GroupDraft draft = current.map(drafts::of).orElseGet(() -> drafts.ofNew(GroupEditor.blank(id)));
            rows.own.ifPresent(row -> draft.set(row.fields()));
            rows.members.forEach((user, row) -> {
                if (row.fields().says(Column.REMOVE)) {
                    if (draft.roster().listing(new McpttId(user)).isEmpty()) {
                        note(row.place(), user + " is not a member, and cannot be removed");
                    }
                    draft.remove(new McpttId(user));
                } else {
                    draft.put(new McpttId(user), row.fields());
                }
            });
            if (unlisted == Unlisted.REMOVED && !rows.members.isEmpty()) {
                draft.roster()
                        .users()
                        .filter(user -> !rows.members.containsKey(user.uri()))
                        .forEach(draft::remove);
            }
            return storing ? drafts.store(draft) : drafts.preview(draft);
        }

        private void note(Place place, String text) {
            findings.note(place.source() + ", row " + place.row() + ": " + text);
        }

        private void refused(Place place, Column column, Refusal refusal) {
            if (Refusal.isOutage(refusal)) {
                throw refusal;
            }
            if (storing) {
                throw new Refusal(
                        refusal.kind(), place.source() + ", row " + place.row() + ": " + refusal.explanation());
            }
            findings.add(place.problem(column.heading(), refusal.explanation()));
        }

        private void users(List<Map.Entry<String, Fleet.Row>> batch) {
            Map<McpttId, Fields> wanted = new LinkedHashMap<>();
            batch.forEach(entry ->
                    wanted.put(new McpttId(entry.getKey()), entry.getValue().fields()));
            findings.add(storing ? profiles.store(wanted) : profiles.preview(wanted));
            advance(batch.size());
        }

        /** Such a group may be a partner's, or still to come. Or its ID is misspelt. */
        private void noteUnknownGroups(List<Map.Entry<String, Fleet.Row>> users, Set<String> imported) {
            Map<GroupId, Place> named = new LinkedHashMap<>();
            users.stream()
                    .map(Map.Entry::getValue)
                    .forEach(row -> row.fields().implicitGroups().stream()
                            .filter(group -> !imported.contains(group.uri()))
                            .forEach(group -> named.putIfAbsent(group, row.place())));
            named.keySet().removeAll(heads(named.keySet().stream()).keySet());
            named.forEach((group, place) -> note(place, group + " is not a group of this server"));
        }

        private Map<GroupId, DocumentHead> heads(Stream<GroupId> groups) {
            return store
                    .findAll(groups.<DocumentSelector>map(DocumentSelector.ByGroupId::new)
                            .toList())
                    .stream()
                    .collect(Collectors.toMap(head -> head.groupId().orElseThrow(), head -> head));
        }

        private void advance(int rows) {
            done += rows;
            progress.accept(done);
        }
    }

    private static <T> void inBatches(SortedMap<String, T> all, Consumer<List<Map.Entry<String, T>>> action) {
        List<Map.Entry<String, T>> entries = new ArrayList<>(all.entrySet());
        for (int from = 0; from < entries.size(); from += BATCH) {
            action.accept(entries.subList(from, Math.min(entries.size(), from + BATCH)));
        }
    }
}
