package mcx.gms.persistence;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.McpttId;
import mcx.gms.user.Binding;
import mcx.gms.user.BindingStore;

/** Bindings. Every SIP request of a client looks one up. */
@Singleton
final class PostgresBindingStore implements BindingStore {
    private final Database database;
    private final Function<Collection<McpttId>, List<Binding>> finder;

    @Inject
    PostgresBindingStore(Database database) {
        this.database = database;
        this.finder = database.combined(this::findEach);
    }

    @Override
    public List<Binding> ofPublicIdentities(Collection<McpttId> publicIdentities) {
        return finder.apply(publicIdentities);
    }

    private List<List<Binding>> findEach(List<Collection<McpttId>> wanted) {
        String[] uris =
                Database.texts(wanted.stream().flatMap(Collection::stream).toList(), McpttId::uri);
        List<Binding> all = database.query(
                "select * from binding where public_identity = any(?) or associated && ?::text[] order by saved_at desc",
                PostgresBindingStore::binding,
                uris,
                uris);
        return wanted.stream()
                .map(identities -> all.stream()
                        .filter(binding -> binding.hasAnyOf(identities))
                        .toList())
                .toList();
    }

    @Override
    public List<Binding> ofUsers(Collection<McpttId> users) {

        return database.query(
                "select * from binding where mcptt_id = any(?) order by saved_at desc",
                PostgresBindingStore::binding,
                (Object) Database.texts(users, McpttId::uri));
    }

    @Override
    public void save(Binding binding) {
        database.update(
                """
                insert into binding values (?, ?, ?, ?, ?, ?, ?, ?, clock_timestamp(), ?::integer, ?::text[])
                on conflict (mcptt_id, client_id) do update
                set (public_identity, contact, route, settings, registered_until, published_until, saved_at, client_key,
                     associated) =
                    (excluded.public_identity, excluded.contact, excluded.route, excluded.settings,
                     excluded.registered_until, excluded.published_until, excluded.saved_at, excluded.client_key,
                     excluded.associated)""",
                binding.user().uri(),
                binding.client().value(),
                binding.publicIdentity().uri(),
                binding.contact(),
                binding.route(),
                binding.settings(),
                binding.registeredUntil(),
                binding.publishedUntil(),
                binding.clientKey(),
                Database.texts(binding.associated(), McpttId::uri));
    }

    @Override
    public void delete(Binding binding) {
        database.update(
                "delete from binding where mcptt_id = ? and client_id = ?",
                binding.user().uri(),
                binding.client().value());
    }

    private static Binding binding(ResultSet row) throws SQLException {
        return new Binding(
                new McpttId(row.getString("mcptt_id")),
                new ClientId(row.getString("client_id")),
                new McpttId(row.getString("public_identity")),
                row.getString("contact"),
                row.getString("route"),
                row.getString("settings"),
                Database.optionalInstant(row, "registered_until"),
                Database.optionalInstant(row, "published_until"),
                Optional.ofNullable(row.getObject("client_key", Integer.class)),
                identities(row, "associated"));
    }

    static List<McpttId> identities(ResultSet row, String column) throws SQLException {
        return Database.strings(row.getArray(column)).stream().map(McpttId::new).toList();
    }
}
