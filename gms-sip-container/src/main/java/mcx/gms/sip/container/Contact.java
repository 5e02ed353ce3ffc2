package mcx.gms.sip.container;

import java.util.Locale;

/**
 * What a Contact header has besides the server's address.
 *
 * @param user the user part. With one, the address is this node's and not that of a load balancer: it names
 *     something that only this node has
 * @param parameters what follows the address, with its semicolons
 */
public record Contact(String user, String parameters) {
    /** The header's value, for a message that takes this transport. */
    public String value(ContainerSettings settings, String transport) {
        return value(settings, transport, false);
    }

    /** The same in a dialog that may call for a {@code sips:} URI, which a server without TLS cannot give. */
    public String value(ContainerSettings settings, String transport, boolean sips) {
        if (sips && settings.tls().isPresent()) {
            return "<sips:" + address(settings, "TLS") + ">" + parameters;
        }
        return "<sip:" + address(settings, transport)
                + (transport.equals("UDP") ? "" : ";transport=" + transport.toLowerCase(Locale.ROOT)) + ">"
                + parameters;
    }

    private String address(ContainerSettings settings, String transport) {
        return user.isEmpty()
                ? settings.host() + ":" + settings.contactPort(transport)
                : user + "@" + settings.host() + ":" + settings.ownPort(transport);
    }
}
