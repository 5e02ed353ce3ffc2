package mcx.gms.affiliation;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import mcx.gms.audit.Audit;
import mcx.gms.audit.Change;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.user.Binding;
import mcx.gms.user.BindingStore;
import mcx.gms.user.UserStore;
import mcx.gms.xcap.Document;

/** What an operator may do to a user's affiliations. It is mandatory mode, at all of the user's clients. All methods join a transaction. */
@Singleton
public final class Interventions {
    private final GroupAffiliations groupAffiliations;
    private final AffiliationRequests requests;
    private final UserStatusWriter statusWriter;
    private final Logons logons;
    private final BindingStore bindings;
    private final UserStore users;
    private final StatusStore statuses;
    private final AttendeeStore attendees;
    private final Audit audit;

    @Inject
    Interventions(
            GroupAffiliations groupAffiliations,
            AffiliationRequests requests,
            UserStatusWriter statusWriter,
            Logons logons,
            BindingStore bindings,
            UserStore users,
            StatusStore statuses,
            AttendeeStore attendees,
            Audit audit) {
        this.audit = audit;
        this.attendees = attendees;
        this.statuses = statuses;
        this.groupAffiliations = groupAffiliations;
        this.requests = requests;
        this.statusWriter = statusWriter;
        this.logons = logons;
        this.bindings = bindings;
        this.users = users;
    }

    /** Why one of the server's groups does not admit the user. Empty if it does. */
    public Optional<String> objection(Optional<Document> group, McpttId user) {
        return groupAffiliations.objection(group, user);
    }

    public void affiliate(McpttId user, GroupId group) {
        GroupAffiliations.Admission admission = groupAffiliations.admission(List.of(group));
        admission
                .objection(user, group)
                .filter(own -> statusWriter.isLocal(group))
                .ifPresent(objection -> {
                    throw new Refusal(Refusal.Kind.CONFLICT, objection);
                });
        statusWriter.lock(user);
        List<Binding> clients = bindings.ofUser(user);
        if (clients.isEmpty()) {
            throw new Refusal(Refusal.Kind.CONFLICT, user + " is not logged on");
        }
        for (Binding binding : clients) {
            UserStatusWriter.Transition transition = requests.addition(
                    statusWriter.lock(user), binding.client(), List.of(group), users.profile(user), admission);
            if (transition.after().requestedFor(group).isEmpty()) {
                throw new Refusal(Refusal.Kind.CONFLICT, "102 too many simultaneous affiliations");
            }
            statusWriter.write(List.of(transition));
        }
    }

    public void deaffiliate(McpttId user, GroupId group) {
        Revision before = statusWriter.lock(user);
        if (before.status().requestedFor(group).isEmpty()) {
            throw Refusal.notFound(user + " is not affiliated to " + group + " through this server");
        }
        statusWriter.write(List.of(statusWriter.withdrawal(
                before, affiliation -> affiliation.group().equals(group))));
    }

    public void logOff(McpttId user, ClientId client) {
        statusWriter.lock(user);
        logons.logOff(logons.find(user, client)
                .orElseThrow(() -> Refusal.notFound(user + " is not logged on at " + Refusal.quote(client.value()))));
    }

    /** Logs off all clients of the users, and ends the affiliations of those that never logged on here. */
    public void logOffEverywhere(Set<McpttId> all) {
        statuses.lock(all);
        bindings.ofUsers(all).forEach(logons::logOff);
        statusWriter.write(statuses.lock(all).stream()
                .map(before -> statusWriter.withdrawal(before, affiliation -> true))
                .toList());
    }

    /** Ends the affiliations to a locked group that outside participating functions have made for the users. */
    public void expelVisitors(GroupId group, Set<McpttId> all) {
        List<Attendee> leaving =
                attendees.of(group, all.size() == 1 ? all.stream().findAny() : Optional.empty()).stream()
                        .filter(attendee -> attendee.participating().isPresent() && all.contains(attendee.user()))
                        .toList();
        groupAffiliations.record(List.of(), leaving);
        leaving.forEach(attendee -> audit.record(Change.Action.DEAFFILIATED.of(
                group, attendee.user(), attendee.client().value())));
    }
}
