package mcx.gms.call;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import mcx.gms.config.Settings;
import mcx.gms.group.ConstituentStore;
import mcx.gms.group.Group;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.user.UserStore;

/** Decides on a user's INVITE, as the participating function (TS 24.379 10.1.1.3.1.1) and then as the controlling one (10.1.1.4.2). */
@Singleton
public final class Origination {
    private final AffiliatedMembers affiliated;
    private final ConstituentStore constituents;
    private final UserStore users;
    private final CallPlanner planner;
    private final PartnerAuthorisation partnerAuthorisation;
    private final Switchboard switchboard;
    private final Settings settings;
    private final Clock clock;

    @Inject
    Origination(
            AffiliatedMembers affiliated,
            ConstituentStore constituents,
            UserStore users,
            CallPlanner planner,
            PartnerAuthorisation partnerAuthorisation,
            Switchboard switchboard,
            Settings settings,
            Clock clock) {
        this.affiliated = affiliated;
        this.constituents = constituents;
        this.users = users;
        this.planner = planner;
        this.partnerAuthorisation = partnerAuthorisation;
        this.switchboard = switchboard;
        this.settings = settings;
        this.clock = clock;
    }

    /** The check that comes before the one on the codec. */
    public void requireUnbarred(McpttId caller) {
        if (users.profile(caller).callsBarred()) {
            throw new CallRefusal(403, "109 user not authorised to make prearranged group calls");
        }
    }

    /**
     * Refuses by throwing, unless a partner must be asked first.
     *
     * @param tagged whether {@code Accept-Contact} has both feature tags of MCPTT
     */
    public CompletionStage<Plan> plan(Attempt attempt, boolean tagged) {
        if (switchboard.callsOf(attempt.from()) >= settings.calls().perClient()) {
            throw new CallRefusal(486, "103 maximum simultaneous MCPTT group calls reached");
        }
        GroupId asked = new GroupId(attempt.subject());
        Optional<Group> own = document(asked);
        Optional<McpttId> host =
                affiliated.hostOf(asked).filter(any -> attempt.binding().isPresent());
        if (own.isEmpty() && host.isEmpty() && attempt.binding().isPresent() && isForeign(asked)) {
            throw CallRefusal.noControllingFunction();
        }
        if (!tagged) {
            throw new CallRefusal(403, "Accept-Contact must have the feature tags g.3gpp.mcptt and g.3gpp.icsi-ref");
        }
        if (own.isEmpty()) {
            return onPartnersGroup(attempt, asked, host.orElseThrow(CallRefusal::noSuchGroup));
        }
        Group group = own.get();
        if (!group.constituents().isEmpty()) {
            return onTemporary(attempt, group, attempt.info().associatedGroup());
        }
        Checks.admit(attempt, group);
        return group.marks().isEmpty()
                ? CompletableFuture.completedFuture(planner.hosted(attempt, group, rights(attempt, List.of(group))))
                : onRegrouped(attempt, group);
    }

    private Optional<Group> document(GroupId id) {
        try {
            return affiliated.group(id);
        } catch (Refusal databaseAway) {
            throw new CallRefusal(500, "114 unable to retrieve group document: " + databaseAway.getMessage());
        }
    }

    private boolean isForeign(GroupId group) {
        return settings.ownerOf(group).isPresent()
                || group.domain()
                        .filter(domain -> !settings.groups().domains().contains(domain))
                        .isPresent();
    }

    /** 6.3.5.2 step 8: the caller belongs through a constituent. */
    private CompletionStage<Plan> onTemporary(Attempt attempt, Group temporary, Optional<GroupId> named) {
        Checks.requireEnabled(temporary);
        List<GroupId> candidates = temporary.constituents().stream()
                .filter(id -> named.map(id::equals).orElse(true))
                .toList();
        List<Group> listing = Stream.concat(affiliated.groups(candidates).stream(), Stream.of(temporary))
                .filter(group -> group.member(attempt.caller()).isPresent())
                .sorted(Comparator.comparing(Group::isDisabled))
                .toList();
        Function<Plan.Rights, Plan> plan = rights -> {
            Checks.requireCallable(attempt.info(), temporary);
            return planner.hosted(attempt, temporary, rights);
        };
        if (!listing.isEmpty()) {
            Checks.requireEnabled(listing.get(0));
            return CompletableFuture.completedFuture(plan.apply(rights(
                    attempt,
                    Stream.concat(listing.stream().filter(group -> !group.isDisabled()), Stream.of(temporary))
                            .toList())));
        }
        CompletionStage<Party.Constituent> authorising =
                partnerAuthorisation.ask(attempt.caller(), temporary.id(), candidates);
        if (attempt.binding().isEmpty()) {
            return authorising.thenApply(found -> {
                throw new CallRefusal(
                        new CallRefusal.Redirect(found.function(), found.group(), Optional.of(found.group())));
            });
        }
        // The server would redirect itself, and the partner would then call back. The answer's thread may not read the
        // database.
        Supplier<Plan> ready = Refusal.postponed(() -> plan.apply(Plan.Rights.ALL));
        return authorising.thenApply(found -> ready.get());
    }

    /** 6.3.5.2 step 6: a call on a constituent is one on its temporary group, if that is one and can be reached. */
    private CompletionStage<Plan> onRegrouped(Attempt attempt, Group constituent) {
        GroupId temporary = only(constituent.marks());
        Optional<Group> own = affiliated.group(temporary);
        if (own.isPresent()) {
            return onTemporary(attempt, own.get(), Optional.of(constituent.id()));
        }
        McpttId host = affiliated.hostOf(temporary).orElseThrow(CallRefusal::regrouped);
        // A function that names the constituent twice has been sent here by the host.
        if (attempt.binding().isEmpty() && !attempt.info().associatedGroup().equals(Optional.of(constituent.id()))) {
            throw new CallRefusal(new CallRefusal.Redirect(host, temporary, Optional.of(constituent.id())));
        }
        return carried(attempt, constituent, temporary, host);
    }

    /** Where the partner would only redirect the call to this server, it is not asked. */
    private CompletionStage<Plan> onPartnersGroup(Attempt attempt, GroupId asked, McpttId host) {
        List<Group> temporaries = affiliated.groups(constituents.temporariesOf(asked));
        if (!temporaries.isEmpty()) {
            return onTemporary(attempt, only(temporaries), Optional.of(asked));
        }
        List<GroupId> candidates =
                attempt.info().associatedGroup().map(List::of).orElseGet(() -> affiliated.groupsOf(attempt.caller()));
        Optional<Group> constituent = affiliated.groups(candidates).stream()
                .filter(group -> group.marks().contains(asked))
                .findFirst();
        if (constituent.isPresent()) {
            Checks.admit(attempt, constituent.get());
            return carried(attempt, constituent.get(), asked, host);
        }
        Checks.requireBroadcast(attempt.info());
        return CompletableFuture.completedFuture(planner.originating(attempt, asked, host));
    }

    private CompletionStage<Plan> carried(Attempt attempt, Group constituent, GroupId temporary, McpttId host) {
        return CompletableFuture.completedFuture(
                planner.carried(attempt, constituent, temporary, host, rights(attempt, List.of(constituent))));
    }

    private Plan.Rights rights(Attempt attempt, List<Group> groups) {
        return GroupRules.rights(groups, attempt.caller(), clock.instant());
    }

    private static <T> T only(List<T> temporaries) {
        if (temporaries.size() > 1) {
            throw CallRefusal.regrouped();
        }
        return temporaries.get(0);
    }
}
