package mcx.gms.agency;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import mcx.gms.config.Glob;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;

/** All agencies at one moment, by name. The default agency is always among them. */
public record Agencies(List<Agency> all) {
    public Agencies {
        all = List.copyOf(all);
    }

    public AgencyName of(GroupId group) {
        return claimant(group.uri(), Agency::groupIds);
    }

    public AgencyName of(McpttId user) {
        return claimant(user.uri(), Agency::userIds);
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

    private AgencyName claimant(String id, Function<Agency, List<Glob>> patterns) {
        return all.stream()
                .filter(agency -> patterns.apply(agency).stream().anyMatch(pattern -> pattern.matches(id)))
                .map(Agency::name)
                .findFirst()
                .orElse(AgencyName.DEFAULT);
    }
}
