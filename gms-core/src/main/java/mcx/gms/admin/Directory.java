package mcx.gms.admin;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Change;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.xcap.DocumentHead;

/** The lists that operators page through and search. Each holds only what the operator for whom the thread works may see. */
public interface Directory {

    /** A kept version of a document. */
    record Version(long version, String etag, String author, Instant writtenAt) {}

    /**
     * A client that is affiliated to one of the server's groups.
     *
     * @param participatingFunction the empty string for the server's own
     */
    record AffiliatedClient(String group, String user, String client, String participatingFunction, Instant since) {}

    /**
     * A subscription.
     *
     * @param topics what it is told of
     * @param due whether a NOTIFY is waiting or unanswered
     * @param failures NOTIFYs that have failed in a row
     */
    record Watch(
            long id,
            String subscriber,
            String event,
            List<String> topics,
            String target,
            Instant expires,
            boolean due,
            int failures) {}

    /** A {@link Change} with its {@link Actor}. */
    record AuditEntry(
            long id,
            Instant at,
            String actor,
            String route,
            String action,
            String group,
            String user,
            String detail,
            long version) {}

    /** By group ID. The search covers IDs and names. */
    Page<DocumentHead> groups(Search search, Optional<McpttId> member);

    Page<DocumentHead> temporaryGroups(Search search);

    /** What is in a user's tree. */
    Page<DocumentHead> documentsOf(McpttId owner, Search search);

    /** How many users are affiliated to each group that has any. */
    Map<GroupId, Integer> affiliatedUsers(Collection<GroupId> groups);

    /** Newest first. */
    Page<Version> versions(DocumentHead head, Search search);

    /** Everyone who has a profile, or is suspended, a member or logged on. The search covers MCPTT IDs, names and public identities. */
    Page<String> users(Search search);

    /** Everyone who has a profile or is suspended. */
    Page<String> profiles(Search search);

    Page<AffiliatedClient> affiliations(Search search, Optional<GroupId> group);

    /** With topics, only those that have one of them. */
    Page<Watch> subscriptions(Search search, Optional<McpttId> subscriber, List<String> topics);

    /** Newest first. A page of a search may be short, or empty, and still have a next one. */
    Page<AuditEntry> audit(Search search, Optional<GroupId> group, Optional<McpttId> user);

    /** The position in the audit trail from which on it is older than this. */
    String auditPosition(Instant time);

    /** Documents that cannot be found by their names yet, in the order of their IDs. */
    List<DocumentHead> unlabelled(long afterId, int limit);

    /** Makes documents findable by these titles, unless a write does so. */
    void label(Map<Long, String> titles);
}
