package mcx.gms.call;

import java.util.Optional;
import mcx.gms.call.media.Sdp;
import mcx.gms.identity.McpttId;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.server.Refusal;
import mcx.gms.user.Binding;

/**
 * An INVITE for a call, from a sender who has been identified.
 *
 * @param caller the user who wants to talk
 * @param binding present if the sender is a client
 */
public record Attempt(Party from, McpttId caller, Optional<Binding> binding, McpttInfo info, Sdp offer) {
    /** The {@code mcptt-request-uri}. */
    String subject() {
        return info.requestUri()
                .orElseThrow(() -> Refusal.malformed("The mcptt-info body must have mcptt-request-uri"));
    }
}
