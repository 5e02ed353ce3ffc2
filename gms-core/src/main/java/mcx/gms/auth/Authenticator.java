package mcx.gms.auth;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;

/** Decides whose request it is (TS 24.481 6.2.5.2). */
@Singleton
public final class Authenticator {
    private final AccessTokens tokens;
    private final Settings settings;

    @Inject
    public Authenticator(AccessTokens tokens, Settings settings) {
        this.tokens = tokens;
        this.settings = settings;
    }

    /**
     * The sender of an HTTP request. A token decides if there is one, and a bad one is never passed over.
     *
     * @param certified the URIs in the sender's verified client certificate
     * @param asserted the value of {@code X-3GPP-Asserted-Identity}, which counts only from a server that has proved
     *     itself by token or certificate
     * @param reading whether the request is a GET
     */
    public McpttId httpSender(
            Optional<String> token, List<McpttId> certified, Optional<String> asserted, boolean reading) {
        McpttId proven = proven(token, certified, Scope.GROUP_MANAGEMENT)
                .orElseThrow(() -> Refusal.forbidden(
                        asserted.isPresent()
                                ? "An asserted identity counts only from an authorized server that has proved itself"
                                : "The request has no access token"));
        if (asserted.isEmpty() || !settings.auth().isServer(proven)) {
            return proven;
        }
        McpttId claimed = assertedBy(proven, new McpttId(asserted.get()));
        // Else a partner could add its own user to any group here, and get that group's key.
        if (!reading && isOwn(claimed) && !isOwn(proven)) {
            throw Refusal.forbidden(proven + " may only read in the name of a user of this server's domains");
        }
        return claimed;
    }

    /** Whoever has proved itself by a token with the scope, or else as a server by its certificate. */
    public Optional<McpttId> proven(Optional<String> token, List<McpttId> certified, Scope scope) {
        return token.map(bearer -> tokens.holder(bearer, scope))
                .or(() -> certified.stream().filter(settings.auth()::isServer).findFirst());
    }

    private boolean isOwn(McpttId identity) {
        return identity.domain().map(settings.groups().domains()::contains).orElse(true);
    }

    /** The identity that a server asserts, if it may. */
    public McpttId assertedBy(McpttId server, McpttId claimed) {
        if (!claimed.equals(server) && !maySpeakFor(server, claimed)) {
            throw Refusal.forbidden(server + " may not assert the identity " + claimed);
        }
        return claimed;
    }

    /**
     * The sender of a request to the subscription proxy (TS 24.481 6.3.13.3.2), if it names one.
     *
     * @param asserted the {@code P-Asserted-Identity} values, if they came from a trusted peer
     */
    public Optional<McpttId> sipSender(Optional<String> token, List<McpttId> asserted) {
        return sipSender(token, asserted, Set.of(Scope.GROUP_MANAGEMENT));
    }

    /** The same for a request whose token needs each of these scopes. */
    public Optional<McpttId> sipSender(Optional<String> token, List<McpttId> asserted, Set<Scope> scopes) {
        return token.map(bearer -> tokens.holder(bearer, scopes))
                .or(() -> asserted.stream()
                        .filter(settings.auth().mcsServers()::contains)
                        .findFirst());
    }

    /** A GMS forwards the requests of users, and of the MCS servers in its own domain. It gains no other rights by that. */
    private boolean maySpeakFor(McpttId server, McpttId user) {
        boolean itsMcsServer = !settings.auth().groupServers().contains(user)
                && user.domain().equals(server.domain())
                && !user.domain().equals(settings.psi().gms().domain());
        return settings.auth().groupServers().contains(server)
                && (itsMcsServer || !settings.auth().isServer(user))
                && !settings.groups().administrators().contains(user);
    }
}
