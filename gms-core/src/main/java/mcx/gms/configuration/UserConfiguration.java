package mcx.gms.configuration;

import java.util.List;
import java.util.Optional;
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

    /**
     * What the user's own client is told, where that must differ. The MCOP client crashes if it has groups and no implicit affiliation, so it
     * gets its first group as one. It does nothing with that entry, and neither does the server.
     */
    Optional<UserConfiguration> forOwnClient() {
        return compatibility == Compatibility.MCOP && implicitAffiliations.isEmpty() && !groups.isEmpty()
                ? Optional.of(new UserConfiguration(
                        record, compatibility, enabled, organisation, groups, groups.subList(0, 1)))
                : Optional.empty();
    }
}
