package mcx.gms.console;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.core.HttpHeaders;
import java.text.ParseException;
import java.time.Instant;
import java.util.Collections;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.auth.AccessToken;
import mcx.gms.server.Refusal;

/** An operator's token in {@code Authorization}, unverified. Elytron decides on it, but does not tell why it refuses one. */
record BearerToken(String text) {
    private static final Pattern HEADER = Pattern.compile("(?i)Bearer *([^ ]+) *");

    static Optional<BearerToken> in(HttpServletRequest request) {
        return Collections.list(request.getHeaders(HttpHeaders.AUTHORIZATION)).stream()
                .map(HEADER::matcher)
                .filter(Matcher::matches)
                .map(header -> new BearerToken(header.group(1)))
                .findFirst();
    }

    /** Any other is refused without the provider. Elytron would fail on one without a time of issue. */
    boolean isFor(String client) {
        try {
            JWTClaimsSet claims = SignedJWT.parse(text).getJWTClaimsSet();
            return claims.getAudience().contains(client) && claims.getIssueTime() != null;
        } catch (ParseException | RuntimeException malformed) {
            return false;
        }
    }

    /** The cause for which it has been refused. */
    String flaw(String client, Supplier<String> issuer) {
        try {
            return "The access token " + flaw(AccessToken.parse(text), client, issuer);
        } catch (Refusal refusal) {
            return refusal.getMessage();
        }
    }

    private static String flaw(AccessToken token, String client, Supplier<String> issuer) {
        JWTClaimsSet claims = token.claims();
        if (!claims.getAudience().contains(client)) {
            return "lacks " + client + " in aud";
        }
        Optional<String> missing = Stream.of("iat", "exp", "sub")
                .filter(name -> claims.getClaim(name) == null)
                .findFirst();
        if (missing.isPresent()) {
            return "has no " + missing.get();
        }
        if (!issuer.get().equals(claims.getIssuer())) {
            return "is from another issuer";
        }
        if (!claims.getExpirationTime().toInstant().isAfter(Instant.now())) {
            return "expired at " + claims.getExpirationTime().toInstant();
        }
        if (claims.getNotBeforeTime() != null
                && claims.getNotBeforeTime().toInstant().isAfter(Instant.now())) {
            return "is not valid yet";
        }
        if (!"Bearer".equals(claims.getClaim("typ"))) {
            return "lacks the claim typ with the value Bearer";
        }
        return token.jwt().getHeader().getAlgorithm().equals(JWSAlgorithm.RS256)
                        && token.jwt().getHeader().getKeyID() != null
                ? "has no valid signature of the provider"
                : "is not signed with RS256 and a kid";
    }

    @Override
    public String toString() {
        return "a bearer token";
    }
}
