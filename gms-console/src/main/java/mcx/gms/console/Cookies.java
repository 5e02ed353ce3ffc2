package mcx.gms.console;

import static java.util.stream.Collectors.joining;

import io.undertow.server.HttpHandler;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import java.util.Collection;
import java.util.Comparator;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A browser also sends the cookies of other applications on the host. The servlet container fails on too many, and
 * loses those that follow a malformed one.
 */
final class Cookies {
    private static final int MAX_KEPT = 100;
    private static final String SESSION = "gms-session=";
    /** RFC 6265 4.1.1. A name that starts with {@code $} is an attribute of RFC 2109. */
    private static final Pattern WELL_FORMED = Pattern.compile("[\\w!#%&'*+.^`|~-]++=(\"?)[!-~&&[^\",;\\\\]]*+\\1");

    private Cookies() {}

    /** Leaves each request only well-formed ones, the session's first. */
    static HttpHandler siftedFor(HttpHandler container) {
        return exchange -> {
            sift(exchange.getRequestHeaders());
            container.handleRequest(exchange);
        };
    }

    private static void sift(HeaderMap headers) {
        String kept = Stream.ofNullable(headers.remove(Headers.COOKIE))
                .flatMap(Collection::stream)
                .flatMap(line -> Stream.of(line.split(";")))
                .map(String::strip)
                .filter(WELL_FORMED.asMatchPredicate())
                .sorted(Comparator.comparing(cookie -> !cookie.startsWith(SESSION)))
                .limit(MAX_KEPT)
                .collect(joining("; "));
        if (!kept.isEmpty()) {
            headers.put(Headers.COOKIE, kept);
        }
    }
}
