package mcx.gms.persistence;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import mcx.gms.audit.DeletedGroupStore;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;

/** The last texts of deleted groups. */
@Singleton
final class PostgresDeletedGroupStore implements DeletedGroupStore {
    private static final int DROPPED_AT_A_TIME = 500;

    private final Database database;

    @Inject
    PostgresDeletedGroupStore(Database database) {
        this.database = database;
    }

    @Override
    public void add(Deleted group) {
        database.update(
                """
                insert into deleted_group values (?, ?, ?, ?, ?, ?)
                on conflict (group_id) do update
                set xui = excluded.xui, name = excluded.name, body = excluded.body, actor = excluded.actor, at = excluded.at""",
                group.id().uri(),
                group.owner().uri(),
                group.name(),
                group.text().getBytes(UTF_8),
                group.actor(),
                group.at());
    }

    @Override
    public void trim(McpttId owner, int kept) {
        database.update("""
                delete from deleted_group where group_id = any(array(
                    select group_id from deleted_group
                    where group_id = any(array(select group_id from deleted_group where xui = ? order by at desc offset ?))
                    for update skip locked))""", owner.uri(), kept);
    }

    @Override
    public Optional<Deleted> find(GroupId id) {
        return database.first(
                "select * from deleted_group where group_id = ?",
                row -> new Deleted(
                        id,
                        new McpttId(row.getString("xui")),
                        row.getString("name"),
                        new String(row.getBytes("body"), UTF_8),
                        row.getString("actor"),
                        Database.instant(row, "at")),
                id.uri());
    }

    @Override
    public List<GroupId> ownedBy(McpttId owner) {
        return database.query(
                "select group_id from deleted_group where xui = ?", row -> new GroupId(row.getString(1)), owner.uri());
    }

    @Override
    public void remove(GroupId id) {
        database.update("delete from deleted_group where group_id = ?", id.uri());
    }

    @Override
    public boolean dropOlderThan(Instant time) {
        return !database.query("""
                delete from deleted_group where group_id = any(array(
                    select group_id from deleted_group where at < ? limit ? for update skip locked))
                returning 1""", row -> true, time, DROPPED_AT_A_TIME).isEmpty();
    }
}
