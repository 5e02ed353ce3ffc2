package mcx.gms.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Inject;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.WebFilter;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.core.HttpHeaders;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import mcx.gms.audit.Audit;
import mcx.gms.fleet.Fleet;
import mcx.gms.server.Refusal;

/** Decides whether a request may go on. Only the page for signing in, and the assets, are open to all. */
@WebFilter("/*")
public final class Guard extends HttpFilter {

    private static final int MAX_BODY_BYTES = 512 << 10;

    private static final Set<String> ASSETS = Set.of("/assets/console.css", "/assets/console.js", "/assets/icon.svg");

    private static final Set<String> UPLOADS = Set.of("/imports", "/api/imports");
    private static final Map<String, String> HEADERS = Map.of(
            "Content-Security-Policy",
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; form-action 'self';"
                    + " base-uri 'none'; frame-ancestors 'none'",
            "X-Content-Type-Options",
            "nosniff",
            "Referrer-Policy",
            "same-origin");

    @Inject
    Visit visit;

    @Inject
    Authentication authentication;

    @Inject
    Failures failures;

    @Inject
    Audit audit;

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        HEADERS.forEach(response::setHeader);
        try {
            if (ASSETS.contains(visit.path())) {
                chain.doFilter(request, response);
                return;
            }
            response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store");
            checkForm(request);
            if (visit.path().equals("/sign-in")) {
                chain.doFilter(request, response);
            } else if (!isKnown()) {
                turnAway(request, response);
            } else {
                checkToken(request);
                Audit.Turn turn = audit.begin(visit.actor());
                try {
                    chain.doFilter(request, response);
                } finally {
                    turn.end();
                }
            }
        } catch (Refusal refusal) {
            failures.send(refusal, response);
        } finally {
            authentication.keepOrEndSession();
        }
    }

    private void checkForm(HttpServletRequest request) throws UnknownHostException {
        boolean local = request.getRemoteAddr().equals(request.getLocalAddr())
                || InetAddress.getByName(request.getRemoteAddr()).isLoopbackAddress();
        if (!request.isSecure() && !local) {
            throw Refusal.forbidden("From another machine, the console is served only over HTTPS");
        }
        if (visit.path().contains(";")) {
            throw Refusal.malformed("Write a semicolon in an ID as %3B");
        }
        if (isReading(request)) {
            return;
        }
        int limit = UPLOADS.contains(visit.path()) ? Fleet.MAX_BYTES : MAX_BODY_BYTES;
        if (request.getContentLengthLong() > limit) {
            throw new Refusal(Refusal.Kind.TOO_LARGE, "The request is larger than " + limit + " bytes");
        }
        if (request.getHeader("Transfer-Encoding") != null) {
            throw Refusal.malformed("Send the body with a Content-Length");
        }
        if (isFromAnotherSite(request)) {
            throw Refusal.forbidden("The request comes from another site");
        }
    }

    /** A browser would add the operator's credentials to it. The API has no token in its forms, so it takes no change from any page. */
    private boolean isFromAnotherSite(HttpServletRequest request) {
        Optional<String> origin = Optional.ofNullable(request.getHeader("Origin"));
        Optional<String> site = Optional.ofNullable(request.getHeader("Sec-Fetch-Site"));
        if (visit.isForApi()) {
            return origin.isPresent() || site.isPresent();
        }
        return site.map(relation -> !relation.equals("same-origin"))
                .orElseGet(() -> origin.filter(sender -> !sender.endsWith("://" + request.getHeader("Host")))
                        .isPresent());
    }

    /** Whoever has a session may end it, even without a role or a database. */
    private boolean isKnown() throws ServletException {
        try {
            authentication.identify();
        } catch (Refusal refusal) {
            if (!visit.path().equals("/sign-out") || visit.operator().isEmpty()) {
                throw refusal;
            }
        }
        return visit.operator().isPresent();
    }

    private void checkToken(HttpServletRequest request) {
        if (!isReading(request) && !visit.isForApi() && !visit.hasToken()) {
            throw Refusal.forbidden("The form is from another session. Reload the page");
        }
    }

    private void turnAway(HttpServletRequest request, HttpServletResponse response) throws IOException {
        boolean wrongPassword = BasicCredentials.sent().isPresent();
        if (visit.isForApi() || wrongPassword) {
            response.setHeader(HttpHeaders.WWW_AUTHENTICATE, "Basic realm=\"gms-operators\"");
        }
        if (visit.wantsJson() || wrongPassword) {
            throw new Refusal(
                    Refusal.Kind.INVALID_TOKEN, "Sign in as an operator. A user's access token does not count here");
        }
        String query = request.getQueryString() == null ? "" : "?" + request.getQueryString();
        String back = isReading(request) ? (visit.path() + query).replaceFirst("^/", "") : "";
        response.setStatus(HttpServletResponse.SC_SEE_OTHER);
        response.setHeader(HttpHeaders.LOCATION, visit.root() + "sign-in?next=" + URLEncoder.encode(back, UTF_8));
    }

    private static boolean isReading(HttpServletRequest request) {
        return request.getMethod().equals("GET") || request.getMethod().equals("HEAD");
    }
}
