package mcx.gms.xcap;

import java.util.Optional;
import mcx.gms.identity.McpttId;

/** What a procedure above the engine adds to GET and DELETE. No method runs in a transaction, so each may wait for a peer. */
public interface XcapExtension {
    /** Is asked when a reader has been refused, and says whether a second read may go differently. It may refuse in its own words. */
    boolean reconsider(McpttId reader, XcapUri uri);

    /** Deletes a node that only the procedure may delete, and gives the document's new entity tag. Empty for any other node. */
    Optional<ETag> deleteNode(McpttId writer, XcapUri uri, Preconditions preconditions);

    /** Is told after the deletion of a whole document is committed, and before it is answered. */
    void deleted(Document document);
}
