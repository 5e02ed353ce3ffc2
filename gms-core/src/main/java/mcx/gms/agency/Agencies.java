package mcx.gms.agency;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import mcx.gms.config.Glob;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;

/** All agencies at one moment, by name. The default agency is always among them. */
public record Agencies(List<Agency> all) {
    private static final int MAX_AGENCIES = 100;

    public Agencies {
        all = List.copyOf(all);
    }

    public AgencyName of(GroupId group) {
        return claimant(group.uri(), Agency::groupIds);
    }

    public AgencyName of(McpttId user) {
        return claimant(user.uri(), Agency::userIds);
    }

    /** Whether it is a user of another system, whom no agency here claims. Any agency's groups may list such a user. */
    public boolean isOutsider(McpttId user, List<String> ownDomains) {
        return of(user).equals(AgencyName.DEFAULT)
                && user.domain().filter(domain -> !ownDomains.contains(domain)).isPresent();
    }

    public Optional<Agency> find(AgencyName name) {
        return all.stream().filter(agency -> agency.name().equals(name)).findFirst();
    }

    /** Refuses a name that no agency has. */
    public Agency require(AgencyName name) {
        return find(name).orElseThrow(() -> Refusal.malformed("There is no agency " + name));
    }

    public boolean areSeveral() {
        return all.size() > 1;
    }

    /** With this agency in the place of the one of its name. Refuses it if an ID could then belong to two. */
    public Agencies with(Agency agency) {
        List<Agency> others = without(agency.name()).all;
        if (others.size() >= MAX_AGENCIES) {
            throw new Refusal(Refusal.Kind.CONFLICT, "A server has at most " + MAX_AGENCIES + " agencies");
        }
        for (Agency other : others) {
            checkApart(agency.groupIds(), other.groupIds(), "groups of " + other.name());
            checkApart(agency.userIds(), other.userIds(), "users of " + other.name());
        }
        return new Agencies(Stream.concat(others.stream(), Stream.of(agency))
                .sorted(Comparator.comparing(each -> each.name().value()))
                .toList());
    }

    public Agencies without(AgencyName name) {
        return new Agencies(
                all.stream().filter(agency -> !agency.name().equals(name)).toList());
    }

    private static void checkApart(List<Glob> wanted, List<Glob> taken, String whose) {
        wanted.forEach(pattern -> taken.stream()
                .filter(pattern::overlaps)
                .findFirst()
                .ifPresent(other -> {
                    throw new Refusal(
                            Refusal.Kind.CONFLICT, pattern + " overlaps " + other + ", the pattern of the " + whose);
                }));
    }

    private AgencyName claimant(String id, Function<Agency, List<Glob>> patterns) {
        return all.stream()
                .filter(agency -> patterns.apply(agency).stream().anyMatch(pattern -> pattern.matches(id)))
                .map(Agency::name)
                .findFirst()
                .orElse(AgencyName.DEFAULT);
    }
}
