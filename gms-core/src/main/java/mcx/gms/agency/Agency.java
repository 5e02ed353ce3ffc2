package mcx.gms.agency;

import java.util.List;
import mcx.gms.config.Glob;
import mcx.gms.identity.AgencyName;

/**
 * An organisation that has groups and users of its own.
 *
 * @param groupIds the patterns of its groups' IDs
 * @param userIds the patterns of its users' IDs
 */
public record Agency(AgencyName name, List<Glob> groupIds, List<Glob> userIds) {
    public Agency {
        groupIds = List.copyOf(groupIds);
        userIds = List.copyOf(userIds);
    }
}
