package mcx.gms.persistence;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import mcx.gms.group.ConstituentStore;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;

/** The links between temporary groups and their constituents. */
@Singleton
final class PostgresConstituentStore implements ConstituentStore {
    private final Database database;

    @Inject
    PostgresConstituentStore(Database database) {
        this.database = database;
    }

    @Override
    public void add(GroupId temporary, Collection<GroupId> constituents, Instant now) {
        database.update(
                "insert into constituent select ?, unnest(?), ?",
                temporary.uri(),
                Database.texts(constituents, GroupId::uri),
                now);
    }

    @Override
    public void remove(GroupId temporary, Collection<GroupId> constituents) {
        database.update(
                "delete from constituent where temporary_id = ? and group_id = any(?)",
                temporary.uri(),
                Database.texts(constituents, GroupId::uri));
    }

    @Override
    public Optional<Instant> since(GroupId temporary, GroupId constituent) {
        return database.first(
                "select since from constituent where temporary_id = ? and group_id = ?",
                row -> Database.instant(row, "since"),
                temporary.uri(),
                constituent.uri());
    }

    @Override
    public List<GroupId> temporariesOf(GroupId constituent) {
        return database.query(
                "select temporary_id from constituent where group_id = ? order by 1",
                row -> new GroupId(row.getString(1)),
                constituent.uri());
    }

    @Override
    public boolean isMemberOfAny(McpttId user, Collection<GroupId> constituents) {
        String[] groups = Database.texts(constituents, GroupId::uri);
        return database.first("""
                select 1 from group_member join document on id = document_id where member = ? and group_id = any(?)
                union all select 1 from partner_member where member = ? and group_id = any(?) limit 1""", row -> true, user.uri(), groups, user.uri(), groups)
                .isPresent();
    }

    @Override
    public Set<McpttId> addedByOthers(GroupId temporary, McpttId owner) {
        return Set.copyOf(database.query("""
                select mcptt_id from (
                    select distinct on (mcptt_id) mcptt_id, actor, action from audit
                    where group_id = ? and action in ('MEMBER_ADDED', 'MEMBER_REMOVED') order by mcptt_id, id desc) latest
                where action = 'MEMBER_ADDED' and actor <> ?""", row -> new McpttId(row.getString(1)), temporary.uri(), owner.uri()));
    }

    @Override
    public void addPartnerMember(GroupId constituent, McpttId user) {
        database.update(
                "insert into partner_member values (?, ?) on conflict do nothing", constituent.uri(), user.uri());
    }

    @Override
    public void removePartnerMember(GroupId constituent, McpttId user) {
        database.update("delete from partner_member where group_id = ? and member = ?", constituent.uri(), user.uri());
    }

    @Override
    public List<McpttId> partnerMembers(GroupId constituent) {
        return database.query(
                "select member from partner_member where group_id = ? order by 1",
                row -> new McpttId(row.getString(1)),
                constituent.uri());
    }
}
