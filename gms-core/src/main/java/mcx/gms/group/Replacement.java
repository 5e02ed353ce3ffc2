package mcx.gms.group;

import java.util.Set;
import javax.xml.namespace.QName;
import mcx.gms.identity.McpttId;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlEdits;
import mcx.gms.xml.XmlElement;

/**
 * A spare radio takes the place of a user in a group document. The user's entry keeps its content. If the spare has an
 * entry too, that one goes, and its MCVideo and MCData IDs move into the user's.
 */
record Replacement(McpttId old, McpttId spare) {
    /** The same document if it does not name the user. */
    XmlDocument in(XmlDocument xml) {
        Group group = new Group(xml);
        XmlEdits edits = new XmlEdits(xml);
        if (group.member(old).isPresent() && group.member(spare).isPresent()) {
            merge(xml, edits, group.entry(spare).orElseThrow(), group.entry(old).orElseThrow());
        }
        new NamedInRules(group, edits).prepare(old, spare);
        return renamed(edits.result());
    }

    private static void merge(XmlDocument xml, XmlEdits edits, XmlElement from, XmlElement into) {
        edits.remove(from);
        for (QName name : Group.OTHER_SERVICE_IDS) {
            from.child(name).ifPresent(id -> {
                into.children(name).forEach(edits::remove);
                edits.append(into, xml.detached(id));
            });
        }
    }

    private XmlDocument renamed(XmlDocument xml) {
        XmlElement service = xml.root().children().get(0);
        XmlEdits edits = new XmlEdits(xml);
        ListedIds.all(service)
                .filter(element -> ListedIds.names(element, Set.of(old)))
                .forEach(element -> edits.setAttribute(element, new QName("uri"), spare.uri()));
        NamedInRules.granting(service, old).forEach(one -> edits.setAttribute(one, new QName("id"), spare.uri()));
        return edits.result();
    }
}
