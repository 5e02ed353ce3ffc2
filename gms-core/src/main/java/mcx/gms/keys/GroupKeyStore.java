package mcx.gms.keys;

import java.time.Instant;
import java.util.List;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.mikey.Bytes;

/** Keeps group keys and their payloads. A method that changes keys returns the recipients of their payloads. */
public interface GroupKeyStore {
    /**
     * Says that a recipient has acknowledged a payload.
     *
     * @param start of its message, in hex. A partner's payload that is passed on may have the same ID
     */
    record Receipt(long groupKey, McpttId recipient, String start) {}

    /** The keys in these slots, newest first, each with the recipient's payload. */
    List<GroupKey> find(List<Slot> slots, McpttId recipient);

    /** Adds a key, unless it is the server's own and its slot has one in force. */
    void add(Slot slot, int keyId, Bytes ciphertext, boolean revoked, Instant now);

    List<McpttId> revoke(List<GroupKey> keys);

    List<McpttId> delete(List<GroupKey> keys);

    /** The server's own groups whose keys in force are older. */
    List<GroupId> madeBefore(Instant time, int limit);

    /** Leaves out those whose key has gone meanwhile. */
    void save(List<GroupKey.Payload> payloads);

    /** Passes over payloads that are being replaced or deleted. */
    void delivered(List<Receipt> receipts);

    /** Marks payloads whose key period is over, each once. */
    List<McpttId> expire(Instant now, int limit);

    /** Ends the validity of payloads that were made with other certificates, or in another form. Returns whether these were the last. */
    boolean expireOthers(String kms, Instant now, int limit);
}
