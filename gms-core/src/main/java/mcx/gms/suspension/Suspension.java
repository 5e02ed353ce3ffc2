package mcx.gms.suspension;

import java.time.Instant;
import mcx.gms.identity.McpttId;

/**
 * Says that a user gets no service until an operator resumes it. It is independent of the user's profile.
 *
 * <p>Storing it has the user refused. It is complete once the user's clients, subscriptions and keys are gone too.
 *
 * @param by the name of the operator who made it
 */
public record Suspension(McpttId user, Instant since, String by, boolean complete) {}
