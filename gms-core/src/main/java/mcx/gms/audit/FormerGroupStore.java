package mcx.gms.audit;

import java.time.Instant;
import java.util.Optional;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;

/** Remembers whose the IDs of deleted groups were, for as long as a copy is kept or a radio points at them. */
public interface FormerGroupStore {
    /**
     * Who has a claim to an ID that no group has.
     *
     * @param formerOwner of the deleted group, while a copy is kept, or a subscription or a profile names the ID
     * @param isUser whether a user with that ID has a profile, is suspended, has logged on or is in a group of the server's
     * @param isListed whether any group lists it, which its owner can bring about at will
     */
    record Claims(Optional<McpttId> formerOwner, boolean isUser, boolean isListed) {}

    /** Joins the running transaction. */
    void add(GroupId id, McpttId owner, Instant now);

    Claims claimsTo(GroupId id);

    /** Forgets some of those at which nothing points any more. Returns whether there may be more. */
    boolean dropUnused(Instant now);
}
