package mcx.gms.operator;

import java.util.Optional;
import java.util.regex.Pattern;
import mcx.gms.audit.Actor;
import mcx.gms.identity.AgencyName;
import mcx.gms.server.Refusal;

/**
 * Somebody who may use the console and its API.
 *
 * @param agency empty for a server-wide operator
 */
public record Operator(String name, Role role, Optional<AgencyName> agency) {
    private static final Pattern NAME = Pattern.compile("[a-z0-9][a-z0-9._-]{0,63}");

    /** Whether a row or a file may have that name. A provider and a carrier's realm have rules of their own. */
    public static boolean isName(String text) {
        return NAME.matcher(text).matches();
    }

    public static String requireName(String text) {
        if (!isName(text)) {
            throw Refusal.malformed(
                    "An operator's name is up to 64 small letters, digits, dots, hyphens and underscores, unlike "
                            + Refusal.quote(text));
        }
        return text;
    }

    public Actor actor(Actor.Route route) {
        return new Actor(name, route, agency);
    }

    boolean isServerWideAdmin() {
        return role == Role.ADMIN && agency.isEmpty();
    }

    /** Whether the other is within this operator's reach. */
    boolean reaches(Operator other) {
        return agency.isEmpty() || agency.equals(other.agency);
    }

    String rank() {
        return agency.map(own -> role.title() + " of " + own).orElse("server-wide " + role.title());
    }

    /** For the audit trail. */
    String description() {
        return name + ", " + rank();
    }
}
