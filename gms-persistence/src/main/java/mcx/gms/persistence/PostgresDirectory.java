package mcx.gms.persistence;

import static java.util.Map.entry;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.persistence.Version;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import mcx.gms.admin.Directory;
import mcx.gms.admin.Page;
import mcx.gms.admin.Search;
import mcx.gms.agency.Jurisdiction;
import mcx.gms.agency.Jurisdictions;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.xcap.DocumentHead;

/** The lists that operators page through and search. Each is confined to the jurisdiction of the operator who asks. */
@Singleton
final class PostgresDirectory implements Directory {
    /** A search for words, or for an agency's entries, looks at this many entries of the audit trail for one page, so that it ends in time. */
    private static final long AUDIT_WINDOW = 500_000;

    private record Range(long first, long last) {}

    private final Database database;
    private final Jurisdictions jurisdictions;

    @Inject
    PostgresDirectory(Database database, Jurisdictions jurisdictions) {
        this.database = database;
        this.jurisdictions = jurisdictions;
    }

    @Override
    public Page<DocumentHead> groups(Search search, Optional<McpttId> member) {
        Confinement confinement = confinement();
        // Whether another agency's user is in a shared group is not the guest's business.
        boolean stranger =
                member.filter(user -> !confinement.jurisdiction().owns(user)).isPresent();
        return heads(groups(search)
                .and(stranger ? confinement.ownGroup("group_id") : confinement.reachedGroup("group_id"))
                .andIf(
                        "id = any(array(select document_id from group_member where member = ?))",
                        member.map(McpttId::uri)));
    }

    @Override
    public Page<DocumentHead> temporaryGroups(Search search) {
        return heads(groups(search)
                .and(confinement().ownGroup("group_id"))
                .and("group_id = any(array(select temporary_id from constituent))"));
    }

    @Override
    public Page<DocumentHead> documentsOf(McpttId owner, Search search) {
        return new PagedQuery(database, search, PostgresDocumentStore.HEADS + "where xui = ?", owner.uri())
                .andIf("id > ?", search.afterNumber())
                .and(Confinement.Condition.of("group_id is null")
                        .and(confinement().ownUser("xui"))
                        .or(confinement().ownGroup("group_id")))
                .page("id", PostgresDocumentStore::head, DocumentHead::id);
    }

    private Confinement confinement() {
        return new Confinement(jurisdictions.ofOperator());
    }

    private PagedQuery groups(Search search) {
        return new PagedQuery(database, search, PostgresDocumentStore.HEADS + "where group_id > ?", search.after())
                .matching("concat(lower(group_id), ' ', label)");
    }

    private static Page<DocumentHead> heads(PagedQuery query) {
        return query.page(
                "group_id", PostgresDocumentStore::head, head -> head.groupId().orElseThrow());
    }

    @Override
    public Map<GroupId, Integer> affiliatedUsers(Collection<GroupId> groups) {
        Confinement.Condition seen = Confinement.Condition.of(
                        "group_id = any(?)", (Object) Database.texts(groups, GroupId::uri))
                .and(confinement().affiliation());
        return database
                .query(
                        "select group_id, count(distinct mcptt_id) from affiliation where " + seen.sql()
                                + " group by 1",
                        row -> Map.entry(new GroupId(row.getString(1)), row.getInt(2)),
                        seen.values().toArray())
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    @Override
    public Page<Version> versions(DocumentHead head, Search search) {
        return new PagedQuery(
                        database,
                        search,
                        "select version, etag, author, written_at from document_version where document_id = ?",
                        head.id())
                .andIf("version < ?", search.afterNumber())
                .matching("lower(author)")
                .page(
                        "version desc",
                        row -> new Version(
                                row.getLong(1),
                                row.getString(2),
                                row.getString(3),
                                Database.instant(row, "written_at")),
                        Version::version);
    }

    @Override
    public Page<String> users(Search search) {
        return merged(
                search,
                List.of(
                        profiles(search),
                        identities(search, "member", "group_member", "member"),
                        identities(
                                search,
                                "mcptt_id",
                                "binding",
                                "concat(mcptt_id, ' ', public_identity, ' ', associated)")));
    }

    private static Page<String> merged(Search search, List<Page<String>> sources) {
        List<String> merged = sources.stream()
                .flatMap(page -> page.items().stream())
                .distinct()
                .sorted()
                .toList();
        List<String> first = merged.subList(0, Math.min(merged.size(), search.limit()));
        boolean more = merged.size() > first.size()
                || sources.stream().anyMatch(page -> page.next().isPresent());
        return new Page<>(first, more ? Optional.of(first.get(first.size() - 1)) : Optional.empty());
    }

    @Override
    public Page<String> profiles(Search search) {
        return merged(
                search,
                List.of(
                        identities(search, "mcptt_id", "user_profile", "concat_ws(' ', mcptt_id, name, label)"),
                        identities(search, "mcptt_id", "suspension", "mcptt_id")));
    }

    private Page<String> identities(Search search, String column, String table, String searched) {
        return new PagedQuery(
                        database,
                        search,
                        "select distinct " + column + " from " + table + " where " + column + " > ?",
                        search.after())
                .and(confinement().ownUser(column))
                .matching("lower(" + searched + ")")
                .page("1", row -> row.getString(1), id -> id);
    }

    @Override
    public Page<AffiliatedClient> affiliations(Search search, Optional<GroupId> group) {
        String[] after = (search.after().isEmpty() ? "   " : search.after()).split(" ", 4);
        if (after.length < 4) {
            throw search.badPosition();
        }
        return new PagedQuery(
                        database,
                        search,
                        "select * from affiliation where (group_id, mcptt_id, client_id, participating) > (?, ?, ?, ?)",
                        after[0],
                        after[1],
                        after[3],
                        after[2])
                .andIf("group_id = ?", group.map(GroupId::uri))
                .and(confinement().affiliation())
                .matching("lower(concat(group_id, ' ', mcptt_id, ' ', client_id))")
                .page(
                        "group_id, mcptt_id, client_id, participating",
                        row -> new AffiliatedClient(
                                row.getString("group_id"),
                                row.getString("mcptt_id"),
                                row.getString("client_id"),
                                row.getString("participating"),
                                Database.instant(row, "since")),
                        each -> String.join(
                                " ", each.group(), each.user(), each.participatingFunction(), each.client()));
    }

    @Override
    public Page<Watch> subscriptions(Search search, Optional<McpttId> subscriber, List<String> topics) {
        Confinement confinement = confinement();
        return new PagedQuery(database, search, """
                        select id, subscriber, event, remote_target, expires_at, failures, coalesce(due_at, lease_until) is not null as due,
                            array(select topic from subscription_topic where subscription_id = id order by 1) as topics
                        from subscription where id > ?""", search.afterNumber().orElse(0L))
                .and(confinement.ownUser("subscriber"))
                .andIf("subscriber = ?", subscriber.map(McpttId::uri))
                .andIf(
                        subscriber.isPresent()
                                ? "exists(select from subscription_topic where subscription_id = id and topic = any(?) offset 0)"
                                : "id = any(array(select subscription_id from subscription_topic where topic = any(?)))",
                        Optional.of(topics.toArray(String[]::new)).filter(given -> given.length > 0))
                .matching("lower(concat(subscriber, ' ', event, ' ', remote_target))")
                .page("id", row -> watch(row, confinement.jurisdiction()), Watch::id);
    }

    private static Watch watch(ResultSet row, Jurisdiction jurisdiction) throws SQLException {
        return new Watch(
                row.getLong("id"),
                row.getString("subscriber"),
                row.getString("event"),
                Database.strings(row.getArray("topics")).stream()
                        .map(jurisdiction::masked)
                        .toList(),
                row.getString("remote_target"),
                Database.instant(row, "expires_at"),
                row.getBoolean("due"),
                row.getInt("failures"));
    }

    @Override
    public Page<AuditEntry> audit(Search search, Optional<GroupId> group, Optional<McpttId> user) {
        Range all = auditIds();
        long before = Math.min(search.afterNumber().orElse(Long.MAX_VALUE), all.last() + 1);
        Confinement confinement = confinement();
        // A search must not spell out the IDs that are masked.
        String detail = confinement.jurisdiction().isServerWide()
                ? "detail"
                : "regexp_replace(detail, '(sips|sip|tel):[^ ]*', '', 'gi')";
        boolean sifted =
                !search.words().isEmpty() || !confinement.jurisdiction().isServerWide();
        long floor = sifted && group.isEmpty() && user.isEmpty() ? before - AUDIT_WINDOW : 0;
        Page<AuditEntry> page = new PagedQuery(
                        database, search, "select * from audit where id < ? and id >= ?", before, floor)
                .andIf("group_id = ?", group.map(GroupId::uri))
                .andIf("mcptt_id = ?", user.map(McpttId::uri))
                .and(confinement.auditEntry())
                .matching("lower(concat_ws(' ', actor, route, action, group_id, mcptt_id, " + detail
                        + ") collate \"default\")")
                .page("id desc", row -> entry(row, confinement.jurisdiction()), AuditEntry::id);
        return page.next().isEmpty() && floor > all.first()
                ? new Page<>(page.items(), Optional.of(String.valueOf(floor)))
                : page;
    }

    /** By bisection. Times rise with IDs, and an index on them would cost every write. */
    @Override
    public String auditPosition(Instant time) {
        Range all = auditIds();
        long low = all.first();
        long high = all.last() + 1;
        while (low < high) {
            long middle = (low + high) >>> 1;
            if (database.first(
                            "select at < ? from audit where id >= ? order by id limit 1",
                            row -> row.getBoolean(1),
                            time,
                            middle)
                    .orElse(false)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return String.valueOf(low);
    }

    private Range auditIds() {
        return database.first("select min(id), max(id) from audit", row -> new Range(row.getLong(1), row.getLong(2)))
                .orElseThrow();
    }

    /** A guest may still read which group was shared with it. */
    private static AuditEntry entry(ResultSet row, Jurisdiction jurisdiction) throws SQLException {
        return new AuditEntry(
                row.getLong("id"),
                Database.instant(row, "at"),
                row.getString("actor"),
                row.getString("route"),
                row.getString("action"),
                Objects.toString(row.getString("group_id"), ""),
                Objects.toString(row.getString("mcptt_id"), ""),
                row.getString("action").startsWith("SHARE")
                        ? row.getString("detail")
                        : jurisdiction.masked(row.getString("detail")),
                row.getLong("version"));
    }

    @Override
    public List<DocumentHead> unlabelled(long afterId, int limit) {
        return database.query(
                PostgresDocumentStore.HEADS + "where id > ? and label is null order by id limit ?",
                PostgresDocumentStore::head,
                afterId,
                limit);
    }

    @Override
    public void label(Map<Long, String> titles) {
        database.update(
                """
                update document set label = given.label from unnest(?, ?) as given(id, label)
                where document.id = given.id::bigint and document.ctid = any(array(
                    select ctid from document where id = any(?) and label is null for no key update skip locked))""",
                Database.texts(titles.entrySet(), Map.Entry::getKey),
                Database.texts(titles.entrySet(), title -> Search.label(title.getValue())),
                titles.keySet().stream().mapToLong(id -> id).toArray());
    }
}
