package mcx.gms.persistence;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import mcx.gms.identity.GroupId;
import mcx.gms.regroup.Regroup;
import mcx.gms.regroup.RegroupStore;

/** The regroups that are unfinished. */
@Singleton
final class PostgresRegroupStore implements RegroupStore {
    private final Database database;

    @Inject
    PostgresRegroupStore(Database database) {
        this.database = database;
    }

    @Override
    public boolean add(Regroup regroup) {
        return database.first(
                        "insert into regroup (holder, held_until, reserved, told, temporary_id) values (?, ?, ?, ?, ?) on conflict do nothing returning 1",
                        row -> true,
                        columns(regroup))
                .isPresent();
    }

    @Override
    public Optional<Regroup> lock(GroupId temporary) {
        return database.first(
                "select * from regroup where temporary_id = ? for update",
                row -> new Regroup(
                        temporary,
                        row.getString("holder"),
                        Database.instant(row, "held_until"),
                        groups(row, "reserved"),
                        groups(row, "told")),
                temporary.uri());
    }

    @Override
    public void update(Regroup regroup) {
        database.update(
                "update regroup set holder = ?, held_until = ?, reserved = ?, told = ? where temporary_id = ?",
                columns(regroup));
    }

    @Override
    public void delete(GroupId temporary) {
        database.update("delete from regroup where temporary_id = ?", temporary.uri());
    }

    @Override
    public List<GroupId> reserving(GroupId constituent, Instant now) {
        return database.query(
                "select temporary_id from regroup where ? = any(reserved) and held_until > ?",
                row -> new GroupId(row.getString(1)),
                constituent.uri(),
                now);
    }

    private static Object[] columns(Regroup regroup) {
        return new Object[] {
            regroup.holder(),
            regroup.heldUntil(),
            Database.texts(regroup.reserved(), GroupId::uri),
            Database.texts(regroup.told(), GroupId::uri),
            regroup.temporary().uri()
        };
    }

    private static List<GroupId> groups(ResultSet row, String column) throws SQLException {
        return Database.strings(row.getArray(column)).stream().map(GroupId::new).toList();
    }
}
