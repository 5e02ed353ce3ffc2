package mcx.gms.group;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import mcx.gms.xml.XmlEdits;
import mcx.gms.xml.XmlElement;
import mcx.gms.xml.XmlText;

/** What the standard leaves optional and clients crash without: a group's name, and the three emergency rights together. */
final class Essentials {
    static final QName ACTIONS = GroupNames.policy("actions");

    private static final List<QName> EMERGENCY_RIGHTS = Stream.of(
                    "allow-MCPTT-emergency-call", "allow-imminent-peril-call", "allow-MCPTT-emergency-alert")
            .map(GroupNames::groupInfo)
            .toList();

    private Essentials() {}

    /** Adds what the group lacks. That changes nobody's rights. */
    static void add(Group group, XmlEdits edits) {
        addName(group, edits);
        group.service().children(GroupNames.RULESET).stream()
                .flatMap(ruleset -> ruleset.children().stream())
                .flatMap(rule -> rule.children(ACTIONS).stream())
                .forEach(actions -> addRights(actions, edits));
    }

    /** A name that was written in another namespace comes before the group's ID. */
    static void addName(Group group, XmlEdits edits) {
        if (!group.title().isEmpty()) {
            return;
        }
        XmlElement service = group.service();
        String name = service.children().stream()
                .filter(child -> child.name().getLocalPart().equals(GroupNames.TITLE.getLocalPart()))
                .map(XmlElement::text)
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse(group.id().uri());
        Optional<XmlElement> empty = service.child(GroupNames.TITLE);
        empty.ifPresentOrElse(
                title -> edits.setText(title, name),
                () -> edits.prepend(service, XmlEdits.element(service, GroupNames.TITLE, "", XmlText.escape(name))));
    }

    /** A right that is absent is not granted, so the missing ones are added as false. */
    static void addRights(XmlElement actions, XmlEdits edits) {
        EMERGENCY_RIGHTS.stream()
                .flatMap(right -> actions.child(right).stream())
                .findFirst()
                .ifPresent(present -> EMERGENCY_RIGHTS.stream()
                        .filter(right -> !actions.has(right))
                        .forEach(right -> edits.append(actions, withheld(right, present))));
    }

    /** It takes the prefix of a right that is there. Any other may be so long that a copy in each rule would fill the heap. */
    private static String withheld(QName right, XmlElement present) {
        String prefix = present.name().getPrefix();
        String tag = (prefix.isEmpty() ? "" : prefix + ":") + right.getLocalPart();
        String declaration = present.declarations().containsKey(prefix)
                ? XmlText.declarations(Map.of(prefix, right.getNamespaceURI()))
                : "";
        return "<" + tag + declaration + ">false</" + tag + ">";
    }
}
