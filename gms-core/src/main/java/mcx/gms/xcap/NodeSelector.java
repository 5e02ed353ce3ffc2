package mcx.gms.xcap;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.XMLConstants;
import javax.xml.namespace.QName;
import mcx.gms.server.Refusal;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlElement;
import mcx.gms.xml.XmlText;

/**
 * The part of an XCAP URI that names an element, an attribute or namespace bindings (RFC 4825 6.3, 6.4).
 *
 * @param attribute present if it ends in {@code /@name}
 * @param namespaces whether it ends in {@code /namespace::*}
 */
public record NodeSelector(List<Step> steps, Optional<QName> attribute, boolean namespaces) {
    private static final String NAME = "[\\p{L}_][\\p{L}\\p{N}\\p{M}._\\u00B7-]*+";
    private static final String QNAME = "(?:" + NAME + ":)?+" + NAME;
    private static final Pattern STEP = Pattern.compile(
            "(\\*|" + QNAME + ")(?:\\[(\\d++)])?+(?:\\[@(" + QNAME + ")=(\"[^\"]*+\"|'[^']*+')])?+(?:/(?!$)|$)");
    private static final Pattern ATTRIBUTE = Pattern.compile("@(" + QNAME + ")");
    private static final Pattern POINTER_PART =
            Pattern.compile("\\s*+(" + QNAME + ")\\(((?:[^()^]++|\\^[()^])*+)\\)\\s*+");
    private static final Pattern BINDING = Pattern.compile("(" + NAME + ")\\s*+=\\s*+(.+)");

    /**
     * One step down.
     *
     * @param name empty for {@code *}
     * @param position counted from 1 among the siblings that have the name
     * @param text as it was written
     */
    public record Step(Optional<QName> name, OptionalInt position, Optional<XmlElement.Attribute> test, String text) {

        List<XmlElement> named(List<XmlElement> siblings) {
            return name.map(wanted -> siblings.stream()
                            .filter(sibling -> sibling.is(wanted))
                            .toList())
                    .orElse(siblings);
        }

        List<XmlElement> matches(XmlElement parent, ApplicationUsage usage) {
            // One subscription may name a thousand members of a large group, so they are not searched for one by one.
            return isIndexed()
                    ? named(parent.childrenByUri(usage::uriKey)
                            .getOrDefault(usage.uriKey(test.orElseThrow().value()), List.of()))
                    : matches(parent.children(), usage);
        }

        List<XmlElement> matches(List<XmlElement> siblings, ApplicationUsage usage) {
            List<XmlElement> found = named(siblings);
            if (position.isPresent()) {
                int index = position.getAsInt() - 1;
                found = index >= 0 && index < found.size() ? List.of(found.get(index)) : List.of();
            }
            if (test.isEmpty()) {
                return found;
            }
            UnaryOperator<String> key = testsUri() ? usage::uriKey : value -> value;
            Optional<String> wanted = Optional.of(key.apply(test.get().value()));
            return found.stream()
                    .filter(element ->
                            element.attribute(test.get().name()).map(key).equals(wanted))
                    .toList();
        }

        private boolean isIndexed() {
            return position.isEmpty() && testsUri();
        }

        private boolean testsUri() {
            return test.filter(attribute -> attribute.name().equals(new QName("uri")))
                    .isPresent();
        }
    }

    /**
     * The element that a selector leads to.
     *
     * @param siblings how many elements were looked at on the way
     */
    public record Search(Optional<XmlElement> element, long siblings) {}

    /**
     * Parses a selector that is already percent-decoded.
     *
     * @param query the {@code xmlns()} expressions that bind its prefixes
     */
    static NodeSelector parse(String text, String query, String defaultNamespace) {
        Map<String, String> bindings = bindings(query);
        List<Step> steps = new ArrayList<>();
        Matcher step = STEP.matcher(text);
        int at = 0;
        while (at < text.length() && step.region(at, text.length()).lookingAt()) {
            steps.add(step(step, bindings, defaultNamespace));
            at = step.end();
        }
        String rest = text.substring(at);
        Matcher attribute = ATTRIBUTE.matcher(rest);
        boolean namespaces = rest.equals("namespace::*");
        if (steps.isEmpty() || !(rest.isEmpty() || namespaces || attribute.matches())) {
            // RFC 4825 reads anything else as an extension, and answers an unknown extension with 404.
            throw Refusal.notFound("The node selector is not understood from " + Refusal.quote(rest) + " on");
        }
        return new NodeSelector(
                List.copyOf(steps),
                attribute.matches() ? Optional.of(name(attribute.group(1), bindings, "")) : Optional.empty(),
                namespaces);
    }

    /** The element that the steps lead to. Each step must match exactly one. */
    public Optional<XmlElement> element(XmlDocument xml, ApplicationUsage usage) {
        return search(xml, usage).element();
    }

    /** Like {@link #element}, and tells what that has cost. */
    public Search search(XmlDocument xml, ApplicationUsage usage) {
        List<XmlElement> path = path(xml, usage);
        return new Search(
                path.size() == steps.size() ? Optional.of(path.get(path.size() - 1)) : Optional.empty(),
                IntStream.range(1, Math.min(steps.size(), path.size() + 1))
                        .mapToLong(i -> steps.get(i).isIndexed()
                                ? 1
                                : path.get(i - 1).children().size())
                        .sum());
    }

    /** The elements that the steps lead through, as far as they get. */
    List<XmlElement> path(XmlDocument xml, ApplicationUsage usage) {
        List<XmlElement> path = new ArrayList<>();
        for (Step step : steps) {
            List<XmlElement> found = path.isEmpty()
                    ? step.matches(List.of(xml.root()), usage)
                    : step.matches(path.get(path.size() - 1), usage);
            if (found.size() != 1) {
                break;
            }
            path.add(found.get(0));
        }
        return path;
    }

    private static Step step(Matcher step, Map<String, String> bindings, String defaultNamespace) {
        String digits = step.group(2);
        return new Step(
                Optional.of(step.group(1))
                        .filter(name -> !name.equals("*"))
                        .map(name -> name(name, bindings, defaultNamespace)),
                digits == null
                        ? OptionalInt.empty()
                        : OptionalInt.of(new BigInteger(digits)
                                .min(BigInteger.valueOf(Integer.MAX_VALUE))
                                .intValue()),
                Optional.ofNullable(step.group(3))
                        .map(name -> new XmlElement.Attribute(
                                name(name, bindings, ""),
                                XmlText.unquote(step.group(4))
                                        .orElseThrow(() -> Refusal.malformed(
                                                Refusal.quote(step.group(4)) + " is not an XML attribute value")))),
                step.group().endsWith("/")
                        ? step.group().substring(0, step.group().length() - 1)
                        : step.group());
    }

    private static QName name(String written, Map<String, String> bindings, String defaultNamespace) {
        int colon = written.indexOf(':');
        if (colon < 0) {
            return new QName(defaultNamespace, written);
        }
        String prefix = written.substring(0, colon);
        String namespace = bindings.get(prefix);
        if (namespace == null) {
            throw Refusal.malformed("The prefix " + Refusal.quote(prefix) + " is not bound by an xmlns() in the query");
        }
        return new QName(namespace, written.substring(colon + 1), prefix);
    }

    /** XPointer parts of other schemes are passed over. */
    private static Map<String, String> bindings(String query) {
        Map<String, String> bindings = new HashMap<>();
        Matcher part = POINTER_PART.matcher(query);
        for (int at = 0; at < query.length(); at = part.end()) {
            if (!part.region(at, query.length()).lookingAt()) {
                throw Refusal.malformed("The query must be like xmlns(prefix=namespace), not " + Refusal.quote(query));
            }
            Matcher binding = BINDING.matcher(part.group(2));
            if (part.group(1).equals("xmlns") && binding.matches()) {
                bindings.put(binding.group(1), binding.group(2).replaceAll("\\^(.)", "$1"));
            }
        }
        bindings.put(XMLConstants.XML_NS_PREFIX, XMLConstants.XML_NS_URI);
        return bindings;
    }
}
