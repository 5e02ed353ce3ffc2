package mcx.gms.affiliation;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import javax.xml.namespace.QName;
import mcx.gms.group.Group;
import mcx.gms.group.GroupNames;
import mcx.gms.group.GroupUsage;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.server.Tokens;
import mcx.gms.subscription.Claim;
import mcx.gms.subscription.Interest;
import mcx.gms.subscription.Notice;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.Documents;

/** Tells who is affiliated to a group (TS 24.379 9.2.2.3.5). What a subscriber has been told is stored as a digest. */
@Singleton
final class GroupReports {
    private static final QName GET_AFFILIATIONS = GroupNames.groupInfo("on-network-allow-getting-affiliation-list");

    private final GroupAffiliations groupAffiliations;
    private final AttendeeStore attendees;
    private final PublicationStore publications;
    private final Documents documents;
    private final GroupUsage groups;

    private final Clock clock;

    @Inject
    GroupReports(
            GroupAffiliations groupAffiliations,
            AttendeeStore attendees,
            PublicationStore publications,
            Documents documents,
            GroupUsage groups,
            Clock clock) {
        this.groupAffiliations = groupAffiliations;
        this.attendees = attendees;
        this.publications = publications;
        this.documents = documents;
        this.groups = groups;
        this.clock = clock;
    }

    Interest authorize(McpttId subscriber, PresenceWatch watch) {
        objection(subscriber, watch, find(new GroupId(watch.entity()))).ifPresent(warning -> {
            throw Refusal.forbidden(warning);
        });
        return watch.interest();
    }

    Function<Claim, Notice> reporter() {
        Map<GroupId, Optional<Document>> read = new HashMap<>();
        Map<List<Object>, List<Pidf.Tuple>> listed = new HashMap<>();
        return claim -> {
            PresenceWatch watch = PresenceWatch.parse(claim.subscription().interest());
            GroupId group = new GroupId(watch.entity());
            McpttId subscriber = claim.subscription().subscriber();
            boolean allowed = objection(subscriber, watch, read.computeIfAbsent(group, this::find))
                    .isEmpty();
            // The p-id is read first. Were it newer than the list, the subscriber would take the list for a refusal.
            String publishId = watch.subject() == PresenceWatch.Subject.MEMBER
                    ? publications.publishId(ControllingFunction.publication(
                            subscriber, group, watch.user().orElseThrow()))
                    : "";
            List<Pidf.Tuple> tuples = allowed
                    ? listed.computeIfAbsent(
                            List.of(group, watch.tuple(), publishId), key -> tuples(group, watch.user()))
                    : List.of();
            String body = new Pidf(watch.entity(), tuples, publishId).toXml();
            String digest = Tokens.digest(body);
            boolean news = claim.scope() == Claim.Scope.FULL_STATE || !digest.equals(claim.notified());
            return new Notice(
                    news ? Optional.of(body) : Optional.empty(),
                    digest,
                    allowed ? Notice.Then.WAIT_FOR_CHANGE : Notice.Then.REJECT);
        };
    }

    private Optional<Document> find(GroupId group) {
        return documents.find(new DocumentSelector.ByGroupId(group));
    }

    private Optional<String> objection(McpttId subscriber, PresenceWatch watch, Optional<Document> document) {
        if (watch.subject() == PresenceWatch.Subject.MEMBER) {
            return groupAffiliations.objection(document, watch.user().orElseThrow());
        }
        if (document.filter(group -> grantsList(group, subscriber)).isEmpty()) {
            return Optional.of("The group does not grant " + GET_AFFILIATIONS.getLocalPart() + " to " + subscriber);
        }
        return constituentsAgree(document.get(), subscriber)
                ? Optional.empty()
                : Optional.of("Not every constituent grants " + GET_AFFILIATIONS.getLocalPart() + " to " + subscriber);
    }

    private boolean grantsList(Document group, McpttId subscriber) {
        return groups.mayReadAny(subscriber, group.head().home())
                || Group.of(group).grants(subscriber, GET_AFFILIATIONS, clock.instant());
    }

    /** Those who are affiliated to a temporary group are its constituents' members, whom its owner may have no right to know. */
    private boolean constituentsAgree(Document group, McpttId subscriber) {
        List<GroupId> constituents = Group.of(group).constituents();
        return groups.mayReadAll(subscriber)
                || groups.mayManageAll(group.owner(), constituents)
                || constituents.stream()
                        .allMatch(id -> find(id).filter(own -> grantsList(own, subscriber))
                                .isPresent());
    }

    private List<Pidf.Tuple> tuples(GroupId group, Optional<McpttId> user) {
        Map<McpttId, List<Map<String, String>>> byUser = new LinkedHashMap<>();
        attendees
                .of(group, user)
                .forEach(attendee -> byUser.computeIfAbsent(attendee.user(), key -> new ArrayList<>())
                        .add(Map.of("client", attendee.client().value(), "expires", Pidf.expiry(attendee.since()))));
        return byUser.entrySet().stream()
                .map(each -> new Pidf.Tuple(each.getKey().uri(), each.getValue()))
                .toList();
    }
}
