package mcx.gms.audit;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;

/** Keeps the last text of each deleted group. */
public interface DeletedGroupStore {
    /**
     * A group as it was when it was deleted.
     *
     * @param name of the document in its owner's tree
     */
    record Deleted(GroupId id, McpttId owner, String name, String text, String actor, Instant at) {}

    /** Joins the running transaction. It replaces what is kept of an earlier group with that ID. */
    void add(Deleted group);

    /** Drops all but the owner's most recently deleted groups. */
    void trim(McpttId owner, int kept);

    Optional<Deleted> find(GroupId id);

    List<GroupId> ownedBy(McpttId owner);

    void remove(GroupId id);

    /** Drops some of the groups that were deleted before that time. Returns whether there may be more. */
    boolean dropOlderThan(Instant time);
}
