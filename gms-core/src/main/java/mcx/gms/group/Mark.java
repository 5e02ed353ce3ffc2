package mcx.gms.group;

import static java.util.stream.Collectors.joining;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.NodeSelector;
import mcx.gms.xcap.XcapUri;
import mcx.gms.xml.XmlElement;
import mcx.gms.xml.XmlText;

/**
 * An {@code on-network-regrouped} element: a constituent's note of a temporary group that it is in (TS 24.481 7.2.4.2).
 *
 * @param traits the temporary group's priority and protection, as the text of each element by its name, in schema order
 */
public record Mark(GroupId temporary, McpttId requestor, List<GroupId> constituents, Map<String, String> traits) {
    public static final int MAX_CONSTITUENTS = 64;
    static final String TEMPORARY_ID = "temporary-MCPTT-group-ID";

    private static final String REQUESTOR = "temporary-MCPTT-group-requestor";
    private static final String PRIORITY = "on-network-group-priority";
    private static final List<String> FLAGS = List.of("protect-media", "protect-floor-control-signalling");
    private static final String MULTICAST = "require-multicast-floor-control-signalling";

    /** Which mark of which group. */
    public record Place(GroupId constituent, GroupId temporary) {
        public static Place parse(String subject) {
            String[] parts = subject.split(" ", 2);
            return new Place(new GroupId(parts[0]), new GroupId(parts[1]));
        }

        /** As the subject of an errand. */
        public String subject() {
            return constituent + " " + temporary;
        }
    }

    /** The mark for the constituents of a temporary group. */
    public static Mark of(Group temporary, McpttId requestor) {
        Optional<String> priority = Vocabulary.child(temporary.service(), names -> names.groupPriority)
                .map(stated -> String.valueOf(temporary.priority()));
        return new Mark(temporary.id(), requestor, temporary.constituents(), traits(temporary.service(), priority));
    }

    /** Reads what the standard defines, and drops extensions. */
    public static Mark parse(XmlElement element) {
        Optional<String> priority =
                element.child(GroupNames.groupInfo(PRIORITY)).map(XmlElement::text);
        if (priority.filter(text -> !text.matches("\\d{1,3}") || Integer.parseInt(text) > Vocabulary.HIGHEST_PRIORITY)
                .isPresent()) {
            throw Refusal.malformed(PRIORITY + " must be a number from 0 to 255");
        }
        return new Mark(
                new GroupId(element.attribute(TEMPORARY_ID).orElse("").trim()),
                new McpttId(element.attribute(REQUESTOR).orElse("").trim()),
                constituents(element),
                traits(element, priority));
    }

    /** The groups that a mark or an {@code on-network-temporary} lists. */
    static List<GroupId> constituents(XmlElement parent) {
        List<GroupId> listed = constituentElements(parent)
                .map(id -> new GroupId(id.text()))
                .distinct()
                .toList();
        checkCount(listed);
        return listed;
    }

    static Stream<XmlElement> constituentElements(XmlElement parent) {
        return parent.children(GroupNames.groupInfo("constituent-MCPTT-group-IDs")).stream()
                .flatMap(ids -> ids.children(GroupNames.groupInfo("constituent-MCPTT-group-ID")).stream());
    }

    public static void checkCount(List<GroupId> constituents) {
        if (constituents.size() > MAX_CONSTITUENTS) {
            throw Refusal.forbidden("A temporary group has at most " + MAX_CONSTITUENTS + " constituents");
        }
    }

    /** Where the mark for a temporary group is in a constituent's document. */
    public static XcapUri address(GroupId constituent, GroupId temporary) {
        return new XcapUri(
                new DocumentSelector.ByGroupId(constituent),
                Optional.of("group/list-service/mcpttgi:on-network-regrouped[@" + TEMPORARY_ID + "=\""
                        + XmlText.escape(temporary.uri()) + "\"]"),
                "xmlns(mcpttgi=" + GroupNames.GROUP_INFO_NS + ")");
    }

    /** The temporary group whose mark a selector names. */
    public static Optional<GroupId> named(NodeSelector selector) {
        List<QName> names =
                selector.steps().stream().flatMap(step -> step.name().stream()).toList();
        boolean isMark = selector.attribute().isEmpty()
                && !selector.namespaces()
                && selector.steps().size() == names.size()
                && names.equals(
                        List.of(GroupNames.listService("group"), GroupNames.LIST_SERVICE, GroupNames.REGROUPED));
        return isMark
                ? selector.steps()
                        .get(2)
                        .test()
                        .filter(test -> test.name().equals(new QName(TEMPORARY_ID)))
                        .flatMap(test -> GroupId.tryParse(test.value()))
                : Optional.empty();
    }

    public String toXml() {
        return "<mcpttgi:on-network-regrouped" + XmlText.attribute("xmlns:mcpttgi", GroupNames.GROUP_INFO_NS)
                + XmlText.attribute(TEMPORARY_ID, temporary.uri()) + XmlText.attribute(REQUESTOR, requestor.uri()) + ">"
                + listing(constituents)
                + traits.entrySet().stream()
                        .map(trait -> element(trait.getKey(), trait.getValue()))
                        .collect(joining())
                + "</mcpttgi:on-network-regrouped>";
    }

    private static Map<String, String> traits(XmlElement parent, Optional<String> priority) {
        Map<String, String> traits = new LinkedHashMap<>();
        priority.ifPresent(number -> traits.put(PRIORITY, number));
        for (String name : FLAGS) {
            // Only a clear no turns protection off.
            parent.child(GroupNames.groupInfo(name))
                    .ifPresent(
                            flag -> traits.put(name, String.valueOf(!flag.text().matches("false|0"))));
        }
        if (parent.has(GroupNames.groupInfo(MULTICAST))) {
            traits.put(MULTICAST, "");
        }
        return traits;
    }

    static String listing(List<GroupId> constituents) {
        return element(
                "constituent-MCPTT-group-IDs",
                constituents.stream()
                        .map(id -> element("constituent-MCPTT-group-ID", XmlText.escape(id.uri())))
                        .collect(joining()));
    }

    static String element(String name, String content) {
        return "<mcpttgi:" + name + ">" + content + "</mcpttgi:" + name + ">";
    }
}
