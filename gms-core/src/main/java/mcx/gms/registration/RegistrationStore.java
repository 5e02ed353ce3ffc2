package mcx.gms.registration;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import mcx.gms.identity.McpttId;

/** Keeps registrations. All methods run in the caller's transaction. */
public interface RegistrationStore {
    /**
     * The registrations that have one of these identities and have not lapsed. Until the transaction ends, nobody else changes
     * them or makes another for these identities.
     */
    List<Registration> lock(Collection<McpttId> identities, Instant now);

    /** Also forgets a few that have lapsed, so that those never pile up. */
    void save(Registration registration, Instant now);

    void delete(Registration registration);
}
