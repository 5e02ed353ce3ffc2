package mcx.gms.persistence;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import mcx.gms.audit.Actor;
import mcx.gms.audit.AuditStore;
import mcx.gms.audit.Change;
import mcx.gms.identity.AgencyName;

/** The audit trail. All entries of one transaction go in one statement, with its commit. */
@Singleton
final class PostgresAuditStore implements AuditStore {
    private static final int DROPPED_AT_A_TIME = 5000;

    private final Database database;

    @Inject
    PostgresAuditStore(Database database) {
        this.database = database;
    }

    @Override
    public void add(Actor actor, Change change) {
        database.gather(
                """
                insert into audit (actor, route, action, group_id, mcptt_id, detail, version, agency)
                select actor, route, action, nullif(g, ''), nullif(u, ''), detail, version::bigint, nullif(agency, '')
                from unnest(?, ?, ?, ?, ?, ?, ?, ?) as given(actor, route, action, g, u, detail, version, agency)""",
                actor.name(),
                actor.route().name(),
                change.action().name(),
                change.group(),
                change.user(),
                change.detail(),
                String.valueOf(change.version()),
                actor.agency().map(AgencyName::value).orElse(""));
    }

    /** The oldest entries have the lowest IDs, so the time needs no index. */
    @Override
    public boolean dropOlderThan(Instant time) {
        return !database.query("""
                delete from audit where id = any(array(
                    select id from audit where id = any(array(select id from audit order by id limit ?)) and at < ?
                    for update skip locked))
                returning 1""", row -> true, DROPPED_AT_A_TIME, time).isEmpty();
    }
}
