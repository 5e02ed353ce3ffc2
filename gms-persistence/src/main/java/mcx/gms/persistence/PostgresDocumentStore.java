package mcx.gms.persistence;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import mcx.gms.admin.Search;
import mcx.gms.audit.Actor;
import mcx.gms.config.Settings;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.xcap.Content;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentHead;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.DocumentSet;
import mcx.gms.xcap.DocumentStore;
import mcx.gms.xcap.ETag;

/** Documents, their versions, and the members derived from them. */
@Singleton
final class PostgresDocumentStore implements DocumentStore {
    static final String HEADS = "select id, auid, xui, name, group_id, version, etag from document ";

    private static final String FIND_ALL = byAddresses("");
    private static final String LOCK_FREE = byAddresses(" for update skip locked");

    private final Database database;
    private final Settings settings;
    private final Clock clock;
    private final Function<DocumentSelector, Optional<DocumentHead>> finder;

    @Inject
    PostgresDocumentStore(Database database, Settings settings, Clock clock) {
        this.database = database;
        this.settings = settings;
        this.clock = clock;
        this.finder = database.combined(this::findEach);
    }

    @Override
    public Optional<DocumentHead> find(DocumentSelector selector) {
        return finder.apply(selector);
    }

    private List<Optional<DocumentHead>> findEach(List<DocumentSelector> selectors) {
        Map<DocumentSelector, DocumentHead> found = new HashMap<>();
        findAll(selectors).forEach(head -> head.addresses().forEach(address -> found.put(address, head)));
        return selectors.stream()
                .map(selector -> Optional.ofNullable(found.get(selector)))
                .toList();
    }

    @Override
    public List<DocumentHead> findAll(Collection<DocumentSelector> selectors) {
        return selectAll(FIND_ALL, selectors);
    }

    @Override
    public List<DocumentHead> lockFree(Collection<DocumentSelector> selectors) {
        return selectAll(LOCK_FREE, selectors);
    }

    private static String byAddresses(String locking) {
        return "select * from (" + HEADS + "where group_id = any(?)" + locking + ") g union all "
                + "select d.* from unnest(?, ?, ?) as home(x, a, n), lateral (" + HEADS
                + "where (xui, auid, name) = (x, a, n) limit 1" + locking + ") d";
    }

    private List<DocumentHead> selectAll(String query, Collection<DocumentSelector> selectors) {
        List<DocumentSelector.InUserTree> homes = selectors.stream()
                .filter(DocumentSelector.InUserTree.class::isInstance)
                .map(DocumentSelector.InUserTree.class::cast)
                .toList();
        return database.query(
                query,
                PostgresDocumentStore::head,
                selectors.stream()
                        .flatMap(selector -> selector instanceof DocumentSelector.ByGroupId group
                                ? Stream.of(group.id().uri())
                                : Stream.empty())
                        .toArray(String[]::new),
                homes.stream().map(home -> home.xui().uri()).toArray(String[]::new),
                homes.stream().map(DocumentSelector.InUserTree::auid).toArray(String[]::new),
                homes.stream().map(DocumentSelector.InUserTree::name).toArray(String[]::new));
    }

    @Override
    public List<DocumentHead> list(DocumentSet set, Optional<McpttId> concerning, int limit) {
        List<Object> arguments = new ArrayList<>();
        String sql = select(set, concerning, arguments) + " order by id limit ?";
        arguments.add(limit);
        return database.query(sql, PostgresDocumentStore::head, arguments.toArray());
    }

    @Override
    public List<DocumentHead> listInTurns(
            DocumentSet set, Optional<McpttId> concerning, Set<McpttId> first, int perOwner, int limit) {
        List<Object> arguments = new ArrayList<>();
        String sql = "select * from (select *, row_number() over (partition by xui order by id) as turn from ("
                + select(set, concerning, arguments)
                + ") heads) turns where turn <= ? order by xui <> all(?), turn, id limit ?";
        arguments.addAll(List.of(perOwner, Database.texts(first, McpttId::uri), limit));
        return database.query(sql, PostgresDocumentStore::head, arguments.toArray());
    }

    /** The query for a set. It adds its arguments to the list. */
    private static String select(DocumentSet set, Optional<McpttId> concerning, List<Object> arguments) {
        StringBuilder sql =
                new StringBuilder(HEADS + "where auid = ?" + (set.byGroupId() ? " and group_id is not null" : ""));
        arguments.add(set.auid());
        set.owner().ifPresent(owner -> {
            sql.append(" and xui = ?");
            arguments.add(owner.uri());
        });
        concerning.ifPresent(user -> {
            sql.append(
                    " and id in (select id from document where xui = ? union select document_id from group_member where member = ?)");
            arguments.addAll(List.of(user.uri(), user.uri()));
        });
        return sql.toString();
    }

    @Override
    public List<DocumentHead> history(DocumentHead head, long from) {
        return database.query(
                "select version, etag from document_version where document_id = ? and version between ? and ? order by version",
                row -> new DocumentHead(
                        head.id(), head.home(), head.groupId(), row.getLong(1), new ETag(row.getString(2))),
                head.id(),
                from,
                head.version());
    }

    @Override
    public int count(McpttId owner) {
        return database.first("select count(*) from document where xui = ?", row -> row.getInt(1), owner.uri())
                .orElseThrow();
    }

    /** The length of a value is known without reading it. */
    @Override
    public long currentBytes(McpttId owner) {
        return database.first("""
            select sum((select octet_length(content) from document_version v where v.etag = d.etag))
            from document d where xui = ?""", row -> row.getLong(1), owner.uri()).orElseThrow();
    }

    /** Rows that another transaction is dropping are left to it. */
    @Override
    public void trim(McpttId owner, long bytes) {
        database.update("""
            with stored as (
                select v.etag as key, case when v.version < d.version then 2 else 0 end as rank, written_at as at, v.version, size
                from document d, lateral (
                    select etag, version, written_at, octet_length(content) as size from document_version
                    where document_id = d.id offset 0) v
                where xui = ?
                union all select group_id, 1, at, 0, octet_length(body) from deleted_group where xui = ?),
            surplus as (
                select key, rank
                from (select *, sum(size) over (order by rank, at desc, version desc rows unbounded preceding) as total from stored) s
                where total > ?),
            versions as (
                delete from document_version where etag = any(array(
                    select etag from document_version where etag = any(array(select key from surplus where rank = 2))
                    for update skip locked)))
            delete from deleted_group where group_id = any(array(
                select group_id from deleted_group where group_id = any(array(select key from surplus where rank = 1)) and xui = ?
                for update skip locked))""", owner.uri(), owner.uri(), bytes, owner.uri());
    }

    @Override
    public Optional<DocumentHead> lock(DocumentSelector selector) {
        if (selector instanceof DocumentSelector.InUserTree home) {
            return database.first(
                    HEADS + "where xui = ? and auid = ? and name = ? for update",
                    PostgresDocumentStore::head,
                    home.xui().uri(),
                    home.auid(),
                    home.name());
        }
        return selector instanceof DocumentSelector.ByGroupId group
                ? database.first(
                        HEADS + "where group_id = ? for update",
                        PostgresDocumentStore::head,
                        group.id().uri())
                : Optional.empty();
    }

    @Override
    public List<DocumentHead> hold(Collection<GroupId> groups) {
        return database.query(
                HEADS + "where group_id = any(?) order by group_id for share", PostgresDocumentStore::head, (Object)
                        Database.texts(groups, GroupId::uri));
    }

    @Override
    public Optional<byte[]> text(ETag version) {
        return database.first(
                "select content from document_version where etag = ?", row -> row.getBytes(1), version.value());
    }

    @Override
    public DocumentHead create(DocumentSelector.InUserTree home, ETag etag, Content content, Actor author) {
        DocumentEntity entity = new DocumentEntity(home, etag, content);
        database.entities().persist(entity);
        database.entities().flush();
        // Each flush would look at it again, and an import creates a whole fleet.
        database.entities().detach(entity);
        return addVersion(entity.head(), content, Set.of(), author);
    }

    @Override
    public DocumentHead replace(Document locked, ETag etag, Content content, Actor author) {
        DocumentHead old = locked.head();
        DocumentHead head = new DocumentHead(old.id(), old.home(), content.groupId(), old.version() + 1, etag);
        return addVersion(head, content, locked.content().members(), author);
    }

    @Override
    public DocumentHead move(Document locked, DocumentSelector.InUserTree home, ETag etag, Actor author) {
        DocumentHead old = locked.head();
        database.update(
                "update document set xui = ?, name = ? where id = ?", home.xui().uri(), home.name(), old.id());
        DocumentHead head = new DocumentHead(old.id(), home, old.groupId(), old.version() + 1, etag);
        return addVersion(head, locked.content(), locked.content().members(), author);
    }

    @Override
    public void delete(DocumentHead locked) {
        database.update("delete from document where id = ?", locked.id());
    }

    /** Always the one statement, so that a series of writes is a text that has been prepared before. */
    private DocumentHead addVersion(DocumentHead head, Content content, Set<McpttId> formerMembers, Actor author) {
        database.update(
                """
            with new as not materialized (select ?::bigint as document, ?::bigint as number, ?::text as tag),
            advanced as (update document set version = number, etag = tag, group_id = ?, label = ?, title = ? from new where id = new.document and version < number),
            pruned as (delete from document_version using new where document_id = new.document and version <= number - ?),
            removed as (delete from group_member using new where document_id = new.document and member = any(?)),
            added as (insert into group_member select new.document, unnest(?) from new)
            insert into document_version select tag, new.document, number, ?, ?, ? from new""",
                head.id(),
                head.version(),
                head.etag().value(),
                head.groupId().map(GroupId::uri),
                Search.label(content.title()),
                content.shortTitle(),
                settings.xcap().versionsKept(),
                difference(formerMembers, content.members()),
                difference(content.members(), formerMembers),
                author.name(),
                clock.instant(),
                content.xml().text().getBytes(UTF_8));
        return head;
    }

    static DocumentHead head(ResultSet row) throws SQLException {
        return new DocumentHead(
                row.getLong("id"),
                new DocumentSelector.InUserTree(
                        row.getString("auid"), new McpttId(row.getString("xui")), row.getString("name")),
                Optional.ofNullable(row.getString("group_id")).map(GroupId::new),
                row.getLong("version"),
                new ETag(row.getString("etag")));
    }

    private static String[] difference(Set<McpttId> these, Set<McpttId> without) {
        return these.stream()
                .filter(member -> !without.contains(member))
                .map(McpttId::uri)
                .toArray(String[]::new);
    }
}
