package mcx.gms.group;

import static java.util.stream.Collectors.toSet;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.xml.namespace.QName;
import mcx.gms.identity.GroupId;
import mcx.gms.server.Refusal;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlEdits;
import mcx.gms.xml.XmlElement;

/** The elements that only regrouping may write: {@code on-network-temporary} and the marks (TS 24.481 7.2.12.1). */
final class RegroupElements {
    private RegroupElements() {}

    /** Refuses a version in which they are not what they were, or that gives their group another ID. */
    static void checkUnchanged(XmlElement service, Optional<Group> previous) {
        for (QName name : List.of(GroupNames.TEMPORARY, GroupNames.REGROUPED)) {
            List<XmlElement> before =
                    previous.map(old -> old.service().children(name)).orElse(List.of());
            List<XmlElement> after = service.children(name);
            if (before.size() != after.size() || !meanings(before).equals(meanings(after))) {
                throw Refusal.forbidden(name.getLocalPart() + " is set by regrouping, not by a write");
            }
            if (!before.isEmpty() && !previous.map(Group::id).equals(GroupId.tryParse(Group.uri(service)))) {
                throw Refusal.forbidden("A group with " + name.getLocalPart() + " keeps its ID");
            }
        }
    }

    /** The sent document with those marks of the previous version that it has no mark in place of. */
    static XmlDocument keepingMarks(XmlDocument sent, Group previous) {
        return sent.root()
                .child(GroupNames.LIST_SERVICE)
                .map(service -> append(
                        sent,
                        service,
                        previous.marks().stream()
                                .filter(temporary -> mark(service, temporary).isEmpty())
                                .map(temporary -> previous.xml()
                                        .detached(mark(previous.service(), temporary)
                                                .orElseThrow()))
                                .toList()))
                .orElse(sent);
    }

    static Optional<XmlElement> mark(XmlElement service, GroupId temporary) {
        return service.children(GroupNames.REGROUPED).stream()
                .filter(mark -> temporaryOf(mark).equals(Optional.of(temporary)))
                .findFirst();
    }

    static Optional<GroupId> temporaryOf(XmlElement mark) {
        return mark.attribute(Mark.TEMPORARY_ID).map(String::trim).flatMap(GroupId::tryParse);
    }

    /** Adds last children, indented like the one before. Removing them gives the same text again. */
    static XmlDocument append(XmlDocument xml, XmlElement service, List<String> elements) {
        XmlEdits edits = new XmlEdits(xml);
        elements.forEach(element -> edits.append(service, element));
        return edits.result();
    }

    /** The document without a constituent in the lists of these elements. */
    static XmlDocument unlisting(XmlDocument xml, List<XmlElement> parents, GroupId constituent) {
        XmlEdits edits = new XmlEdits(xml);
        parents.stream()
                .flatMap(Mark::constituentElements)
                .filter(id -> new GroupId(id.text()).equals(constituent))
                .forEach(edits::remove);
        return edits.result();
    }

    private static Set<Object> meanings(List<XmlElement> elements) {
        return elements.stream().map(RegroupElements::meaning).collect(toSet());
    }

    /** Equal for elements that differ only in prefixes, white space and the order of attributes. */
    private static Object meaning(XmlElement element) {
        return List.of(
                element.name(),
                Set.copyOf(element.attributes()),
                element.text(),
                element.children().stream().map(RegroupElements::meaning).toList());
    }
}
