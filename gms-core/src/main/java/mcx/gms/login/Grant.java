package mcx.gms.login;

import java.net.URI;
import java.time.Instant;
import java.util.Optional;
import mcx.gms.identity.McpttId;

/**
 * One sign-in of a user at a client. A code stands for it at first, and refresh tokens do from then on. It ends when it
 * expires, when the user's password changes or goes, and when the user is suspended.
 *
 * @param issuer the URL under which the client knows the login
 * @param challenge that of PKCE
 */
public record Grant(
        McpttId user,
        URI issuer,
        String client,
        String redirectUri,
        String challenge,
        Scopes scopes,
        Optional<String> nonce,
        Instant signedIn) {}
