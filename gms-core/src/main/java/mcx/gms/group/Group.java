package mcx.gms.group;

import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.xml.namespace.QName;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.xcap.Content;
import mcx.gms.xcap.Document;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlEdits;
import mcx.gms.xml.XmlElement;

/** A group document, read into one model whatever its vocabulary (TS 24.481 7.2.8). Immutable. */
public final class Group implements Content {
    /** Only the first of each name in an entry makes a member. */
    static final List<QName> OTHER_SERVICE_IDS =
            List.of(GroupNames.groupInfo("mcvideo-mcvideo-id"), GroupNames.groupInfo("mcdata-mcdata-id"));

    private static final QName MUST_UNDERSTAND = GroupNames.omaExtension("must-understand");
    private static final Set<String> UNDERSTOOD = Set.of(
            GroupNames.LIST_SERVICE_NS, GroupNames.GROUP_INFO_NS, GroupNames.RESOURCE_LISTS_NS, GroupNames.POLICY_NS);

    private final XmlDocument xml;
    private final XmlElement service;
    private final GroupId id;
    private final Vocabulary vocabulary;
    private final Ruleset rules;
    private final boolean understood;

    /** Each member's entry, under each of the identities that it names. */
    private final Map<McpttId, XmlElement> entries = new LinkedHashMap<>();

    /** The identities that are members for other services only, each with the first element that says so. */
    private final Map<McpttId, XmlElement> aliases = new HashMap<>();

    /** Reads a document that is valid. */
    Group(XmlDocument xml) {
        this.xml = xml;
        this.service = xml.root().children().get(0);
        this.id = new GroupId(uri(service));
        this.vocabulary = Vocabulary.of(service);
        this.rules = new Ruleset(service);
        this.understood = !service.anywhere(Group::mustBeUnderstoodAndIsNot);
        List<XmlElement> list = entries(service);
        list.forEach(entry -> entries.put(new McpttId(uri(entry)), entry));
        for (XmlElement entry : list) {
            for (QName name : OTHER_SERVICE_IDS) {
                entry.child(name)
                        .ifPresent(other -> McpttId.tryParse(uri(other))
                                .filter(alias -> entries.putIfAbsent(alias, entry) == null)
                                .ifPresent(alias -> aliases.put(alias, other)));
            }
        }
    }

    public static Group of(Document document) {
        return (Group) document.content();
    }

    static List<XmlElement> entries(XmlElement service) {
        return service.child(GroupNames.LIST)
                .map(list -> list.children(GroupNames.ENTRY))
                .orElse(List.of());
    }

    /** The schema type of the attribute ignores surrounding space. */
    static String uri(XmlElement element) {
        return element.attribute("uri").orElse("").trim();
    }

    public GroupId id() {
        return id;
    }

    @Override
    public XmlDocument xml() {
        return xml;
    }

    @Override
    public Optional<GroupId> groupId() {
        return Optional.of(id);
    }

    @Override
    public String title() {
        return service.child(GroupNames.TITLE).map(XmlElement::text).orElse("");
    }

    /** Those with an {@code entry}, by any of their service IDs. An {@code external} list makes nobody a member. */
    @Override
    public Set<McpttId> members() {
        return Collections.unmodifiableSet(entries.keySet());
    }

    /** The member with this MCPTT ID. */
    public Optional<Member> member(McpttId user) {
        return entry(user)
                .filter(entry -> !aliases.containsKey(user))
                .map(entry -> new Member(
                        user,
                        Vocabulary.child(entry, names -> names.required).isPresent(),
                        entry.child(GroupNames.USER_PRIORITY)
                                .map(vocabulary::priority)
                                .orElse(0)));
    }

    /** Whether no member has gone, and none has lost MCPTT. */
    public boolean keepsMembersOf(Group old) {
        return members().containsAll(old.members()) && old.aliases.keySet().containsAll(aliases.keySet());
    }

    public boolean isDisabled() {
        return Vocabulary.child(service, names -> names.disabled).isPresent();
    }

    /** Prearranged, as opposed to a chat group. */
    public boolean isPrearranged() {
        return Vocabulary.child(service, names -> names.inviteMembers)
                .filter(XmlElement::isTrue)
                .isPresent();
    }

    /** 0 to 255; a higher number is a higher priority. */
    public int priority() {
        return Vocabulary.child(service, names -> names.groupPriority)
                .map(element -> (element.is(Vocabulary.FINAL.groupPriority) ? Vocabulary.FINAL : Vocabulary.DRAFT)
                        .priority(element))
                .orElse(0);
    }

    /** Whether it is an MCPTT group: it offers MCPTT speech, and demands nothing that this server does not know. */
    public boolean offersMcptt() {
        return whyNoMcptt().isEmpty();
    }

    /** Why it is no MCPTT group. Empty if it is one. */
    public Optional<String> whyNoMcptt() {
        return understood
                ? Services.lackForMcptt(service)
                : Optional.of("it has an element with must-understand that this server does not know");
    }

    /** Why nobody can affiliate to it. A list that is simply empty needs no word. */
    @Override
    public Optional<String> warning() {
        // A temporary group that states no service has those of its constituents.
        boolean inherits = service.has(GroupNames.TEMPORARY) && services().isEmpty();
        return whyNoMcptt()
                .filter(cause -> !inherits)
                .or(() -> Optional.of("it is disabled").filter(cause -> isDisabled()))
                .or(this::whyNoMembers)
                .map(cause -> "Nobody can affiliate to this group: " + cause);
    }

    private Optional<String> whyNoMembers() {
        if (!entries.isEmpty() || isTemporary()) {
            return Optional.empty();
        }
        if (service.has(new QName(GroupNames.RESOURCE_LISTS_NS, "list"))) {
            return Optional.of("its list is in the namespace of resource lists, not in " + GroupNames.LIST_SERVICE_NS);
        }
        return service.child(GroupNames.LIST)
                .filter(list -> list.has(GroupNames.listService("external")))
                .map(list -> "its list has no entry, and an external list makes nobody a member");
    }

    /** Whether media or floor control is protected, which each is unless the document says no. */
    public boolean isProtected() {
        return protects("protect-media") || protects("protect-floor-control-signalling");
    }

    public boolean hasProtectedMulticastFloorControl() {
        return protects("protect-floor-control-signalling")
                && service.has(GroupNames.groupInfo("require-multicast-floor-control-signalling"));
    }

    private boolean protects(String flag) {
        return service.child(GroupNames.groupInfo(flag)).map(XmlElement::isTrue).orElse(true);
    }

    public Services services() {
        return Services.below(service);
    }

    /** Whether it says so, in either vocabulary. The draft's flag lists no constituents. */
    public boolean isTemporary() {
        return service.has(GroupNames.TEMPORARY) || service.has(GroupNames.groupInfo("temporary"));
    }

    /** The groups that it combines. Empty unless it is temporary. */
    public List<GroupId> constituents() {
        return service.child(GroupNames.TEMPORARY).map(Mark::constituents).orElse(List.of());
    }

    /** The temporary groups that it is in. */
    public List<GroupId> marks() {
        return service.children(GroupNames.REGROUPED).stream()
                .flatMap(mark -> RegroupElements.temporaryOf(mark).stream())
                .toList();
    }

    public Group with(Mark mark) {
        return new Group(RegroupElements.append(xml, service, List.of(mark.toXml())));
    }

    public Group withoutMark(GroupId temporary) {
        return RegroupElements.mark(service, temporary)
                .map(mark -> new Group(XmlDocument.parse(xml.replace(xml.indented(mark), ""))))
                .orElse(this);
    }

    /** This temporary group without one of its constituents. */
    public Group withoutConstituent(GroupId constituent) {
        return edited(RegroupElements.unlisting(xml, service.children(GroupNames.TEMPORARY), constituent));
    }

    /** This constituent, with a mark that no longer lists another. */
    public Group withoutInMark(GroupId temporary, GroupId other) {
        return edited(RegroupElements.unlisting(
                xml, RegroupElements.mark(service, temporary).stream().toList(), other));
    }

    /** The same group if none of them is in the list. */
    public Group withoutMembers(Collection<McpttId> users) {
        GroupEditor editor = new GroupEditor(this);
        users.forEach(editor::remove);
        return edited(editor.finish());
    }

    /** With a display name, and with the three emergency rights together wherever one of them is. */
    public Group withEssentials() {
        XmlEdits edits = new XmlEdits(xml);
        Essentials.add(this, edits);
        return edited(edits.result());
    }

    private Group edited(XmlDocument now) {
        return now.equals(xml) ? this : new Group(now);
    }

    public Group withoutMarks() {
        Group free = this;
        for (GroupId temporary : marks()) {
            free = free.withoutMark(temporary);
        }
        return free;
    }

    /** Whether a rule that applies to the identity now sets the action to true. */
    public boolean grants(McpttId identity, QName action, Instant now) {
        return rules.grants(action, identity, entries.containsKey(identity), now);
    }

    XmlElement service() {
        return service;
    }

    Vocabulary vocabulary() {
        return vocabulary;
    }

    Optional<XmlElement> entry(McpttId identity) {
        return Optional.ofNullable(entries.get(identity));
    }

    /** The element whose {@code uri} makes the identity a member: its own entry, or else a part of another's. */
    Optional<XmlElement> naming(McpttId identity) {
        return Optional.ofNullable(aliases.get(identity)).or(() -> entry(identity));
    }

    private static boolean mustBeUnderstoodAndIsNot(XmlElement element) {
        return !UNDERSTOOD.contains(element.name().getNamespaceURI())
                && element.attribute(MUST_UNDERSTAND)
                        .filter(value -> value.trim().matches("true|1"))
                        .isPresent();
    }
}
