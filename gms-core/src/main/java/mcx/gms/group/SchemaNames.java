package mcx.gms.group;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlElement;
import mcx.gms.xml.XmlSchema;

/** The elements that the schemas of group documents declare for a group, a member or a rule, by their local names. */
final class SchemaNames {

    /** @param type the name of its type in the schema, or the empty string */
    record Declaration(QName name, String type) {}

    private static final int SCHEMA_DEPTH = 20;
    private static final Map<String, Declaration> DECLARATIONS = read();

    private SchemaNames() {}

    static Optional<Declaration> of(String localName) {
        return Optional.ofNullable(DECLARATIONS.get(localName));
    }

    private static Map<String, Declaration> read() {
        Map<String, Declaration> all = new HashMap<>();
        for (String file : new String[] {"common-policy.xsd", "oma-extensions.xsd", "group-info.xsd", "group.xsd"}) {
            XmlElement schema = schema(file);
            String namespace = schema.attribute("targetNamespace").orElseThrow();
            for (XmlElement child : schema.children()) {
                boolean isGroup = child.attribute("name").equals(Optional.of("Group"));
                (isGroup ? child.children().get(0).children().stream() : Stream.of(child))
                        .filter(element -> element.name().getLocalPart().equals("element"))
                        .map(element -> new Declaration(
                                new QName(namespace, element.attribute("name").orElseThrow()),
                                element.attribute("type").orElse("")))
                        .forEach(declaration -> all.put(declaration.name().getLocalPart(), declaration));
            }
        }
        return Map.copyOf(all);
    }

    private static XmlElement schema(String file) {
        try (InputStream in = requireNonNull(XmlSchema.class.getResourceAsStream(file))) {
            return XmlDocument.parse(in.readAllBytes(), SCHEMA_DEPTH).root();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
