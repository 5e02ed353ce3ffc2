package mcx.gms.persistence;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;
import mcx.gms.identity.McpttId;
import mcx.gms.login.PasswordStore;
import mcx.gms.operator.OperatorStore.Entry;

/** The users' passwords, as digests. */
@Singleton
final class PostgresPasswordStore implements PasswordStore {

    private final Database database;

    @Inject
    PostgresPasswordStore(Database database) {
        this.database = database;
    }

    @Override
    public Optional<Entry> find(McpttId user) {
        return database.first(
                "select digest, since from user_password where mcptt_id = ?",
                row -> new Entry(row.getString("digest"), Database.instant(row, "since")),
                user.uri());
    }

    @Override
    public boolean hold(McpttId user, String digest) {
        return database.first(
                        "select 1 from user_password where mcptt_id = ? and digest = ? for no key update",
                        row -> true,
                        user.uri(),
                        digest)
                .isPresent();
    }

    @Override
    public boolean put(McpttId user, Entry entry) {
        boolean changed = database.first("""
                insert into user_password values (?, ?, ?)
                on conflict (mcptt_id) do update set digest = excluded.digest, since = excluded.since
                where user_password.digest <> excluded.digest returning 1""", row -> true, user.uri(), entry.digest(), entry.since())
                .isPresent();
        if (changed) {
            database.update("delete from login_grant where mcptt_id = ?", user.uri());
        }
        return changed;
    }

    @Override
    public boolean remove(McpttId user) {
        return database.first("delete from user_password where mcptt_id = ? returning 1", row -> true, user.uri())
                .isPresent();
    }
}
