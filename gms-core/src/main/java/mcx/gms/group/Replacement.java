package mcx.gms.group;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import mcx.gms.identity.McpttId;
import mcx.gms.xml.Span;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlEdits;
import mcx.gms.xml.XmlElement;
import mcx.gms.xml.XmlText;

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
        List<Span> values = Stream.concat(
                        ListedIds.all(service)
                                .filter(element -> ListedIds.names(element, Set.of(old)))
                                .map(element -> xml.locate(element, new QName("uri"))),
                        NamedInRules.granting(service, old).map(one -> xml.locate(one, new QName("id"))))
                .map(attribute -> attribute.orElseThrow().value())
                .sorted(Comparator.comparingInt(Span::start))
                .toList();
        if (values.isEmpty()) {
            return xml;
        }
        String quoted = XmlText.attribute("uri", spare.uri()).substring(" uri=".length());
        StringBuilder text = new StringBuilder();
        int copied = 0;
        for (Span value : values) {
            text.append(xml.text(), copied, value.start()).append(quoted);
            copied = value.end();
        }
        return XmlDocument.parse(
                text.append(xml.text(), copied, xml.text().length()).toString());
    }
}
