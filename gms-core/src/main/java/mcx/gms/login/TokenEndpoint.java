package mcx.gms.login;

import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.GrantType;
import com.nimbusds.oauth2.sdk.OAuth2Error;
import com.nimbusds.oauth2.sdk.ParseException;
import com.nimbusds.oauth2.sdk.RefreshTokenGrant;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.pkce.CodeChallenge;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.token.RefreshToken;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Supplier;
import mcx.gms.auth.LoginKey;
import mcx.gms.config.Settings;
import mcx.gms.server.Refusal;
import mcx.gms.server.Tokens;
import mcx.gms.server.Transactions;

/** Gives tokens for a code (TS 33.180 B.4.2.4) or a refresh token (B.5). A refusal rolls back, and so uses up neither. */
@Singleton
public final class TokenEndpoint {

    /** How long a refresh token outlives the access token that it came with. */
    private static final Duration REFRESH_TIME = Duration.ofDays(30);

    private static final String OR_ENDED = ", or its user has been suspended or has lost the password";

    private record Granted(Grant grant, Scopes scopes) {}

    private final GrantStore grants;
    private final LoginAdmission admission;
    private final LoginKey key;
    private final Transactions transactions;
    private final Settings settings;
    private final Clock clock;

    @Inject
    TokenEndpoint(
            GrantStore grants,
            LoginAdmission admission,
            LoginKey key,
            Transactions transactions,
            Settings settings,
            Clock clock) {
        this.grants = grants;
        this.admission = admission;
        this.key = key;
        this.transactions = transactions;
        this.settings = settings;
        this.clock = clock;
    }

    /**
     * The response, as JSON.
     *
     * @param authorization the header of that name
     */
    public String respond(Parameters form, Optional<String> authorization) {
        Instant now = clock.instant();
        RefreshToken next = new RefreshToken();
        Supplier<Granted> exchange = exchange(form, client(form, authorization), Tokens.digest(next.getValue()), now);
        // The key comes first, so that no code is spent if it cannot be had.
        TokenWriter writer = new TokenWriter(key.get(), settings, now);
        Granted granted = transactions.call(exchange);
        return writer.response(granted.grant(), granted.scopes(), next);
    }

    /** No client has a secret, but some name themselves as if they had. */
    private static Optional<String> client(Parameters form, Optional<String> authorization) {
        return form.get("client_id")
                .or(() -> authorization.flatMap(header -> {
                    try {
                        return Optional.of(
                                ClientSecretBasic.parse(header).getClientID().getValue());
                    } catch (ParseException | IllegalArgumentException notBasic) {
                        return Optional.empty();
                    }
                }));
    }

    private Supplier<Granted> exchange(Parameters form, Optional<String> client, String next, Instant now) {
        String type = form.get("grant_type").orElseThrow(() -> Refusal.malformed("The form has no grant_type"));
        if (type.equals(GrantType.AUTHORIZATION_CODE.getValue())) {
            AuthorizationCodeGrant request = OAuthError.parsed(
                    AuthorizationCodeGrant::parse, form.only("grant_type", "code", "redirect_uri", "code_verifier"));
            if (client.isEmpty() || request.getRedirectionURI() == null || request.getCodeVerifier() == null) {
                throw Refusal.malformed("A code needs its client_id, redirect_uri and code_verifier");
            }
            return () -> redeem(request, client, next, now);
        }
        if (type.equals(GrantType.REFRESH_TOKEN.getValue())) {
            RefreshTokenGrant request =
                    OAuthError.parsed(RefreshTokenGrant::parse, form.only("grant_type", "refresh_token"));
            Optional<Scopes> wanted = form.get("scope").map(Scopes::parse);
            return () -> {
                Grant grant = refresh(request, client, next, now);
                return new Granted(grant, wanted.map(grant.scopes()::narrowedTo).orElse(grant.scopes()));
            };
        }
        throw new OAuthError(
                OAuth2Error.UNSUPPORTED_GRANT_TYPE, "The grant_type must be authorization_code or refresh_token");
    }

    private Granted redeem(AuthorizationCodeGrant request, Optional<String> client, String next, Instant now) {
        Grant grant = grants.redeem(Tokens.digest(request.getAuthorizationCode().getValue()), next, now, expiry(now))
                .orElseThrow(() -> invalid("The code is unknown, used or expired" + OR_ENDED));
        if (!grant.redirectUri().equals(request.getRedirectionURI().toString())) {
            throw invalid("The code was issued for another redirect_uri");
        }
        if (!grant.challenge()
                .equals(CodeChallenge.compute(CodeChallengeMethod.S256, request.getCodeVerifier())
                        .getValue())) {
            throw invalid("The code_verifier does not match the code_challenge");
        }
        return new Granted(admitted(grant, client), grant.scopes());
    }

    private Grant refresh(RefreshTokenGrant request, Optional<String> client, String next, Instant now) {
        return admitted(
                grants.renew(Tokens.digest(request.getRefreshToken().getValue()), next, now, expiry(now))
                        .orElseThrow(() -> invalid("The refresh token is unknown, replaced or expired" + OR_ENDED)),
                client);
    }

    private Grant admitted(Grant grant, Optional<String> client) {
        if (!client.orElse(grant.client()).equals(grant.client())) {
            throw invalid("The user has signed in at another client_id");
        }
        admission.require(grant.user(), Endpoint.TOKEN);
        return grant;
    }

    private Instant expiry(Instant now) {
        return now.plus(settings.login().tokenLifetime()).plus(REFRESH_TIME);
    }

    private static OAuthError invalid(String cause) {
        return new OAuthError(OAuth2Error.INVALID_GRANT, cause);
    }
}
