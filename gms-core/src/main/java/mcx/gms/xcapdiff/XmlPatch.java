package mcx.gms.xcapdiff;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import mcx.gms.xml.Span;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlElement;
import mcx.gms.xml.XmlText;
import org.jspecify.annotations.Nullable;

/**
 * Computes the RFC 5261 operations that turn one document into another, white space and comments included.
 *
 * <p>Selectors go by position alone, so they need no prefixes and repeat nothing of the old document. Operations run
 * from the end of the document to its start, so none moves what a later one selects. Where the children of an element
 * cannot be patched one by one, that element is replaced. The work grows in step with the documents' size.
 */
public final class XmlPatch {
    static final String NAMESPACE = "urn:ietf:params:xml:ns:xcap-diff";

    /** What may stand between two elements for a patch to work around it. */
    private static final Pattern FILLER = Pattern.compile("(?:\\s++|<!--(?:[^-]++|-(?!-))*+-->)*+");

    private final XmlDocument from;
    private final XmlDocument to;

    private XmlPatch(XmlDocument from, XmlDocument to) {
        this.from = from;
        this.to = to;
    }

    /** The operations, which are none for equal documents. Empty if they differ outside their root element. */
    public static Optional<String> between(XmlDocument from, XmlDocument to) {
        return outsideRoot(from).equals(outsideRoot(to))
                ? Optional.of(new XmlPatch(from, to).element(from.root(), to.root(), "*"))
                : Optional.empty();
    }

    private static List<String> outsideRoot(XmlDocument xml) {
        Span root = xml.root().span();
        return Stream.of(
                        XmlText.withoutDeclaration(xml.text().substring(0, root.start())),
                        xml.text().substring(root.end()))
                .map(text -> lines(text).trim())
                .toList();
    }

    private boolean isSameText(Span old, Span now) {
        int length = old.end() - old.start();
        return length == now.end() - now.start()
                && from.text().regionMatches(old.start(), to.text(), now.start(), length);
    }

    private String element(XmlElement old, XmlElement now, String path) {
        if (isSameText(old.span(), now.span())) {
            return "";
        }
        Replacement whole = new Replacement(now, path);
        Optional<String> inPlace = old.writtenName().equals(now.writtenName())
                        && old.declarations().equals(now.declarations())
                ? attributes(old, now, path)
                        .flatMap(first ->
                                new Children(old, now, path).patch(whole).map(rest -> first + rest))
                : Optional.empty();
        return inPlace.filter(operations -> !whole.isShorterThan(operations)).orElseGet(whole::operation);
    }

    private static Optional<String> attributes(XmlElement old, XmlElement now, String path) {
        StringBuilder operations = new StringBuilder();
        for (QName name : Stream.concat(old.attributes().stream(), now.attributes().stream())
                .map(XmlElement.Attribute::name)
                .distinct()
                .toList()) {
            Optional<String> before = old.attribute(name);
            Optional<String> after = now.attribute(name);
            if (before.equals(after)) {
                continue;
            }
            if (!name.getNamespaceURI().isEmpty()) {
                return Optional.empty();
            }
            String step = "@" + name.getLocalPart();
            String value = after.map(XmlText::escape).orElse("");
            operations.append(
                    before.isEmpty()
                            ? operation("add", path, XmlText.attribute("type", step), value, Map.of())
                            : operation(
                                    after.isEmpty() ? "remove" : "replace", path + "/" + step, "", value, Map.of()));
        }
        return Optional.of(operations.toString());
    }

    /** The content keeps the document's default namespace, so the operation itself takes a prefix. */
    private static String operation(
            String name, String selector, String attributes, String content, Map<String, String> namespaces) {
        Map<String, String> declared = new LinkedHashMap<>(namespaces);
        String tag = name;
        if (!namespaces.isEmpty()) {
            String prefix = XmlText.freePrefix("d", namespaces.keySet());
            declared.put(prefix, NAMESPACE);
            tag = prefix + ":" + name;
        }
        return "<" + tag + XmlText.attribute("sel", selector) + attributes + XmlText.declarations(declared)
                + (content.isEmpty() ? "/>" : ">" + content + "</" + tag + ">");
    }

    /** A parser reads every line end as a line feed. */
    private static String lines(String text) {
        return text.indexOf('\r') < 0 ? text : text.replace("\r\n", "\n").replace('\r', '\n');
    }

    /** The operation that replaces a whole element. It is written only when it is needed. */
    private final class Replacement {
        private final XmlElement now;
        private final String path;
        private @Nullable String written;

        Replacement(XmlElement now, String path) {
            this.now = now;
            this.path = path;
        }

        boolean isShorterThan(CharSequence operations) {
            return operations.length() > now.span().end() - now.span().start()
                    && operations.length() > operation().length();
        }

        String operation() {
            if (written == null) {
                String text = to.text(now.span());
                written = XmlPatch.operation(
                        "replace",
                        path,
                        "",
                        text,
                        now.parent().map(parent -> parent.namespacesFor(text)).orElse(Map.of("", "")));
            }
            return written;
        }
    }

    /** A child that both versions have. */
    private record Pair(
            int oldIndex, int newIndex, @Nullable Pair previous) {}

    /** The children of one element in both versions. */
    private final class Children {
        private final XmlElement old;
        private final XmlElement now;
        private final String path;

        Children(XmlElement old, XmlElement now, String path) {
            this.old = old;
            this.now = now;
            this.path = path;
        }

        /** Gives up once the operations outgrow the replacement, since each of them may repeat a long namespace. */
        Optional<String> patch(Replacement whole) {
            StringBuilder operations = new StringBuilder();
            int shorter = Math.min(old.children().size(), now.children().size());
            int head = (int) IntStream.range(0, shorter)
                    .takeWhile(i -> isUnchanged(i, i, 0))
                    .count();
            int tail = (int) IntStream.rangeClosed(1, shorter - head)
                    .takeWhile(i -> isUnchanged(
                            old.children().size() - i, now.children().size() - i, 1))
                    .count();
            int oldEnd = old.children().size() - tail;
            int newEnd = now.children().size() - tail;
            for (Pair pair = lastPair(head, oldEnd, newEnd); pair != null; pair = pair.previous()) {
                Optional<String> stretch = stretch(pair.oldIndex() + 1, oldEnd, pair.newIndex() + 1, newEnd);
                if (stretch.isEmpty() || whole.isShorterThan(operations)) {
                    return Optional.empty();
                }
                operations.append(stretch.get());
                oldEnd = pair.oldIndex();
                newEnd = pair.newIndex();
                operations.append(
                        oldEnd < 0
                                ? ""
                                : element(
                                        old.children().get(oldEnd),
                                        now.children().get(newEnd),
                                        child(oldEnd)));
            }
            return Optional.of(operations.toString());
        }

        /** Whether a child and the gap before it (side 0) or after it (side 1) are the same text in both versions. */
        private boolean isUnchanged(int oldIndex, int newIndex, int side) {
            return isSameText(
                            old.children().get(oldIndex).span(),
                            now.children().get(newIndex).span())
                    && isSameText(gap(old, oldIndex + side), gap(now, newIndex + side));
        }

        /** The end of the chain of children that both versions have in the same order. It starts just before {@code start}. */
        private Pair lastPair(int start, int oldEnd, int newEnd) {
            Map<String, Queue<Integer>> places = new HashMap<>();
            for (int i = start; i < newEnd; i++) {
                places.computeIfAbsent(key(now.children().get(i)), key -> new ArrayDeque<>(1))
                        .add(i);
            }
            // The longest rising run of new places, by patience sorting: moving one child then moves no other.
            TreeMap<Integer, Pair> tails = new TreeMap<>(Map.of(-1, new Pair(start - 1, start - 1, null)));
            for (int i = start; i < oldEnd; i++) {
                Queue<Integer> candidates = places.get(key(old.children().get(i)));
                Integer place = candidates == null ? null : candidates.poll();
                if (place != null) {
                    Optional.ofNullable(tails.higherKey(place)).ifPresent(tails::remove);
                    tails.put(
                            place,
                            new Pair(
                                    i,
                                    place,
                                    requireNonNull(tails.lowerEntry(place)).getValue()));
                }
            }
            return tails.lastEntry().getValue();
        }

        /** A string, since a hash table stays fast with those even if their hash codes are equal. */
        private static String key(XmlElement element) {
            return element.writtenName() + " "
                    + element.attribute("uri")
                            .or(() -> element.attribute("id"))
                            .or(() -> element.attribute("name"))
                            .orElse("");
        }

        /**
         * Patches what lies between two paired children: removes the old elements there, and adds the new text beside
         * what is left of the old.
         */
        private Optional<String> stretch(int oldStart, int oldEnd, int newStart, int newEnd) {
            List<String> oldGaps = gaps(from, old, oldStart, oldEnd);
            List<String> newGaps = gaps(to, now, newStart, newEnd);
            if (oldGaps.size() == 1 && oldGaps.equals(newGaps)) {
                return Optional.of("");
            }
            if (!Stream.concat(oldGaps.stream(), newGaps.stream()).allMatch(FILLER.asMatchPredicate())) {
                return Optional.empty();
            }
            String wanted = lines(to.text(
                    new Span(gap(now, newStart).start(), gap(now, newEnd).end())));
            // Keep all old white space; or drop what indents the removed elements; or drop it all.
            for (int dropped : new int[] {0, oldGaps.size() - 1, oldGaps.size() > 1 ? oldGaps.size() : 0}) {
                IntPredicate goes = i -> i < dropped
                        && !oldGaps.get(i).isEmpty()
                        && oldGaps.get(i).isBlank();
                String left = IntStream.range(0, oldGaps.size())
                        .filter(goes.negate())
                        .mapToObj(oldGaps::get)
                        .collect(joining());
                if (newGaps.get(newGaps.size() - 1).endsWith(left)) {
                    String added = wanted.substring(0, wanted.length() - left.length());
                    return Optional.of(removals(oldStart, oldEnd, goes)
                            + (oldStart == 0 ? add(path, "prepend", added) : add(child(oldStart - 1), "after", added)));
                }
                if (newGaps.get(0).startsWith(left)) {
                    String added = wanted.substring(left.length());
                    return Optional.of(removals(oldStart, oldEnd, goes)
                            + (oldEnd == old.children().size()
                                    ? add(path, "", added)
                                    : add(child(oldStart), "before", added)));
                }
            }
            return Optional.empty();
        }

        private String removals(int start, int end, IntPredicate gapGoes) {
            StringBuilder operations = new StringBuilder();
            for (int i = end - 1; i >= start; i--) {
                boolean before = gapGoes.test(i - start);
                boolean after = i == end - 1 && gapGoes.test(end - start);
                String space = before && after ? "both" : before ? "before" : "after";
                operations.append(operation(
                        "remove", child(i), before || after ? XmlText.attribute("ws", space) : "", "", Map.of()));
            }
            return operations.toString();
        }

        private String add(String selector, String position, String content) {
            return content.isEmpty()
                    ? ""
                    : operation(
                            "add",
                            selector,
                            position.isEmpty() ? "" : XmlText.attribute("pos", position),
                            content,
                            now.namespacesFor(content));
        }

        private String child(int index) {
            return path + "/*[" + (index + 1) + "]";
        }

        private static List<String> gaps(XmlDocument xml, XmlElement parent, int first, int last) {
            return IntStream.rangeClosed(first, last)
                    .mapToObj(i -> lines(xml.text(gap(parent, i))))
                    .toList();
        }

        /** What stands before the child with this index, or after the last one. */
        private static Span gap(XmlElement parent, int index) {
            List<XmlElement> children = parent.children();
            return new Span(
                    index == 0
                            ? parent.content().start()
                            : children.get(index - 1).span().end(),
                    index == children.size()
                            ? parent.content().end()
                            : children.get(index).span().start());
        }
    }
}
