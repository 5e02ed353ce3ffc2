package mcx.gms.console;

import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.util.HeaderMap;
import io.undertow.util.Headers;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.config.Network;

/**
 * Has a request that came through a TLS proxy look as the browser has sent it. So the way back from the OpenID Connect
 * provider is the public URL, cookies are {@code Secure}, and an origin is compared with the public host.
 *
 * <p>Undertow's own handlers believe any sender, and take the address that the browser itself has put first.
 */
final class Forwarded implements HttpHandler {
    private static final Pattern HOST =
            Pattern.compile("(\\[[\\p{XDigit}:.]{2,45}]|[\\p{Alnum}.-]{1,253})(?::(\\d{1,5}))?");
    private static final Pattern WITH_PORT = Pattern.compile("\\[(.*)](?::\\d+)?|([\\d.]+):\\d+");

    private final List<Network> proxies;
    private final HttpHandler next;

    /** @param proxies if empty, a sender on loopback may state the URL, which concerns nobody else, but no address */
    Forwarded(List<Network> proxies, HttpHandler next) {
        this.proxies = proxies;
        this.next = next;
    }

    @Override
    public void handleRequest(HttpServerExchange exchange) throws Exception {
        InetAddress sender = exchange.getSourceAddress().getAddress();
        HeaderMap headers = exchange.getRequestHeaders();
        Optional<String> scheme = stated(headers, "proto").stream().findFirst();
        if (scheme.isPresent()
                && sender != null
                && (proxies.isEmpty() ? sender.isLoopbackAddress() : isProxy(sender))) {
            if (scheme.get().equalsIgnoreCase("https")) {
                exchange.setRequestScheme("https");
                publicHost(headers).ifPresent(host -> headers.put(Headers.HOST, host));
            }
            // Over plain HTTP too, or every browser behind a proxy on this machine would count as a local one.
            exchange.setSourceAddress(new InetSocketAddress(browser(sender, stated(headers, "for")), 0));
        }
        next.handleRequest(exchange);
    }

    private boolean isProxy(InetAddress address) {
        return proxies.stream().anyMatch(network -> network.contains(address));
    }

    /** Each proxy adds its sender at the end. What stands before the first sender that is no proxy may be made up. */
    private InetAddress browser(InetAddress sender, List<String> hops) {
        InetAddress address = sender;
        try {
            for (int hop = hops.size() - 1; hop >= 0 && isProxy(address); hop--) {
                Matcher node = WITH_PORT.matcher(hops.get(hop));
                address = Network.parse(node.matches() ? node.replaceFirst("$1$2") : hops.get(hop))
                        .base();
            }
            return address;
        } catch (IllegalArgumentException unknown) {
            return address;
        }
    }

    private static Optional<String> publicHost(HeaderMap headers) {
        Optional<String> statedPort =
                stated(headers, "port").stream().findFirst().filter(port -> port.matches("\\d{1,5}"));
        return Stream.concat(
                        stated(headers, "host").stream().limit(1), Stream.ofNullable(headers.getFirst(Headers.HOST)))
                .map(HOST::matcher)
                .filter(host -> host.matches() && isUsable(host.group()))
                .findFirst()
                .map(host -> host.group(1)
                        + Optional.ofNullable(host.group(2))
                                .or(() -> statedPort)
                                .filter(port -> !port.equals("443"))
                                .map(port -> ":" + port)
                                .orElse(""));
    }

    /** Elytron fails on a request whose URL it cannot make. */
    private static boolean isUsable(String host) {
        try {
            return new URI("https://" + host).getAuthority() != null;
        } catch (URISyntaxException e) {
            return false;
        }
    }

    /** From the {@code X-Forwarded-} headers, or from RFC 7239's header if the proxy writes none. Never from both. */
    private static List<String> stated(HeaderMap headers, String name) {
        if (headers.contains(Headers.X_FORWARDED_PROTO)) {
            return items(headers, "X-Forwarded-" + name, ",").toList();
        }
        return items(headers, "Forwarded", "[,;]")
                .filter(pair -> pair.regionMatches(true, 0, name + "=", 0, name.length() + 1))
                .map(pair -> pair.substring(name.length() + 1).replace("\"", ""))
                .toList();
    }

    private static Stream<String> items(HeaderMap headers, String name, String separator) {
        return Stream.ofNullable(headers.get(name))
                .flatMap(List::stream)
                .flatMap(line -> Stream.of(line.split(separator)))
                .map(String::strip);
    }
}
