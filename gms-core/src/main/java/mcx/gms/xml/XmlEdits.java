package mcx.gms.xml;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.namespace.QName;

/** Collects changes to the elements of a document, and makes them in one pass. All other text stays as it is. */
public final class XmlEdits {
    private record Splice(Span span, String text) {}

    /** What goes into an element that has no child to go beside. */
    private record Filling(List<String> first, List<String> last) {}

    private final XmlDocument xml;
    private final List<Splice> splices = new ArrayList<>();
    private final List<Splice> appended = new ArrayList<>();
    private final Map<XmlElement, Filling> fillings = new LinkedHashMap<>();

    public XmlEdits(XmlDocument xml) {
        this.xml = xml;
    }

    /**
     * Writes an element with a prefix that is in scope, or else with a declaration of its own.
     *
     * @param content XML; it may use the scope's prefixes only if the name's namespace is in scope
     */
    public static String element(XmlElement scope, QName name, String attributes, String content) {
        Optional<String> prefix = scope.namespaces().entrySet().stream()
                .filter(binding -> binding.getValue().equals(name.getNamespaceURI()))
                .map(Map.Entry::getKey)
                .findFirst();
        String tag = prefix.filter(found -> !found.isEmpty())
                        .map(found -> found + ":")
                        .orElse("")
                + name.getLocalPart();
        String start =
                "<" + tag + (prefix.isPresent() ? "" : XmlText.attribute("xmlns", name.getNamespaceURI())) + attributes;
        return content.isEmpty() ? start + "/>" : start + ">" + content + "</" + tag + ">";
    }

    public void remove(XmlElement element) {
        splices.add(new Splice(xml.indented(element), ""));
    }

    /** Replaces the content of an element, and keeps its attributes. */
    public void setText(XmlElement element, String text) {
        splices.add(fill(element, element.content(), XmlText.escape(text)));
    }

    /** Replaces the value of an attribute that the element has. */
    public void setAttribute(XmlElement element, QName name, String value) {
        splices.add(new Splice(xml.locate(element, name).orElseThrow().value(), '"' + XmlText.escape(value) + '"'));
    }

    public void insertAfter(XmlElement sibling, String element) {
        splices.add(after(sibling, element));
    }

    public void prepend(XmlElement parent, String element) {
        if (parent.children().isEmpty()) {
            filling(parent).first().add(element);
        } else {
            XmlElement first = parent.children().get(0);
            splices.add(new Splice(Span.at(xml.indented(first).start()), indent(first) + element));
        }
    }

    public void append(XmlElement parent, String element) {
        if (parent.children().isEmpty()) {
            filling(parent).last().add(element);
        } else {
            appended.add(after(parent.children().get(parent.children().size() - 1), element));
        }
    }

    /** The same document if nothing is to change. */
    public XmlDocument result() {
        List<Splice> all = new ArrayList<>(splices);
        all.addAll(appended);
        fillings.forEach((parent, filling) -> {
            String outer = indent(parent);
            String inner = outer.isEmpty() ? "" : outer + "  ";
            String added = Stream.concat(filling.first().stream(), filling.last().stream())
                    .collect(joining(inner, inner, xml.text(parent.content()).isEmpty() ? outer : ""));
            all.add(fill(parent, Span.at(parent.content().start()), added));
        });
        all.sort(Comparator.<Splice>comparingInt(splice -> splice.span().start())
                .thenComparingInt(splice -> splice.span().end()));
        StringBuilder text = new StringBuilder();
        int copied = 0;
        for (Splice splice : all) {
            text.append(xml.text(), copied, splice.span().start()).append(splice.text());
            copied = splice.span().end();
        }
        return all.isEmpty()
                ? xml
                : XmlDocument.parse(
                        text.append(xml.text(), copied, xml.text().length()).toString());
    }

    private Splice after(XmlElement sibling, String element) {
        return new Splice(Span.at(sibling.span().end()), indent(sibling) + element);
    }

    private Filling filling(XmlElement parent) {
        return fillings.computeIfAbsent(parent, key -> new Filling(new ArrayList<>(), new ArrayList<>()));
    }

    private String indent(XmlElement element) {
        return xml.text(xml.spaceBefore(element.span().start()));
    }

    /** An element that is written as one tag gets an end tag for its new content. */
    private static Splice fill(XmlElement element, Span inside, String content) {
        int end = element.span().end();
        return element.isEmptyTag()
                ? new Splice(new Span(end - 2, end), ">" + content + "</" + element.writtenName() + ">")
                : new Splice(inside, content);
    }
}
