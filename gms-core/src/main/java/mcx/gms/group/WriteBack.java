package mcx.gms.group;

import static java.util.stream.Collectors.groupingBy;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.xml.namespace.QName;
import mcx.gms.identity.McpttId;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlEdits;
import mcx.gms.xml.XmlElement;

/** Gives a document that was written from the {@link McopView} what that view had left out. */
final class WriteBack {

    /** What tells an element from its siblings, whatever their order and prefixes. */
    private record Key(QName name, String id) {
        static Key of(XmlElement element) {
            String id = element.attribute("id")
                    .or(() -> element.attribute(Mark.TEMPORARY_ID))
                    .or(() -> element.attribute("uri").filter(uri -> !element.is(GroupNames.LIST_SERVICE)))
                    .orElse("")
                    .trim();
            return new Key(
                    element.name(),
                    element.is(GroupNames.ENTRY)
                            ? McpttId.tryParse(id).map(McpttId::uri).orElse(id)
                            : id);
        }
    }

    private final XmlDocument sent;
    private final Set<XmlElement> hidden;
    private final Map<XmlElement, Map<Key, List<XmlElement>>> shownChildren = new HashMap<>();

    private WriteBack(XmlDocument sent, List<XmlElement> hidden) {
        this.sent = sent;
        this.hidden = new HashSet<>(hidden);
    }

    /** A hidden element stays, unless the writer has removed its parent, or has added or removed one of its kind. */
    static XmlDocument restore(XmlDocument sent, Group previous) {
        McopView view = new McopView(previous);
        if (sent.text().equals(view.xml().text())) {
            return previous.xml();
        }
        WriteBack writeBack = new WriteBack(sent, view.hidden());
        XmlEdits edits = new XmlEdits(sent);
        for (XmlElement element : view.hidden()) {
            XmlElement parent = element.parent().orElseThrow();
            Key key = Key.of(element);
            writeBack
                    .counterpart(parent)
                    .filter(place -> writeBack.shown(place, key).size()
                            == writeBack.shown(parent, key).size())
                    .ifPresent(place -> edits.append(place, previous.xml().detached(element)));
        }
        return edits.result();
    }

    /** The element of the sent document that stands for one of the stored. */
    private Optional<XmlElement> counterpart(XmlElement stored) {
        return stored.parent()
                .map(parent -> counterpart(parent)
                        .flatMap(place -> shown(place, Key.of(stored)).stream().findFirst()))
                .orElse(Optional.of(sent.root()));
    }

    private List<XmlElement> shown(XmlElement parent, Key key) {
        return shownChildren
                .computeIfAbsent(
                        parent,
                        any -> parent.children().stream()
                                .filter(child -> !hidden.contains(child))
                                .collect(groupingBy(Key::of)))
                .getOrDefault(key, List.of());
    }
}
