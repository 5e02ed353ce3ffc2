package mcx.gms.group;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;

/** Which groups are in which temporary group, and who is a member through them. */
public interface ConstituentStore {
    void add(GroupId temporary, Collection<GroupId> constituents, Instant now);

    void remove(GroupId temporary, Collection<GroupId> constituents);

    Optional<Instant> since(GroupId temporary, GroupId constituent);

    List<GroupId> temporariesOf(GroupId constituent);

    /** Whether the user is a member of one of the server's groups among these, or is known as one of a partner's. */
    boolean isMemberOfAny(McpttId user, Collection<GroupId> constituents);

    /** Those whom, by the audit trail, somebody other than its owner has last added to a temporary group's own list. */
    Set<McpttId> addedByOthers(GroupId temporary, McpttId owner);

    void addPartnerMember(GroupId constituent, McpttId user);

    void removePartnerMember(GroupId constituent, McpttId user);

    List<McpttId> partnerMembers(GroupId constituent);
}
