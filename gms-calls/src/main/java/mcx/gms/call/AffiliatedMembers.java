package mcx.gms.call;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import mcx.gms.affiliation.Affiliation;
import mcx.gms.affiliation.Attendee;
import mcx.gms.affiliation.AttendeeStore;
import mcx.gms.affiliation.StatusStore;
import mcx.gms.config.Partner;
import mcx.gms.config.Settings;
import mcx.gms.group.Group;
import mcx.gms.group.Member;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.Documents;

/** Reads who is to hear a group. Each party appears once, however many constituents bring it. */
@Singleton
final class AffiliatedMembers {
    /**
     * How a party belongs.
     *
     * @param through the group that it is affiliated to
     * @param member its entry there, if it has one
     * @param since when it last affiliated, by any of its ways
     */
    record Membership(GroupId through, Optional<Member> member, Instant since) {
        /** For a party that belongs in two ways. */
        Membership and(Membership other) {
            Membership leading = other.isRequired() ? other : this;
            return new Membership(leading.through, leading.member, since.isAfter(other.since) ? since : other.since);
        }

        boolean isRequired() {
            return member.filter(Member::required).isPresent();
        }

        int priority() {
            return member.map(Member::priority).orElse(0);
        }
    }

    private final Documents documents;
    private final AttendeeStore attendees;
    private final StatusStore statuses;
    private final Settings settings;

    @Inject
    AffiliatedMembers(Documents documents, AttendeeStore attendees, StatusStore statuses, Settings settings) {
        this.documents = documents;
        this.attendees = attendees;
        this.statuses = statuses;
        this.settings = settings;
    }

    /** One of the server's own groups. */
    Optional<Group> group(GroupId id) {
        return documents.find(new DocumentSelector.ByGroupId(id)).map(Group::of);
    }

    /** Those among the groups that are the server's own. */
    List<Group> groups(List<GroupId> ids) {
        Map<DocumentSelector, Optional<Document>> found = documents.findAll(
                ids.stream().map(DocumentSelector.ByGroupId::new).collect(toSet()));
        return ids.stream()
                .flatMap(id -> requireNonNull(found.get(new DocumentSelector.ByGroupId(id))).stream())
                .map(Group::of)
                .toList();
    }

    /** The controlling function of a partner's group. */
    Optional<McpttId> hostOf(GroupId group) {
        return settings.ownerOf(group).flatMap(Partner::controlling);
    }

    /** A group's audience, with that of its constituents (TS 24.379 6.3.5.5). */
    Map<Party, Membership> of(Group group) {
        Map<Party, Membership> memberships = new LinkedHashMap<>();
        for (GroupId constituent : group.constituents()) {
            hostOf(constituent)
                    .ifPresent(function -> memberships.put(
                            new Party.Constituent(constituent, function),
                            new Membership(constituent, Optional.empty(), Instant.EPOCH)));
        }
        for (Group each : Stream.concat(groups(group.constituents()).stream(), Stream.of(group))
                .toList()) {
            for (Attendee attendee : attendees.of(each.id(), Optional.empty())) {
                memberships.merge(
                        attendee.participating()
                                .<Party>map(function -> new Party.Visitor(attendee.user(), function))
                                .orElseGet(() -> new Party.Client(attendee.user(), attendee.client())),
                        new Membership(each.id(), each.member(attendee.user()), attendee.since()),
                        Membership::and);
            }
        }
        return memberships;
    }

    /** The user's own clients that are affiliated to any of the groups, wherever those are hosted. */
    Map<Party, Membership> of(McpttId user, Collection<GroupId> groups) {
        Map<Party, Membership> memberships = new LinkedHashMap<>();
        affiliations(user)
                .filter(affiliation -> groups.contains(affiliation.group()))
                .forEach(affiliation -> memberships.merge(
                        new Party.Client(user, affiliation.client()),
                        new Membership(affiliation.group(), Optional.empty(), affiliation.since()),
                        Membership::and));
        return memberships;
    }

    /** Reads a group's audience again, for as long as the group is enabled and passes the test. */
    Supplier<Optional<Map<Party, Membership>>> watch(GroupId id, Predicate<Group> stillInCall) {
        return () -> group(id)
                .filter(group -> !group.isDisabled() && stillInCall.test(group))
                .map(this::of);
    }

    List<GroupId> groupsOf(McpttId user) {
        return affiliations(user).map(Affiliation::group).distinct().toList();
    }

    /** Whether the caller is affiliated to any of the groups, at the calling client (6.3.6). */
    boolean isAffiliated(Party caller, Optional<ClientId> named, List<GroupId> groups) {
        if (caller instanceof Party.Client client) {
            return of(client.user(), groups).containsKey(client);
        }
        return groups.stream()
                .flatMap(group -> attendees.of(group, caller.person()).stream())
                .anyMatch(attendee -> attendee.participating().equals(caller.server())
                        && named.map(attendee.client()::equals).orElse(true));
    }

    private Stream<Affiliation> affiliations(McpttId user) {
        return statuses.latest(user).status().affiliations().stream()
                .filter(affiliation -> affiliation.status() == Affiliation.Status.AFFILIATED);
    }
}
