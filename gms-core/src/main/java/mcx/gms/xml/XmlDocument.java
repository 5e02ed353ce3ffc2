package mcx.gms.xml;

import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.namespace.QName;

/** Well-formed XML, as its exact text and as a tree. Immutable. */
public final class XmlDocument {
    private static final Pattern ATTRIBUTE = Pattern.compile("\\G\\s++([^\\s=]++)\\s*+=\\s*+(\"[^\"]*+\"|'[^']*+')");

    /**
     * Where an attribute is written.
     *
     * @param value with its quotes
     */
    public record AttributeText(Span whole, Span value) {}

    private final String text;
    private final XmlElement root;
    private final TreeSize size;

    private XmlDocument(String text, XmlElement root, TreeSize size) {
        this.text = text;
        this.root = root;
        this.size = size;
    }

    /** Parses what a client sent. */
    public static XmlDocument parse(byte[] bytes, int maxDepth) {
        return parse(Utf8.decode(bytes), maxDepth);
    }

    public static XmlDocument parse(String text, int maxDepth) {
        TreeSize size = new TreeSize(text);
        return new XmlDocument(text, new TreeBuilder(text, maxDepth, size).build(), size);
    }

    /** Parses text that was checked before, and must open whatever the limits are today. */
    public static XmlDocument parse(String text) {
        return parse(text, Integer.MAX_VALUE);
    }

    public XmlElement root() {
        return root;
    }

    public String text() {
        return text;
    }

    /** How many elements, attributes and namespace declarations it has. */
    public int nodes() {
        return size.nodes();
    }

    /** About what the text and the tree take of the heap. */
    public long heapBytes() {
        return size.bytes();
    }

    public String text(Span span) {
        return text.substring(span.start(), span.end());
    }

    /** The text with one stretch replaced. */
    public String replace(Span span, String replacement) {
        return text.substring(0, span.start()) + replacement + text.substring(span.end());
    }

    /** Where an attribute stands in its element's start tag, with the space before it. */
    public Optional<AttributeText> locate(XmlElement element, QName attribute) {
        Iterator<XmlElement.Attribute> parsed = element.attributes().iterator();
        Matcher written = ATTRIBUTE
                .matcher(text)
                .region(endOfName(element), element.content().start());
        while (written.find()) {
            boolean declaration =
                    written.group(1).equals("xmlns") || written.group(1).startsWith("xmlns:");
            if (!declaration && parsed.next().name().equals(attribute)) {
                return Optional.of(new AttributeText(
                        new Span(written.start(), written.end()), new Span(written.start(2), written.end(2))));
            }
        }
        return Optional.empty();
    }

    /** The position in an element's start tag that follows its name. */
    public int endOfName(XmlElement element) {
        return element.span().start() + 1 + element.writtenName().length();
    }

    /** An element's text with the namespaces that it inherits declared on it, so that it means the same anywhere. */
    public String detached(XmlElement element) {
        String whole = text(element.span());
        Map<String, String> inherited = element.namespacesFor(whole);
        inherited.keySet().removeAll(element.declarations().keySet());
        int name = 1 + element.writtenName().length();
        return whole.substring(0, name) + XmlText.declarations(inherited) + whole.substring(name);
    }

    /** The white space directly before a position. */
    public Span spaceBefore(int position) {
        int start = position;
        while (start > 0 && text.charAt(start - 1) <= ' ') {
            start--;
        }
        return new Span(start, position);
    }

    /** An element together with the white space that indents it. */
    public Span indented(XmlElement element) {
        return new Span(
                spaceBefore(element.span().start()).start(), element.span().end());
    }
}
