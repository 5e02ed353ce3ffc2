package mcx.gms.config;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;

/**
 * The provider's policy for groups.
 *
 * @param domains the domains in which groups may be created
 * @param idPatterns if not empty, a group ID must match one
 * @param administrators identities that manage the groups in every user's tree
 * @param durationsOmittedFor readers whose clients cannot parse a duration
 * @param creators if present, only the users who match one may create groups
 */
public record GroupSettings(
        List<String> domains,
        List<Glob> idPatterns,
        Set<McpttId> administrators,
        List<Glob> durationsOmittedFor,
        Optional<List<Glob>> creators) {

    public GroupSettings(
            List<String> domains, List<Glob> idPatterns, Set<McpttId> administrators, List<Glob> durationsOmittedFor) {
        this(domains, idPatterns, administrators, durationsOmittedFor, Optional.empty());
    }

    public boolean mayCreate(McpttId user) {
        return creators.map(patterns -> patterns.stream().anyMatch(glob -> glob.matches(user.uri())))
                .orElse(true);
    }

    public boolean omitsDurationsFor(McpttId reader) {
        return durationsOmittedFor.stream().anyMatch(glob -> glob.matches(reader.uri()));
    }

    static GroupSettings read(SettingsReader reader) {
        List<String> domains = reader.list("gms.groups.domains", "example.com", domain -> {
            SettingsReader.require(domain.matches("(?i)[a-z0-9][a-z0-9.-]*"), domain, "a domain name");
            return domain.toLowerCase(Locale.ROOT);
        });
        if (domains.isEmpty()) {
            reader.fault("gms.groups.domains", "name at least one domain");
        }
        List<Glob> patterns = reader.list("gms.groups.id-patterns", "", text -> {
            Glob pattern = new Glob(text);
            boolean ours = new GroupId(pattern.fill("1"))
                    .domain()
                    .map(domains::contains)
                    .orElse(true);
            SettingsReader.require(ours, text, "in one of gms.groups.domains");
            return pattern;
        });
        return new GroupSettings(
                domains,
                patterns,
                reader.identities("gms.groups.administrators"),
                reader.list("gms.groups.omit-durations-for", "", Glob::new),
                reader.optional("gms.groups.creators", GroupSettings::creators));
    }

    private static List<Glob> creators(String text) {
        return text.equalsIgnoreCase("none")
                ? List.of()
                : Stream.of(text.split(","))
                        .map(String::strip)
                        .filter(item -> !item.isEmpty())
                        .map(Glob::new)
                        .toList();
    }
}
