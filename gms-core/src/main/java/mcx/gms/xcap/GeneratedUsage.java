package mcx.gms.xcap;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.xml.XmlDocument;

/**
 * A read-only application usage whose documents are views of what the server knows. Each document is about one subject: a user, or
 * {@link #ANYBODY}. Many addresses may lead to it.
 */
public abstract class GeneratedUsage implements ApplicationUsage {
    /** The subject of a document that reveals no user, and so needs no login (RFC 3323 4.1.1.3). */
    public static final McpttId ANYBODY = new McpttId("sip:anonymous@anonymous.invalid");

    private final String auid;
    private final String namespace;

    protected GeneratedUsage(String auid, String namespace) {
        this.auid = auid;
        this.namespace = namespace;
    }

    /** Whom the document at the address is about. Refuses a reader who may not have it, whether or not it exists. */
    public abstract McpttId subject(McpttId reader, DocumentSelector.Configuration address);

    /** Whether the address is open to a reader who has not logged in. */
    public boolean isPublic(DocumentSelector.Configuration address) {
        return false;
    }

    /** Whether the usage has documents at such addresses. Unless it says otherwise, it has one under every name in the users tree. */
    public boolean isAddress(DocumentSelector.Configuration address) {
        return address.xui().isPresent();
    }

    /** The address by which a collection lists the one document of a user's or a device's tree, or of the global tree. */
    public abstract DocumentSelector.Configuration addressIn(String xui);

    /** The subject's document as it is now, if there is one for a reader who may have it. */
    public abstract Optional<GeneratedDocument> about(McpttId subject, McpttId reader);

    /** The topics under which changes to the subject's document are announced. */
    public abstract Set<String> topics(McpttId subject);

    @Override
    public final String auid() {
        return auid;
    }

    @Override
    public final String mediaType() {
        return "application/vnd.3gpp." + auid.substring("org.3gpp.".length()).replace('.', '-') + "+xml";
    }

    @Override
    public final List<String> namespaces() {
        return List.of(namespace);
    }

    @Override
    public final boolean mayManage(McpttId identity, McpttId owner) {
        return false;
    }

    @Override
    public final boolean mayReadAll(McpttId identity) {
        return false;
    }

    @Override
    public final boolean mayRead(McpttId reader, Document stored) {
        return false;
    }

    @Override
    public final boolean isShared() {
        return false;
    }

    @Override
    public final Optional<XmlDocument> view(McpttId reader, Document stored) {
        return Optional.empty();
    }

    @Override
    public final Content open(XmlDocument xml) {
        return () -> xml;
    }

    @Override
    public final Content accept(XmlDocument xml, DocumentSelector.InUserTree home, Optional<Document> previous) {
        throw new Refusal(Refusal.Kind.READ_ONLY, "A configuration document can only be read");
    }
}
