package mcx.gms.persistence;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import mcx.gms.configuration.ProfileStore;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.operator.OperatorStore.Entry;
import mcx.gms.xcap.DocumentHead;

/** The groups of user profiles, and the stamps by which nodes know that a profile has changed. */
@Singleton
final class PostgresProfileStore implements ProfileStore {
    private final Database database;
    private final Function<McpttId, String> stamps;

    @Inject
    PostgresProfileStore(Database database) {
        this.database = database;
        this.stamps = database.combined(this::stampEach);
    }

    @Override
    public String stamp(McpttId user) {
        return stamps.apply(user);
    }

    private List<String> stampEach(List<McpttId> users) {
        return database.query("""
            select array_to_string(array(
                select stamp from configuration_stamp where bucket = any(array[-1, configuration_bucket(id)]) order by bucket, stamp), ',')
            from unnest(?::text[]) with ordinality as wanted(id, place) order by place""", row -> row.getString(1), (Object) Database.texts(users, McpttId::uri));
    }

    @Override
    public List<Entry> groups(McpttId user, Set<McpttId> firstOwners, int limit) {
        return database.query(
                """
            with joined as materialized (
                select id, xui, group_id, title from document where id = any(array(select document_id from group_member where member = ?))),
            temporaries as (
                select temporary_id, group_id as constituent_id from constituent
                where group_id = any(array(select group_id from joined union all select group_id from partner_member where member = ?))),
            listed as (
                select * from joined
                union select id, xui, group_id, title from document where xui = ? and group_id is not null
                union select id, xui, group_id, title from document where id = any(array(select document_id from group_reader where reader = ?))
                union select id, xui, group_id, title from document where group_id = any(array(select temporary_id from temporaries))
                    and constituents && array(select constituent_id collate "default" from temporaries))
            select group_id, title from listed order by xui <> all(?), row_number() over (partition by xui order by id), id limit ?""",
                row -> new Entry(new GroupId(row.getString(1)), row.getString(2)),
                user.uri(),
                user.uri(),
                user.uri(),
                user.uri(),
                Database.texts(firstOwners, McpttId::uri),
                limit);
    }

    @Override
    public void setNamedReaders(DocumentHead group, Set<McpttId> readers) {
        String[] ids = Database.texts(readers, McpttId::uri);
        database.update("""
            delete from group_reader where document_id = ? and reader = any(array(
                select reader from group_reader where document_id = ? except select unnest(?::text[])))""", group.id(), group.id(), ids);
        database.update("insert into group_reader select ?, unnest(?::text[]) on conflict do nothing", group.id(), ids);
    }

    @Override
    public void setConstituents(DocumentHead group, List<GroupId> constituents) {
        database.update(
                "update document set constituents = ? where id = ?",
                Database.texts(constituents, GroupId::uri),
                group.id());
    }

    @Override
    public void changed(Collection<McpttId> users) {
        users.forEach(user -> database.gather("select change_configuration(?::text[])", user.uri()));
    }

    @Override
    public void changedForReadersOf(GroupId group) {
        database.gather(
                "insert into change (topics, readers_of) select '{}', ?::text[] from stamp_configuration('{-1}')",
                group.uri());
    }

    @Override
    public void settingsInUse(String digest, Instant now, Duration rollOut) {
        database.run(() -> {
            database.update(
                    "update configuration_settings set digest = ?, changed_at = ? where digest <> ?",
                    digest,
                    now,
                    digest);
            database.update(
                    "insert into change (topics) select array[?::text] from configuration_settings where changed_at > ?",
                    COMMON_TOPIC,
                    now.minus(rollOut));
        });
    }

    @Override
    public List<DocumentHead> groupsAfter(long document, int limit) {
        return database.query(
                PostgresDocumentStore.HEADS + "where id > ? and group_id is not null order by id limit ?",
                PostgresDocumentStore::head,
                document,
                limit);
    }

    @Override
    public void setTitle(DocumentHead group, String title) {
        database.update("update document set title = ? where id = ?", title, group.id());
    }
}
