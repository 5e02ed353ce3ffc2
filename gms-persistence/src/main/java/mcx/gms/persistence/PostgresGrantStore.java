package mcx.gms.persistence;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.URI;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Optional;
import mcx.gms.identity.McpttId;
import mcx.gms.login.Grant;
import mcx.gms.login.GrantStore;
import mcx.gms.login.Scopes;

/** The grants of the trial login. Each exchange is one update, so those who race for a code queue on its row. */
@Singleton
final class PostgresGrantStore implements GrantStore {

    private final Database database;

    @Inject
    PostgresGrantStore(Database database) {
        this.database = database;
    }

    @Override
    public void add(Grant grant, String code, Instant expiry) {
        database.update(
                """
                insert into login_grant
                    (mcptt_id, issuer, client_id, redirect_uri, challenge, scope, nonce, signed_in, expires, code)
                values (?, ?, ?, ?, ?, ?, nullif(?, ''), ?, ?, ?)""",
                grant.user().uri(),
                grant.issuer().toString(),
                grant.client(),
                grant.redirectUri(),
                grant.challenge(),
                grant.scopes().toString(),
                grant.nonce().orElse(""),
                grant.signedIn(),
                expiry,
                code);
        database.update("""
                delete from login_grant where id = any(array(
                    select id from (
                        select id, expires, row_number() over (partition by code is null order by expires desc) as place
                        from login_grant where mcptt_id = ?) own
                    where expires <= ? or place > ?))""", grant.user().uri(), grant.signedIn(), MAX_PER_USER);
    }

    @Override
    public Optional<Grant> redeem(String code, String refreshToken, Instant now, Instant expiry) {
        return database.first(
                "update login_grant set code = null, refresh_token = ?, expires = ? where code = ? and expires > ? returning *",
                PostgresGrantStore::grant,
                refreshToken,
                expiry,
                code,
                now);
    }

    @Override
    public Optional<Grant> renew(String used, String next, Instant now, Instant expiry) {
        return database.first("""
                update login_grant set last_used = ?, refresh_token = ?, expires = ?
                where (refresh_token = ? or last_used = ?) and expires > ? returning *""", PostgresGrantStore::grant, used, next, expiry, used, used, now);
    }

    private static Grant grant(ResultSet row) throws SQLException {
        return new Grant(
                new McpttId(row.getString("mcptt_id")),
                URI.create(row.getString("issuer")),
                row.getString("client_id"),
                row.getString("redirect_uri"),
                row.getString("challenge"),
                Scopes.parse(row.getString("scope")),
                Optional.ofNullable(row.getString("nonce")),
                Database.instant(row, "signed_in"));
    }
}
