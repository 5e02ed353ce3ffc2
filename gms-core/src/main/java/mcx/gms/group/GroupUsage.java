package mcx.gms.group;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import javax.xml.namespace.QName;
import mcx.gms.config.Settings;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.user.Compatibilities;
import mcx.gms.user.Compatibility;
import mcx.gms.xcap.ApplicationUsage;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentHead;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.DocumentStore;
import mcx.gms.xcap.ETag;
import mcx.gms.xcap.XcapConflict;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlElement;
import mcx.gms.xml.XmlSchema;

/** The application usage of group documents (TS 24.481 7.2), with the authorization table of 7.2.12.1. */
@Singleton
public final class GroupUsage implements ApplicationUsage {
    public static final String MEDIA_TYPE = "application/vnd.oma.poc.groups+xml";

    static final QName GET_MEMBER_LIST = GroupNames.groupInfo("on-network-allow-getting-member-list");

    static final XmlSchema SCHEMA = new XmlSchema(
            GroupNames.listService("group"),
            "xml-attributes.xsd",
            "resource-lists.xsd",
            "common-policy.xsd",
            "oma-extensions.xsd",
            "group-info.xsd",
            "group.xsd");

    private final Settings settings;
    private final GroupIdPolicy ids;
    private final GroupClaims claims;
    private final Function<DocumentSelector, Optional<DocumentHead>> stored;
    private final BiPredicate<McpttId, List<GroupId>> isMemberOfAny;
    private final Clock clock;
    private final Predicate<McpttId> usesMcop;
    private final McopViews mcopViews = new McopViews();

    @Inject
    GroupUsage(
            Settings settings,
            DocumentStore store,
            ConstituentStore constituents,
            GroupClaims claims,
            Compatibilities compatibilities,
            Clock clock) {
        this(
                settings,
                store::find,
                constituents::isMemberOfAny,
                claims,
                user -> compatibilities.of(user) == Compatibility.MCOP,
                clock);
    }

    public GroupUsage(
            Settings settings,
            Function<DocumentSelector, Optional<DocumentHead>> stored,
            BiPredicate<McpttId, List<GroupId>> isMemberOfAny,
            Clock clock) {
        this(settings, stored, isMemberOfAny, GroupClaims.NONE, settings.compatibility()::namesMcop, clock);
    }

    private GroupUsage(
            Settings settings,
            Function<DocumentSelector, Optional<DocumentHead>> stored,
            BiPredicate<McpttId, List<GroupId>> isMemberOfAny,
            GroupClaims claims,
            Predicate<McpttId> usesMcop,
            Clock clock) {
        this.usesMcop = usesMcop;
        this.settings = settings;
        this.claims = claims;
        this.isMemberOfAny = isMemberOfAny;
        this.ids = new GroupIdPolicy(settings, claims);
        this.stored = stored;
        this.clock = clock;
    }

    @Override
    public String auid() {
        return DocumentSelector.GROUPS_AUID;
    }

    @Override
    public String mediaType() {
        return MEDIA_TYPE;
    }

    @Override
    public List<String> namespaces() {
        return List.of(
                GroupNames.LIST_SERVICE_NS,
                GroupNames.RESOURCE_LISTS_NS,
                GroupNames.POLICY_NS,
                GroupNames.OMA_POLICY_NS,
                GroupNames.OMA_EXTENSIONS_NS,
                GroupNames.GROUP_INFO_NS);
    }

    @Override
    public boolean mayManage(McpttId identity, McpttId owner) {
        return identity.equals(owner) || settings.groups().administrators().contains(identity);
    }

    /** Whether the identity could add a member to each of the groups. The server and its administrators count for a partner's too. */
    public boolean mayManageAll(McpttId identity, List<GroupId> groups) {
        return mayManage(identity, settings.psi().gms()) || groups.stream().allMatch(id -> owns(identity, id));
    }

    private boolean owns(McpttId identity, GroupId group) {
        return settings.gmsOf(group).isEmpty()
                && stored.apply(new DocumentSelector.ByGroupId(group))
                        .filter(head -> head.home().xui().equals(identity))
                        .isPresent();
    }

    @Override
    public boolean mayReadAll(McpttId identity) {
        return settings.auth().mcsServers().contains(identity)
                || settings.groups().administrators().contains(identity);
    }

    @Override
    public boolean mayRead(McpttId reader, Document document) {
        return document.content().members().contains(reader)
                || seesMembers(reader, document)
                || comesThroughConstituent(reader, Group.of(document));
    }

    /** The members of a constituent may read the temporary group, and so may the GMS that keeps it. */
    private boolean comesThroughConstituent(McpttId reader, Group group) {
        List<GroupId> constituents = group.constituents();
        return !constituents.isEmpty()
                && (constituents.stream().anyMatch(id -> settings.isGmsOf(id, reader))
                        || isMemberOfAny.test(reader, constituents));
    }

    private boolean seesMembers(McpttId reader, Document document) {
        return mayReadAny(reader, document.head().home())
                || Group.of(document).grants(reader, GET_MEMBER_LIST, clock.instant());
    }

    @Override
    public boolean isShared() {
        return true;
    }

    /** The standard refuses a member the whole document. Deployed clients ask for it, so a member gets a view.
     * It is cut from the text that the reader's client can read, but the stored rules decide who sees what. */
    @Override
    public Optional<XmlDocument> view(McpttId reader, Document document) {
        Group group = adapted(reader, document).orElseGet(() -> Group.of(document));
        Optional<XmlDocument> view = seesMembers(reader, document)
                ? Optional.of(group.xml())
                : group.entry(reader)
                        .map(entry -> GroupViews.ofMember(group, entry))
                        .or(() -> comesThroughConstituent(reader, group)
                                ? Optional.of(XmlDocument.parse(GroupViews.withoutList(group.xml())))
                                : Optional.empty());
        return settings.groups().omitsDurationsFor(reader) ? view.map(GroupViews::withoutDurations) : view;
    }

    @Override
    public boolean adaptsFor(McpttId reader) {
        return usesMcop.test(reader);
    }

    @Override
    public ETag etag(McpttId reader, Document document) {
        return adapted(reader, document).isPresent() ? document.etag().adapted() : document.etag();
    }

    @Override
    public XmlDocument restore(XmlDocument written, Document previous) {
        return WriteBack.restore(written, Group.of(previous), settings.limits().documentBytes());
    }

    /** Empty if the reader's client gets the stored text. */
    private Optional<Group> adapted(McpttId reader, Document document) {
        return adaptsFor(reader) ? mcopViews.of(document) : Optional.empty();
    }

    /** Members are unique by the rules of URIs, so a selector finds one by those rules too. */
    @Override
    public String uriKey(String value) {
        return McpttId.tryParse(value.trim()).map(McpttId::uri).orElse(value);
    }

    @Override
    public Group open(XmlDocument xml) {
        return new Group(xml);
    }

    @Override
    public XmlDocument complete(XmlDocument sent, Document previous) {
        return RegroupElements.keepingMarks(sent, Group.of(previous));
    }

    @Override
    public void checkCreation(McpttId writer) {
        claims.checkCreator(writer);
    }

    @Override
    public void checkDeletion(Document document) {
        List<GroupId> temporaries = Group.of(document).marks();
        if (!temporaries.isEmpty()) {
            throw Refusal.forbidden(
                    "The group is in the temporary group " + temporaries.get(0) + ", which must be torn down first");
        }
    }

    /** Why no group here may have this ID. Empty if one may. */
    public Optional<String> objectionTo(GroupId id) {
        return ids.objection(id).or(() -> claims.objection(id, settings.psi().gms()));
    }

    /** An ID that a group here may have, with this name in it if the patterns allow. */
    public GroupId suggest(String name) {
        return new GroupId(ids.alternative(name, settings.psi().gms(), id -> false)
                .orElseThrow(() -> new Refusal(Refusal.Kind.CONFLICT, "No ID fits gms.groups.id-patterns. Give one")));
    }

    /** Checks the document of a new temporary group, all but its ID, and gives its constituents. */
    public List<GroupId> checkTemporary(XmlDocument xml, McpttId owner) {
        XmlElement service = validate(xml, owner);
        if (service.children(GroupNames.TEMPORARY).size() != 1 || service.has(GroupNames.REGROUPED)) {
            throw XcapConflict.constraintFailure(
                    "A temporary group has one on-network-temporary and no on-network-regrouped");
        }
        return Mark.constituents(service.child(GroupNames.TEMPORARY).orElseThrow());
    }

    /**
     * Reads a checked document of a new group. Refuses it if its ID is not available.
     *
     * @param busy whether an ID is in use although no document has it
     */
    public Group openNew(XmlDocument xml, Predicate<GroupId> busy) {
        return openNew(xml, settings.psi().gms(), busy);
    }

    /** The same for a group that this writer makes. */
    public Group openNew(XmlDocument xml, McpttId writer, Predicate<GroupId> busy) {
        ids.checkAvailable(
                Group.uri(xml.root().children().get(0)),
                writer,
                busy.or(wanted ->
                        stored.apply(new DocumentSelector.ByGroupId(wanted)).isPresent()));
        return new Group(xml);
    }

    private static XmlElement validate(XmlDocument xml, McpttId owner) {
        SCHEMA.validate(xml, PlainEntries.of(xml));
        GroupConstraints.check(xml, owner);
        return xml.root().children().get(0);
    }

    @Override
    public Group accept(XmlDocument xml, DocumentSelector.InUserTree home, Optional<Document> previous) {
        return accept(xml, home, previous, home.xui());
    }

    @Override
    public Group accept(
            XmlDocument xml, DocumentSelector.InUserTree home, Optional<Document> previous, McpttId writer) {
        XmlElement service = validate(xml, home.xui());
        RegroupElements.checkUnchanged(service, previous.map(Group::of));
        String id = Group.uri(service);
        if (previous.isEmpty() || !previous.get().content().groupId().equals(GroupId.tryParse(id))) {
            // The holder can be this very document, made by a racing PUT. The store then has this one tried again.
            ids.checkAvailable(
                    id,
                    writer,
                    wanted -> stored.apply(new DocumentSelector.ByGroupId(wanted))
                            .filter(holder -> !holder.home().equals(home))
                            .isPresent());
        }
        return new Group(xml);
    }
}
