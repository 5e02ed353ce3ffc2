package mcx.gms.console;

import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.servlet.handlers.ServletRequestContext;
import io.undertow.util.AttachmentKey;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import jakarta.ws.rs.core.HttpHeaders;
import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import mcx.gms.config.ConsoleSettings;
import mcx.gms.server.Refusal;
import org.wildfly.security.http.oidc.AccessToken;
import org.wildfly.security.http.oidc.JsonWebToken;
import org.wildfly.security.http.oidc.OidcAccount;

/**
 * Stands before Elytron. It leaves the OpenID Connect provider out of each request that does not need it, so that operators
 * with a password do not notice when it is down. The others then get 503, and keep their sessions.
 */
final class ProviderRequests implements HttpHandler {
    private static final AttachmentKey<Boolean> NEEDED = AttachmentKey.create(Boolean.class);
    private static final String WAY_BACK = "/sign-in/oidc";
    private static final Set<String> CLAIM_READERS = Set.of(JsonWebToken.class.getName(), AccessToken.class.getName());

    private final ConsoleSettings.Oidc provider;
    private final Failures failures;
    private final HttpHandler next;

    ProviderRequests(ConsoleSettings.Oidc provider, Failures failures, HttpHandler next) {
        this.provider = provider;
        this.failures = failures;
        this.next = next;
    }

    /** By the request that the calling thread serves. */
    static boolean isNeeded() {
        return Boolean.TRUE.equals(
                ServletRequestContext.requireCurrent().getExchange().getAttachment(NEEDED));
    }

    @Override
    public void handleRequest(HttpServerExchange exchange) throws Exception {
        ServletRequestContext context = exchange.getAttachment(ServletRequestContext.ATTACHMENT_KEY);
        HttpServletRequest request = context.getOriginalRequest();
        String path = exchange.getRelativePath();
        exchange.putAttachment(NEEDED, needsProvider(path, request));
        try {
            if (path.equals(WAY_BACK) && exchange.getQueryParameters().containsKey("error")) {
                throw refusalOf(exchange.getQueryParameters().get("error").getFirst());
            }
            next.handleRequest(exchange);
        } catch (RuntimeException failure) {
            // Elytron wraps what is thrown while it asks its realm.
            Refusal refusal = Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                    .flatMap(cause -> refusalFor(cause).stream())
                    .findFirst()
                    .orElseThrow(() -> failure);
            answer(refusal, path, request, context.getOriginalResponse());
        }
    }

    /** Elytron has no exception of its own for a claim of a type that it does not expect. */
    private static Optional<Refusal> refusalFor(Throwable failure) {
        if (failure instanceof Refusal refusal) {
            return Optional.of(refusal);
        }
        return Stream.of(failure.getStackTrace())
                .limit(1)
                .filter(frame -> CLAIM_READERS.contains(frame.getClassName()))
                .findFirst()
                .map(frame -> Refusal.forbidden("The provider's token has a claim of the wrong type."
                        + " Roles must be in an array, and times must be whole numbers"));
    }

    private boolean needsProvider(String path, HttpServletRequest request) {
        if (path.equals("/sign-in") || path.startsWith("/assets/")) {
            return false;
        }
        return BearerToken.in(request)
                .map(token -> token.isFor(provider.clientId()))
                .orElseGet(() -> path.equals(WAY_BACK)
                        || Optional.ofNullable(request.getSession(false))
                                .map(session -> session.getAttribute(OidcAccount.class.getName()))
                                .isPresent());
    }

    /** RFC 6749 4.1.2.1. Anybody can write the link, so its own words are not shown. */
    static Refusal refusalOf(String error) {
        return error.equals("temporarily_unavailable") || error.equals("server_error")
                ? new Refusal(Refusal.Kind.UNAVAILABLE, "The provider cannot sign anybody in now")
                : Refusal.forbidden("The provider has refused the sign-in"
                        + (error.matches("[a-z_]{1,40}") ? " with " + error : ""));
    }

    /** Signing out needs no provider. */
    private void answer(Refusal refusal, String path, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        Guard.HEADERS.forEach(response::setHeader);
        response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store");
        if (path.equals("/sign-out") && request.getMethod().equals("POST")) {
            Optional.ofNullable(request.getSession(false)).ifPresent(HttpSession::invalidate);
            response.setStatus(HttpServletResponse.SC_SEE_OTHER);
            response.setHeader(HttpHeaders.LOCATION, request.getContextPath() + "/sign-in");
        } else {
            failures.send(refusal, response);
        }
    }
}
