package mcx.gms.persistence;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import mcx.gms.admin.AgencyFigures;
import mcx.gms.agency.Jurisdiction;
import mcx.gms.identity.AgencyName;

/** Counts what one agency has. */
@Singleton
final class PostgresAgencyFigures implements AgencyFigures {
    /** A count that is quicker than this is not kept. */
    private static final Duration CHEAP = Duration.ofMillis(200);

    private static final Duration KEPT = Duration.ofSeconds(30);

    private record Counted(Jurisdiction jurisdiction, Map<String, Double> figures, Instant staleAt) {}

    private final Map<Optional<AgencyName>, Counted> costly = new ConcurrentHashMap<>();
    private final Database database;
    private final Clock clock;

    @Inject
    PostgresAgencyFigures(Database database, Clock clock) {
        this.database = database;
        this.clock = clock;
    }

    @Override
    public Map<String, Double> of(Jurisdiction jurisdiction) {
        Instant start = clock.instant();
        Counted kept = costly.get(jurisdiction.agency());
        if (kept != null && kept.jurisdiction().equals(jurisdiction) && start.isBefore(kept.staleAt())) {
            return kept.figures();
        }
        Confinement confinement = new Confinement(jurisdiction);
        Map<String, Double> figures = Map.of(
                "gms_groups", count("count(group_id) from document", confinement.reachedGroup("group_id")),
                "gms_users_logged_on", count("count(distinct mcptt_id) from binding", confinement.ownUser("mcptt_id")),
                "gms_affiliations", count("count(*) from affiliation", confinement.affiliation()),
                "gms_subscriptions", count("count(*) from subscription", confinement.ownUser("subscriber")),
                "gms_regroups",
                        count("count(distinct temporary_id) from constituent", confinement.ownGroup("temporary_id")));
        if (clock.instant().isAfter(start.plus(CHEAP))) {
            costly.put(jurisdiction.agency(), new Counted(jurisdiction, figures, start.plus(KEPT)));
        }
        return figures;
    }

    private double count(String what, Confinement.Condition seen) {
        return database.first(
                        "select " + what + " where " + seen.sql(),
                        row -> row.getDouble(1),
                        seen.values().toArray())
                .orElseThrow();
    }
}
