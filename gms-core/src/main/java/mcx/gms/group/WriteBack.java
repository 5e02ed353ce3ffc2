package mcx.gms.group;

import static java.util.stream.Collectors.groupingBy;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.xml.namespace.QName;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlEdits;
import mcx.gms.xml.XmlElement;

/** Gives a document that was written from the {@link McopView} what that view had left out. */
final class WriteBack {

    /** What tells an element from its siblings, whatever their order and prefixes. */
    private record Key(QName name, String id) implements Comparable<Key> {
        private static final Comparator<Key> ORDER = Comparator.comparing(Key::id)
                .thenComparing(key -> key.name().getLocalPart())
                .thenComparing(key -> key.name().getNamespaceURI());

        /** A writer can choose IDs with equal hash codes, and only an order keeps a hash table of those fast. */
        @Override
        public int compareTo(Key other) {
            return ORDER.compare(this, other);
        }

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

    private final XmlDocument stored;
    private final Set<XmlElement> hidden;

    /** The stored elements that have a hidden one below them. */
    private final Set<XmlElement> ancestors = new HashSet<>();

    private final XmlEdits edits;
    private final int limit;
    private long room;

    private WriteBack(XmlDocument sent, XmlDocument stored, List<XmlElement> hidden, int limit) {
        this.stored = stored;
        this.hidden = new HashSet<>(hidden);
        this.edits = new XmlEdits(sent);
        this.limit = limit;
        this.room = Math.max(limit, stored.text().length());
        for (XmlElement element : hidden) {
            Optional<XmlElement> above = element.parent();
            while (above.isPresent() && ancestors.add(above.get())) {
                above = above.get().parent();
            }
        }
    }

    /**
     * A hidden element stays, unless the writer has removed its parent, or has added or removed one of its kind.
     *
     * @param limit the bytes that a document may have
     */
    static XmlDocument restore(XmlDocument sent, Group previous, int limit) {
        McopView view = new McopView(previous);
        if (sent.text().equals(view.xml().text())) {
            return previous.xml();
        }
        WriteBack writeBack = new WriteBack(sent, previous.xml(), view.hidden(), limit);
        writeBack.restoreBelow(previous.xml().root(), sent.root());
        return writeBack.edits.result();
    }

    /** @param place the element of the sent document that stands for the stored parent. Equal children pair off in their order */
    private void restoreBelow(XmlElement parent, XmlElement place) {
        Map<Key, List<XmlElement>> shown = parent.children().stream()
                .filter(child -> !hidden.contains(child))
                .collect(groupingBy(Key::of));
        Map<Key, List<XmlElement>> written = place.children().stream().collect(groupingBy(Key::of));
        shown.forEach((key, children) -> {
            List<XmlElement> places = written.getOrDefault(key, List.of());
            for (int i = 0; i < Math.min(children.size(), places.size()); i++) {
                if (ancestors.contains(children.get(i))) {
                    restoreBelow(children.get(i), places.get(i));
                }
            }
        });
        insert(
                place,
                parent.children().stream()
                        .filter(hidden::contains)
                        .filter(child -> count(written, child) == count(shown, child))
                        .toList());
    }

    private static int count(Map<Key, List<XmlElement>> siblings, XmlElement kind) {
        return siblings.getOrDefault(Key.of(kind), List.of()).size();
    }

    /** They go in as one piece, so that the writer's indentation is not copied for each. */
    private void insert(XmlElement place, List<XmlElement> elements) {
        StringBuilder last = new StringBuilder();
        for (XmlElement element : elements) {
            if (isLeadingName(element)) {
                edits.prepend(place, copy(element));
            } else {
                last.append(
                                last.isEmpty()
                                        ? ""
                                        : stored.text(stored.spaceBefore(
                                                element.span().start())))
                        .append(copy(element));
            }
        }
        if (!last.isEmpty()) {
            edits.append(place, last.toString());
        }
    }

    /** The published schema wants a member's name before the entry's other children. */
    private static boolean isLeadingName(XmlElement element) {
        return element.is(GroupNames.MEMBER_NAME)
                && element.parent()
                        .filter(parent -> parent.is(GroupNames.ENTRY)
                                && parent.children().get(0).equals(element))
                        .isPresent();
    }

    /** Each copy declares its namespaces, so together they can be far larger than the stored text. */
    private String copy(XmlElement element) {
        String text = stored.detached(element);
        room -= text.length();
        if (room < 0) {
            throw new Refusal(
                    Refusal.Kind.TOO_LARGE,
                    "With the elements that the writer is not shown, the document would be larger than " + limit
                            + " bytes (gms.limits.document-bytes)");
        }
        return text;
    }
}
