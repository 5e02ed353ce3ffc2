package mcx.gms.admin;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mcx.gms.affiliation.Affiliation;
import mcx.gms.affiliation.StatusStore;
import mcx.gms.agency.Agencies;
import mcx.gms.agency.AgencyStore;
import mcx.gms.agency.Jurisdiction;
import mcx.gms.agency.Jurisdictions;
import mcx.gms.audit.Denial;
import mcx.gms.audit.DenialStore;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.suspension.SuspensionStore;
import mcx.gms.user.Binding;
import mcx.gms.user.BindingStore;
import mcx.gms.user.Compatibilities;
import mcx.gms.user.Compatibility;
import mcx.gms.user.UserProfile;
import mcx.gms.user.UserStore;

/** Users, as operators look them up. Anyone with a valid token is a user, so each ID has an entry. */
@Singleton
public final class UserCatalogue {

    /**
     * A user.
     *
     * @param hasProfile false if the rights are the default ones, for want of a profile
     * @param maxAffiliations empty where the server's limit holds
     * @param compatibility the keyword of the compatibility profile in the record
     * @param effectiveCompatibility that of the one that holds, which a pattern in the settings may have chosen
     */
    public record UserSummary(
            String user,
            boolean hasProfile,
            boolean seeAffiliations,
            boolean affiliateOthers,
            boolean recommendAffiliation,
            boolean regroup,
            boolean callsBarred,
            OptionalInt maxAffiliations,
            List<String> implicitGroups,
            List<Client> clients,
            List<GroupStatus> affiliations,
            String name,
            String agency,
            boolean suspended,
            String compatibility,
            String effectiveCompatibility) {
        public UserSummary(
                String user,
                boolean hasProfile,
                boolean seeAffiliations,
                boolean affiliateOthers,
                boolean recommendAffiliation,
                boolean regroup,
                boolean callsBarred,
                OptionalInt maxAffiliations,
                List<String> implicitGroups,
                List<Client> clients,
                List<GroupStatus> affiliations,
                String name,
                String agency,
                boolean suspended) {
            this(
                    user,
                    hasProfile,
                    seeAffiliations,
                    affiliateOthers,
                    recommendAffiliation,
                    regroup,
                    callsBarred,
                    maxAffiliations,
                    implicitGroups,
                    clients,
                    affiliations,
                    name,
                    agency,
                    suspended,
                    Compatibility.STANDARD.keyword(),
                    Compatibility.STANDARD.keyword());
        }

        public UserSummary(
                String user,
                boolean hasProfile,
                boolean seeAffiliations,
                boolean affiliateOthers,
                boolean recommendAffiliation,
                boolean regroup,
                boolean callsBarred,
                OptionalInt maxAffiliations,
                List<String> implicitGroups,
                List<Client> clients,
                List<GroupStatus> affiliations) {
            this(
                    user,
                    hasProfile,
                    seeAffiliations,
                    affiliateOthers,
                    recommendAffiliation,
                    regroup,
                    callsBarred,
                    maxAffiliations,
                    implicitGroups,
                    clients,
                    affiliations,
                    "",
                    AgencyName.DEFAULT.value(),
                    false);
        }
    }

    /**
     * A client at which the user is logged on.
     *
     * @param xmlProtection whether it has uploaded a key for its SIP bodies
     */
    public record Client(
            String client,
            String publicIdentity,
            String contact,
            Optional<Instant> expires,
            boolean xmlProtection,
            List<String> associatedIdentities) {
        /** With one public identity. */
        public Client(
                String client,
                String publicIdentity,
                String contact,
                Optional<Instant> expires,
                boolean xmlProtection) {
            this(client, publicIdentity, contact, expires, xmlProtection, List.of());
        }
    }

    /** An affiliation of one client, to an own group or a partner's. */
    public record GroupStatus(String group, String client, Affiliation.Status status, Instant since) {}

    private final Directory directory;
    private final UserStore users;
    private final BindingStore bindings;
    private final StatusStore statuses;
    private final DenialStore denials;
    private final SuspensionStore suspensions;
    private final Jurisdictions jurisdictions;
    private final AgencyStore agencies;
    private final Compatibilities compatibilities;

    @Inject
    UserCatalogue(
            Directory directory,
            UserStore users,
            BindingStore bindings,
            StatusStore statuses,
            DenialStore denials,
            SuspensionStore suspensions,
            Jurisdictions jurisdictions,
            AgencyStore agencies,
            Compatibilities compatibilities) {
        this.directory = directory;
        this.users = users;
        this.bindings = bindings;
        this.statuses = statuses;
        this.denials = denials;
        this.suspensions = suspensions;
        this.jurisdictions = jurisdictions;
        this.agencies = agencies;
        this.compatibilities = compatibilities;
    }

    public Page<UserSummary> search(Search search) {
        Page<String> ids = directory.users(search);
        return ids.with(summaries(ids.items().stream()
                .flatMap(id -> McpttId.tryParse(id).stream())
                .toList()));
    }

    public UserSummary get(McpttId user) {
        return summaries(List.of(user)).get(0);
    }

    /** Also those that the user's radios got before they were logged on. */
    public List<Denial> denials(McpttId user) {
        List<McpttId> identities = Stream.concat(
                        Stream.of(user),
                        bindings.ofUser(user).stream().flatMap(binding -> binding.identities().stream()))
                .toList();
        Jurisdiction jurisdiction = jurisdictions.ofOperator().knowing(identities);
        return denials.of(identities).stream()
                .map(each -> new Denial(
                        each.user(),
                        jurisdiction.masked(each.request()),
                        jurisdiction.masked(each.cause()),
                        each.times(),
                        each.at()))
                .toList();
    }

    private List<UserSummary> summaries(List<McpttId> ids) {
        Jurisdiction jurisdiction = jurisdictions.ofOperator();
        Agencies all = agencies.agencies();
        Set<McpttId> suspended = suspensions.of(ids).keySet();
        Map<McpttId, UserProfile> stored = users.stored(ids);
        Map<McpttId, List<Client>> clients = bindings.ofUsers(ids).stream()
                .collect(Collectors.groupingBy(
                        Binding::user, Collectors.mapping(UserCatalogue::client, Collectors.toList())));
        return ids.stream()
                .map(user -> {
                    UserProfile profile = stored.getOrDefault(user, UserProfile.ordinary(user));
                    return new UserSummary(
                            user.uri(),
                            stored.containsKey(user),
                            profile.has(UserProfile.Right.SEE_AFFILIATIONS),
                            profile.has(UserProfile.Right.AFFILIATE_OTHERS),
                            profile.has(UserProfile.Right.RECOMMEND_AFFILIATION),
                            profile.has(UserProfile.Right.REGROUP),
                            profile.callsBarred(),
                            profile.maxAffiliations(),
                            profile.implicitAffiliations().stream()
                                    .filter(jurisdiction::reaches)
                                    .map(GroupId::uri)
                                    .toList(),
                            clients.getOrDefault(user, List.of()),
                            statuses.latest(user).status().affiliations().stream()
                                    .filter(each -> jurisdiction.reaches(each.group()))
                                    .map(each -> new GroupStatus(
                                            each.group().uri(), each.client().value(), each.status(), each.since()))
                                    .toList(),
                            profile.name(),
                            all.of(user).value(),
                            suspended.contains(user),
                            profile.compatibility().keyword(),
                            compatibilities.of(profile).keyword());
                })
                .toList();
    }

    private static Client client(Binding binding) {
        return new Client(
                binding.client().value(),
                binding.publicIdentity().uri(),
                binding.contact(),
                binding.expiry(),
                binding.clientKey().isPresent(),
                binding.associated().stream().map(McpttId::uri).toList());
    }
}
