package mcx.gms.persistence;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import mcx.gms.user.CompatibilityStore;
import mcx.gms.xcapdiff.XcapDiffEvents;

/** Whose record says MCOP. Triggers keep the version, so that it covers changes in SQL too. */
@Singleton
final class PostgresCompatibilityStore implements CompatibilityStore {
    private final Database database;

    @Inject
    PostgresCompatibilityStore(Database database) {
        this.database = database;
    }

    @Override
    public String version() {
        return database.first("select version from compatibility", row -> row.getString(1))
                .orElseThrow();
    }

    /** IDs that are numbered in a row have hash codes in a row, which the probing of {@code Set.copyOf} takes badly. */
    @Override
    public Set<String> mcopUsers() {
        return new HashSet<>(database.query(
                "select mcptt_id from user_profile where compatibility = 'mcop'", row -> row.getString(1)));
    }

    @Override
    public void markSubscriptionsDue(Collection<String> users, Instant now) {
        database.update("""
                update subscription set due_at = coalesce(due_at, ?) where id = any(array(
                    select id from subscription where subscriber = any(?) and event = ? order by id for no key update))""", now, users.toArray(String[]::new), XcapDiffEvents.NAME);
    }
}
