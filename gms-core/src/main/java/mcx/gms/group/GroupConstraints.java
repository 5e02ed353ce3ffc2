package mcx.gms.group;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.namespace.QName;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.xcap.PercentCoding;
import mcx.gms.xcap.XcapConflict;
import mcx.gms.xml.XmlDocument;
import mcx.gms.xml.XmlElement;

/** What a group document must meet beyond its schema (TS 24.481 7.2.7; OMA XDM Group 5.1.6, whose phrases these are). */
final class GroupConstraints {
    private static final Set<QName> WHO_CONDITIONS = Set.of(
            Ruleset.IDENTITY,
            Ruleset.OTHER_IDENTITY,
            GroupNames.IS_LIST_MEMBER,
            new QName(GroupNames.OMA_POLICY_NS, "external-list"),
            new QName(GroupNames.OMA_POLICY_NS, "anonymous-request"));
    private static final Pattern LIST_ADDRESS =
            Pattern.compile("(?s)(?:.*/)?resource-lists/users/([^/]+)/[^/]+/~~/resource-lists(/|%2[Ff])list.*");

    private GroupConstraints() {}

    /** Checks a schema-valid document, all but its group ID. */
    static void check(XmlDocument xml, McpttId owner) {
        if (xml.root().children().size() > 1) {
            throw XcapConflict.constraintFailure("No more than one list-service element allowed");
        }
        XmlElement service = xml.root().children().get(0);
        checkRepetitions(service);
        checkMembers(service);
        service.child(GroupNames.LIST).stream()
                .flatMap(list -> list.children(GroupNames.listService("external")).stream())
                .forEach(external ->
                        checkExternal(external.attribute("anchor").orElseThrow().trim(), owner));
        checkRules(service);
        refuseIfAskedFor(service, "automatic-group-advertisement", "Automatic group advertisement not supported");
        refuseIfAskedFor(service, "searchable", "Search not supported");
        if (service.child(Vocabulary.FINAL.inviteMembers)
                        .filter(XmlElement::isTrue)
                        .isPresent()
                && !service.has(GroupNames.groupInfo("on-network-maximum-duration"))) {
            throw XcapConflict.constraintFailure(
                    "A group with on-network-invite-members needs on-network-maximum-duration");
        }
    }

    /** The schema takes the children in any order, and so cannot count them. */
    private static void checkRepetitions(XmlElement service) {
        Set<QName> seen = new HashSet<>();
        for (XmlElement child : service.children()) {
            if (child.name().getNamespaceURI().equals(GroupNames.LIST_SERVICE_NS) && !seen.add(child.name())) {
                throw XcapConflict.schemaViolation(
                        "A list-service has at most one " + child.name().getLocalPart());
            }
        }
    }

    private static void checkMembers(XmlElement service) {
        boolean finalNames = Vocabulary.of(service) == Vocabulary.FINAL;
        Set<McpttId> seen = new HashSet<>();
        for (XmlElement entry : Group.entries(service)) {
            McpttId member;
            try {
                member = new McpttId(Group.uri(entry));
            } catch (Refusal malformed) {
                throw XcapConflict.constraintFailure("URI syntax error", malformed.getMessage());
            }
            if (!seen.add(member)) {
                throw XcapConflict.constraintFailure("Duplicate entry", member + " is listed twice");
            }
            for (XmlElement priority : entry.children(GroupNames.USER_PRIORITY)) {
                if (finalNames && Integer.parseInt(priority.text()) > Vocabulary.HIGHEST_PRIORITY) {
                    throw XcapConflict.schemaViolation("The user-priority of " + member + " is above 255");
                }
            }
        }
    }

    /** Resource lists are private, so a group may refer only to those of its owner. */
    private static void checkExternal(String anchor, McpttId owner) {
        Matcher address = LIST_ADDRESS.matcher(anchor);
        if (!address.matches()) {
            throw XcapConflict.constraintFailure(
                    "Wrong type of list", Refusal.quote(anchor) + " is not a resource list");
        }
        if (!McpttId.tryParse(PercentCoding.decode(address.group(1))).equals(Optional.of(owner))) {
            throw XcapConflict.constraintFailure("Access denied to list", Refusal.quote(anchor) + " is another user's");
        }
    }

    private static void checkRules(XmlElement service) {
        if (service.children(GroupNames.RULESET).size() > 1) {
            throw XcapConflict.constraintFailure("No more than one ruleset element allowed");
        }
        if (new Ruleset(service)
                .conditions()
                .anyMatch(rule -> rule.stream()
                                .map(XmlElement::name)
                                .filter(WHO_CONDITIONS::contains)
                                .count()
                        > 1)) {
            throw XcapConflict.constraintFailure("Complex rules are not allowed");
        }
    }

    private static void refuseIfAskedFor(XmlElement service, String feature, String phrase) {
        if (service.children(GroupNames.omaExtension(feature)).stream().anyMatch(XmlElement::isTrue)) {
            throw XcapConflict.constraintFailure(phrase);
        }
    }
}
