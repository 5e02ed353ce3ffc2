package mcx.gms.admin;

import static java.util.stream.Collectors.toSet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import mcx.gms.agency.Agencies;
import mcx.gms.agency.AgencyStore;
import mcx.gms.agency.Jurisdiction;
import mcx.gms.agency.Jurisdictions;
import mcx.gms.agency.Share;
import mcx.gms.audit.Change;
import mcx.gms.config.Settings;
import mcx.gms.group.Group;
import mcx.gms.group.GroupUsage;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.server.Tokens;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.Documents;
import mcx.gms.xcap.Preconditions;
import mcx.gms.xcap.XcapUri;
import mcx.gms.xcap.XcapWrites;
import mcx.gms.xml.XmlDocument;

/** Stores what operators have drafted, as the PUT of the group's owner would. A group that names no owner is the server's. */
@Singleton
public final class GroupDrafts {
    private final XcapWrites writes;
    private final GroupUsage usage;
    private final Jurisdictions jurisdictions;
    private final AgencyStore agencies;
    private final Settings settings;
    private final Clock clock;
    private final Documents documents;

    @Inject
    GroupDrafts(
            XcapWrites writes,
            GroupUsage usage,
            Jurisdictions jurisdictions,
            AgencyStore agencies,
            Settings settings,
            Clock clock,
            Documents documents) {
        this.writes = writes;
        this.usage = usage;
        this.jurisdictions = jurisdictions;
        this.agencies = agencies;
        this.settings = settings;
        this.clock = clock;
        this.documents = documents;
    }

    public GroupDraft of(Document current) {
        return new GroupDraft(Optional.of(current), Group.of(current), current.owner(), border(Group.of(current)));
    }

    public GroupDraft ofNew(Group blank) {
        usage.objectionTo(blank.id()).ifPresent(objection -> {
            throw new Refusal(Refusal.Kind.CONFLICT, objection);
        });
        return new GroupDraft(Optional.empty(), blank, settings.psi().gms(), border(blank));
    }

    /** Refuses a group that is beyond the operator's reach. */
    GroupBorder border(Group group) {
        Jurisdiction jurisdiction = jurisdictions.ofOperator();
        jurisdiction.requireReach(group.id());
        return new GroupBorder(
                group,
                jurisdiction,
                () -> agencies.sharesOf(List.of(group.id())).stream()
                        .filter(share -> share.holdsAt(clock.instant()))
                        .map(Share::guest)
                        .collect(toSet()),
                id -> documents
                        .find(new DocumentSelector.ByGroupId(id))
                        .map(Group::of)
                        .filter(Group::isProtected)
                        .isPresent(),
                settings);
    }

    /** An ID for a patch that is allowed and most likely free. If all its groups are of one agency, it is that agency's. */
    GroupId newPatchId(List<GroupId> constituents) {
        String name = "patch-" + Tokens.next().substring(18);
        Agencies all = agencies.agencies();
        Set<AgencyName> hosts = constituents.stream().map(all::of).collect(toSet());
        return hosts.stream()
                .filter(host -> hosts.size() == 1)
                .flatMap(host -> all.require(host).groupIds().stream())
                .filter(pattern -> pattern.toString().contains("*"))
                .flatMap(pattern -> GroupId.tryParse(pattern.fill(name)).stream())
                .filter(id -> usage.objectionTo(id).isEmpty())
                .findFirst()
                .orElseGet(() -> usage.suggest(name));
    }

    /** Checks a draft as {@link #store} would, and tells what would change. */
    public List<Change> preview(GroupDraft draft) {
        List<Change> changes = finish(draft, xml -> {
            writes.checkSize(xml, draft.current());
            return usage.accept(xml, draft.home(), draft.current());
        });
        return withMove(draft, changes);
    }

    /** Joins the running transaction. A draft that changes nothing makes no version. */
    public List<Change> store(GroupDraft draft) {
        Optional<Document> moved = draft.current().map(document -> writes.move(document, draft.owner()));
        List<Change> changes = finish(draft, xml -> {
            DocumentSelector.InUserTree home =
                    moved.map(document -> document.head().home()).orElseGet(draft::home);
            Optional<String> expected = moved.map(document -> document.etag().quoted());
            writes.put(
                    home.xui(),
                    home,
                    xml,
                    new Preconditions(expected, expected.isEmpty() ? Optional.of("*") : Optional.empty()));
            return usage.open(xml);
        });
        return withMove(draft, changes);
    }

    /** Takes users out of a locked group's list and rules. That can take a further rule, which no limit refuses. */
    void forget(Document locked, Collection<McpttId> users) {
        GroupDraft draft = of(locked);
        users.forEach(draft::forget);
        XmlDocument xml = draft.finish();
        if (!xml.equals(draft.base().xml())) {
            Group group = usage.accept(xml, draft.home(), draft.current());
            documents.save(draft.home(), draft.current(), group, locked.owner());
        }
    }

    public Change previewDeletion(Document document) {
        jurisdictions.ofOperator().requireOwn(Group.of(document).id());
        usage.checkDeletion(document);
        return GroupChanges.deleted(Group.of(document));
    }

    /** Joins the running transaction. */
    public Change delete(Document document) {
        jurisdictions.ofOperator().requireOwn(Group.of(document).id());
        writes.delete(document.owner(), XcapUri.of(Group.of(document).id()), Preconditions.NONE);
        return GroupChanges.deleted(Group.of(document));
    }

    private static List<Change> withMove(GroupDraft draft, List<Change> changes) {
        return Stream.concat(
                        draft
                                .current()
                                .flatMap(old -> GroupChanges.moved(draft.base().id(), old.owner(), draft.owner()))
                                .stream(),
                        changes.stream())
                .toList();
    }

    private static List<Change> finish(GroupDraft draft, Function<XmlDocument, Group> action) {
        XmlDocument xml = draft.finish();
        if (draft.current().isPresent()) {
            return xml.equals(draft.base().xml()) ? List.of() : GroupChanges.between(draft.base(), action.apply(xml));
        }
        Group created = action.apply(xml);
        return Stream.concat(
                        Stream.of(GroupChanges.created(created)),
                        GroupChanges.ofMembers(draft.base(), created).stream())
                .toList();
    }
}
