package mcx.gms.group;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import mcx.gms.identity.McpttId;
import mcx.gms.xml.XmlElement;

/** The places in a group's list where an identity can stand: an entry, and the IDs of other services in it. */
final class ListedIds {
    private ListedIds() {}

    static Stream<XmlElement> all(XmlElement service) {
        return Group.entries(service).stream()
                .flatMap(entry -> Stream.concat(
                        Stream.of(entry),
                        entry.children().stream().filter(child -> Group.OTHER_SERVICE_IDS.contains(child.name()))));
    }

    static boolean names(XmlElement element, Set<McpttId> users) {
        return McpttId.tryParse(Group.uri(element)).filter(users::contains).isPresent();
    }

    /** The elements that must go for these users to be out of the list. None of them lies in another. */
    static Set<XmlElement> toRemove(XmlElement service, Set<McpttId> users) {
        Set<XmlElement> gone = new HashSet<>();
        for (XmlElement entry : users.isEmpty() ? List.<XmlElement>of() : Group.entries(service)) {
            if (names(entry, users)) {
                gone.add(entry);
                continue;
            }
            for (QName name : Group.OTHER_SERVICE_IDS) {
                List<XmlElement> ids = entry.children(name);
                // An ID behind the first is no member, and must not become one by moving up.
                boolean first = !ids.isEmpty() && names(ids.get(0), users);
                ids.stream().filter(id -> first || names(id, users)).forEach(gone::add);
            }
        }
        return gone;
    }

    /** For each ID of another service, the first element that still makes it a member once those have gone. */
    static Map<McpttId, XmlElement> otherServiceIds(XmlElement service, Set<XmlElement> gone) {
        Map<McpttId, XmlElement> left = new HashMap<>();
        Group.entries(service).stream()
                .filter(entry -> !gone.contains(entry))
                .flatMap(entry -> Group.OTHER_SERVICE_IDS.stream().flatMap(name -> entry.child(name).stream()))
                .filter(element -> !gone.contains(element))
                .forEach(
                        element -> McpttId.tryParse(Group.uri(element)).ifPresent(id -> left.putIfAbsent(id, element)));
        return left;
    }
}
