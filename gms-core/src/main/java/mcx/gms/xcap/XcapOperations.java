package mcx.gms.xcap;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;

/** GET and DELETE as a sender gets them: the engine's work, and then what the {@link XcapExtension} adds. Call it outside any transaction. */
@Singleton
public final class XcapOperations {
    private final XcapReads reads;
    private final XcapWrites writes;
    private final XcapExtension extension;

    @Inject
    XcapOperations(XcapReads reads, XcapWrites writes, XcapExtension extension) {
        this.reads = reads;
        this.writes = writes;
        this.extension = extension;
    }

    public Representation get(McpttId reader, XcapUri uri) {
        try {
            return reads.get(reader, uri);
        } catch (Refusal refusal) {
            if (refusal.kind() != Refusal.Kind.FORBIDDEN || !extension.reconsider(reader, uri)) {
                throw refusal;
            }
            return reads.get(reader, uri);
        }
    }

    /** Returns the entity tag of what is left, if the document is still there. */
    public Optional<ETag> delete(McpttId writer, XcapUri uri, Preconditions preconditions) {
        if (uri.node().isPresent()) {
            return extension.deleteNode(writer, uri, preconditions).or(() -> writes.delete(writer, uri, preconditions));
        }
        extension.deleted(writes.deleteDocument(writer, uri, preconditions));
        return Optional.empty();
    }
}
