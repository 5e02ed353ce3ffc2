package mcx.gms.persistence;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.suspension.Suspension;
import mcx.gms.suspension.SuspensionStore;

/** Suspensions. One is told from a later one of the same user by its time. */
@Singleton
final class PostgresSuspensionStore implements SuspensionStore {
    private static final String STANDING = """
            select mcptt_id from suspension, unnest(?, ?) as given(id, time)
            where mcptt_id = id and since = time::timestamptz order by mcptt_id""";

    private final Database database;

    @Inject
    PostgresSuspensionStore(Database database) {
        this.database = database;
    }

    @Override
    public Map<McpttId, Suspension> of(Collection<McpttId> users) {
        return byUser(database.query(
                "select * from suspension where mcptt_id = any(?)", PostgresSuspensionStore::suspension, ids(users)));
    }

    @Override
    public Set<McpttId> add(Collection<McpttId> users, String by, Instant now) {
        return Set.copyOf(database.query(
                "insert into suspension select id, ?, ? from unnest(?) as id order by id on conflict do nothing returning mcptt_id",
                PostgresSuspensionStore::user,
                now,
                by,
                ids(users)));
    }

    @Override
    public Set<McpttId> remove(Collection<McpttId> users) {
        return Set.copyOf(database.query(
                "delete from suspension where mcptt_id = any(?) returning mcptt_id",
                PostgresSuspensionStore::user,
                ids(users)));
    }

    @Override
    public List<Suspension> incomplete() {
        return database.query(
                "select * from suspension where not complete order by mcptt_id", PostgresSuspensionStore::suspension);
    }

    @Override
    public Set<McpttId> hold(Collection<Suspension> suspensions) {
        return Set.copyOf(database.query(
                STANDING + " for key share of suspension",
                PostgresSuspensionStore::user,
                Database.texts(suspensions, Suspension::user),
                Database.texts(suspensions, Suspension::since)));
    }

    @Override
    public void complete(Collection<Suspension> suspensions) {
        database.update(
                "update suspension set complete = true where mcptt_id = any(array(" + STANDING
                        + " for no key update of suspension))",
                Database.texts(suspensions, Suspension::user),
                Database.texts(suspensions, Suspension::since));
    }

    @Override
    public List<Exposure> exposures(Collection<Suspension> suspensions) {
        Map<McpttId, Suspension> byUser = byUser(suspensions);
        Object users = ids(byUser.keySet());
        return database.query(
                """
                with own as (
                    select member, group_id from group_member join document on id = document_id
                    where member = any(?) and group_id is not null),
                listed as (select * from own union all select member, group_id from partner_member where member = any(?)),
                exposed as (
                    select * from own
                    union select member, temporary_id from listed join constituent using (group_id)
                    union select recipient, group_id from key_payload join group_key k on k.id = group_key
                        where recipient = any(?) and not k.revoked)
                select group_id, array_agg(member) from exposed e group by group_id
                order by exists(select from constituent where temporary_id = e.group_id), group_id""",
                row -> new Exposure(
                        new GroupId(row.getString(1)),
                        users(row).map(user -> requireNonNull(byUser.get(user))).toList()),
                users,
                users,
                users);
    }

    @Override
    public boolean isRekeyed(GroupId group, Set<McpttId> users) {
        return database.query(
                                "select 1 from suspension_rekey where mcptt_id = any(?) and group_id = ?",
                                row -> true,
                                ids(users),
                                group.uri())
                        .size()
                == users.size();
    }

    /** A plain {@code max(id)} could be planned as a walk through the keys of all groups. */
    @Override
    public void rekeyed(GroupId group, Set<McpttId> users) {
        database.update("""
                insert into suspension_rekey
                select unnest(?), ?, coalesce((select max(id + 0) from group_key where group_id = ?), 0)
                on conflict do nothing""", ids(users), group.uri(), group.uri());
    }

    @Override
    public List<GroupId> rekeyedGroups(McpttId user) {
        return database.query(
                "select group_id from suspension_rekey where mcptt_id = ? order by 1",
                row -> new GroupId(row.getString(1)),
                user.uri());
    }

    @Override
    public List<GroupId> constituentsOf(GroupId temporary) {
        return database.query(
                "select group_id from constituent where temporary_id = ?",
                row -> new GroupId(row.getString(1)),
                temporary.uri());
    }

    @Override
    public Map<GroupId, Set<McpttId>> withNewKey(McpttId user, Collection<GroupId> groups) {
        return database
                .query(
                        """
                        select group_id, array_agg(recipient)
                        from suspension_rekey join group_key k using (group_id) join key_payload on group_key = k.id
                        where mcptt_id = ? and group_id = any(?)
                            and k.id > last_key and purpose = 'GMK' and not k.revoked and delivered
                        group by group_id""",
                        row -> Map.entry(
                                new GroupId(row.getString(1)), users(row).collect(toSet())),
                        user.uri(),
                        Database.texts(groups, GroupId::uri))
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    private static Object ids(Collection<McpttId> users) {
        return Database.texts(users, McpttId::uri);
    }

    private static Map<McpttId, Suspension> byUser(Collection<Suspension> suspensions) {
        return suspensions.stream().collect(Collectors.toMap(Suspension::user, suspension -> suspension));
    }

    private static Suspension suspension(ResultSet row) throws SQLException {
        return new Suspension(
                user(row), Database.instant(row, "since"), row.getString("actor"), row.getBoolean("complete"));
    }

    private static McpttId user(ResultSet row) throws SQLException {
        return new McpttId(row.getString("mcptt_id"));
    }

    private static Stream<McpttId> users(ResultSet row) throws SQLException {
        return Database.strings(row.getArray(2)).stream().map(McpttId::new);
    }
}
