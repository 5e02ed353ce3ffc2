package mcx.gms.persistence;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import mcx.gms.audit.FormerGroupStore;
import mcx.gms.config.Settings;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.xcap.DocumentSelector;

/** The IDs of deleted groups. */
@Singleton
final class PostgresFormerGroupStore implements FormerGroupStore {
    private static final int CHECKED_AT_A_TIME = 500;
    private static final Duration CHECKED_EVERY = Duration.ofDays(1);

    /** Whether something points at the row {@code f}. The addresses are those of a group's document and of its keys. */
    private static final String IN_USE = """
            (exists(select from deleted_group d where d.group_id = f.group_id offset 0)
                or exists(select from subscription_topic where topic in
                    ('%s/global/byGroupID/' || f.group_id, '%s/global/byGroupID/' || f.group_id) offset 0)
                or exists(select from user_profile
                    where implicit_affiliations @> array[f.group_id collate "default"] offset 0))""".formatted(DocumentSelector.GROUPS_AUID, DocumentSelector.KEYS_AUID);

    private final Database database;
    private final Settings settings;

    @Inject
    PostgresFormerGroupStore(Database database, Settings settings) {
        this.database = database;
        this.settings = settings;
    }

    @Override
    public void add(GroupId id, McpttId owner, Instant now) {
        database.update("""
                insert into former_group values (?, ?, ?)
                on conflict (group_id) do update set xui = excluded.xui, check_at = excluded.check_at""", id.uri(), owner.uri(), now);
    }

    @Override
    public Claims claimsTo(GroupId id) {
        return database.first(
                        "select (select xui from former_group f where f.group_id = id and " + IN_USE + "), " + """
                        exists(select from user_profile where mcptt_id = id)
                            or exists(select from group_member m where m.member = given.id
                                and (select xui from document d where d.id = m.document_id) = ?)
                            or exists(select from suspension where mcptt_id = id)
                            or exists(select from user_status where mcptt_id = id and revision > 0),
                            exists(select from group_member where member = id)
                        from (select ?::text collate "C" as id) given""",
                        row -> new Claims(
                                Optional.ofNullable(row.getString(1)).map(McpttId::new),
                                row.getBoolean(2),
                                row.getBoolean(3)),
                        settings.psi().gms().uri(),
                        id.uri())
                .orElseThrow();
    }

    @Override
    public boolean dropUnused(Instant now) {
        return database.call(() -> {
            String[] due = database.query(
                            "select group_id from former_group where check_at <= ? limit ? for update skip locked",
                            row -> row.getString(1),
                            now,
                            CHECKED_AT_A_TIME)
                    .toArray(String[]::new);
            if (due.length > 0) {
                database.update("delete from former_group f where f.group_id = any(?) and not " + IN_USE, (Object) due);
                database.update(
                        "update former_group set check_at = ? where group_id = any(?)", now.plus(CHECKED_EVERY), due);
            }
            return due.length == CHECKED_AT_A_TIME;
        });
    }
}
