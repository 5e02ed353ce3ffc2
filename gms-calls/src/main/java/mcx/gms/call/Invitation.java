package mcx.gms.call;

import java.net.InetAddress;
import java.util.Optional;
import java.util.regex.Pattern;
import mcx.gms.config.Network;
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
        boolean manual) {
    private static final Pattern ADDRESS = Pattern.compile("[:@](?:\\[([\\p{XDigit}:.]++)[%\\]]|([\\d.]++)[:;>])");

    /** Empty unless the route names it by its address. */
    Optional<InetAddress> firstHop() {
        try {
            return route.flatMap(uri -> ADDRESS.matcher(uri).results().findFirst())
                    .map(found -> Network.parse(found.group(found.group(1) == null ? 2 : 1))
                            .base());
        } catch (IllegalArgumentException noAddress) {
            return Optional.empty();
        }
    }
}
