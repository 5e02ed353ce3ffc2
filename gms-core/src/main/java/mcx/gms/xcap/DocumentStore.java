package mcx.gms.xcap;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import mcx.gms.audit.Actor;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;

/** Keeps documents and their latest versions. A read sees every write that has been committed, on any node. */
public interface DocumentStore {

    Optional<DocumentHead> find(DocumentSelector selector);

    /** The documents that are at any of the addresses. */
    List<DocumentHead> findAll(Collection<DocumentSelector> selectors);

    /**
     * The documents of a set.
     *
     * @param concerning if present, only those that this user owns or is a member of
     */
    List<DocumentHead> list(DocumentSet set, Optional<McpttId> concerning, int limit);

    /**
     * A part of a set that is too large, in which no owner can crowd out another: each owner's oldest document, then
     * each one's second, and so on.
     *
     * @param first the owners whose documents come before all others
     */
    List<DocumentHead> listInTurns(
            DocumentSet set, Optional<McpttId> concerning, Set<McpttId> first, int perOwner, int limit);

    /** The versions that are kept, from the given one up to the head, oldest first. */
    List<DocumentHead> history(DocumentHead head, long from);

    int count(McpttId owner);

    /** The bytes of the current versions of an owner's documents. */
    long currentBytes(McpttId owner);

    /**
     * Drops an owner's older versions, and after them the copies of deleted groups, the oldest first, until they fit
     * into this many bytes together with the current versions.
     */
    void trim(McpttId owner, long bytes);

    /** Finds a document, and keeps other writers from it until the transaction ends. */
    Optional<DocumentHead> lock(DocumentSelector selector);

    /** Locks those of the documents that nobody else holds, and so never waits. */
    List<DocumentHead> lockFree(Collection<DocumentSelector> selectors);

    /** Finds groups, and keeps writers from them until the transaction ends. */
    List<DocumentHead> hold(Collection<GroupId> groups);

    /** The bytes of a version, unless it is no longer kept. */
    Optional<byte[]> text(ETag version);

    DocumentHead create(DocumentSelector.InUserTree home, ETag etag, Content content, Actor author);

    DocumentHead replace(Document locked, ETag etag, Content content, Actor author);

    /** Like {@link #replace} with the same content, at another address. */
    DocumentHead move(Document locked, DocumentSelector.InUserTree home, ETag etag, Actor author);

    void delete(DocumentHead locked);
}
