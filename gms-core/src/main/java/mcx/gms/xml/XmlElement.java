package mcx.gms.xml;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import javax.xml.namespace.QName;
import org.jspecify.annotations.Nullable;

/** An element of an {@link XmlDocument}. It does not change once its document is parsed. */
public final class XmlElement {

    /** An attribute, with its value as a parser reports it. */
    public record Attribute(QName name, String value) {}

    /** An index of no more than this many would take more room than the children, and save no time. */
    private static final int FEW_CHILDREN = 8;

    private final @Nullable XmlElement parent;
    private final QName name;
    private final List<Attribute> attributes;
    private final Map<String, String> declarations;
    private final int start;
    private final int contentStart;
    private List<XmlElement> children = List.of();
    private String text = "";
    private int contentEnd;
    private int end;
    private volatile @Nullable Map<String, List<XmlElement>> childrenByUri;

    XmlElement(
            @Nullable XmlElement parent,
            QName name,
            List<Attribute> attributes,
            Map<String, String> declarations,
            Span startTag) {
        this.parent = parent;
        this.name = name;
        this.attributes = attributes;
        this.declarations = declarations;
        this.start = startTag.start();
        this.contentStart = startTag.end();
    }

    void close(List<XmlElement> children, String text, Span endTag) {
        this.children = List.copyOf(children);
        this.text = text;
        this.contentEnd = endTag.start();
        this.end = endTag.end();
    }

    public QName name() {
        return name;
    }

    /** The name with its prefix. */
    public String writtenName() {
        return name.getPrefix().isEmpty() ? name.getLocalPart() : name.getPrefix() + ":" + name.getLocalPart();
    }

    public boolean is(QName other) {
        return name.equals(other);
    }

    public Optional<XmlElement> parent() {
        return Optional.ofNullable(parent);
    }

    public List<Attribute> attributes() {
        return attributes;
    }

    public Optional<String> attribute(QName wanted) {
        for (Attribute attribute : attributes) {
            if (attribute.name().equals(wanted)) {
                return Optional.of(attribute.value());
            }
        }
        return Optional.empty();
    }

    /** The value of an attribute that is in no namespace. */
    public Optional<String> attribute(String localName) {
        return attribute(new QName(localName));
    }

    public List<XmlElement> children() {
        return children;
    }

    public List<XmlElement> children(QName wanted) {
        return children.stream().filter(child -> child.is(wanted)).toList();
    }

    public Optional<XmlElement> child(QName wanted) {
        for (XmlElement child : children) {
            if (child.is(wanted)) {
                return Optional.of(child);
            }
        }
        return Optional.empty();
    }

    /**
     * The children that have a {@code uri}, by its key. The index is made once, so every caller must give the same
     * function.
     */
    public Map<String, List<XmlElement>> childrenByUri(UnaryOperator<String> key) {
        Map<String, List<XmlElement>> index = childrenByUri;
        if (index == null) {
            index = children.stream()
                    .filter(child -> child.attribute("uri").isPresent())
                    .collect(Collectors.groupingBy(
                            child -> key.apply(child.attribute("uri").orElseThrow()), Collectors.toUnmodifiableList()));
            childrenByUri = children.size() > FEW_CHILDREN ? index : null;
        }
        return index;
    }

    public boolean has(QName wanted) {
        return child(wanted).isPresent();
    }

    /** Whether this element or one below it passes the test. */
    public boolean anywhere(Predicate<XmlElement> test) {
        if (test.test(this)) {
            return true;
        }
        for (XmlElement child : children) {
            if (child.anywhere(test)) {
                return true;
            }
        }
        return false;
    }

    /** The character data of an element without children, less surrounding white space. */
    public String text() {
        return text;
    }

    /** The content read as an {@code xs:boolean}. */
    public boolean isTrue() {
        return text.equals("true") || text.equals("1");
    }

    /** The namespaces that this element declares, by prefix. The default namespace has the empty prefix. */
    public Map<String, String> declarations() {
        return declarations;
    }

    /** The namespaces in scope here, by prefix. */
    public Map<String, String> namespaces() {
        Map<String, String> inScope = parent == null ? new LinkedHashMap<>() : parent.namespaces();
        inScope.putAll(declarations);
        return inScope;
    }

    /** Those of the namespaces in scope here that a piece of XML may be using. The default one is always among them. */
    public Map<String, String> namespacesFor(String xml) {
        Map<String, String> used = new LinkedHashMap<>();
        used.put("", namespace("").orElse(""));
        for (int colon = xml.indexOf(':'); colon >= 0; colon = xml.indexOf(':', colon + 1)) {
            int start = colon;
            while (start > 0 && mayBeInPrefix(xml.charAt(start - 1))) {
                start--;
            }
            String prefix = xml.substring(start, colon);
            namespace(prefix).ifPresent(namespace -> used.put(prefix, namespace));
        }
        return used;
    }

    private static boolean mayBeInPrefix(char c) {
        return c > 127 || Character.isLetterOrDigit(c) || c == '-' || c == '_' || c == '.';
    }

    private Optional<String> namespace(String prefix) {
        XmlElement scope = this;
        while (scope.parent != null && !scope.declarations.containsKey(prefix)) {
            scope = scope.parent;
        }
        return Optional.ofNullable(scope.declarations.get(prefix));
    }

    /** From the start of the start tag to the end of the end tag. */
    public Span span() {
        return new Span(start, end);
    }

    /** What stands between the two tags. */
    public Span content() {
        return new Span(contentStart, contentEnd);
    }

    /** Whether it is written as one tag, like {@code <a/>}. */
    public boolean isEmptyTag() {
        return contentStart == end;
    }
}
