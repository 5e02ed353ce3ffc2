package mcx.gms.admin;

import static java.util.stream.Collectors.toSet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mcx.gms.affiliation.Attendee;
import mcx.gms.affiliation.AttendeeStore;
import mcx.gms.agency.Agencies;
import mcx.gms.agency.AgencyStore;
import mcx.gms.agency.Jurisdiction;
import mcx.gms.agency.Jurisdictions;
import mcx.gms.agency.Share;
import mcx.gms.group.Group;
import mcx.gms.group.Listing;
import mcx.gms.group.Roster;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentHead;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.Documents;

/** Groups and their members, as operators look them up. Of a group that is only shared with the operator's agency, they see the own users. */
@Singleton
public final class GroupCatalogue {

    /**
     * A group without its list of members.
     *
     * @param document its address below the XCAP root
     * @param affiliated how many users are affiliated now
     * @param shares with other agencies. A guest sees only its own, and no owner, version or document
     * @param warning why nobody can affiliate to it
     */
    public record GroupSummary(
            String group,
            String name,
            String owner,
            int priority,
            boolean disabled,
            boolean unprotected,
            boolean temporary,
            List<String> constituents,
            List<String> patchedInto,
            long members,
            int affiliated,
            long version,
            String document,
            String agency,
            List<ShareSummary> shares,
            Optional<String> warning) {
        public GroupSummary(
                String group,
                String name,
                String owner,
                int priority,
                boolean disabled,
                boolean unprotected,
                boolean temporary,
                List<String> constituents,
                List<String> patchedInto,
                long members,
                int affiliated,
                long version,
                String document,
                String agency,
                List<ShareSummary> shares) {
            this(
                    group,
                    name,
                    owner,
                    priority,
                    disabled,
                    unprotected,
                    temporary,
                    constituents,
                    patchedInto,
                    members,
                    affiliated,
                    version,
                    document,
                    agency,
                    shares,
                    Optional.empty());
        }

        public GroupSummary(
                String group,
                String name,
                String owner,
                int priority,
                boolean disabled,
                boolean unprotected,
                boolean temporary,
                List<String> constituents,
                List<String> patchedInto,
                long members,
                int affiliated,
                long version,
                String document) {
            this(
                    group,
                    name,
                    owner,
                    priority,
                    disabled,
                    unprotected,
                    temporary,
                    constituents,
                    patchedInto,
                    members,
                    affiliated,
                    version,
                    document,
                    AgencyName.DEFAULT.value(),
                    List.of());
        }
    }

    /** A {@link Share} of a group. */
    public record ShareSummary(String agency, Optional<Instant> until) {}

    /**
     * A member.
     *
     * @param affiliatedAt the clients at which the member is affiliated now
     */
    public record MemberSummary(String user, String name, int priority, boolean required, List<String> affiliatedAt) {}

    /**
     * A temporary group with what it combines.
     *
     * @param partnerGroups the constituents that other systems keep
     */
    public record Patch(GroupSummary temporaryGroup, List<GroupSummary> ownGroups, List<String> partnerGroups) {}

    private final Directory directory;
    private final Documents documents;
    private final AttendeeStore attendees;
    private final Jurisdictions jurisdictions;
    private final AgencyStore agencies;

    @Inject
    GroupCatalogue(
            Directory directory,
            Documents documents,
            AttendeeStore attendees,
            Jurisdictions jurisdictions,
            AgencyStore agencies) {
        this.directory = directory;
        this.documents = documents;
        this.attendees = attendees;
        this.jurisdictions = jurisdictions;
        this.agencies = agencies;
    }

    public Page<GroupSummary> search(Search search, Optional<McpttId> member) {
        Page<DocumentHead> heads = directory.groups(search, member);
        return heads.with(summaries(
                heads.items().stream().flatMap(head -> head.groupId().stream()).toList()));
    }

    public GroupSummary get(GroupId id) {
        return summaries(List.of(id)).stream().findFirst().orElseThrow(() -> GroupAdmin.missing(id));
    }

    /** Of those of the groups that exist. Only one document at a time is in hand. */
    public List<GroupSummary> summaries(List<GroupId> ids) {
        Jurisdiction jurisdiction = jurisdictions.ofOperator();
        Figures figures =
                new Figures(jurisdiction, agencies.agencies(), directory.affiliatedUsers(ids), agencies.sharesOf(ids));
        return ids.stream()
                .filter(jurisdiction::reaches)
                .flatMap(id -> find(id).map(figures::summary).stream())
                .toList();
    }

    /** By MCPTT ID, with those who are affiliated through a constituent. The search covers IDs and names. */
    public Page<MemberSummary> members(GroupId id, Search search, boolean onlyAffiliated) {
        Map<McpttId, List<String>> clients = attendees.of(id, Optional.empty()).stream()
                .collect(Collectors.groupingBy(
                        Attendee::user,
                        Collectors.mapping(attendee -> attendee.client().value(), Collectors.toList())));
        Roster roster = new Roster(Group.of(find(id).orElseThrow(() -> GroupAdmin.missing(id))));
        Jurisdiction jurisdiction = jurisdictions.ofOperator();
        Stream<Listing> guests = clients.keySet().stream()
                .filter(user -> roster.listing(user).isEmpty() && jurisdiction.owns(user))
                .map(user -> new Listing(user, "", 0, false));
        Predicate<McpttId> sees = jurisdiction.visibleMembers(id);
        List<MemberSummary> found = Stream.concat(roster.listings(), guests)
                .filter(listing -> sees.test(listing.user()))
                .filter(listing -> listing.user().uri().compareTo(search.after()) > 0
                        && (!onlyAffiliated || clients.containsKey(listing.user())))
                .sorted(Comparator.comparing(listing -> listing.user().uri()))
                .filter(listing -> search.matches(listing.user() + " " + listing.name()))
                .limit(search.limit() + 1L)
                .map(listing -> new MemberSummary(
                        listing.user().uri(),
                        listing.name(),
                        listing.priority(),
                        listing.required(),
                        clients.getOrDefault(listing.user(), List.of())))
                .toList();
        return Page.of(found, search, MemberSummary::user);
    }

    public Optional<Listing> member(GroupId id, McpttId user) {
        return find(id).filter(
                        any -> jurisdictions.ofOperator().visibleMembers(id).test(user))
                .flatMap(document -> new Roster(Group.of(document)).listing(user));
    }

    public Page<Patch> patches(Search search) {
        Page<DocumentHead> heads = directory.temporaryGroups(search);
        return heads.with(summaries(heads.items().stream()
                        .flatMap(head -> head.groupId().stream())
                        .toList())
                .stream()
                .map(this::patch)
                .toList());
    }

    public Patch patch(GroupSummary temporary) {
        List<GroupSummary> own =
                summaries(temporary.constituents().stream().map(GroupId::new).toList());
        Set<String> known = own.stream().map(GroupSummary::group).collect(toSet());
        return new Patch(
                temporary,
                own,
                temporary.constituents().stream()
                        .filter(id -> !known.contains(id))
                        .toList());
    }

    private Optional<Document> find(GroupId id) {
        return documents.find(new DocumentSelector.ByGroupId(id));
    }

    /** What has been read for all groups of a page at once. */
    private record Figures(
            Jurisdiction jurisdiction, Agencies agencies, Map<GroupId, Integer> affiliated, List<Share> shares) {
        GroupSummary summary(Document document) {
            Group group = Group.of(document);
            GroupId id = group.id();
            boolean own = jurisdiction.owns(id);
            return new GroupSummary(
                    id.uri(),
                    group.title(),
                    own ? document.owner().uri() : "",
                    group.priority(),
                    group.isDisabled(),
                    !group.isProtected(),
                    group.isTemporary(),
                    group.constituents().stream()
                            .filter(jurisdiction::reaches)
                            .map(GroupId::uri)
                            .toList(),
                    group.marks().stream().map(GroupId::uri).toList(),
                    new Roster(group)
                            .users()
                            .filter(jurisdiction.visibleMembers(id))
                            .count(),
                    affiliated.getOrDefault(id, 0),
                    own ? document.head().version() : 0,
                    own ? document.head().home().uri() : "",
                    agencies.of(id).value(),
                    shares.stream()
                            .filter(share -> share.group().equals(id)
                                    && (own || jurisdiction.agency().equals(Optional.of(share.guest()))))
                            .map(share -> new ShareSummary(share.guest().value(), share.until()))
                            .toList(),
                    group.warning());
        }
    }
}
