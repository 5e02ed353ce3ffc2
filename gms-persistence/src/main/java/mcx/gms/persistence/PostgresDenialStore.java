package mcx.gms.persistence;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import mcx.gms.audit.Denial;
import mcx.gms.audit.DenialStore;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Tokens;

/** Users' latest refusals. */
@Singleton
final class PostgresDenialStore implements DenialStore {
    private static final int DROPPED_AT_A_TIME = 5000;

    private final Database database;

    @Inject
    PostgresDenialStore(Database database) {
        this.database = database;
    }

    @Override
    public void add(Collection<Denial> denials) {
        database.run(() -> {
            List<String> users = database.query(
                    """
                    insert into refusal
                    select coalesce(
                            (select mcptt_id from binding where public_identity = id or associated && array[id::text]
                             order by saved_at desc limit 1), id) collate "C",
                        digest, request, cause, sum(times::bigint), max(at::timestamptz)
                    from unnest(?, ?, ?, ?, ?, ?) as given(id, digest, request, cause, times, at)
                    group by 1, 2, 3, 4 order by 1, 2
                    on conflict (mcptt_id, digest) do update
                        set times = refusal.times + excluded.times, at = greatest(refusal.at, excluded.at)
                    returning mcptt_id""",
                    row -> row.getString(1),
                    Database.texts(denials, Denial::user),
                    Database.texts(denials, denial -> Tokens.digest(denial.request() + "\n" + denial.cause())),
                    Database.texts(denials, Denial::request),
                    Database.texts(denials, Denial::cause),
                    Database.texts(denials, Denial::times),
                    Database.texts(denials, Denial::at));
            database.update("""
                    delete from refusal where ctid = any(array(
                        select old.ctid from unnest(?) as given(id),
                            lateral (select ctid from refusal where mcptt_id = id order by at desc offset ?) old))""", users.stream().distinct().toArray(String[]::new), KEPT_PER_USER);
        });
    }

    @Override
    public List<Denial> of(Collection<McpttId> identities) {
        return database.query(
                "select * from refusal where mcptt_id = any(?) order by at desc, request",
                row -> new Denial(
                        row.getString("mcptt_id"),
                        row.getString("request"),
                        row.getString("cause"),
                        row.getLong("times"),
                        Database.instant(row, "at")),
                (Object) Database.texts(identities, McpttId::uri));
    }

    @Override
    public boolean dropOlderThan(Instant time) {
        return !database.query(
                        "delete from refusal where ctid = any(array(select ctid from refusal where at < ? limit ? for update skip locked)) returning 1",
                        row -> true,
                        time,
                        DROPPED_AT_A_TIME)
                .isEmpty();
    }
}
