package mcx.gms.suspension;

import java.time.Instant;
import mcx.gms.identity.McpttId;

/**
 * Says that a user gets no service until an operator resumes it. It is independent of the user's profile.
 *
 * @param by the name of the operator who made it
 */
public record Suspension(McpttId user, Instant since, String by) {}
