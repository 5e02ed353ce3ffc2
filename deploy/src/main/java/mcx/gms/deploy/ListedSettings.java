package mcx.gms.deploy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import mcx.gms.config.InvalidSettings;
import mcx.gms.config.Settings;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;

/**
 * Lists the settings in WildFly's configuration file, where its console shows and changes them. A value that an operator
 * has changed there stays, until that setting is given anew.
 */
final class ListedSettings {
    /** WildFly reads these itself, and it does not look into a config source. */
    private static final Pattern FOR_WILDFLY =
            Pattern.compile("(gms\\.(db|tls)|mcx\\.gms)\\..*|gms\\.(http|sip)\\.(bind|management)-address");

    private final Map<String, String> wanted;
    private final Set<String> given;
    private final int ordinal;

    private ListedSettings(Map<String, String> values, int ordinal) {
        this.ordinal = ordinal;
        given = values.keySet();
        wanted = new TreeMap<>(Settings.defaults(name -> Optional.ofNullable(values.get(name))));
        wanted.putAll(values);
        wanted.entrySet()
                .removeIf(entry -> isSecret(entry.getKey())
                        || (isForWildFly(entry.getKey()) && entry.getValue().isEmpty()));
    }

    /** For a server that has all values in its environment too. The list outranks that. */
    static ListedSettings besideEnvironment(Map<String, String> values) {
        ListedSettings listed = new ListedSettings(values, 350);
        listed.wanted.keySet().removeIf(ListedSettings::isForWildFly);
        return listed;
    }

    /** For a server that others start. What they put into its environment outranks the list. */
    static ListedSettings alone(Map<String, String> values) {
        values.forEach((name, value) -> {
            if (isSecret(name) && !value.matches("[ -~]*")) {
                throw new InvalidSettings(List.of(
                        name + ": must be printable ASCII, since WildFly reads it in the encoding of its locale"));
            }
            if (isForWildFly(name) && !isSecret(name) && value.contains("${")) {
                throw new InvalidSettings(List.of(name + ": WildFly would read '${' as the start of an expression"));
            }
        });
        return new ListedSettings(values, 250);
    }

    static boolean isSecret(String name) {
        return name.endsWith("password");
    }

    private static boolean isForWildFly(String name) {
        return FOR_WILDFLY.matcher(name).matches();
    }

    /**
     * Brings the file up to date.
     *
     * @param earlier what {@link #values} was the last time
     */
    void writeInto(Path configuration, Map<String, String> earlier) throws IOException {
        Document xml = parse(configuration);
        Node before = xml.getDocumentElement().cloneNode(true);
        for (String name : earlier.keySet()) {
            if (!wanted.containsKey(name)) {
                child(list(xml, name), "property", name)
                        .ifPresent(gone -> gone.getParentNode().removeChild(gone));
            }
        }
        wanted.forEach((name, value) -> {
            Element list = list(xml, name);
            Element property = child(list, "property", name).orElseGet(() -> append(list, "property", name));
            boolean edited = property.hasAttribute("value")
                    && !List.of(value, earlier.getOrDefault(name, value)).contains(property.getAttribute("value"));
            if (edited && (!given.contains(name) || value.equals(earlier.get(name)))) {
                System.out.println(name + " keeps the value that it was given in the WildFly console");
            } else {
                property.setAttribute("value", value);
            }
        });
        if (!before.isEqualNode(xml.getDocumentElement())) {
            write(xml, configuration);
        }
    }

    Map<String, String> values() {
        return wanted;
    }

    /** The system properties, or the config source {@code gms}. */
    private Element list(Document xml, String setting) {
        Element server = xml.getDocumentElement();
        if (isForWildFly(setting)) {
            return children(server, "system-properties").findFirst().orElseGet(() -> {
                Element added = xml.createElementNS(server.getNamespaceURI(), "system-properties");
                server.insertBefore(
                        added,
                        children(server, "extensions").findFirst().orElseThrow().getNextSibling());
                return added;
            });
        }
        Element subsystem = children(server, "profile")
                .flatMap(profile -> children(profile, "subsystem"))
                .filter(found -> found.getNamespaceURI().contains(":microprofile-config-smallrye:"))
                .findFirst()
                .orElseThrow(
                        () -> new Failure(
                                "The configuration is not that of a standalone server with the subsystem microprofile-config-smallrye"));
        return child(subsystem, "config-source", "gms").orElseGet(() -> {
            Element added = append(subsystem, "config-source", "gms");
            added.setAttribute("ordinal", String.valueOf(ordinal));
            return added;
        });
    }

    private static Element append(Element parent, String tag, String name) {
        Element added = parent.getOwnerDocument().createElementNS(parent.getNamespaceURI(), tag);
        added.setAttribute("name", name);
        parent.appendChild(added);
        parent.appendChild(parent.getOwnerDocument().createTextNode("\n"));
        return added;
    }

    private static Optional<Element> child(Element parent, String tag, String name) {
        return children(parent, tag)
                .filter(child -> child.getAttribute("name").equals(name))
                .findFirst();
    }

    private static Stream<Element> children(Element parent, String tag) {
        return Stream.iterate(parent.getFirstChild(), Objects::nonNull, Node::getNextSibling)
                .filter(child -> tag.equals(child.getLocalName()))
                .map(Element.class::cast);
    }

    private static Document parse(Path file) throws IOException {
        try {
            DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
            factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
            return factory.newDocumentBuilder().parse(file.toFile());
        } catch (ParserConfigurationException | SAXException e) {
            throw new Failure("WildFly's configuration cannot be read: " + e.getMessage());
        }
    }

    private static void write(Document xml, Path file) throws IOException {
        try (OutputStream out = Files.newOutputStream(file)) {
            TransformerFactory.newDefaultInstance()
                    .newTransformer()
                    .transform(new DOMSource(xml), new StreamResult(out));
        } catch (TransformerException e) {
            throw new IOException(e);
        }
    }
}
