package mcx.gms.suspension;

import java.util.Optional;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;

/** The refusal of a user as such, whatever the request. It names the user, who may not be the request's sender. */
public final class NotAdmitted extends Refusal {
    private final transient McpttId user;

    public NotAdmitted(McpttId user, String cause) {
        super(Kind.FORBIDDEN, cause);
        this.user = user;
    }

    /** Whom a refusal is about, if it is of this kind. */
    public static Optional<McpttId> userOf(Refusal refusal) {
        return refusal instanceof NotAdmitted barred ? Optional.of(barred.user) : Optional.empty();
    }
}
