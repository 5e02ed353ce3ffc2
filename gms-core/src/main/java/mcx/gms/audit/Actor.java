package mcx.gms.audit;

import java.util.Optional;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.McpttId;

/**
 * Who makes a change.
 *
 * @param name an MCPTT ID, a PSI, an operator or a database user
 * @param agency to which an operator is confined
 */
public record Actor(String name, Route route, Optional<AgencyName> agency) {
    public static final Actor SERVER = new Actor("server", Route.SERVER);

    /** How a change reaches the server. These names are stored. */
    public enum Route {
        XCAP,
        SIP,
        CONSOLE,
        API,
        JMX,
        SQL,
        /** The trial login. */
        LOGIN,
        /** By itself: a timer has run out, or a partner has answered. */
        SERVER
    }

    public Actor(String name, Route route) {
        this(name, route, Optional.empty());
    }

    public static Actor overXcap(McpttId sender) {
        return new Actor(sender.uri(), Route.XCAP);
    }

    public static Actor overSip(McpttId sender) {
        return new Actor(sender.uri(), Route.SIP);
    }

    /** Whether this one may see the other's work: a server-wide one all, and an agency's that of the same agency. */
    public boolean oversees(Actor other) {
        return agency.isEmpty() || agency.equals(other.agency);
    }

    public boolean isOperator() {
        return route == Route.CONSOLE || route == Route.API || route == Route.JMX;
    }
}
