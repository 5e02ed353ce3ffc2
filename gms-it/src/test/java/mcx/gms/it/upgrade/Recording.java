package mcx.gms.it.upgrade;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Map;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.Unchecked;

/**
 * What the old server told its clients, and what those remember.
 *
 * @param at when it was stopped
 * @param port of the agent that has the dialogs
 * @param documents by their addresses below the XCAP root
 * @param answers of the admin API, by their paths
 * @param keys the one in force, by group ID
 * @param publicIdentity under which Alice's client is logged on
 */
public record Recording(
        String at,
        int port,
        Map<String, Version> documents,
        Map<String, JsonNode> answers,
        Map<String, Dialog> dialogs,
        Map<String, KeyRing.Key> keys,
        String publicIdentity,
        String client) {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** A document as its owner got it. */
    public record Version(String etag, String text) {}

    /** A subscription, with the CSeq of its last NOTIFY. */
    public record Dialog(String callId, String from, String to, long notified) {}

    public static Recording parse(String json) {
        return Unchecked.get(() -> JSON.readValue(json, Recording.class));
    }

    String toJson() {
        return Unchecked.get(() -> JSON.writerWithDefaultPrettyPrinter().writeValueAsString(this)) + "\n";
    }
}
