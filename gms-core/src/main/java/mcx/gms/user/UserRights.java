package mcx.gms.user;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import mcx.gms.agency.Jurisdictions;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;

/** What a user may do to others. The rights of a profile end at the border of its user's agency. */
@Singleton
public final class UserRights {
    private final UserStore users;
    private final Jurisdictions jurisdictions;

    @Inject
    UserRights(UserStore users, Jurisdictions jurisdictions) {
        this.users = users;
        this.jurisdictions = jurisdictions;
    }

    public boolean holds(McpttId user, UserProfile.Right right, McpttId target) {
        return user.equals(target)
                || (users.profile(user).has(right) && jurisdictions.ofUser(user).owns(target));
    }

    /** Refuses what needs the right, unless it concerns the user alone. */
    public void require(McpttId user, UserProfile.Right right, McpttId target) {
        users.profile(user).requireOver(target, right);
        if (!jurisdictions.ofUser(user).owns(target)) {
            throw Refusal.forbidden("The rights of " + user + " hold only over the users of the same agency");
        }
    }
}
