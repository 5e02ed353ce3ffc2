package mcx.gms.affiliation;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlElement;
import mcx.gms.xml.XmlText;

/**
 * An affiliation body (TS 24.379 9.3.1). Per user, a tuple is a client and lists groups; per group, a tuple is a user
 * and lists clients. It is not validated against the PIDF schema, which refuses URIs as tuple IDs.
 *
 * @param publishId the {@code p-id}, or the empty string
 */
public record Pidf(String entity, List<Tuple> tuples, String publishId) {
    public static final String MEDIA_TYPE = "application/pidf+xml";

    static final String NAMESPACE = "urn:ietf:params:xml:ns:pidf";
    static final String MCPTT_NAMESPACE = "urn:3gpp:ns:mcpttPresInfo:1.0";

    private static final QName PRESENCE = new QName(NAMESPACE, "presence");
    private static final QName TUPLE = new QName(NAMESPACE, "tuple");
    private static final QName STATUS = new QName(NAMESPACE, "status");
    private static final QName AFFILIATION = new QName(MCPTT_NAMESPACE, "affiliation");
    private static final QName PUBLISH_ID = new QName(MCPTT_NAMESPACE, "p-id");
    private static final Map<QName, QName> CHILDREN = Map.of(PRESENCE, TUPLE, TUPLE, STATUS, STATUS, AFFILIATION);
    private static final int MAX_ITEMS = 1000;
    private static final int MAX_PUBLISH_ID_LENGTH = 512;

    /** A tuple, with the attributes of each of its {@code affiliation} elements. */
    public record Tuple(String id, List<Map<String, String>> items) {

        /** The attribute that each item must have. */
        public List<String> values(String attribute) {
            return items.stream()
                    .map(item -> Optional.ofNullable(item.get(attribute))
                            .orElseThrow(() -> Refusal.malformed("An affiliation in the PIDF has no " + attribute)))
                    .toList();
        }
    }

    public static Pidf parse(XmlDocument xml) {
        XmlElement root = xml.root();
        if (!root.is(PRESENCE)) {
            throw Refusal.malformed("The root of the PIDF must be presence in " + NAMESPACE);
        }
        String publishId = root.child(PUBLISH_ID).map(XmlElement::text).orElse("");
        if (publishId.length() > MAX_PUBLISH_ID_LENGTH || publishId.chars().anyMatch(Character::isISOControl)) {
            throw Refusal.malformed(
                    "The p-id of the PIDF must be one line of at most " + MAX_PUBLISH_ID_LENGTH + " characters");
        }
        return new Pidf(
                required(root, "entity"),
                root.children(TUPLE).stream().map(Pidf::tuple).toList(),
                publishId);
    }

    /**
     * Reads the body of a PUBLISH. That states all affiliations that are wanted, so a PIDF about anything else is refused: it
     * would read as a wish to leave every group. Beside an affiliation, what a vendor has added is passed over.
     */
    public static Pidf published(XmlDocument xml) {
        Pidf pidf = parse(xml);
        XmlElement root = xml.root();
        boolean listsAny =
                pidf.tuples().stream().anyMatch(tuple -> !tuple.items().isEmpty());
        boolean saysSo = root.anywhere(element -> element.declarations().containsValue(MCPTT_NAMESPACE));
        boolean usesIt = listsAny || below(root).anyMatch(element -> element.is(PUBLISH_ID));
        Optional<String> other = below(root)
                .filter(element -> !isOfAffiliation(element))
                .filter(element -> isOf3gpp(element.name().getNamespaceURI())
                        || element.name().getLocalPart().equals("affiliation")
                        || (!listsAny
                                && !(saysSo && element.name().getNamespaceURI().equals(NAMESPACE))))
                .findFirst()
                .map(element -> "the element " + Refusal.quote(element.name().toString()) + " in "
                        + Refusal.quote(element.parent().orElseThrow().writtenName()))
                .or(() -> Stream.concat(Stream.of(root), below(root))
                        .flatMap(element -> element.declarations().values().stream())
                        .filter(namespace -> !usesIt && isOf3gpp(namespace) && !namespace.equals(MCPTT_NAMESPACE))
                        .findFirst()
                        .map(namespace -> "the extension " + Refusal.quote(namespace)));
        if (other.isPresent()) {
            throw new Refusal(
                    Refusal.Kind.UNSUPPORTED_CONTENT,
                    "The PIDF has " + other.get() + ", which is not served here. Only MCPTT affiliation is");
        }
        return pidf;
    }

    private static Stream<XmlElement> below(XmlElement element) {
        return element.children().stream().flatMap(child -> Stream.concat(Stream.of(child), below(child)));
    }

    private static boolean isOf3gpp(String namespace) {
        return namespace.regionMatches(true, 0, "urn:3gpp:", 0, "urn:3gpp:".length());
    }

    /** Whether the element is one of those that are read, in its place. */
    private static boolean isOfAffiliation(XmlElement element) {
        return element.is(PUBLISH_ID)
                || element.name()
                        .equals(CHILDREN.get(element.parent().orElseThrow().name()));
    }

    /** A PUBLISH is about one client, or one user. */
    Tuple onlyTuple() {
        if (tuples.size() != 1) {
            throw Refusal.malformed("The PIDF must have one tuple, not " + tuples.size());
        }
        return tuples.get(0);
    }

    boolean isAbout(String canonicalUri) {
        return McpttId.tryParse(entity)
                .filter(id -> id.uri().equals(canonicalUri))
                .isPresent();
    }

    String toXml() {
        StringBuilder xml = new StringBuilder(XmlText.DECLARATION + "<presence xmlns=\"" + NAMESPACE
                + "\" xmlns:mcpttPI10=\"" + MCPTT_NAMESPACE + "\"");
        xml.append(XmlText.attribute("entity", entity)).append(">\n");
        for (Tuple tuple : tuples) {
            xml.append("<tuple").append(XmlText.attribute("id", tuple.id())).append("><status>\n");
            for (Map<String, String> item : tuple.items()) {
                xml.append("<mcpttPI10:affiliation");
                Stream.of("group", "client", "status", "expires")
                        .forEach(name -> Optional.ofNullable(item.get(name))
                                .ifPresent(value -> xml.append(XmlText.attribute(name, value))));
                xml.append("/>\n");
            }
            xml.append("</status></tuple>\n");
        }
        if (!publishId.isEmpty()) {
            xml.append("<mcpttPI10:p-id>").append(XmlText.escape(publishId)).append("</mcpttPI10:p-id>\n");
        }
        return xml.append("</presence>\n").toString();
    }

    /** The value of {@code expires} for an affiliation that was asked for at this time. */
    static String expiry(Instant since) {
        return since.plusSeconds(Affiliation.SECONDS)
                .truncatedTo(ChronoUnit.SECONDS)
                .toString();
    }

    private static Tuple tuple(XmlElement tuple) {
        List<XmlElement> items = tuple.children(STATUS).stream()
                .flatMap(status -> status.children(AFFILIATION).stream())
                .toList();
        if (items.size() > MAX_ITEMS) {
            throw new Refusal(Refusal.Kind.TOO_LARGE, "A tuple has at most " + MAX_ITEMS + " affiliations");
        }
        return new Tuple(
                required(tuple, "id"), items.stream().map(Pidf::attributes).toList());
    }

    private static Map<String, String> attributes(XmlElement item) {
        return item.attributes().stream()
                .filter(attribute -> attribute.name().getNamespaceURI().isEmpty())
                .collect(Collectors.toMap(
                        attribute -> attribute.name().getLocalPart(),
                        attribute -> attribute.value().trim()));
    }

    private static String required(XmlElement element, String attribute) {
        return element.attribute(attribute)
                .map(String::trim)
                .orElseThrow(() ->
                        Refusal.malformed("The " + element.name().getLocalPart() + " of the PIDF has no " + attribute));
    }
}
