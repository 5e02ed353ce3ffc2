package mcx.gms.user;

import java.time.Instant;
import java.util.Collection;
import java.util.Set;

/** What {@link Compatibilities} needs of the database. Users are given as the text of their IDs, since a fleet has many. */
public interface CompatibilityStore {

    /** Changes with each commit that changes the compatibility profile in a record. */
    String version();

    /** The users whose record says MCOP. */
    Set<String> mcopUsers();

    /** Has the users' subscriptions to documents compared with what the users may see now. */
    void markSubscriptionsDue(Collection<String> users, Instant now);
}
