package mcx.gms.protection;

import java.util.Collection;
import java.util.List;
import mcx.gms.identity.McpttId;
import mcx.gms.mikey.Bytes;

/** Keeps the keys that clients have uploaded. */
public interface ClientKeyStore {
    /**
     * One key.
     *
     * @param ciphertext of the key, followed by the RAND of its upload
     * @param upload a digest of the message that brought it
     */
    record Stored(McpttId user, int keyId, Bytes ciphertext, String upload) {}

    /** Clients choose the IDs, so several users may have the same. */
    List<Stored> find(Collection<Integer> keyIds);

    /** Stores a key, and drops the user's oldest past the number to keep. */
    void save(Stored key, int kept);

    void deleteAllOf(Collection<McpttId> users);
}
