package mcx.gms.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Inject;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.WebFilter;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.ServerErrorException;
import jakarta.ws.rs.core.HttpHeaders;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import mcx.gms.audit.Audit;
import mcx.gms.fleet.Fleet;
import mcx.gms.server.Refusal;
import mcx.gms.xcap.PercentCoding;
import org.jspecify.annotations.Nullable;

/** Decides whether a request may go on. Only the page for signing in, and the assets, are open to all. */
@WebFilter("/*")
public final class Guard extends HttpFilter {

    private static final int MAX_BODY_BYTES = 512 << 10;

    private static final Set<String> ASSETS = Set.of("/assets/console.css", "/assets/console.js", "/assets/icon.svg");

    private static final Set<String> UPLOADS = Set.of("/imports", "/api/imports");
    private static final Pattern NOT_IN_A_PATH = Pattern.compile("[^\\w\\-.~%!$&'()*+,;=:@/]");
    private static final Pattern FORM_TYPE =
            Pattern.compile("(?is)(application/x-www-form-urlencoded|multipart/form-data)\\s*(;.*)?");
    static final Map<String, String> HEADERS = Map.of(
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
        HttpServletRequest routed = new WithoutHeaders(request);
        try {
            if (ASSETS.contains(visit.path())) {
                chain.doFilter(routed, response);
                return;
            }
            response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store");
            checkForm(request);
            if (visit.path().equals("/sign-in")) {
                receive(request);
                chain.doFilter(routed, response);
            } else if (!isKnown()) {
                turnAway(request, response);
            } else {
                receive(request);
                checkToken(request);
                Audit.Turn turn = audit.begin(visit.actor());
                try {
                    chain.doFilter(routed, response);
                } finally {
                    turn.end();
                }
            }
        } catch (Refusal | ServerErrorException refusal) {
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
        if (NOT_IN_A_PATH.matcher(visit.path()).find()) {
            throw Refusal.malformed(
                    "The path " + Refusal.quote(visit.path()) + " has a character that must be percent-encoded");
        }
        // JAX-RS would answer a broken escape with the container's page.
        PercentCoding.decode(visit.path());
        if (isReading(request)) {
            return;
        }
        RequestBody.checkSize(
                request.getContentLengthLong(), UPLOADS.contains(visit.path()) ? Fleet.MAX_BYTES : MAX_BODY_BYTES);
        if (isFromAnotherSite(request)) {
            throw Refusal.forbidden("The request comes from another site");
        }
    }

    /** Only who may import can have the server hold a large body. */
    private void receive(HttpServletRequest request) {
        if (isReading(request)) {
            return;
        }
        RequestBody.makePlain(UPLOADS.contains(visit.path()) && visit.mayChange() ? Fleet.MAX_BYTES : MAX_BODY_BYTES);
        String type = request.getContentType();
        if (isForm(request) && type != null && !FORM_TYPE.matcher(type).matches()) {
            throw new Refusal(
                    Refusal.Kind.UNSUPPORTED_MEDIA_TYPE,
                    "A form is sent as application/x-www-form-urlencoded or multipart/form-data, not as "
                            + Refusal.quote(type));
        }
    }

    /** The pages have no other method that changes anything. JAX-RS takes a method in any case. */
    private boolean isForm(HttpServletRequest request) {
        return request.getMethod().equalsIgnoreCase("POST") && !visit.isForApi();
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
        if (isForm(request) && !visit.hasToken()) {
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
                    Refusal.Kind.INVALID_TOKEN,
                    authentication.flawOfToken().map(flaw -> flaw + ". ").orElse("")
                            + "Sign in as an operator. A user's access token does not count here");
        }
        String query = request.getQueryString() == null ? "" : "?" + request.getQueryString();
        String back = isReading(request) ? (visit.path() + query).replaceFirst("^/", "") : "";
        response.setStatus(HttpServletResponse.SC_SEE_OTHER);
        response.setHeader(HttpHeaders.LOCATION, visit.root() + "sign-in?next=" + URLEncoder.encode(back, UTF_8));
    }

    private static boolean isReading(HttpServletRequest request) {
        return request.getMethod().equals("GET") || request.getMethod().equals("HEAD");
    }

    /** JAX-RS would parse every header that it finds listed, and fail on one that does not matter. A route asks by name. */
    private static final class WithoutHeaders extends HttpServletRequestWrapper {
        WithoutHeaders(HttpServletRequest request) {
            super(request);
        }

        @Override
        public Enumeration<String> getHeaderNames() {
            return Collections.emptyEnumeration();
        }

        @Override
        public @Nullable String getContentType() {
            return null;
        }
    }
}
