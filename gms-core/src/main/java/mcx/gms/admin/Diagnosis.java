package mcx.gms.admin;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import mcx.gms.affiliation.Affiliation;
import mcx.gms.affiliation.Interventions;
import mcx.gms.audit.Change;
import mcx.gms.config.Settings;
import mcx.gms.group.Group;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.DocumentSet;
import mcx.gms.xcap.Documents;
import mcx.gms.xcapdiff.XcapDiffEvents;

/** Answers "why does this radio not have that talkgroup?", by going through what it takes in order. */
@Singleton
public final class Diagnosis {

    /** One thing that it takes, and whether it is so. */
    public record Finding(boolean ok, String text) {}

    private final Documents documents;
    private final Interventions interventions;
    private final UserCatalogue users;
    private final Directory directory;
    private final Settings settings;

    @Inject
    Diagnosis(
            Documents documents,
            Interventions interventions,
            UserCatalogue users,
            Directory directory,
            Settings settings) {
        this.documents = documents;
        this.interventions = interventions;
        this.users = users;
        this.directory = directory;
        this.settings = settings;
    }

    public List<Finding> of(McpttId id, GroupId group) {
        UserCatalogue.UserSummary user = users.get(id);
        Optional<Document> document = documents.find(new DocumentSelector.ByGroupId(group));
        List<Finding> findings = new ArrayList<>();
        if (user.suspended()) {
            findings.add(new Finding(false, "The user is suspended."));
        }
        findings.add(admission(id, group, document));
        document.map(Group::of)
                .map(Group::marks)
                .orElse(List.of())
                .forEach(patch -> findings.add(new Finding(true, "The group is patched into " + patch + ".")));
        findings.add(
                user.clients().isEmpty()
                        ? new Finding(
                                false, "No radio is logged on as this user. Look for a refused PUBLISH or REGISTER.")
                        : new Finding(true, "The user is logged on."));
        document.ifPresent(found -> findings.add(subscription(id, found)));
        findings.add(affiliation(user, group));
        return findings;
    }

    private Finding admission(McpttId user, GroupId group, Optional<Document> document) {
        if (document.isEmpty() && settings.ownerOf(group).isPresent()) {
            return new Finding(true, "The group is a partner's, which decides whom it admits.");
        }
        return interventions
                .objection(document, user)
                .map(objection -> new Finding(
                        false, "The group does not admit the user: " + objection + "." + removal(user, group)))
                .orElse(new Finding(true, "The user is a member, and the group is enabled for MCPTT."));
    }

    /** Who took the user out of the group, if that is the last that happened to the membership. */
    private String removal(McpttId user, GroupId group) {
        return directory.audit(new Search("member_", "", 1), Optional.of(group), Optional.of(user)).items().stream()
                .filter(entry -> entry.action().equals(Change.Action.MEMBER_REMOVED.name()))
                .map(entry -> " " + entry.actor() + " removed the user at "
                        + entry.at().truncatedTo(ChronoUnit.SECONDS) + ".")
                .collect(joining());
    }

    private Finding subscription(McpttId user, Document document) {
        List<String> topics = Stream.concat(
                        document.head().addresses().map(DocumentSelector::path),
                        Stream.of(DocumentSet.topicOf(user), DocumentSet.topicOfAll(DocumentSelector.GROUPS_AUID)))
                .toList();
        List<Directory.Watch> watches =
                directory.subscriptions(Search.FIRST, Optional.of(user), topics).items().stream()
                        .filter(watch -> watch.event().equals(XcapDiffEvents.NAME))
                        .toList();
        if (watches.isEmpty()) {
            return new Finding(
                    false, "No radio of the user subscribes to the group's document, so none is told when it changes.");
        }
        return watches.stream().anyMatch(watch -> watch.failures() > 0)
                ? new Finding(false, "A radio subscribes to the group's document, but its NOTIFYs fail.")
                : new Finding(true, "A radio subscribes to the group's document.");
    }

    private Finding affiliation(UserCatalogue.UserSummary user, GroupId group) {
        Set<Affiliation.Status> states = user.affiliations().stream()
                .filter(each -> each.group().equals(group.uri()))
                .map(UserCatalogue.GroupStatus::status)
                .collect(toSet());
        if (states.contains(Affiliation.Status.AFFILIATED)) {
            return new Finding(true, "The user is affiliated.");
        }
        if (states.contains(Affiliation.Status.AFFILIATING)) {
            return new Finding(false, "The user has asked to be affiliated, and the partner has not answered yet.");
        }
        int most = user.maxAffiliations().orElse(settings.limits().affiliationsPerUser());
        boolean full = user.affiliations().stream()
                        .map(UserCatalogue.GroupStatus::group)
                        .distinct()
                        .count()
                >= most;
        return new Finding(
                false,
                full
                        ? "The user is not affiliated, and has reached the limit of " + most + " groups."
                        : "The user is not affiliated.");
    }
}
