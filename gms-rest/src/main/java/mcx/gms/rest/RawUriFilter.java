package mcx.gms.rest;

import jakarta.inject.Inject;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.WebFilter;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Set;
import mcx.gms.config.LoginSettings;
import mcx.gms.config.Settings;
import mcx.gms.kms.TrialKms;
import mcx.gms.login.Endpoint;
import org.jspecify.annotations.Nullable;

/**
 * Hides the request from JAX-RS, which refuses the raw quotes and brackets that clients send, gives {@code ;} and
 * {@code %2F} meanings that XCAP does not, and fails on malformed headers that do not matter. JAX-RS sees only which
 * resource and method are to run. These get the request untouched, and their response goes out through the
 * {@link BodyTransfer}.
 */
@WebFilter("/*")
public final class RawUriFilter extends HttpFilter {
    private static final String ORIGINAL = RawUriFilter.class.getName();
    private static final Set<String> XCAP_METHODS = Set.of("GET", "HEAD", "PUT", "DELETE", "POST");
    private static final String BELOW_LOGIN = LoginSettings.PATH + "/";

    @Inject
    transient Settings settings;

    /** The request as it was sent, from the one that JAX-RS has. */
    static HttpServletRequest original(HttpServletRequest routed) {
        return (HttpServletRequest) routed.getAttribute(ORIGINAL);
    }

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        request.setAttribute(ORIGINAL, request);
        BufferedResponse buffered = new BufferedResponse(response);
        chain.doFilter(routed(request), buffered);
        BodyTransfer.current().respond(buffered.body());
    }

    private Routed routed(HttpServletRequest request) {
        String path = request.getRequestURI();
        if (path.startsWith(TrialKms.PATH)) {
            return new Routed(request, TrialKms.PATH, Set.of("POST"));
        }
        return isForLogin(path)
                ? new Routed(request, LoginSettings.PATH, Set.of())
                : new Routed(request, "/", XCAP_METHODS);
    }

    /** An XCAP root below the login's path keeps all but the endpoints. */
    private boolean isForLogin(String path) {
        return path.startsWith(BELOW_LOGIN)
                && (Endpoint.at(path).isPresent()
                        || !settings.xcap().root().getRawPath().startsWith(BELOW_LOGIN));
    }

    /** A resource's method for OPTIONS also gets all those that the resource lacks. */
    private static final class Routed extends HttpServletRequestWrapper {
        private final String resource;
        private final String method;

        Routed(HttpServletRequest request, String resource, Set<String> methods) {
            super(request);
            this.resource = resource;
            this.method = methods.contains(request.getMethod()) ? request.getMethod() : "OPTIONS";
        }

        @Override
        public String getMethod() {
            return method;
        }

        @Override
        public String getRequestURI() {
            return resource;
        }

        @Override
        public StringBuffer getRequestURL() {
            return new StringBuffer("http://localhost" + resource);
        }

        @Override
        public @Nullable String getQueryString() {
            return null;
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
