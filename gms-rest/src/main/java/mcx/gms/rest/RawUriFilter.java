package mcx.gms.rest;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.annotation.WebFilter;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import mcx.gms.kms.TrialKms;
import org.jspecify.annotations.Nullable;

/**
 * Hides the request URI from JAX-RS, which refuses the raw quotes and brackets that clients send, and gives {@code ;}
 * and {@code %2F} meanings that XCAP does not. JAX-RS sees only the path of the resource, which gets the URI untouched,
 * as a request attribute. The response goes out through the {@link BodyTransfer}.
 */
@WebFilter("/*")
public final class RawUriFilter extends HttpFilter {
    static final String RAW_URI = RawUriFilter.class.getName();

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        String query = request.getQueryString();
        request.setAttribute(RAW_URI, request.getRequestURI() + (query == null ? "" : "?" + query));
        String resource = TrialKmsResource.takes(request) ? TrialKms.PATH : "/";
        BufferedResponse buffered = new BufferedResponse(response);
        chain.doFilter(
                new HttpServletRequestWrapper(request) {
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
                },
                buffered);
        BodyTransfer.current().respond(buffered.body());
    }
}
