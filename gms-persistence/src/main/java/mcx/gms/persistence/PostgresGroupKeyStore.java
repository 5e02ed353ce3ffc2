package mcx.gms.persistence;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.keys.GroupKey;
import mcx.gms.keys.GroupKeyStore;
import mcx.gms.keys.Slot;
import mcx.gms.mikey.Bytes;
import mcx.gms.mikey.Key;

/** Group keys, as ciphertext, and their payloads. */
@Singleton
final class PostgresGroupKeyStore implements GroupKeyStore {
    private final Database database;

    @Inject
    PostgresGroupKeyStore(Database database) {
        this.database = database;
    }

    @Override
    public List<GroupKey> find(List<Slot> slots, McpttId recipient) {
        return slots.isEmpty()
                ? List.of()
                : database
                        .query("""
                select k.*, p.revoked as told_revoked, message, kms, valid_until
                from group_key k left join key_payload p on p.group_key = k.id and p.recipient = ?
                where group_id = any(?) order by k.id desc""", row -> key(row, recipient), recipient.uri(), Database.texts(slots, Slot::group))
                        .stream()
                        .filter(key -> slots.contains(key.slot()))
                        .toList();
    }

    @Override
    public void add(Slot slot, int keyId, Bytes ciphertext, boolean revoked, Instant now) {
        database.update(
                "insert into group_key values (default, ?, ?, ?, ?, ?, ?, ?) on conflict do nothing",
                slot.group().uri(),
                slot.via().map(GroupId::uri).orElse(""),
                slot.purpose().name(),
                keyId,
                ciphertext.toArray(),
                revoked,
                now);
    }

    @Override
    public List<McpttId> revoke(List<GroupKey> keys) {
        return change("update group_key set revoked = true where id = any(?)", keys);
    }

    @Override
    public List<McpttId> delete(List<GroupKey> keys) {
        return change("delete from group_key where id = any(?)", keys);
    }

    /** The lock comes first, so that a payload that is being saved has its recipient in the list. */
    private List<McpttId> change(String statement, List<GroupKey> keys) {
        if (keys.isEmpty()) {
            return List.of();
        }
        Object ids = keys.stream().mapToLong(GroupKey::row).toArray();
        database.query("select 1 from group_key where id = any(?) order by id for update", row -> true, ids);
        List<McpttId> recipients = database.query(
                "select distinct recipient from key_payload where group_key = any(?)",
                PostgresGroupKeyStore::recipient,
                ids);
        database.update(statement, ids);
        return recipients;
    }

    @Override
    public List<GroupId> madeBefore(Instant time, int limit) {
        return database.query(
                "select distinct group_id from group_key where via = '' and not revoked and made_at < ? limit ?",
                row -> new GroupId(row.getString(1)),
                time,
                limit);
    }

    @Override
    public void save(List<GroupKey.Payload> payloads) {
        List<Long> existing = database.query(
                "select id from group_key where id = any(?) order by id for share", row -> row.getLong(1), (Object)
                        payloads.stream().mapToLong(GroupKey.Payload::groupKey).toArray());
        payloads.stream()
                .filter(payload -> existing.contains(payload.groupKey()))
                .map(KeyPayloadEntity::new)
                .forEach(database.entities()::merge);
    }

    @Override
    public void delivered(List<Receipt> receipts) {
        database.update(
                """
                update key_payload set delivered = true where ctid = any(array(
                    select p.ctid from unnest(?, ?, ?) as r(key, who, start) join key_payload p on (group_key, recipient) = (key, who)
                    where not delivered and position(decode(start, 'hex') in message) = 1 for no key update of p skip locked))""",
                receipts.stream().mapToLong(Receipt::groupKey).toArray(),
                Database.texts(receipts, Receipt::recipient),
                Database.texts(receipts, Receipt::start));
    }

    @Override
    public List<McpttId> expire(Instant now, int limit) {
        return database.query("""
                update key_payload set valid_until = null where (group_key, recipient) in (
                    select group_key, recipient from key_payload where valid_until <= ? limit ? for update skip locked)
                returning recipient""", PostgresGroupKeyStore::recipient, now, limit);
    }

    @Override
    public boolean expireOthers(String kms, Instant now, int limit) {
        return database.query("""
            update key_payload set valid_until = ? where ctid = any(array(
                select ctid from key_payload where kms <> ? and valid_until > ? limit ? for update))
            returning 1""", row -> true, now, kms, now, limit).size() < limit;
    }

    private static McpttId recipient(ResultSet row) throws SQLException {
        return new McpttId(row.getString("recipient"));
    }

    private static GroupKey key(ResultSet row, McpttId recipient) throws SQLException {
        byte[] message = row.getBytes("message");
        return new GroupKey(
                row.getLong("id"),
                new Slot(
                        new GroupId(row.getString("group_id")),
                        Optional.of(row.getString("via"))
                                .filter(via -> !via.isEmpty())
                                .map(GroupId::new),
                        Key.Purpose.valueOf(row.getString("purpose"))),
                row.getInt("key_id"),
                Bytes.of(row.getBytes("sealed")),
                row.getBoolean("revoked"),
                message == null
                        ? Optional.empty()
                        : Optional.of(new GroupKey.Payload(
                                row.getLong("id"),
                                recipient,
                                row.getBoolean("told_revoked"),
                                Bytes.of(message),
                                row.getString("kms"),
                                Database.optionalInstant(row, "valid_until").orElse(Instant.EPOCH))));
    }
}
