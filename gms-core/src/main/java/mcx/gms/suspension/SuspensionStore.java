package mcx.gms.suspension;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;

/** Keeps suspensions, and how far each has come. Its methods join the running transaction. */
public interface SuspensionStore {
    /** A group whose keys the suspended users could hold. */
    record Exposure(GroupId group, List<Suspension> holders) {}

    /** The suspensions of those of the users who are suspended, with one query. */
    Map<McpttId, Suspension> of(Collection<McpttId> users);

    default Optional<Suspension> of(McpttId user) {
        return Optional.ofNullable(of(List.of(user)).get(user));
    }

    /** Gives those of the users who were not suspended before. The others keep the suspension that they have. */
    Set<McpttId> add(Collection<McpttId> users, String by, Instant now);

    /** Gives those of the users who were suspended. */
    Set<McpttId> remove(Collection<McpttId> users);

    List<Suspension> incomplete();

    /** The users of those suspensions that still stand. None of them can be resumed until the transaction ends. */
    Set<McpttId> hold(Collection<Suspension> suspensions);

    void complete(Collection<Suspension> suspensions);

    /**
     * The groups that list the users, the temporary groups that these and the users' groups at partners are in, and any
     * other group whose key in force has been encrypted for one of the users. Constituents come before temporary groups.
     */
    List<Exposure> exposures(Collection<Suspension> suspensions);

    /** Whether the group has been rekeyed for the suspension of each of these users. */
    boolean isRekeyed(GroupId group, Set<McpttId> users);

    /** Notes that the group's keys so far are void. The users' suspensions are held. */
    void rekeyed(GroupId group, Set<McpttId> users);

    /** In the order of their IDs. */
    List<GroupId> rekeyedGroups(McpttId user);

    /** The groups that a temporary group combines. Of a partner's, only the server's own are known. */
    List<GroupId> constituentsOf(GroupId temporary);

    /** For each of the groups, who has acknowledged a GMK that is in force, and newer than the rekey for this user. */
    Map<GroupId, Set<McpttId>> withNewKey(McpttId user, Collection<GroupId> groups);
}
