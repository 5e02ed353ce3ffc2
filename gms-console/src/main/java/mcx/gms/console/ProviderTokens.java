package mcx.gms.console;

import jakarta.servlet.http.HttpServletRequest;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import mcx.gms.server.Refusal;
import org.wildfly.security.http.oidc.JsonWebToken;
import org.wildfly.security.http.oidc.OidcSecurityContext;

/** The tokens that Elytron's OIDC mechanism has accepted for a request. */
final class ProviderTokens {
    private ProviderTokens() {}

    /** Those of the access token, and then those of the ID token if there is one. */
    static List<Map<String, Object>> claims(HttpServletRequest request) {
        if (!(request.getAttribute(OidcSecurityContext.class.getName()) instanceof OidcSecurityContext tokens)) {
            throw Refusal.forbidden("Your sign-in has no token that could name your agency");
        }
        return Stream.of(tokens.getToken(), tokens.getIDToken())
                .filter(Objects::nonNull)
                .map(ProviderTokens::claims)
                .toList();
    }

    /** The claim {@code preferred_username}, which a provider need not write. Elytron's principal has {@code sub}. */
    static Optional<String> userName(HttpServletRequest request) {
        if (!(request.getAttribute(OidcSecurityContext.class.getName()) instanceof OidcSecurityContext tokens)) {
            return Optional.empty();
        }
        return Stream.of(tokens.getIDToken(), tokens.getToken())
                .filter(Objects::nonNull)
                .map(JsonWebToken::getPreferredUsername)
                .filter(name -> name != null && !name.isBlank())
                .findFirst();
    }

    private static Map<String, Object> claims(JsonWebToken token) {
        Map<String, Object> claims = new HashMap<>();
        token.getClaimNames().forEach(name -> claims.put(name, token.getClaimValue(name)));
        return claims;
    }
}
