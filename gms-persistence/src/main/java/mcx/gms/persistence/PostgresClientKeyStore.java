package mcx.gms.persistence;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.List;
import mcx.gms.identity.McpttId;
import mcx.gms.mikey.Bytes;
import mcx.gms.protection.ClientKeyStore;

/** The keys that clients have uploaded, as ciphertext. */
@Singleton
final class PostgresClientKeyStore implements ClientKeyStore {
    private final Database database;

    @Inject
    PostgresClientKeyStore(Database database) {
        this.database = database;
    }

    @Override
    public List<Stored> find(Collection<Integer> keyIds) {
        return database.query(
                "select * from client_key where key_id = any(?)",
                row -> new Stored(
                        new McpttId(row.getString("mcptt_id")),
                        row.getInt("key_id"),
                        Bytes.of(row.getBytes("sealed")),
                        row.getString("upload")),
                keyIds.stream().mapToInt(Integer::intValue).toArray());
    }

    @Override
    public void save(Stored key, int kept) {
        database.update("""
                insert into client_key values (?, ?, ?, ?, clock_timestamp()) on conflict (key_id, mcptt_id)
                do update set (sealed, upload, saved_at) = (excluded.sealed, excluded.upload, excluded.saved_at)""", key.keyId(), key.user().uri(), key.ciphertext().toArray(), key.upload());
        database.update("""
                delete from client_key where (key_id, mcptt_id) in (
                    select key_id, mcptt_id from client_key where mcptt_id = ? order by saved_at desc offset ?)""", key.user().uri(), kept);
    }

    @Override
    public void deleteAllOf(Collection<McpttId> users) {
        database.update("delete from client_key where mcptt_id = any(?)", (Object) Database.texts(users, McpttId::uri));
    }
}
