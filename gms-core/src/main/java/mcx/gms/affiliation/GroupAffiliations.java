package mcx.gms.affiliation;

import static java.util.stream.Collectors.toSet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mcx.gms.group.ConstituentStore;
import mcx.gms.group.Group;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.subscription.ChangeFeed;
import mcx.gms.suspension.UserAdmission;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.Documents;

/** Who may be affiliated to the server's own groups, and who is. This is the controlling function's part (TS 24.379 9.2.2.3). */
@Singleton
final class GroupAffiliations {
    /** Why a user may not be affiliated to a group. Empty if the user may. */
    interface Admission {
        Optional<String> objection(McpttId user, GroupId group);
    }

    private final Documents documents;
    private final AttendeeStore store;
    private final ConstituentStore constituents;
    private final ChangeFeed changes;
    private final UserAdmission userAdmission;

    @Inject
    GroupAffiliations(
            Documents documents,
            AttendeeStore store,
            ConstituentStore constituents,
            ChangeFeed changes,
            UserAdmission userAdmission) {
        this.userAdmission = userAdmission;
        this.documents = documents;
        this.constituents = constituents;
        this.store = store;
        this.changes = changes;
    }

    /** Subscriptions store this text. */
    static String topic(GroupId group, Optional<McpttId> user) {
        return "attendance " + group + user.map(id -> " " + id).orElse("");
    }

    /** Why the user may not be affiliated to the group, as a warning of TS 24.379 4.4. Empty if the user may. */
    Optional<String> objection(Optional<Document> document, McpttId user) {
        if (document.isEmpty()) {
            return Optional.of("113 group document does not exist");
        }
        Optional<String> suspension = userAdmission.suspension(user);
        if (suspension.isPresent()) {
            return suspension;
        }
        Group group = Group.of(document.get());
        if (group.member(user).isEmpty()
                && group.constituents().stream().noneMatch(constituent -> brings(constituent, user))) {
            return Optional.of("116 user is not part of the MCPTT group");
        }
        if (group.isDisabled()) {
            return Optional.of("115 group is disabled");
        }
        // A temporary group that states no service has those of its constituents.
        boolean inherits = !group.constituents().isEmpty() && group.services().isEmpty();
        return group.whyNoMcptt()
                .filter(cause -> !inherits)
                .map(cause -> "the group does not offer the MCPTT service: " + cause);
    }

    /** Whether a new version is sure to admit everyone whom the old one did, so that nobody needs to be looked at. */
    static boolean admitsAllOf(Group old, Group now) {
        return now.constituents().isEmpty() && !now.isDisabled() && now.offersMcptt() && now.keepsMembersOf(old);
    }

    /** Whether a constituent brings the user into its temporary group. A change to it locks that group in its turn. */
    private boolean brings(GroupId constituent, McpttId user) {
        Optional<Document> own = documents.find(new DocumentSelector.ByGroupId(constituent));
        return own.isPresent()
                ? objection(own, user).isEmpty()
                : constituents.isMemberOfAny(user, List.of(constituent));
    }

    /**
     * Gives the groups' objections to users. They cannot change before the transaction ends, so the removal of a
     * member cannot slip past that member's affiliation. Call it before locking any user.
     */
    Admission admission(Collection<GroupId> groups) {
        Map<GroupId, Document> held = documents.hold(groups).stream()
                .collect(Collectors.toMap(document -> Group.of(document).id(), document -> document));
        return (user, group) -> objection(Optional.ofNullable(held.get(group)), user);
    }

    /** Records arrivals and departures, and tells those who watch the groups. */
    void record(Collection<Attendee> arrived, Collection<Attendee> left) {
        store.remove(left);
        store.add(arrived);
        Set<String> topics = Stream.concat(arrived.stream(), left.stream())
                .flatMap(attendee -> Stream.of(
                        topic(attendee.group(), Optional.empty()),
                        topic(attendee.group(), Optional.of(attendee.user()))))
                .collect(toSet());
        if (!topics.isEmpty()) {
            changes.announce(topics);
        }
    }
}
