package mcx.gms.affiliation;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mcx.gms.audit.Actor;
import mcx.gms.audit.ChangeRate;
import mcx.gms.audit.Denials;
import mcx.gms.config.Limits;
import mcx.gms.config.Settings;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.user.Binding;
import mcx.gms.user.BindingStore;
import mcx.gms.user.UserProfile;
import mcx.gms.user.UserStore;

/**
 * Turns the groups that clients ask for into their users' next states, within N2 (TS 24.379 9.2.2.2.3). All methods join a
 * transaction.
 */
@Singleton
final class AffiliationRequests {

    /**
     * All the groups that one client is to be affiliated to.
     *
     * @param asker the user's own client that asks, which must still be logged on
     */
    record GroupList(
            McpttId sender,
            McpttId user,
            ClientId client,
            List<GroupId> groups,
            String publishId,
            Optional<ClientId> asker) {}

    private final UserStatusWriter statusWriter;
    private final GroupAffiliations groupAffiliations;
    private final StatusStore statuses;
    private final UserStore users;
    private final BindingStore bindings;
    private final PublicationStore publications;
    private final Denials denials;
    private final ChangeRate rate;
    private final Limits limits;
    private final Clock clock;

    @Inject
    AffiliationRequests(
            UserStatusWriter statusWriter,
            GroupAffiliations groupAffiliations,
            StatusStore statuses,
            UserStore users,
            BindingStore bindings,
            PublicationStore publications,
            Denials denials,
            ChangeRate rate,
            Settings settings,
            Clock clock) {
        this.publications = publications;
        this.denials = denials;
        this.rate = rate;
        this.statusWriter = statusWriter;
        this.groupAffiliations = groupAffiliations;
        this.statuses = statuses;
        this.users = users;
        this.bindings = bindings;
        this.limits = settings.limits();
        this.clock = clock;
    }

    /** Each is for another user. The number of statements does not grow with theirs. */
    void grant(List<GroupList> requests) {
        if (requests.isEmpty()) {
            return;
        }
        requests.stream().filter(list -> !list.groups().isEmpty()).forEach(list -> rate.admit(list.sender()));
        List<McpttId> ids = requests.stream().map(GroupList::user).toList();
        GroupAffiliations.Admission admits = groupAffiliations.admission(
                requests.stream().flatMap(list -> list.groups().stream()).collect(toSet()));
        Map<McpttId, Revision> locked =
                statuses.lock(ids).stream().collect(Collectors.toMap(Revision::user, revision -> revision));
        // Read under the lock, since a log-off may have overtaken the request.
        List<Binding> bound = bindings.ofUsers(ids);
        Function<McpttId, UserProfile> profiles = users.profiles(ids);
        statusWriter.write(requests.stream()
                .map(list -> {
                    Revision before = requireNonNull(locked.get(list.user()));
                    List<ClientId> loggedOn = bound.stream()
                            .filter(binding -> binding.user().equals(list.user()))
                            .map(Binding::client)
                            .toList();
                    return transition(list, before, steps(list, before, profiles.apply(list.user()), admits), loggedOn);
                })
                .toList());
    }

    /** Adds groups to those that a client has, as the server's own doing. */
    UserStatusWriter.Transition addition(
            Revision before,
            ClientId client,
            List<GroupId> more,
            UserProfile profile,
            GroupAffiliations.Admission admits) {
        List<GroupId> groups = Stream.concat(before.status().groupsAt(client).stream(), more.stream())
                .toList();
        GroupList list = new GroupList(before.user(), before.user(), client, groups, "", Optional.empty());
        return new UserStatusWriter.Transition(before, steps(list, before, profile, admits), Optional.empty());
    }

    /** The state that a list makes, and the one after the server's own controlling function has decided. */
    private List<UserStatus> steps(
            GroupList list, Revision before, UserProfile profile, GroupAffiliations.Admission admits) {
        Set<GroupId> admitted = list.groups().stream()
                .filter(group -> admits.objection(list.user(), group).isEmpty())
                .collect(toSet());
        // A group that is about to be refused must not push another past N2.
        List<GroupId> hopefulFirst = list.groups().stream()
                .sorted(Comparator.comparing(group -> statusWriter.isLocal(group) && !admitted.contains(group)))
                .toList();
        int most = profile.maxAffiliations().orElse(limits.affiliationsPerUser());
        UserStatus asked = before.status().want(list.client(), hopefulFirst, most, list.publishId(), clock.instant());
        UserStatus settled = asked.settle(statusWriter::isLocal, admitted::contains);
        Set<GroupId> got = new HashSet<>(settled.groupsAt(list.client()));
        // The client is told nothing of the cause, so an operator must be able to look it up.
        list.groups().stream()
                .filter(group -> !got.contains(group))
                .forEach(group -> denials.note(
                        list.user(),
                        "Affiliation to " + group,
                        admits.objection(list.user(), group)
                                .filter(own -> statusWriter.isLocal(group))
                                .orElse("102 too many simultaneous affiliations (at most " + most + ")")));
        return List.of(asked, settled);
    }

    private UserStatusWriter.Transition transition(
            GroupList list, Revision before, List<UserStatus> steps, List<ClientId> loggedOn) {
        if (!list.asker().map(loggedOn::contains).orElse(true)) {
            throw ServiceAuthorisation.unknownUser();
        }
        UserStatus after = steps.get(1)
                .without(idle -> !loggedOn.contains(idle)
                        && steps.get(1).at(idle).findAny().isEmpty());
        if (after.clients().size()
                > Math.max(limits.clientsPerUser(), before.status().clients().size())) {
            throw Refusal.forbidden(
                    list.user() + " has " + limits.clientsPerUser() + " clients already (gms.limits.clients-per-user)");
        }
        // The tag of this request must work, even if its client is gone with it. The next such request takes its place.
        if (!after.clients().containsAll(steps.get(0).clients())) {
            publications.keepOnlyAbout(
                    list.user(),
                    Stream.concat(after.clients().stream(), Stream.of(list.client()))
                            .toList());
        }
        rate.count(Actor.overSip(list.sender()), () -> differences(before.status(), after));
        return new UserStatusWriter.Transition(
                before,
                List.of(steps.get(0), after),
                Optional.of(new UserStatusWriter.Published(list.publishId(), list.client())),
                Actor.overSip(list.sender()));
    }

    private static long differences(UserStatus before, UserStatus after) {
        Set<Affiliation> old = new HashSet<>(before.affiliations());
        long kept = after.affiliations().stream().filter(old::contains).count();
        return old.size() + after.affiliations().size() - 2 * kept;
    }
}
