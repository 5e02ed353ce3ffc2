package mcx.gms.suspension;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import mcx.gms.identity.McpttId;

/** Keeps suspensions. Its methods join the running transaction. */
public interface SuspensionStore {
    /** The suspensions of those of the users who are suspended, with one query. */
    Map<McpttId, Suspension> of(Collection<McpttId> users);

    default Optional<Suspension> of(McpttId user) {
        return Optional.ofNullable(of(List.of(user)).get(user));
    }

    /** Gives those of the users who were not suspended before. The others keep the suspension that they have. */
    Set<McpttId> add(Collection<McpttId> users, String by, Instant now);

    /** Gives those of the users who were suspended. */
    Set<McpttId> remove(Collection<McpttId> users);
}
