package mcx.gms.admin;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.Consumer;
import mcx.gms.agency.Jurisdictions;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.group.Group;
import mcx.gms.group.GroupEditor;
import mcx.gms.group.Traits;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.keys.Rekeying;
import mcx.gms.regroup.GroupOperations;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.Documents;
import mcx.gms.xcap.Preconditions;
import mcx.gms.xcap.XcapOperations;
import mcx.gms.xcap.XcapUri;

/** An operator's changes to single groups. Each returns after its commit. */
@Singleton
public final class GroupAdmin {
    private final Documents documents;
    private final GroupDrafts drafts;
    private final XcapOperations xcap;
    private final GroupOperations operations;
    private final Rekeying rekeying;
    private final Transactions transactions;
    private final Audit audit;
    private final Jurisdictions jurisdictions;

    @Inject
    GroupAdmin(
            Documents documents,
            GroupDrafts drafts,
            XcapOperations xcap,
            GroupOperations operations,
            Rekeying rekeying,
            Transactions transactions,
            Audit audit,
            Jurisdictions jurisdictions) {
        this.documents = documents;
        this.drafts = drafts;
        this.xcap = xcap;
        this.operations = operations;
        this.rekeying = rekeying;
        this.transactions = transactions;
        this.audit = audit;
        this.jurisdictions = jurisdictions;
    }

    static Refusal missing(GroupId id) {
        return Refusal.notFound("There is no group " + id);
    }

    public void create(Actor operator, GroupId id, Fields fields) {
        audit.runAs(operator, () -> transactions.run(() -> drafts.store(draft(GroupEditor.blank(id), fields))));
    }

    public void change(Actor operator, GroupId id, Fields fields) {
        edit(operator, id, draft -> draft.set(fields));
    }

    public void putMember(Actor operator, GroupId id, McpttId user, Fields fields) {
        edit(operator, id, draft -> draft.putEntry(user, fields));
    }

    public void removeMember(Actor operator, GroupId id, McpttId user) {
        edit(operator, id, draft -> {
            if (draft.roster().listing(user).isEmpty()) {
                throw Refusal.notFound(user + " is not a member of " + id);
            }
            draft.remove(user);
        });
    }

    public void delete(Actor operator, GroupId id) {
        audit.as(operator, () -> xcap.delete(find(id).owner(), XcapUri.of(id), Preconditions.NONE));
    }

    /**
     * Forms a temporary group, and gives its ID. Unless the fields say otherwise, it gets a new ID, and is as urgent and as
     * protected as any own constituent.
     */
    public GroupId patch(Actor operator, List<GroupId> constituents, Fields fields) {
        return audit.as(operator, () -> patch(constituents, fields));
    }

    private GroupId patch(List<GroupId> constituents, Fields fields) {
        constituents.forEach(jurisdictions.ofOperator()::requireReach);
        GroupId id = fields.get(Column.GROUP).isEmpty() ? drafts.newPatchId(constituents) : fields.group();
        Group blank = GroupEditor.temporary(id, constituents);
        List<Traits> own = blank.constituents().stream()
                .flatMap(each -> documents.find(new DocumentSelector.ByGroupId(each)).stream())
                .map(document -> Traits.of(Group.of(document)))
                .toList();
        Traits inherited = new Traits(
                "",
                own.stream().mapToInt(Traits::priority).max().orElse(0),
                false,
                !own.isEmpty() && own.stream().allMatch(Traits::unprotected));
        GroupDraft draft = draft(blank, fields.over(Fields.of(inherited)));
        operations.form(draft.home(), draft.finish());
        return id;
    }

    /** Unlike {@link #delete}, it cannot hit an ordinary group. */
    public void tearDown(Actor operator, GroupId id) {
        Document document = find(id);
        if (!Group.of(document).isTemporary()) {
            throw new Refusal(Refusal.Kind.CONFLICT, id + " is not a temporary group");
        }
        audit.as(operator, () -> xcap.delete(document.owner(), XcapUri.of(id), Preconditions.NONE));
    }

    public void rekey(Actor operator, GroupId id) {
        if (!Group.of(find(id)).isProtected()) {
            throw new Refusal(Refusal.Kind.CONFLICT, id + " is unprotected, and has no key");
        }
        audit.runAs(operator, () -> rekeying.rekey(id));
    }

    private GroupDraft draft(Group blank, Fields fields) {
        if (jurisdictions.ofOperator().reaches(blank.id())
                && documents.find(new DocumentSelector.ByGroupId(blank.id())).isPresent()) {
            throw new Refusal(Refusal.Kind.CONFLICT, "There is a group " + blank.id() + " already");
        }
        GroupDraft draft = drafts.ofNew(blank);
        draft.set(fields);
        return draft;
    }

    private void edit(Actor operator, GroupId id, Consumer<GroupDraft> change) {
        audit.runAs(
                operator,
                () -> transactions.run(() -> {
                    GroupDraft draft = drafts.of(
                            documents.lock(new DocumentSelector.ByGroupId(id)).orElseThrow(() -> missing(id)));
                    change.accept(draft);
                    drafts.store(draft);
                }));
    }

    private Document find(GroupId id) {
        return documents.find(new DocumentSelector.ByGroupId(id)).orElseThrow(() -> missing(id));
    }
}
