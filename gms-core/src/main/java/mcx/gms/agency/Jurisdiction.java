package mcx.gms.agency;

import static java.util.stream.Collectors.toSet;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;

/**
 * The groups and users that somebody may deal with: those of one agency, or all.
 *
 * @param agency empty for the whole server
 * @param shared the groups that other agencies share with this one
 * @param servers the identities that the settings name, which are no agency's
 * @param known identities that are no secret, although they are not the agency's
 */
public record Jurisdiction(
        Optional<AgencyName> agency, Agencies agencies, Set<GroupId> shared, Set<McpttId> servers, Set<McpttId> known) {
    /** An ID in a text for people, also where it is part of an address. */
    private static final Pattern ID = Pattern.compile("(?i)\\b(sips?|tel)(:|%3A)[^\\s/'\",<>\\]]*[^\\s/'\",<>\\].:;)]");

    /** It needs no knowledge of the agencies, and has none. */
    public static final Jurisdiction SERVER_WIDE =
            new Jurisdiction(Optional.empty(), new Agencies(List.of()), Set.of(), Set.of(), Set.of());

    public boolean isServerWide() {
        return agency.isEmpty();
    }

    public boolean owns(GroupId group) {
        return agency.map(own -> own.equals(agencies.of(group))).orElse(true);
    }

    public boolean owns(McpttId user) {
        return agency.map(own -> own.equals(agencies.of(user)) && !servers.contains(user))
                .orElse(true);
    }

    /** Whether the group is the agency's own, or shared with it. */
    public boolean reaches(GroupId group) {
        return shared.contains(group) || owns(group);
    }

    /** A group's own agency sees all its members, and a guest only its own users. */
    public Predicate<McpttId> visibleMembers(GroupId group) {
        return owns(group) ? any -> true : user -> shared.contains(group) && owns(user);
    }

    public Jurisdiction knowing(Collection<McpttId> identities) {
        return new Jurisdiction(
                agency,
                agencies,
                shared,
                servers,
                Stream.concat(known.stream(), identities.stream()).collect(toSet()));
    }

    /** The text without the IDs of other agencies. */
    public String masked(String text) {
        return isServerWide()
                ? text
                : ID.matcher(text)
                        .replaceAll(id ->
                                isSecret(id.group()) ? "(another agency's ID)" : Matcher.quoteReplacement(id.group()));
    }

    private boolean isSecret(String written) {
        return McpttId.tryParse(written.replaceAll("(?i)%3A", ":").replace("%40", "@"))
                .filter(id -> known.contains(id) || owns(id) || reaches(new GroupId(id.uri())))
                .isEmpty();
    }

    /** Another agency's group is refused in the words for one that does not exist. */
    public void requireReach(GroupId group) {
        if (!reaches(group)) {
            throw Refusal.notFound("There is no group " + group);
        }
    }

    public void requireOwn(GroupId group) {
        requireReach(group);
        if (!owns(group)) {
            throw Refusal.forbidden(
                    group + " is only shared with your agency, which may add its own users and patch it");
        }
    }

    public void requireOwn(McpttId user) {
        if (!owns(user)) {
            throw Refusal.notFound("The agency " + agency.orElseThrow() + " has no user " + user);
        }
    }
}
