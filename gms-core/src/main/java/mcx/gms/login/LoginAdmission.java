package mcx.gms.login;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import mcx.gms.audit.Denials;
import mcx.gms.auth.Throttle;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.suspension.NotAdmitted;
import mcx.gms.suspension.SuspensionStore;
import mcx.gms.suspension.UserAdmission;

/** Decides whether a user who has proved a password, a code or a refresh token gets any further. */
@Singleton
final class LoginAdmission {

    private final UserAdmission admission;
    private final SuspensionStore suspensions;
    private final Throttle throttle;
    private final Denials denials;
    private final Settings settings;

    @Inject
    LoginAdmission(
            UserAdmission admission,
            SuspensionStore suspensions,
            Throttle throttle,
            Denials denials,
            Settings settings) {
        this.admission = admission;
        this.suspensions = suspensions;
        this.throttle = throttle;
        this.denials = denials;
        this.settings = settings;
    }

    /**
     * Asks the database for a suspension, since the node's copy may lag, and a grant made meanwhile would outlive it. The
     * settings may have made a server of the identity since it got its password.
     */
    void require(McpttId user, Endpoint endpoint) {
        throttle.admit(user);
        try {
            suspensions
                    .of(user)
                    .map(standing -> user + " is suspended")
                    .or(() -> UserPasswords.obstacle(settings, user))
                    .ifPresent(cause -> {
                        throw new NotAdmitted(user, cause);
                    });
            admission.require(user);
        } catch (NotAdmitted refusal) {
            denials.note(user, "POST " + endpoint.path(), refusal.getMessage());
            throw refusal;
        }
    }
}
