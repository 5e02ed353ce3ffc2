package mcx.gms.persistence;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import mcx.gms.identity.McpttId;
import mcx.gms.registration.Device;
import mcx.gms.registration.FeatureTags;
import mcx.gms.registration.Registration;
import mcx.gms.registration.RegistrationStore;

/** Registrations. An identity that has none has no row to lock, so identities are locked by their hashes too. */
@Singleton
final class PostgresRegistrationStore implements RegistrationStore {
    private final Database database;

    @Inject
    PostgresRegistrationStore(Database database) {
        this.database = database;
    }

    @Override
    public List<Registration> lock(Collection<McpttId> identities, Instant now) {
        String[] uris = Database.texts(identities, McpttId::uri);
        database.query("""
                select pg_advisory_xact_lock(hashtext('registration'), hash)
                from (select distinct hashtext(id) as hash from unnest(?) as given(id) order by 1) sorted""", row -> true, (Object) uris);
        return database
                .query(
                        "select * from registration where identities && ?::text[] for update",
                        PostgresRegistrationStore::registration,
                        (Object) uris)
                .stream()
                .filter(registration -> registration.until().isAfter(now))
                .toList();
    }

    @Override
    public void save(Registration registration, Instant now) {
        delete(registration);
        database.update(
                """
                with lapsed as (
                    delete from registration where ctid = any(array(
                        select ctid from registration where expires_at <= ? limit 4 for update skip locked)))
                insert into registration values (?, ?, ?, ?::text[], ?, ?, ?)""",
                now,
                registration.identity().uri(),
                registration.device().instance(),
                registration.device().uri(),
                Database.texts(registration.identities(), McpttId::uri),
                registration.tags().name(),
                registration.until(),
                registration.registrar());
    }

    @Override
    public void delete(Registration registration) {
        database.update(
                "delete from registration where identities && ?::text[] and (public_identity, instance, contact_uri) = (?, ?, ?)",
                new String[] {registration.identity().uri()},
                registration.identity().uri(),
                registration.device().instance(),
                registration.device().uri());
    }

    private static Registration registration(ResultSet row) throws SQLException {
        return new Registration(
                new McpttId(row.getString("public_identity")),
                PostgresBindingStore.identities(row, "identities"),
                new Device(row.getString("instance"), row.getString("contact_uri")),
                FeatureTags.valueOf(row.getString("feature_tags")),
                Database.instant(row, "expires_at"),
                row.getString("registrar"));
    }
}
