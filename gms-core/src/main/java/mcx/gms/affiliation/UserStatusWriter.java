package mcx.gms.affiliation;

import static java.util.stream.Collectors.toSet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.audit.Change;
import mcx.gms.config.Partner;
import mcx.gms.config.Settings;
import mcx.gms.errand.ErrandStore;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.subscription.ChangeFeed;

/** Writes users' new states, and everything that follows from them, in the running transaction. */
@Singleton
final class UserStatusWriter {

    /**
     * The states that one locked user goes through.
     *
     * @param published the PUBLISH that causes them. It is shown to subscribers even if it changes nothing
     * @param actor whom the audit trail names, unless the transition is part of another's change
     */
    record Transition(Revision before, List<UserStatus> steps, Optional<Published> published, Actor actor) {

        Transition(Revision before, List<UserStatus> steps, Optional<Published> published) {
            this(before, steps, published, Actor.SERVER);
        }

        UserStatus after() {
            return steps.get(steps.size() - 1);
        }
    }

    record Published(String publishId, ClientId client) {}

    private final StatusStore store;
    private final GroupAffiliations groupAffiliations;
    private final ErrandStore errands;
    private final ChangeFeed changes;
    private final Audit audit;
    private final Settings settings;
    private final Clock clock;

    @Inject
    UserStatusWriter(
            StatusStore store,
            GroupAffiliations groupAffiliations,
            ErrandStore errands,
            ChangeFeed changes,
            Audit audit,
            Settings settings,
            Clock clock) {
        this.audit = audit;
        this.store = store;
        this.groupAffiliations = groupAffiliations;
        this.errands = errands;
        this.changes = changes;
        this.settings = settings;
        this.clock = clock;
    }

    static String topic(McpttId user) {
        return "status " + user;
    }

    /** Whether the group's controlling function is this server's. */
    boolean isLocal(GroupId group) {
        return settings.ownerOf(group).flatMap(Partner::controlling).isEmpty();
    }

    Revision lock(McpttId user) {
        return store.lock(List.of(user)).get(0);
    }

    /** Withdraws affiliations, and settles those that need no peer. */
    Transition withdrawal(Revision before, Predicate<Affiliation> which) {
        UserStatus leaving = before.status().withdraw(which);
        return new Transition(
                before, List.of(leaving, leaving.settle(this::isLocal, group -> false)), Optional.empty());
    }

    void write(List<Transition> transitions) {
        List<Revision> revisions = new ArrayList<>();
        List<Attendee> arrived = new ArrayList<>();
        List<Attendee> left = new ArrayList<>();
        for (Transition transition : transitions) {
            revisions.addAll(revisions(transition));
            Set<Attendee> before =
                    attendees(transition.before().user(), transition.before().status());
            Set<Attendee> after = attendees(transition.before().user(), transition.after());
            after.stream().filter(attendee -> !before.contains(attendee)).forEach(arrived::add);
            before.stream().filter(attendee -> !after.contains(attendee)).forEach(left::add);
            tellPartners(transition);
            audit.runAs(transition.actor(), () -> {
                recordMissing(
                        transition.before().user(),
                        transition.before().status(),
                        transition.after(),
                        Change.Action.DEAFFILIATED);
                recordMissing(
                        transition.before().user(),
                        transition.after(),
                        transition.before().status(),
                        Change.Action.AFFILIATED);
            });
        }
        groupAffiliations.record(arrived, left);
        if (!revisions.isEmpty()) {
            store.append(revisions, clock.instant());
            changes.announce(
                    revisions.stream().map(revision -> topic(revision.user())).collect(toSet()));
        }
    }

    /** Audits the affiliations that one state has and the other lacks. */
    private void recordMissing(McpttId user, UserStatus having, UserStatus lacking, Change.Action action) {
        Set<Affiliation> kept = new HashSet<>(lacking.affiliations());
        having.affiliations().stream()
                .filter(affiliation ->
                        affiliation.status() == Affiliation.Status.AFFILIATED && !kept.contains(affiliation))
                .forEach(affiliation -> audit.record(action.of(
                        affiliation.group(), user, affiliation.client().value())));
    }

    private static List<Revision> revisions(Transition transition) {
        List<Revision> revisions = new ArrayList<>();
        Revision last = transition.before();
        for (UserStatus step : transition.steps()) {
            if (!step.equals(last.status())
                    || (revisions.isEmpty() && transition.published().isPresent())) {
                last = new Revision(
                        last.user(),
                        last.number() + 1,
                        step,
                        transition.published().map(Published::publishId).orElse(""),
                        transition
                                .published()
                                .map(published -> published.client().value())
                                .orElse(""));
                revisions.add(last);
            }
        }
        return revisions;
    }

    private Set<Attendee> attendees(McpttId user, UserStatus status) {
        return status.affiliations().stream()
                .filter(affiliation ->
                        affiliation.status() == Affiliation.Status.AFFILIATED && isLocal(affiliation.group()))
                .map(affiliation -> new Attendee(
                        affiliation.group(), user, affiliation.client(), Optional.empty(), affiliation.since()))
                .collect(toSet());
    }

    private void tellPartners(Transition transition) {
        McpttId user = transition.before().user();
        Stream.concat(transition.before().status().affiliations().stream(), transition.after().affiliations().stream())
                .map(Affiliation::group)
                .distinct()
                .filter(group -> !isLocal(group))
                .map(group -> new PartnerAffiliation(user, group))
                .filter(remote ->
                        !remote.publishId(transition.before().status()).equals(remote.publishId(transition.after())))
                .forEach(remote -> errands.schedule(PartnerAffiliation.KIND, remote.subject(), clock.instant()));
    }
}
