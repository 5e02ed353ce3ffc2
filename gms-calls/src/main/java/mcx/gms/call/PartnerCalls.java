package mcx.gms.call;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import mcx.gms.group.Group;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.user.BindingStore;

/** Decides on the requests of a partner's controlling function, which may speak only for the groups that its partner owns. */
@Singleton
public final class PartnerCalls {
    private final AffiliatedMembers affiliated;
    private final BindingStore bindings;
    private final CallPlanner planner;
    private final Switchboard switchboard;
    private final Clock clock;

    @Inject
    PartnerCalls(
            AffiliatedMembers affiliated,
            BindingStore bindings,
            CallPlanner planner,
            Switchboard switchboard,
            Clock clock) {
        this.affiliated = affiliated;
        this.bindings = bindings;
        this.planner = planner;
        this.switchboard = switchboard;
        this.clock = clock;
    }

    /**
     * An INVITE for a temporary group, for a constituent of the partner's temporary group, or for a user.
     *
     * @param calling its {@code mcptt-calling-group-id}
     * @param fromFocus whether its Contact has {@code isfocus}
     */
    public Plan plan(Attempt attempt, GroupId calling, boolean fromFocus) {
        McpttId function = attempt.from().server().orElseThrow();
        Checks.requireBroadcast(attempt.info());
        Optional<Group> own = affiliated.group(new GroupId(attempt.subject()));
        if (own.isEmpty()) {
            return forUser(attempt, calling, function, fromFocus);
        }
        Group group = own.get();
        requireLinked(group, calling, function);
        Checks.requireEnabled(group);
        if (group.constituents().isEmpty()) {
            return planner.constituent(attempt, group, calling);
        }
        Checks.requireCallable(attempt.info(), group);
        Party from = new Party.Constituent(calling, function);
        return planner.hosted(
                new Attempt(from, attempt.caller(), Optional.empty(), attempt.info(), attempt.offer()),
                group,
                Plan.Rights.ALL);
    }

    /** The OPTIONS that asks whether a member may call (TS 24.379 10.1.1.5.4). Returns the warning of the 200. */
    public String vouch(McpttId function, GroupId constituent, McpttId user) {
        Group group = affiliated.group(constituent).orElseThrow(CallRefusal::noSuchGroup);
        GroupId temporary = group.marks().stream()
                .filter(mark -> isHost(function, mark))
                .findFirst()
                .orElseThrow(() -> unlinked(function));
        Checks.requireEnabled(group);
        Plan.Rights rights = GroupRules.rights(List.of(group), user, clock.instant());
        if (group.member(user).isEmpty()) {
            throw CallRefusal.notMember();
        }
        if (!(switchboard.running(temporary).isPresent() ? rights.toJoin() : rights.toStart())) {
            throw Checks.mayNotStart();
        }
        return PartnerAuthorisation.AUTHORIZED;
    }

    /** 10.1.1.3.2. */
    private Plan forUser(Attempt attempt, GroupId calling, McpttId function, boolean fromFocus) {
        if (!fromFocus) {
            throw new CallRefusal(403, "104 isfocus not assigned");
        }
        McpttId user = new McpttId(attempt.subject());
        if (bindings.ofUser(user).isEmpty()) {
            throw new CallRefusal(480, "146 T-PF unable to determine the service settings for the called user");
        }
        List<GroupId> through = Stream.concat(Stream.of(calling), attempt.info().associatedGroup().stream())
                .filter(group -> isHost(function, group))
                .toList();
        if (affiliated
                .group(calling)
                .filter(own -> !through.isEmpty() && !own.constituents().containsAll(through))
                .isPresent()) {
            throw unlinked(function);
        }
        return planner.terminating(attempt, calling, user, through);
    }

    private void requireLinked(Group own, GroupId partners, McpttId function) {
        if (!isHost(function, partners)
                || !(own.constituents().contains(partners) || own.marks().contains(partners))) {
            throw unlinked(function);
        }
    }

    private boolean isHost(McpttId function, GroupId group) {
        return affiliated.hostOf(group).equals(Optional.of(function));
    }

    private static CallRefusal unlinked(McpttId function) {
        return CallRefusal.notAllowed("the group not being regrouped with that group of " + function);
    }
}
