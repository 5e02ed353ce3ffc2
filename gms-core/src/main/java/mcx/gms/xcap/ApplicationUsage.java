package mcx.gms.xcap;

import java.util.List;
import java.util.Optional;
import mcx.gms.identity.McpttId;
import mcx.gms.xml.XmlDocument;

/** What RFC 4825 5 leaves to each kind of document: its names, its validity, and who may do what. */
public interface ApplicationUsage {

    String auid();

    String mediaType();

    /** The namespaces that the server understands in these documents, the default document namespace first. */
    List<String> namespaces();

    /** Whether the identity may create, change and delete documents in the owner's tree. */
    boolean mayManage(McpttId identity, McpttId owner);

    /** Whether the identity may read every document of the usage. */
    boolean mayReadAll(McpttId identity);

    /** Whether the identity could read a document at this address, whatever it came to say. */
    default boolean mayReadAny(McpttId identity, DocumentSelector selector) {
        return mayReadAll(identity)
                || (selector instanceof DocumentSelector.InUserTree home
                        && home.xui().equals(identity));
    }

    /** Whether the reader has a view of the document. Cheaper than making it. */
    boolean mayRead(McpttId reader, Document document);

    /** Whether documents can be open to others than their owner. If not, strangers do not learn which ones exist. */
    boolean isShared();

    /** What the reader may see of the document. Empty if nothing. */
    Optional<XmlDocument> view(McpttId reader, Document document);

    /** Whether the reader's views are adapted, where its client could not read the stored text. */
    default boolean adaptsFor(McpttId reader) {
        return false;
    }

    /** The entity tag of the reader's view, which is {@link ETag#adapted} if the view is. */
    default ETag etag(McpttId reader, Document document) {
        return document.etag();
    }

    /** A document that was written from the adapted text of the previous version, with what that text had left out. */
    default XmlDocument restore(XmlDocument written, Document previous) {
        return written;
    }

    /** The form in which a node selector compares the values of {@code uri} attributes. */
    default String uriKey(String value) {
        return value;
    }

    /** Reads a stored version. It refuses nothing, since the rules may have been other ones when that was written. */
    Content open(XmlDocument xml);

    /** A whole document as it was sent, with what the server keeps of the previous version although the writer left it out. */
    default XmlDocument complete(XmlDocument sent, Document previous) {
        return sent;
    }

    /** Refuses a writer who may not PUT a new document, even in a tree that the writer manages. */
    default void checkCreation(McpttId writer) {}

    /** Refuses the deletion of a document that must stay. */
    default void checkDeletion(Document document) {}

    /** Checks a new version against the schema and the constraints, in the transaction that will store it. */
    Content accept(XmlDocument xml, DocumentSelector.InUserTree home, Optional<Document> previous);

    /** The same for a writer who may be another than the owner. */
    default Content accept(
            XmlDocument xml, DocumentSelector.InUserTree home, Optional<Document> previous, McpttId writer) {
        return accept(xml, home, previous);
    }
}
