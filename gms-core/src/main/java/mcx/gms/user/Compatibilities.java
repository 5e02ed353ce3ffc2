package mcx.gms.user;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import mcx.gms.config.CompatibilitySettings;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;

/** Says which compatibility profile holds for a user: that of a pattern in the settings, or else that of the record. */
@Singleton
public final class Compatibilities {
    private final CompatibilitySettings settings;
    private final UserStore users;

    @Inject
    Compatibilities(Settings settings, UserStore users) {
        this.settings = settings.compatibility();
        this.users = users;
    }

    public Compatibility of(UserProfile profile) {
        return settings.namesMcop(profile.id()) ? Compatibility.MCOP : profile.compatibility();
    }

    public Compatibility of(McpttId user) {
        return settings.namesMcop(user)
                ? Compatibility.MCOP
                : users.profile(user).compatibility();
    }
}
