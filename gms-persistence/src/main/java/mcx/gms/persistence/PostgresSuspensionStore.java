package mcx.gms.persistence;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import mcx.gms.identity.McpttId;
import mcx.gms.suspension.Suspension;
import mcx.gms.suspension.SuspensionStore;

/** Suspensions. */
@Singleton
final class PostgresSuspensionStore implements SuspensionStore {
    private final Database database;

    @Inject
    PostgresSuspensionStore(Database database) {
        this.database = database;
    }

    @Override
    public Map<McpttId, Suspension> of(Collection<McpttId> users) {
        return database
                .query(
                        "select * from suspension where mcptt_id = any(?)",
                        row -> new Suspension(user(row), Database.instant(row, "since"), row.getString("actor")),
                        (Object) Database.texts(users, McpttId::uri))
                .stream()
                .collect(Collectors.toMap(Suspension::user, suspension -> suspension));
    }

    @Override
    public Set<McpttId> add(Collection<McpttId> users, String by, Instant now) {
        return Set.copyOf(database.query(
                "insert into suspension select id, ?, ? from unnest(?) as id order by id on conflict do nothing returning mcptt_id",
                PostgresSuspensionStore::user,
                now,
                by,
                Database.texts(users, McpttId::uri)));
    }

    @Override
    public Set<McpttId> remove(Collection<McpttId> users) {
        return Set.copyOf(database.query(
                "delete from suspension where mcptt_id = any(?) returning mcptt_id",
                PostgresSuspensionStore::user,
                (Object) Database.texts(users, McpttId::uri)));
    }

    private static McpttId user(ResultSet row) throws SQLException {
        return new McpttId(row.getString("mcptt_id"));
    }
}
