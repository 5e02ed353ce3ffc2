package mcx.gms.call;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import mcx.gms.group.Group;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.user.Binding;

/** Makes the plan of a call that has passed its checks. */
@Singleton
final class CallPlanner {
    private final AffiliatedMembers affiliated;
    private final Invitees invitees;

    @Inject
    CallPlanner(AffiliatedMembers affiliated, Invitees invitees) {
        this.affiliated = affiliated;
        this.invitees = invitees;
    }

    /** A call on one of the server's groups. */
    Plan hosted(Attempt attempt, Group group, Plan.Rights rights) {
        GroupRules rules = rulesOf(group);
        List<GroupId> heard = Stream.concat(Stream.of(group.id()), group.constituents().stream())
                .toList();
        Plan.Entrant from = entrant(attempt, heard, rules, rights);
        Plan.Topic topic = new Plan.Topic(group.id(), !group.constituents().isEmpty(), attempt.caller());
        return new Plan(
                Plan.Kind.HOSTED,
                topic,
                from,
                Optional.empty(),
                invitees.guests(topic, attempt.from(), affiliated.of(group), rules),
                rules,
                affiliated.watch(group.id(), now -> now.constituents().equals(group.constituents())));
    }

    /** A call on a partner's temporary group, by a member of a constituent here (TS 24.379 10.1.1.5.5). */
    Plan carried(Attempt attempt, Group constituent, GroupId temporary, McpttId host, Plan.Rights rights) {
        GroupRules rules = GroupRules.of(constituent, temporary);
        Plan.Entrant from = entrant(attempt, List.of(constituent.id(), temporary), rules, rights);
        Optional<GroupId> own = Optional.of(constituent.id());
        String info = McpttInfo.broadcast(temporary.uri(), attempt.caller(), own, own, Optional.empty());
        return ofConstituent(
                attempt,
                from,
                Optional.of(invitees.host(host, info, own, rules.protectsFloor())),
                constituent,
                temporary);
    }

    /** A partner's call on its temporary group, for those affiliated to a constituent here (10.1.1.5.2). */
    Plan constituent(Attempt attempt, Group constituent, GroupId temporary) {
        Plan.Entrant from = unjudged(attempt, GroupRules.of(constituent, temporary));
        return ofConstituent(attempt, from, Optional.empty(), constituent, temporary);
    }

    /** A client's call on a partner's group (10.1.1.3.1.1). */
    Plan originating(Attempt attempt, GroupId group, McpttId host) {
        GroupRules rules = rulesShared(host);
        Optional<GroupId> associated = attempt.info().associatedGroup();
        String info = McpttInfo.broadcast(
                group.uri(),
                attempt.caller(),
                Optional.empty(),
                associated,
                attempt.binding().map(Binding::client));
        return new Plan(
                Plan.Kind.ORIGINATING,
                new Plan.Topic(group, associated.isPresent(), attempt.caller()),
                unjudged(attempt, rules),
                Optional.of(invitees.host(host, info, Optional.empty(), rules.protectsFloor())),
                Plan.Guests.NONE,
                rules,
                () -> Optional.of(Map.of()));
    }

    /** A partner's call, for one user's clients that are affiliated to any of these groups (10.1.1.3.2). */
    Plan terminating(Attempt attempt, GroupId group, McpttId user, List<GroupId> through) {
        Map<Party, AffiliatedMembers.Membership> clients = affiliated.of(user, through);
        if (clients.isEmpty()) {
            throw CallRefusal.notAffiliated();
        }
        Optional<Group> own = affiliated.group(group);
        // The call on an own temporary group has invited these already, perhaps on another node, and may be over.
        Set<Party> direct = own.map(
                        temporary -> affiliated.of(user, ownGroupsIn(temporary)).keySet())
                .orElse(Set.of());
        GroupRules rules = own.map(this::rulesOf)
                .orElseGet(() -> rulesShared(attempt.from().server().orElseThrow()));
        Plan.Topic topic =
                new Plan.Topic(group, attempt.info().associatedGroup().isPresent(), attempt.caller());
        return new Plan(
                Plan.Kind.TERMINATING,
                topic,
                unjudged(attempt, rules),
                Optional.empty(),
                invitees.guests(topic, attempt.from(), clients, rules).without(direct),
                rules,
                () -> Optional.of(affiliated.of(user, through)));
    }

    private Plan ofConstituent(
            Attempt attempt, Plan.Entrant from, Optional<Plan.Invitee> host, Group constituent, GroupId temporary) {
        GroupRules rules = GroupRules.of(constituent, temporary);
        Plan.Topic topic = new Plan.Topic(temporary, true, attempt.caller());
        return new Plan(
                host.isPresent() ? Plan.Kind.CARRIED : Plan.Kind.CONSTITUENT,
                topic,
                from,
                host,
                invitees.guests(topic, attempt.from(), affiliated.of(constituent), rules),
                rules,
                affiliated.watch(constituent.id(), now -> now.marks().contains(temporary)));
    }

    private List<GroupId> ownGroupsIn(Group temporary) {
        return Stream.concat(Stream.of(temporary), affiliated.groups(temporary.constituents()).stream())
                .map(Group::id)
                .toList();
    }

    private GroupRules rulesOf(Group own) {
        return GroupRules.of(own, affiliated.groups(own.constituents()));
    }

    /** Without the document, a shared key is the sign that the host protects floor control. */
    private GroupRules rulesShared(McpttId host) {
        return GroupRules.unknown(invitees.keyTowards(host, false).isPresent());
    }

    /** A sender who must be affiliated to one of the groups, now and for as long as the call lasts. */
    private Plan.Entrant entrant(Attempt attempt, List<GroupId> groups, GroupRules rules, Plan.Rights rights) {
        Party party = attempt.from();
        Optional<ClientId> client = attempt.info().client();
        BooleanSupplier stillAffiliated =
                () -> party.person().isEmpty() || affiliated.isAffiliated(party, client, groups);
        if (!stillAffiliated.getAsBoolean()) {
            throw CallRefusal.notAffiliated();
        }
        return new Plan.Entrant(
                party,
                new GroupId(attempt.subject()),
                attempt.offer(),
                invitees.keyOf(attempt, rules),
                audience -> audience.contains(party) || stillAffiliated.getAsBoolean(),
                rights);
    }

    /** A sender whom the host judges, or the host itself. */
    private Plan.Entrant unjudged(Attempt attempt, GroupRules rules) {
        return new Plan.Entrant(
                attempt.from(),
                new GroupId(attempt.subject()),
                attempt.offer(),
                invitees.keyOf(attempt, rules),
                audience -> true,
                Plan.Rights.ALL);
    }
}
