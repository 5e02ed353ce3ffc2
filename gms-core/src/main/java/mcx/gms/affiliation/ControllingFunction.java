package mcx.gms.affiliation;

import static java.util.stream.Collectors.toSet;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.audit.Change;
import mcx.gms.config.Limits;
import mcx.gms.config.Settings;
import mcx.gms.group.Group;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import mcx.gms.subscription.ChangeFeed;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentChanged;
import mcx.gms.xcap.Documents;

/**
 * The controlling function towards outside participating functions (TS 24.379 9.2.2.3.3), and its answer to a changed
 * group document.
 */
@Singleton
public final class ControllingFunction {

    /**
     * A PUBLISH of an outside participating function.
     *
     * @param removal whether its {@code Expires} is 0
     */
    public record Publish(
            McpttId function,
            Optional<GroupId> group,
            Optional<McpttId> user,
            Optional<Pidf> pidf,
            Optional<String> ifMatch,
            boolean removal) {}

    private final GroupAffiliations groupAffiliations;
    private final AttendeeStore attendees;
    private final UserStatusWriter statusWriter;
    private final StatusStore statuses;
    private final PublicationStore publications;
    private final Documents documents;
    private final ChangeFeed changes;
    private final Transactions transactions;
    private final Audit audit;
    private final Limits limits;
    private final Clock clock;

    @Inject
    ControllingFunction(
            GroupAffiliations groupAffiliations,
            AttendeeStore attendees,
            UserStatusWriter statusWriter,
            StatusStore statuses,
            PublicationStore publications,
            Documents documents,
            ChangeFeed changes,
            Transactions transactions,
            Audit audit,
            Settings settings,
            Clock clock) {
        this.audit = audit;
        this.groupAffiliations = groupAffiliations;
        this.attendees = attendees;
        this.statusWriter = statusWriter;
        this.statuses = statuses;
        this.publications = publications;
        this.documents = documents;
        this.changes = changes;
        this.transactions = transactions;
        this.limits = settings.limits();
        this.clock = clock;
    }

    /** Returns the new entity tag, or nothing if the body is about another group or user, which is silently ignored. */
    public Optional<String> publish(Publish request) {
        return transactions.call(() -> {
            Optional<Publication> earlier = request.ifMatch()
                    .map(tag -> publications.require(tag, Publication.Kind.GROUP_STATUS, request.function()::equals));
            GroupId group = request.group()
                    .or(() -> earlier.map(old -> new GroupId(old.resource())))
                    .orElseThrow(() -> lacks("mcptt-request-uri"));
            McpttId user = request.user()
                    .or(() -> earlier.map(old -> new McpttId(old.instance())))
                    .orElseThrow(() -> lacks("mcptt-calling-user-id"));
            groupAffiliations
                    .objection(documents.hold(List.of(group)).stream().findFirst(), user)
                    .ifPresent(warning -> {
                        throw Refusal.forbidden(warning);
                    });
            Optional<Pidf> pidf = request.pidf();
            if (pidf.filter(body -> !body.isAbout(group.uri())
                            || !McpttId.tryParse(body.onlyTuple().id()).equals(Optional.of(user)))
                    .isPresent()) {
                return Optional.empty();
            }
            // Renewing first locks the publication, which puts this function's requests for the user in a row.
            String tag = publications.renew(
                    publication(request.function(), group, user),
                    pidf.map(Pidf::publishId).orElse(""));
            if (request.removal() || pidf.isPresent()) {
                replace(
                        request.function(),
                        group,
                        user,
                        request.removal()
                                ? List.of()
                                : pidf.orElseThrow().onlyTuple().values("client"));
            } else if (earlier.isEmpty()) {
                throw Refusal.malformed("The request needs a body of the type " + Pidf.MEDIA_TYPE);
            }
            return Optional.of(tag);
        });
    }

    static Publication publication(McpttId function, GroupId group, McpttId user) {
        return new Publication(Publication.Kind.GROUP_STATUS, function, group.uri(), user.uri());
    }

    private void replace(McpttId function, GroupId group, McpttId user, List<String> clients) {
        if (clients.size() > limits.clientsPerUser()) {
            throw Refusal.forbidden(
                    "A user has at most " + limits.clientsPerUser() + " clients (gms.limits.clients-per-user)");
        }

        List<Attendee> before = attendees.of(group, Optional.of(user)).stream()
                .filter(old -> old.participating().equals(Optional.of(function)))
                .toList();
        // An affiliation that goes on keeps its time, by which a running call tells who is new.
        List<Attendee> now = clients.stream()
                .map(ClientId::new)
                .distinct()
                .map(client -> before.stream()
                        .filter(old -> old.client().equals(client))
                        .findFirst()
                        .orElseGet(() -> new Attendee(group, user, client, Optional.of(function), clock.instant())))
                .toList();
        groupAffiliations.record(now, before);
        audit.runAs(Actor.overSip(function), () -> {
            recordMissing(before, now, Change.Action.DEAFFILIATED);
            recordMissing(now, before, Change.Action.AFFILIATED);
        });
        changes.announce(Set.of(GroupAffiliations.topic(group, Optional.of(user))));
    }

    /** De-affiliates, in the writer's transaction, everyone whom the group no longer admits. */
    void groupChanged(@Observes DocumentChanged change) {
        if (change.before().isEmpty() || !(change.before().get().content() instanceof Group old)) {
            return;
        }
        Optional<Document> now =
                change.after().filter(document -> Group.of(document).id().equals(old.id()));
        if (now.filter(document -> GroupAffiliations.admitsAllOf(old, Group.of(document)))
                .isEmpty()) {
            expel(old.id(), user -> groupAffiliations.objection(now, user).isPresent());
        }
    }

    private void expel(GroupId group, Predicate<McpttId> unwelcome) {
        Map<Boolean, List<Attendee>> leaving = attendees.of(group, Optional.empty()).stream()
                .filter(attendee -> unwelcome.test(attendee.user()))
                .collect(Collectors.partitioningBy(
                        attendee -> attendee.participating().isPresent()));
        groupAffiliations.record(List.of(), leaving.getOrDefault(true, List.of()));
        recordMissing(leaving.getOrDefault(true, List.of()), List.of(), Change.Action.DEAFFILIATED);
        Set<McpttId> ownUsers = leaving.getOrDefault(false, List.of()).stream()
                .map(Attendee::user)
                .collect(toSet());
        if (!ownUsers.isEmpty()) {
            statusWriter.write(statuses.lock(ownUsers).stream()
                    .map(before -> statusWriter.withdrawal(
                            before, affiliation -> affiliation.group().equals(group)))
                    .toList());
        }
    }

    /** Audits the clients that one list has and the other lacks. */
    private void recordMissing(List<Attendee> having, List<Attendee> lacking, Change.Action action) {
        having.stream()
                .filter(one ->
                        lacking.stream().noneMatch(other -> other.client().equals(one.client())))
                .forEach(one -> audit.record(
                        action.of(one.group(), one.user(), one.client().value())));
    }

    private static Refusal lacks(String element) {
        return Refusal.malformed("The mcptt-info body must have " + element);
    }
}
