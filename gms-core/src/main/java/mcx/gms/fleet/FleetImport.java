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
import mcx.gms.admin.UserSuspension;
import mcx.gms.agency.Jurisdiction;
import mcx.gms.agency.Jurisdictions;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.audit.Change;
import mcx.gms.config.Settings;
import mcx.gms.group.Group;
import mcx.gms.group.GroupEditor;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import mcx.gms.user.Compatibilities;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentHead;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.DocumentStore;
import mcx.gms.xcap.Documents;

/** Makes the groups, members and users of a {@link Fleet} so: first on paper, then in one transaction. */
@Singleton
public final class FleetImport {
    private static final int BATCH = 500;
    private static final String PRIORITIES = "Of the priorities, 0 is the lowest and 255 is the highest."
            + " If your list has 1 as its highest, turn its numbers round first";

    /** What becomes of the members of a group that the rows do not list. */
    public enum Unlisted {
        KEPT,
        /** Only in the groups that have a member row. */
        REMOVED
    }

    private final DocumentStore store;
    private final Documents documents;
    private final GroupDrafts drafts;
    private final UserImport userImport;
    private final Transactions transactions;
    private final Audit audit;
    private final Jurisdictions jurisdictions;
    private final Settings settings;
    private final Compatibilities compatibilities;

    @Inject
    FleetImport(
            DocumentStore store,
            Documents documents,
            GroupDrafts drafts,
            UserImport userImport,
            Transactions transactions,
            Audit audit,
            Jurisdictions jurisdictions,
            Settings settings,
            Compatibilities compatibilities) {
        this.store = store;
        this.documents = documents;
        this.drafts = drafts;
        this.userImport = userImport;
        this.transactions = transactions;
        this.audit = audit;
        this.jurisdictions = jurisdictions;
        this.settings = settings;
        this.compatibilities = compatibilities;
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
        Run run = compatibilities.changing(() -> audit.as(
                operator,
                () -> transactions.call(() -> {
                    // Groups are locked before users, and a removal locks users.
                    previewed.rewritten().forEach(id -> store.lock(new DocumentSelector.ByGroupId(new GroupId(id))));
                    Findings made = new Findings();
                    Run attempt = new Run(unlisted, made, progress, true);
                    attempt.over(fleet);
                    if (!made.hasSameChanges(previewed)) {
                        throw new Refusal(
                                Refusal.Kind.CONFLICT,
                                "The groups or users have changed since the preview. Import the files again");
                    }
                    audit.record(Change.Action.IMPORTED.of(made.summary()));
                    return attempt;
                })));
        run.afterCommit.forEach(UserSuspension.AfterCommit::await);
    }

    /** One pass over the rows. */
    private final class Run {
        private final Unlisted unlisted;
        private final Findings findings;
        private final IntConsumer progress;
        private final boolean storing;
        private final Jurisdiction jurisdiction = jurisdictions.ofOperator();
        private final List<UserSuspension.AfterCommit> afterCommit = new ArrayList<>();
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
                    current.ifPresent(document -> confirmOwner(document, rows, changes));
                    findings.add(changes);
                    if (!changes.isEmpty() && rows.givePriority()) {
                        findings.note(PRIORITIES);
                    }
                    if (current.isPresent() && !changes.isEmpty()) {
                        findings.rewritten().add(id.uri());
                    }
                } catch (Refusal refusal) {
                    refused(rows.first(), Column.GROUP, refusal);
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
            if (rows.own.filter(row -> !takesOwner(draft, row)).isPresent()) {
                return List.of();
            }
            rows.own.ifPresent(row -> draft.set(row.fields()));
            rows.members.forEach((user, row) -> {
                if (row.fields().says(Column.REMOVE)) {
                    draft.remove(new McpttId(user));
                    if (draft.roster().listing(new McpttId(user)).isEmpty()) {
                        note(row.place(), user + " is not a member, and cannot be removed");
                    }
                } else {
                    draft.put(new McpttId(user), row.fields());
                }
            });
            if (unlisted == Unlisted.REMOVED && !rows.members.isEmpty()) {
                draft.keepOnly(user -> rows.members.containsKey(user.uri()));
            }
            return storing ? drafts.store(draft) : drafts.preview(draft);
        }

        private boolean takesOwner(GroupDraft draft, Fleet.Row row) {
            try {
                draft.setOwner(row.fields());
                return true;
            } catch (Refusal refusal) {
                refused(row.place(), Column.OWNER, refusal);
                return false;
            }
        }

        /** A user may have taken the ID before the operator came to it. Its owner sees the members, and can get the key. */
        private void confirmOwner(Document group, Fleet.Rows rows, List<Change> changes) {
            GroupId id = Group.of(group).id();
            boolean unnamed = rows.own
                    .map(row -> row.fields().get(Column.OWNER).isEmpty())
                    .orElse(true);
            if (changes.isEmpty()
                    || !unnamed
                    || group.owner().equals(settings.psi().gms())
                    || !jurisdiction.owns(id)) {
                return;
            }
            String fact = id + " exists, and is owned by " + group.owner() + ", who can see and change its members";
            if (rows.own.isPresent()
                    && changes.stream().anyMatch(change -> change.action() == Change.Action.MEMBER_ADDED)) {
                refused(
                        rows.first(),
                        Column.OWNER,
                        new Refusal(
                                Refusal.Kind.CONFLICT,
                                fact + ". Confirm that owner in this column, or name another, such as "
                                        + settings.psi().gms()));
            } else {
                note(rows.first(), fact + ". Make these changes only if that owner is right");
            }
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
            for (Map.Entry<String, Fleet.Row> entry : batch) {
                McpttId user = new McpttId(entry.getKey());
                Fleet.Row row = entry.getValue();
                try {
                    userImport.check(user, row.fields(), jurisdiction);
                    wanted.put(user, row.fields());
                } catch (Refusal refusal) {
                    refused(row.place(), Column.USER, refusal);
                }
            }
            findings.add(storing ? userImport.store(wanted, afterCommit::add) : userImport.preview(wanted));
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

        /** Another agency's groups are as good as absent. */
        private Map<GroupId, DocumentHead> heads(Stream<GroupId> groups) {
            return store
                    .findAll(groups.filter(jurisdiction::reaches)
                            .<DocumentSelector>map(DocumentSelector.ByGroupId::new)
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
