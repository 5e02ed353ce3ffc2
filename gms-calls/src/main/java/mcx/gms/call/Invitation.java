package mcx.gms.call;

import java.util.Optional;
import mcx.gms.identity.McpttId;
import mcx.gms.protection.ClientKey;

/**
 * What an INVITE needs besides its SDP.
 *
 * @param route the first hop, if not the outbound proxy
 * @param info its mcptt-info body, in the clear
 * @param sealedWith the key for the XML protection of that body
 * @param toHost whether it asks a group's host for a call, as opposed to bringing one
 * @param manual whether the user answers by hand
 */
public record Invitation(
        McpttId from,
        McpttId to,
        Optional<String> route,
        String info,
        Optional<ClientKey> sealedWith,
        boolean toHost,
        boolean manual) {}
