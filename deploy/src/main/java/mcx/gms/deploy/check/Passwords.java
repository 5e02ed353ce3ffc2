package mcx.gms.deploy.check;

import java.util.Optional;
import mcx.gms.identity.McpttId;

/** Gives the check's own users their passwords for the trial login, as an operator. */
public interface Passwords {
    /** The user's new password. Empty if the check has no operator who may give one. */
    Optional<String> give(McpttId user);
}
