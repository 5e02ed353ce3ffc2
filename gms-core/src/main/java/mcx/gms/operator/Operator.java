package mcx.gms.operator;

import java.util.Optional;
import mcx.gms.identity.AgencyName;

/**
 * Somebody who may use the console and its API.
 *
 * @param agency empty for a server-wide operator
 */
public record Operator(String name, Role role, Optional<AgencyName> agency) {}
