package mcx.gms.login;

import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationRequest;
import com.nimbusds.oauth2.sdk.OAuth2Error;
import com.nimbusds.oauth2.sdk.ResponseMode;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import com.nimbusds.openid.connect.sdk.OIDCError;
import com.nimbusds.openid.connect.sdk.Prompt;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import mcx.gms.config.LoginSettings;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;

/** A client's request for a code (TS 33.180 B.4.2.2), once it has been checked. The form carries it, so it needs no row. */
public final class CodeRequest {

    private static final int MAX_CLIENT_ID = 256;
    private static final int MAX_NONCE = 512;

    /** The refusal of a request whose redirect URI is listed, so that the client can be told. */
    public static final class Returned extends Refusal {

        private final URI location;

        private Returned(Refusal cause, Redirect redirect) {
            super(cause.kind(), cause.getMessage());
            this.location = redirect.with(OAuthError.of(cause).described().toParameters());
        }

        public URI location() {
            return location;
        }
    }

    private final Redirect redirect;
    private final Map<String, List<String>> given;
    private final AuthorizationRequest request;
    private final Scopes scopes;
    private final Optional<String> nonce;

    /** Nimbus's class for OpenID Connect would refuse the clients that omit the scope {@code openid}. */
    private CodeRequest(Parameters parameters, Redirect redirect) {
        this.redirect = redirect;
        parameters.line("client_id", MAX_CLIENT_ID);
        nonce = parameters.line("nonce", MAX_NONCE);
        given = parameters.only(
                "response_type",
                "client_id",
                "redirect_uri",
                "scope",
                "state",
                "nonce",
                "code_challenge",
                "code_challenge_method",
                "response_mode",
                "prompt");
        request = OAuthError.parsed(AuthorizationRequest::parse, given);
        scopes = parameters.get("scope").map(Scopes::parse).orElse(Scopes.ALL);
    }

    /** Any refusal but a {@link Returned} must be shown to the user, and lead nowhere (RFC 6749 4.1.2.1). */
    public static CodeRequest parse(Parameters parameters, LoginSettings settings) {
        Redirect redirect = Redirect.of(parameters, settings);
        try {
            refuseRequestObjects(parameters);
            return new CodeRequest(parameters, redirect).checked();
        } catch (Refusal refusal) {
            throw new Returned(refusal, redirect);
        }
    }

    /** OpenID Connect Core 6. */
    private static void refuseRequestObjects(Parameters parameters) {
        if (parameters.get("request").isPresent()) {
            throw new OAuthError(OAuth2Error.REQUEST_NOT_SUPPORTED, "Request objects are not supported");
        }
        if (parameters.get("request_uri").isPresent()) {
            throw new OAuthError(OAuth2Error.REQUEST_URI_NOT_SUPPORTED, "Request objects are not supported");
        }
    }

    private CodeRequest checked() {
        if (!ResponseType.CODE.equals(request.getResponseType())) {
            throw new OAuthError(OAuth2Error.UNSUPPORTED_RESPONSE_TYPE, "The response_type must be code");
        }
        if (!ResponseMode.QUERY.equals(request.impliedResponseMode())) {
            throw Refusal.malformed("The response_mode must be query");
        }
        if (request.getCodeChallenge() == null || !CodeChallengeMethod.S256.equals(request.getCodeChallengeMethod())) {
            throw Refusal.malformed("The request needs a code_challenge with the code_challenge_method S256");
        }
        if (!request.getCodeChallenge().getValue().matches("[\\w-]{43}=?")) {
            throw Refusal.malformed("The code_challenge must be a SHA-256 in base64url");
        }
        if (request.getPrompt() != null && request.getPrompt().contains(Prompt.Type.NONE)) {
            throw new OAuthError(
                    OIDCError.LOGIN_REQUIRED, "The login keeps no session, so it must ask for the password");
        }
        return this;
    }

    public String client() {
        return request.getClientID().getValue();
    }

    /** The path and the query to which the form is sent. */
    public String action() {
        return Endpoint.AUTHORIZATION.path() + "?" + URLUtils.serializeParameters(given);
    }

    Grant grantTo(McpttId user, URI issuer, Instant now) {
        return new Grant(
                user,
                issuer,
                client(),
                redirect.uri(),
                request.getCodeChallenge().getValue().replace("=", ""),
                scopes,
                nonce,
                now);
    }

    URI answer(AuthorizationCode code) {
        return redirect.with(Map.of("code", List.of(code.getValue())));
    }
}
