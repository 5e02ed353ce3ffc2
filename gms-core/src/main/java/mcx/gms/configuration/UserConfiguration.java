package mcx.gms.configuration;

import java.util.List;
import mcx.gms.user.Compatibility;
import mcx.gms.user.UserProfile;
import mcx.gms.xcap.GeneratedUsage;

/**
 * All that the configuration documents say of one user.
 *
 * @param enabled whether the user gets service
 * @param organisation the user's agency
 * @param groups in the order of their IDs
 * @param implicitAffiliations those of the record that are among the groups
 */
record UserConfiguration(
        UserProfile record,
        Compatibility compatibility,
        boolean enabled,
        String organisation,
        List<ProfileStore.Entry> groups,
        List<ProfileStore.Entry> implicitAffiliations) {
    /** What a radio has before anybody has logged in. */
    static UserConfiguration ofAnybody(String organisation) {
        return new UserConfiguration(
                UserProfile.ordinary(GeneratedUsage.ANYBODY),
                Compatibility.STANDARD,
                true,
                organisation,
                List.of(),
                List.of());
    }
}
