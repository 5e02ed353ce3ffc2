package mcx.gms.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.servlet.handlers.ServletRequestContext;
import io.undertow.util.AttachmentKey;
import io.undertow.util.Headers;
import java.util.Base64;
import java.util.Optional;
import mcx.gms.operator.Password;

/** The name and the password of HTTP Basic (RFC 7617). Both are empty if the header is malformed. */
record BasicCredentials(String name, Password password) {
    private static final String SCHEME = "Basic ";
    private static final AttachmentKey<BasicCredentials> SENT = AttachmentKey.create(BasicCredentials.class);

    /** Takes them out of each request, since Elytron would answer 401 to all who are not in its realm. */
    static HttpHandler withheldFrom(HttpHandler container) {
        return exchange -> {
            withhold(exchange);
            container.handleRequest(exchange);
        };
    }

    /** Those of the request that the calling thread serves. */
    static Optional<BasicCredentials> sent() {
        return Optional.ofNullable(
                ServletRequestContext.requireCurrent().getExchange().getAttachment(SENT));
    }

    private static void withhold(HttpServerExchange exchange) {
        Optional.ofNullable(exchange.getRequestHeaders().get(Headers.AUTHORIZATION))
                .flatMap(headers -> headers.stream()
                        .filter(header -> header.regionMatches(true, 0, SCHEME, 0, SCHEME.length()))
                        .findFirst())
                .ifPresent(header -> {
                    exchange.putAttachment(SENT, parse(header.substring(SCHEME.length())));
                    exchange.getRequestHeaders().remove(Headers.AUTHORIZATION);
                });
    }

    private static BasicCredentials parse(String encoded) {
        String[] parts = decode(encoded.strip()).split(":", 2);
        return parts.length == 2
                ? new BasicCredentials(parts[0], new Password(parts[1]))
                : new BasicCredentials("", new Password(""));
    }

    private static String decode(String encoded) {
        try {
            return new String(Base64.getDecoder().decode(encoded), UTF_8);
        } catch (IllegalArgumentException malformed) {
            return "";
        }
    }
}
