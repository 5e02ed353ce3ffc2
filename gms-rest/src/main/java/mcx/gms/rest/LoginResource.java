package mcx.gms.rest;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.OPTIONS;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.util.List;
import mcx.gms.config.LoginSettings;
import mcx.gms.config.Settings;
import mcx.gms.login.AuthorizationEndpoint;
import mcx.gms.login.CodeRequest;
import mcx.gms.login.Discovery;
import mcx.gms.login.Endpoint;
import mcx.gms.login.OAuthError;
import mcx.gms.login.TokenEndpoint;
import mcx.gms.server.Refusal;

/** The endpoints of the trial login (TS 33.180 B.4, B.5). */
@Path(LoginSettings.PATH)
@Singleton
public class LoginResource {

    private static final Methods OF_PUBLISHED = new Methods(List.of("GET", "HEAD", "OPTIONS"));
    private static final Methods OF_FORM = new Methods(List.of("GET", "HEAD", "POST", "OPTIONS"));
    private static final Methods OF_TOKENS = new Methods(List.of("POST", "OPTIONS"));

    private final Discovery discovery;
    private final AuthorizationEndpoint authorization;
    private final TokenEndpoint tokens;
    private final Settings settings;

    @Inject
    LoginResource(Discovery discovery, AuthorizationEndpoint authorization, TokenEndpoint tokens, Settings settings) {
        this.discovery = discovery;
        this.authorization = authorization;
        this.tokens = tokens;
        this.settings = settings;
    }

    /** {@link RawUriFilter} sends every method here, since which are allowed depends on the endpoint. */
    @OPTIONS
    public Response serve(@Context HttpServletRequest http) {
        LoginSettings.obstacle(settings).ifPresent(cause -> {
            throw Refusal.notFound(cause);
        });
        LoginRequest request = new LoginRequest(new XcapRequest(http, settings));
        Endpoint endpoint = request.endpoint();
        Methods methods = switch (endpoint) {
            case DISCOVERY, KEYS -> OF_PUBLISHED;
            case AUTHORIZATION -> OF_FORM;
            case TOKEN -> OF_TOKENS;
        };
        if (request.method().equals("OPTIONS")) {
            return methods.answer("OPTIONS");
        }
        methods.require(request.method());
        Response.ResponseBuilder response = switch (endpoint) {
            case DISCOVERY -> json(Response.ok(), discovery.metadata(request.issuer()));
            case KEYS -> json(Response.ok(), discovery.keys());
            case AUTHORIZATION -> authorize(request);
            case TOKEN -> token(request);
        };
        return response.header(HttpHeaders.CACHE_CONTROL, "no-store")
                .header("Pragma", "no-cache")
                .header("Referrer-Policy", "no-referrer")
                .header("X-Content-Type-Options", "nosniff")
                .build();
    }

    private Response.ResponseBuilder authorize(LoginRequest request) {
        try {
            CodeRequest asked = CodeRequest.parse(request.queryAndForm(), settings.login());
            return request.attempt()
                    .map(attempt -> signIn(asked, request.issuer(), attempt))
                    .orElseGet(() -> LoginPage.form(Response.ok(), asked, "", ""));
        } catch (CodeRequest.Returned refusal) {
            return redirect(refusal.location());
        } catch (Refusal refusal) {
            return LoginPage.failure(refused(refusal), refusal.getMessage());
        }
    }

    private Response.ResponseBuilder signIn(CodeRequest asked, URI issuer, AuthorizationEndpoint.Attempt attempt) {
        try {
            return redirect(authorization.signIn(asked, issuer, attempt));
        } catch (Refusal refusal) {
            return LoginPage.form(refused(refusal), asked, attempt.name(), refusal.getMessage());
        }
    }

    private Response.ResponseBuilder token(LoginRequest request) {
        try {
            return json(Response.ok(), tokens.respond(request.form(), request.authorization()));
        } catch (Refusal refusal) {
            OAuthError error = OAuthError.of(refusal);
            return json(refused(error), error.toJson());
        }
    }

    private static Response.ResponseBuilder redirect(URI location) {
        return Response.status(Response.Status.FOUND).header(HttpHeaders.LOCATION, location.toString());
    }

    private static Response.ResponseBuilder refused(Refusal refusal) {
        Response.ResponseBuilder response = Response.status(refusal.kind().httpStatus());
        return refusal.kind() == Refusal.Kind.THROTTLED || Refusal.isOutage(refusal)
                ? response.header(HttpHeaders.RETRY_AFTER, Refusal.RETRY_SECONDS)
                : response;
    }

    private static Response.ResponseBuilder json(Response.ResponseBuilder response, String json) {
        return Answers.withBody(response, "application/json", json);
    }
}
