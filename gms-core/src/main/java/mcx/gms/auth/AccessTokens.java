package mcx.gms.auth;

import static mcx.gms.auth.AccessToken.invalid;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.nimbusds.jwt.JWTClaimsSet;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.Optional;
import java.util.Set;
import mcx.gms.config.AuthSettings;
import mcx.gms.config.LoginSettings;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;

/** Verifies access tokens (TS 24.482 annex A.2, TS 33.180 annex B). */
@Singleton
public final class AccessTokens {
    private static final Duration CLOCK_SKEW = Duration.ofSeconds(5);

    private record Grant(McpttId holder, Set<Scope> scopes, Instant expiry) {}

    private final AuthSettings settings;
    private final Clock clock;
    private final SigningKeys keys;
    private final Optional<SigningKeys> loginKeys;

    /** A client sends one token with every request, and a signature costs more than the rest of a read. */
    private final Cache<String, Grant> verified = Caffeine.newBuilder()
            .maximumWeight(32 << 20)
            .<String, Grant>weigher((token, grant) -> token.length())
            .expireAfterWrite(Duration.ofMinutes(1))
            .executor(Runnable::run)
            .build();

    @Inject
    AccessTokens(Settings settings, Clock clock, LoginKey login) {
        this(
                settings,
                clock,
                Optional.of(login)
                        .filter(key -> LoginSettings.obstacle(settings).isEmpty()));
    }

    /** Knows no tokens of the trial login. */
    public AccessTokens(Settings settings, Clock clock) {
        this(settings, clock, Optional.empty());
    }

    private AccessTokens(Settings settings, Clock clock, Optional<LoginKey> login) {
        this.loginKeys = login.map(SigningKeys::ofLogin);
        this.settings = settings.auth();
        this.clock = clock;
        this.keys = SigningKeys.ofUsers(settings, clock);
    }

    /** The holder of a token that is valid now and has the scope. A refusal never repeats the token. */
    public McpttId holder(String token, Scope scope) {
        return holder(token, Set.of(scope));
    }

    /** The same for a token that needs each of these scopes. */
    McpttId holder(String token, Set<Scope> scopes) {
        Grant grant = verify(token);
        if (clock.instant().minus(CLOCK_SKEW).isAfter(grant.expiry())) {
            throw invalid("expired at " + grant.expiry());
        }
        for (Scope scope : scopes) {
            if (!grant.scopes().contains(scope)) {
                throw new Refusal(
                        Refusal.Kind.INSUFFICIENT_SCOPE, "The access token lacks the scope " + scope.standardName());
            }
        }
        return grant.holder();
    }

    /** Whom a token names, whatever it allows. Empty if it is not genuine. Refuses the request if that cannot be told now. */
    public Optional<McpttId> named(String token) {
        try {
            return Optional.of(verify(token).holder());
        } catch (Refusal refusal) {
            if (Refusal.isOutage(refusal)) {
                throw refusal;
            }
            return Optional.empty();
        }
    }

    /** The same for a token that has just been looked at. It costs no signature check. */
    public Optional<McpttId> recognized(String token) {
        return Optional.ofNullable(verified.getIfPresent(token)).map(Grant::holder);
    }

    /** The claims come first: a token that they rule out costs no fetch, and needs no identity server to be refused. */
    private Grant verify(String text) {
        Grant grant = verified.getIfPresent(text);
        if (grant == null) {
            AccessToken token = AccessToken.parse(text);
            checkParties(token.claims());
            grant = new Grant(token.holder(), token.scopes(), expiry(token.claims()));
            checkSignature(token);
            verified.put(text, grant);
        }
        return grant;
    }

    private void checkParties(JWTClaimsSet claims) {
        if (claims.getIssuer() == null) {
            if (!settings.allowMissingIssuer()) {
                throw invalid("has no iss, and gms.auth.allow-missing-issuer is off");
            }
        } else if (!settings.issuer().equals(claims.getIssuer())
                && loginKeysFor(claims).isEmpty()) {
            throw invalid("is from another issuer");
        }
        if (!settings.audience().map(claims.getAudience()::contains).orElse(true)) {
            throw invalid(
                    claims.getAudience().isEmpty()
                            ? "has no aud, and gms.auth.audience is set"
                            : "is for another audience");
        }
    }

    /** The trial login's name is the URL at which a client has reached it, so only its key tells that a token is its own. */
    private Optional<SigningKeys> loginKeysFor(JWTClaimsSet claims) {
        return loginKeys.filter(
                any -> claims.getIssuer() != null && claims.getIssuer().endsWith(LoginSettings.PATH));
    }

    private Instant expiry(JWTClaimsSet claims) {
        if (Optional.ofNullable(claims.getNotBeforeTime())
                .map(Date::toInstant)
                .filter(clock.instant().plus(CLOCK_SKEW)::isBefore)
                .isPresent()) {
            throw invalid("is not valid yet");
        }
        return Optional.ofNullable(claims.getExpirationTime())
                .map(Date::toInstant)
                .orElseThrow(() -> invalid("has no expiry"));
    }

    private void checkSignature(AccessToken token) {
        SigningKeys.Verdict verdict = loginKeysFor(token.claims()).orElse(keys).judge(token.jwt());
        if (verdict != SigningKeys.Verdict.GENUINE) {
            throw invalid("has no valid signature of the issuer"
                    + (verdict == SigningKeys.Verdict.UNKNOWN_KEY ? ": it is signed with an unknown key" : ""));
        }
    }
}
