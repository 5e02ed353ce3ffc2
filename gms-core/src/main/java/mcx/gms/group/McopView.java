package mcx.gms.group;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.xml.namespace.QName;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlEdits;
import mcx.gms.xml.XmlElement;

/**
 * A group document as the MCOP SDK can read it. That client goes by local names, and drops a whole document for one
 * element that it cannot convert, or for two where it expects one.
 */
final class McopView {
    private static final QName RULE = GroupNames.policy("rule");
    private static final QName VALIDITY = GroupNames.policy("validity");
    private static final String DISPLAY_NAME = GroupNames.TITLE.getLocalPart();

    /** The elements of which the client maps each child to one field. */
    private static final Set<QName> RECORDS = Set.of(
            GroupNames.LIST_SERVICE,
            GroupNames.ENTRY,
            Group.OTHER_SERVICE_IDS.get(0),
            Group.OTHER_SERVICE_IDS.get(1),
            Essentials.ACTIONS,
            GroupNames.policy("transformations"));

    private static final Set<String> NUMBERS =
            Set.of("gi:Priority", "unsignedShort", "unsignedInt", "nonNegativeInteger", "positiveInteger");

    private final XmlDocument stored;
    private final XmlEdits edits;
    private final List<XmlElement> hidden = new ArrayList<>();

    McopView(Group group) {
        this.stored = group.xml();
        this.edits = new XmlEdits(stored);
        Essentials.addName(group, edits);
        adapt(group.service());
    }

    /** The stored document itself, if the client can read that. */
    XmlDocument xml() {
        return edits.result();
    }

    /** The elements of the stored document that the view leaves out. */
    List<XmlElement> hidden() {
        return hidden;
    }

    private void adapt(XmlElement parent) {
        Set<String> seen = new HashSet<>();
        boolean isRecord = RECORDS.contains(parent.name());
        boolean hasOwnName = isRecord && parent.has(GroupNames.MEMBER_NAME);
        for (XmlElement child : parent.children()) {
            if (isUnreadable(child) || (isRecord && isInTheWay(child, parent, hasOwnName, seen))) {
                hidden.add(child);
                edits.remove(child);
            } else if (child.children().isEmpty()) {
                respell(child);
            } else if (!child.is(GroupNames.REGROUPED) && !child.is(GroupNames.TEMPORARY)) {
                // A write must leave those two as they are, and the client takes no value from them.
                adapt(child);
            }
        }
        if (parent.is(Essentials.ACTIONS)) {
            Essentials.addRights(parent, edits);
        }
    }

    /** It converts neither durations nor dates. A rule goes with its dates, since it would otherwise hold at all times. */
    private static boolean isUnreadable(XmlElement element) {
        String type = type(element);
        return type.equals("duration")
                || (NUMBERS.contains(type) && !fitsAnInt(element.text()))
                || (element.is(RULE)
                        && element.child(GroupNames.CONDITIONS)
                                .filter(conditions -> conditions.has(VALIDITY))
                                .isPresent());
    }

    private static boolean fitsAnInt(String number) {
        try {
            Integer.parseInt(number);
            return true;
        } catch (NumberFormatException e) {
            return false;
        }
    }

    /** Whether it repeats an element, or has a standard name in another namespace. The first is the one that counts. */
    private static boolean isInTheWay(XmlElement element, XmlElement parent, boolean hasOwnName, Set<String> seen) {
        String name = element.name().getLocalPart();
        if (name.equals(DISPLAY_NAME) && !parent.is(GroupNames.LIST_SERVICE)) {
            // The client shows a member's name whatever its namespace, so that of a lone one does not matter.
            return element.text().isEmpty() || (!element.is(GroupNames.MEMBER_NAME) && hasOwnName) || !seen.add(name);
        }
        return SchemaNames.of(name)
                .filter(declared ->
                        !element.is(declared.name()) || (!element.is(GroupNames.SUPPORTED_SERVICES) && !seen.add(name)))
                .isPresent();
    }

    /** It reads {@code 1} as false, and takes the space around a value for a part of it. */
    private void respell(XmlElement element) {
        String type = type(element);
        if (type.equals("boolean") || NUMBERS.contains(type)) {
            String plain = type.equals("boolean") ? String.valueOf(element.isTrue()) : element.text();
            if (!stored.text(element.content()).equals(plain)) {
                edits.setText(element, plain);
            }
        }
    }

    /** The empty string for an element that the standard does not define. */
    private static String type(XmlElement element) {
        return SchemaNames.of(element.name().getLocalPart())
                .filter(declared -> element.is(declared.name()))
                .map(SchemaNames.Declaration::type)
                .orElse("");
    }
}
