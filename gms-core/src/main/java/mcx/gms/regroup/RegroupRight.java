package mcx.gms.regroup;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import mcx.gms.agency.Jurisdiction;
import mcx.gms.agency.Jurisdictions;
import mcx.gms.group.GroupUsage;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.user.UserProfile;
import mcx.gms.user.UserStore;

/** The right {@code allow-regroup} (TS 24.484 8.3.2), which a user needs to combine groups that are not the user's own. */
@Singleton
final class RegroupRight {
    private final GroupUsage usage;
    private final UserStore users;
    private final Jurisdictions jurisdictions;

    @Inject
    RegroupRight(GroupUsage usage, UserStore users, Jurisdictions jurisdictions) {
        this.usage = usage;
        this.users = users;
        this.jurisdictions = jurisdictions;
    }

    /** The refusal is the same whether another's group exists or not. */
    void require(McpttId user, List<GroupId> constituents) {
        List<GroupId> others = constituents.stream()
                .filter(id -> !usage.mayManageAll(user, List.of(id)))
                .toList();
        if (others.isEmpty()) {
            return;
        }
        if (!users.profile(user).has(UserProfile.Right.REGROUP)) {
            throw Refusal.forbidden(user + " lacks the right allow-regroup, and does not own every constituent");
        }
        Jurisdiction jurisdiction = jurisdictions.ofUser(user);
        for (GroupId id : others) {
            if (!jurisdiction.reaches(id)) {
                throw Refusal.forbidden("The right allow-regroup of " + user + " does not hold for " + id
                        + ", which is neither of the user's agency nor shared with it");
            }
        }
    }
}
