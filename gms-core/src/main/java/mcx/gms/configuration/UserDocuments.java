package mcx.gms.configuration;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mcx.gms.agency.AgencyStore;
import mcx.gms.audit.Denials;
import mcx.gms.config.Settings;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.suspension.SuspensionStore;
import mcx.gms.user.Compatibilities;
import mcx.gms.user.Compatibility;
import mcx.gms.user.UserProfile;
import mcx.gms.user.UserStore;
import mcx.gms.xcap.GeneratedDocument;
import mcx.gms.xcap.GeneratedUsage;

/**
 * The documents that differ by user. A node keeps them with the user's stamp, and each read asks the database for that stamp, so it is never
 * older than the last acknowledged write.
 */
@Singleton
final class UserDocuments {
    /** Bounds the harm of a change that leaves no stamp, as one through a node without {@code gms.cms.enabled} does. */
    private static final Duration LIFETIME = Duration.ofMinutes(1);

    private static final int ENTRY_BYTES = 512;

    /**
     * One user's documents.
     *
     * @param ownProfile what the user's client gets in place of the profile. Mostly it is the same
     */
    record Made(
            String stamp,
            Compatibility compatibility,
            GeneratedDocument profile,
            GeneratedDocument ownProfile,
            GeneratedDocument ueConfiguration) {}

    private final Cache<McpttId, Made> kept = Caffeine.newBuilder()
            .maximumWeight(Runtime.getRuntime().maxMemory() / 16)
            .<McpttId, Made>weigher((user, made) -> ENTRY_BYTES
                    + 2
                            * (made.profile().text().length()
                                    + made.ownProfile().text().length()
                                    + made.ueConfiguration().text().length()))
            .expireAfterWrite(LIFETIME)
            .executor(Runnable::run)
            .build();
    private final ProfileStore store;
    private final UserStore users;
    private final AgencyStore agencies;
    private final Denials denials;
    private final Settings settings;
    private final Made ofAnybody;
    private final Compatibilities compatibilities;
    private final SuspensionStore suspensions;

    @Inject
    UserDocuments(
            ProfileStore store,
            UserStore users,
            AgencyStore agencies,
            Denials denials,
            Settings settings,
            Compatibilities compatibilities,
            SuspensionStore suspensions) {
        this.store = store;
        this.users = users;
        this.agencies = agencies;
        this.denials = denials;
        this.settings = settings;
        this.ofAnybody = write("", UserConfiguration.ofAnybody(ConfigurationXml.domain(settings)));
        this.compatibilities = compatibilities;
        this.suspensions = suspensions;
    }

    Made of(McpttId user) {
        if (user.equals(GeneratedUsage.ANYBODY)) {
            return ofAnybody;
        }
        // The stamp is read first, so what is kept with it is at least as new.
        String stamp = store.stamp(user);
        Made made = kept.getIfPresent(user);
        if (made == null || !made.stamp().equals(stamp)) {
            made = write(stamp, read(user));
            kept.put(user, made);
        }
        return made;
    }

    /** The topics of a document that is about the subject. */
    static Set<String> topics(McpttId subject) {
        return Set.of(ProfileStore.COMMON_TOPIC, ProfileStore.USER_TOPIC + subject);
    }

    private Made write(String stamp, UserConfiguration user) {
        GeneratedDocument profile = new GeneratedDocument(UserProfileUsage.write(user, settings));
        return new Made(
                stamp,
                user.compatibility(),
                profile,
                user.forOwnClient()
                        .map(own -> new GeneratedDocument(UserProfileUsage.write(own, settings)))
                        .orElse(profile),
                new GeneratedDocument(UeConfigurationUsage.write(user, settings)));
    }

    private UserConfiguration read(McpttId user) {
        Optional<UserProfile> stored =
                Optional.ofNullable(users.stored(List.of(user)).get(user));
        UserProfile record = stored.orElseGet(() -> UserProfile.ordinary(user));
        Compatibility client = compatibilities.of(record);
        Map<GroupId, ProfileStore.Entry> groups =
                groups(user, client).stream().collect(Collectors.toMap(ProfileStore.Entry::id, entry -> entry));
        AgencyName agency = agencies.agencies().of(user);
        return new UserConfiguration(
                record,
                client,
                (stored.isPresent() || !settings.auth().provisionedOnly())
                        && suspensions.of(user).isEmpty(),
                agency.equals(AgencyName.DEFAULT) ? ConfigurationXml.domain(settings) : agency.value(),
                groups.values().stream()
                        .sorted(Comparator.comparing(entry -> entry.id().uri()))
                        .toList(),
                record.implicitAffiliations().stream()
                        .distinct()
                        .flatMap(id -> Stream.ofNullable(groups.get(id)))
                        .toList());
    }

    private List<ProfileStore.Entry> groups(McpttId user, Compatibility client) {
        Set<McpttId> answerable = new HashSet<>(settings.groups().administrators());
        answerable.addAll(List.of(user, settings.psi().gms()));
        SubscribableGroups listed = SubscribableGroups.of(
                store.groups(user, answerable, settings.limits().entriesPerSubscribe() + 1), client, settings.limits());
        listed.omission().ifPresent(cause -> denials.note(user, "User profile", cause));
        return listed.groups();
    }
}
