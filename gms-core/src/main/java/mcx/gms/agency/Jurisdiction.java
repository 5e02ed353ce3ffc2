package mcx.gms.agency;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;

/**
 * The groups and users that somebody may deal with: those of one agency, or all.
 *
 * @param agency empty for the whole server
 * @param shared the groups that other agencies share with this one
 */
public record Jurisdiction(Optional<AgencyName> agency, Agencies agencies, Set<GroupId> shared) {
    /** It needs no knowledge of the agencies, and has none. */
    public static final Jurisdiction SERVER_WIDE =
            new Jurisdiction(Optional.empty(), new Agencies(List.of()), Set.of());

    public boolean isServerWide() {
        return agency.isEmpty();
    }

    public boolean owns(GroupId group) {
        return agency.map(own -> own.equals(agencies.of(group))).orElse(true);
    }

    public boolean owns(McpttId user) {
        return agency.map(own -> own.equals(agencies.of(user))).orElse(true);
    }

    /** Whether the group is the agency's own, or shared with it. */
    public boolean reaches(GroupId group) {
        return shared.contains(group) || owns(group);
    }

    /** Another agency's group is refused in the words for one that does not exist. */
    public void requireReach(GroupId group) {
        if (!reaches(group)) {
            throw Refusal.notFound("There is no group " + group);
        }
    }

    public void requireOwn(GroupId group) {
        requireReach(group);
        if (!owns(group)) {
            throw Refusal.forbidden(
                    group + " is only shared with your agency, which may add its own users and patch it");
        }
    }

    public void requireOwn(McpttId user) {
        if (!owns(user)) {
            throw Refusal.notFound("The agency " + agency.orElseThrow() + " has no user " + user);
        }
    }
}
