package mcx.gms.suspension;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;

/** Decides whether an identity gets any service: it is not suspended, and has a profile where the settings ask for one. */
@Singleton
public final class UserAdmission {
    private final AdmissionCache cache;
    private final Settings settings;

    @Inject
    UserAdmission(AdmissionCache cache, Settings settings) {
        this.cache = cache;
        this.settings = settings;
    }

    /** Gives back an identity that has proved itself, or refuses it. */
    public McpttId require(McpttId sender) {
        return require(sender, needsProfile(sender));
    }

    /** The same for an identity that a server asserts, or that was admitted earlier. A partner provisions its own users. */
    public McpttId requireAsserted(McpttId user) {
        return require(user, needsProfileIfAsserted(user));
    }

    /** Why {@link #requireAsserted} would refuse the user. Empty if it would not. */
    public Optional<String> objection(McpttId user) {
        return objection(user, needsProfileIfAsserted(user));
    }

    /** Spares the calls for each of these users a query of their own. */
    public void prepare(Stream<McpttId> users) {
        if (settings.auth().provisionedOnly()) {
            cache.unprovisioned(users.filter(this::needsProfileIfAsserted).toList());
        }
    }

    /** In the words of the refusal. Empty unless the user is suspended. */
    public Optional<String> suspension(McpttId user) {
        return cache.isSuspended(user) ? Optional.of(user + " is suspended") : Optional.empty();
    }

    /** For an identity that needs no profile here. */
    public McpttId requireUnsuspended(McpttId identity) {
        return require(identity, false);
    }

    private McpttId require(McpttId user, boolean needsProfile) {
        Optional<String> objection = objection(user, needsProfile);
        if (objection.isPresent()) {
            throw new NotAdmitted(user, objection.get());
        }
        return user;
    }

    private Optional<String> objection(McpttId user, boolean needsProfile) {
        return suspension(user)
                .or(() -> needsProfile && !cache.unprovisioned(List.of(user)).isEmpty()
                        ? Optional.of(user + " is not provisioned (gms.auth.provisioned-only)")
                        : Optional.empty());
    }

    private boolean needsProfile(McpttId identity) {
        return settings.auth().provisionedOnly()
                && !settings.auth().isServerOrFunction(identity)
                && !settings.isControllingFunction(identity)
                && !settings.groups().administrators().contains(identity)
                && !settings.psi().all().contains(identity);
    }

    private boolean needsProfileIfAsserted(McpttId user) {
        return needsProfile(user)
                && user.domain().map(settings.groups().domains()::contains).orElse(true);
    }
}
