package mcx.gms.resourcelists;

import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.xml.namespace.QName;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.xcap.ApplicationUsage;
import mcx.gms.xcap.Content;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.XcapConflict;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlElement;
import mcx.gms.xml.XmlSchema;

/** Resource list documents, which only their owner reads and writes (RFC 4826 3.4). */
@Singleton
public final class ResourceListsUsage implements ApplicationUsage {
    public static final String MEDIA_TYPE = "application/resource-lists+xml";
    public static final String NAMESPACE = "urn:ietf:params:xml:ns:resource-lists";

    private static final XmlSchema SCHEMA =
            new XmlSchema(new QName(NAMESPACE, "resource-lists"), "xml-attributes.xsd", "resource-lists.xsd");

    /** For each kind of item, the attribute that must be unique among its siblings (RFC 4826 3.4.5). */
    private static final Map<String, String> KEYS =
            Map.of("list", "name", "entry", "uri", "entry-ref", "ref", "external", "anchor");

    @Override
    public String auid() {
        return "resource-lists";
    }

    @Override
    public String mediaType() {
        return MEDIA_TYPE;
    }

    @Override
    public List<String> namespaces() {
        return List.of(NAMESPACE);
    }

    @Override
    public boolean mayManage(McpttId identity, McpttId owner) {
        return identity.equals(owner);
    }

    @Override
    public boolean mayReadAll(McpttId identity) {
        return false;
    }

    @Override
    public boolean mayRead(McpttId reader, Document document) {
        return reader.equals(document.owner());
    }

    @Override
    public boolean isShared() {
        return false;
    }

    @Override
    public Optional<XmlDocument> view(McpttId reader, Document document) {
        return mayRead(reader, document) ? Optional.of(document.content().xml()) : Optional.empty();
    }

    @Override
    public Content open(XmlDocument xml) {
        return () -> xml;
    }

    @Override
    public Content accept(XmlDocument xml, DocumentSelector.InUserTree home, Optional<Document> previous) {
        SCHEMA.validate(xml);
        checkItems(xml.root(), "resource-lists");
        return open(xml);
    }

    private static void checkItems(XmlElement list, String path) {
        Set<String> seen = new HashSet<>();
        Map<String, Integer> positions = new HashMap<>();
        for (XmlElement item : list.children()) {
            String kind = item.name().getLocalPart();
            String key = KEYS.get(kind);
            if (key == null || !item.name().getNamespaceURI().equals(NAMESPACE)) {
                continue;
            }
            String itemPath = path + "/" + kind + "[" + positions.merge(kind, 1, Integer::sum) + "]";
            item.attribute(key).ifPresent(value -> {
                checkReference(kind, value.trim());
                if (!seen.add(kind + " " + value)) {
                    throw XcapConflict.uniquenessFailure(
                            "Two " + kind + " elements have the " + key + " " + Refusal.quote(value),
                            itemPath + "/@" + key,
                            List.of());
                }
            });
            checkItems(item, itemPath);
        }
    }

    private static void checkReference(String kind, String uri) {
        if (kind.equals("external") && !uri.matches("(?i)https?://.+")) {
            throw XcapConflict.constraintFailure("The anchor " + Refusal.quote(uri) + " is not an absolute HTTP URI");
        }
        if (kind.equals("entry-ref") && uri.matches("([^/]*:|/).*")) {
            throw XcapConflict.constraintFailure("The ref " + Refusal.quote(uri) + " is not a relative path");
        }
    }
}
