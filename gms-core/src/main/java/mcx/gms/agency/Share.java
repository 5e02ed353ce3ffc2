package mcx.gms.agency;

import java.time.Instant;
import java.util.Optional;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.GroupId;

/**
 * Mutual aid: the guest agency may add its own users to another agency's group, and patch it.
 *
 * @param until when it ends by itself
 */
public record Share(GroupId group, AgencyName guest, Optional<Instant> until) {
    public boolean holdsAt(Instant time) {
        return until.map(time::isBefore).orElse(true);
    }
}
