package mcx.gms.suspension;

import java.util.Collection;
import java.util.Set;
import mcx.gms.identity.McpttId;

/** What a node reads to know whom it may serve. */
public interface AdmissionStore {
    /** It changes with the commit of each suspension and resumption, and of each removal of a profile. */
    String version();

    Set<McpttId> suspended();

    /** Those of the users who have a profile. Concurrent callers share one query. */
    Set<McpttId> provisioned(Collection<McpttId> users);
}
