package mcx.gms.xml;

import com.ctc.wstx.api.WstxInputProperties;
import com.ctc.wstx.stax.WstxInputFactory;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import javax.xml.namespace.QName;
import javax.xml.stream.Location;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.codehaus.stax2.XMLInputFactory2;
import org.jspecify.annotations.Nullable;

/**
 * Builds the tree of one document. Woodstox judges the XML; for each tag that it reports, a cursor moves to that tag
 * in the text. The cursor only ever crosses text that Woodstox has accepted, so it needs no error handling.
 */
final class TreeBuilder {
    private static final int MAX_ATTRIBUTES = 256;
    static final WstxInputFactory PARSERS = parsers();

    private record Open(XmlElement element, List<XmlElement> children) {}

    private final String text;
    private final int maxDepth;
    private final TreeSize size;
    private final Deque<Open> open = new ArrayDeque<>();
    private final Map<String, QName> names = new HashMap<>();
    private final StringBuilder characters = new StringBuilder();
    private final List<XmlElement> top = new ArrayList<>();
    private int cursor;

    TreeBuilder(String text, int maxDepth, TreeSize size) {
        this.size = size;
        this.text = text;
        this.maxDepth = maxDepth;
    }

    private static WstxInputFactory parsers() {
        WstxInputFactory factory = new WstxInputFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLInputFactory2.P_LAZY_PARSING, false);
        factory.setProperty(WstxInputProperties.P_MAX_ATTRIBUTES_PER_ELEMENT, MAX_ATTRIBUTES);
        return factory;
    }

    XmlElement build() {
        try {
            XMLStreamReader reader = PARSERS.createXMLStreamReader(
                    new StringReader(text.startsWith("\uFEFF") ? text.substring(1) : text));
            if ("1.1".equals(reader.getVersion())) {
                throw new BadXml(BadXml.Fault.SYNTAX, "XML 1.1 is not supported; use XML 1.0");
            }
            while (reader.hasNext()) {
                accept(reader.next(), reader);
            }
            reader.close();
            return top.get(0);
        } catch (XMLStreamException e) {
            String problem = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
            throw new BadXml(
                    BadXml.Fault.SYNTAX, at(e.getLocation()) + problem.substring(0, Math.min(problem.length(), 300)));
        }
    }

    private void accept(int event, XMLStreamReader reader) {
        switch (event) {
            case XMLStreamConstants.DTD -> throw new BadXml(BadXml.Fault.SYNTAX, "A DOCTYPE is not allowed");
            case XMLStreamConstants.START_ELEMENT -> start(reader);
            case XMLStreamConstants.END_ELEMENT -> end();
            case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA ->
                characters.append(reader.getTextCharacters(), reader.getTextStart(), reader.getTextLength());
            default -> {
                // Comments and processing instructions stay in the text, and mean nothing in the tree.
            }
        }
    }

    private void start(XMLStreamReader reader) {
        if (open.size() == maxDepth) {
            throw new BadXml(
                    BadXml.Fault.DEPTH,
                    at(reader.getLocation()) + "Elements are nested more than " + maxDepth
                            + " deep (gms.limits.xml-depth)");
        }
        Open parent = open.peek();
        XmlElement element = new XmlElement(
                parent == null ? null : parent.element(),
                shared(reader.getName()),
                attributes(reader),
                declarations(reader),
                nextTag());
        (parent == null ? top : parent.children()).add(element);
        open.push(new Open(element, new ArrayList<>()));
        characters.setLength(0);
    }

    private void end() {
        Open closing = open.pop();
        boolean leaf = closing.children().isEmpty();
        boolean emptyTag = leaf && text.charAt(cursor - 2) == '/';
        closing.element()
                .close(
                        closing.children(),
                        leaf ? characters.toString().trim() : "",
                        emptyTag ? Span.at(cursor) : nextTag());
        size.addElement(closing.element());
    }

    private List<XmlElement.Attribute> attributes(XMLStreamReader reader) {
        XmlElement.Attribute[] attributes = new XmlElement.Attribute[reader.getAttributeCount()];
        Arrays.setAll(
                attributes,
                i -> new XmlElement.Attribute(shared(reader.getAttributeName(i)), reader.getAttributeValue(i)));
        return List.of(attributes);
    }

    private static Map<String, String> declarations(XMLStreamReader reader) {
        if (reader.getNamespaceCount() == 0) {
            return Map.of();
        }
        Map<String, String> declarations = new LinkedHashMap<>();
        for (int i = 0; i < reader.getNamespaceCount(); i++) {
            declarations.put(
                    Objects.requireNonNullElse(reader.getNamespacePrefix(i), ""),
                    Objects.requireNonNullElse(reader.getNamespaceURI(i), ""));
        }
        return Collections.unmodifiableMap(declarations);
    }

    /** A large document repeats a few names many times. */
    private QName shared(QName name) {
        QName seen = names.get(name.getLocalPart());
        if (seen != null && name.equals(seen) && name.getPrefix().equals(seen.getPrefix())) {
            return seen;
        }
        names.put(name.getLocalPart(), name);
        size.addName(seen == null ? name.getLocalPart() : "");
        return name;
    }

    private Span nextTag() {
        int start = text.indexOf('<', cursor);
        while (text.charAt(start + 1) == '!' || text.charAt(start + 1) == '?') {
            int closer = text.startsWith("<!--", start)
                    ? text.indexOf("-->", start + 4)
                    : text.indexOf(text.charAt(start + 1) == '?' ? "?>" : "]]>", start + 2);
            start = text.indexOf('<', closer);
        }
        cursor = start;
        for (char c = text.charAt(cursor++); c != '>'; c = text.charAt(cursor++)) {
            if (c == '"' || c == '\'') {
                cursor = text.indexOf(c, cursor) + 1;
            }
        }
        return new Span(start, cursor);
    }

    private static String at(@Nullable Location location) {
        return location == null
                ? ""
                : "Line %d, column %d: ".formatted(location.getLineNumber(), location.getColumnNumber());
    }
}
