package mcx.gms.it.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** An identity server on loopback, as far as the GMS asks it. It can fail as real ones do. */
public final class IdentityServer implements AutoCloseable {
    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final Map<String, HttpHandler> pages = new ConcurrentHashMap<>();
    private final AtomicInteger fetches = new AtomicInteger();
    private volatile Optional<HttpHandler> fault = Optional.empty();

    public IdentityServer() {
        this(Unchecked.get(HttpServer::create));
    }

    private IdentityServer(HttpServer server) {
        this.server = server;
        Unchecked.run(() -> server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), Ports.next()), 0));
        server.setExecutor(threads);
        server.createContext("/", exchange -> {
            String path = exchange.getRequestURI().getPath();
            if (path.equals("/jwks")) {
                fetches.incrementAndGet();
            }
            fault.orElse(pages.getOrDefault(path, answering(404, ""))).handle(exchange);
        });
        server.start();
    }

    /** With the key of a store from {@link Certificates}. */
    public static IdentityServer overTls(Path keyStore) {
        HttpsServer server = Unchecked.get(HttpsServer::create);
        server.setHttpsConfigurator(new HttpsConfigurator(Certificates.context(keyStore)));
        return new IdentityServer(server);
    }

    public String url() {
        return (server instanceof HttpsServer ? "https" : "http") + "://127.0.0.1:"
                + server.getAddress().getPort();
    }

    public String jwksUrl() {
        return url() + "/jwks";
    }

    /** How often it has been asked for its keys. */
    public int fetches() {
        return fetches.get();
    }

    public IdentityServer publish(JWK... keys) {
        return serve("/jwks", answering(200, new JWKSet(List.of(keys)).toString()));
    }

    public IdentityServer serve(String path, HttpHandler page) {
        pages.put(path, page);
        return this;
    }

    /** Treats every request so, until it recovers. */
    public void fail(HttpHandler how) {
        fault = Optional.of(how);
    }

    public void recover() {
        fault = Optional.empty();
    }

    public static HttpHandler answering(int status, String json) {
        return exchange -> {
            byte[] body = json.getBytes(UTF_8);
            exchange.getResponseHeaders().set("Content-Type", "application/json");
            exchange.sendResponseHeaders(status, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        };
    }

    /** Starts an answer, and never ends it. */
    public static void stall(HttpExchange exchange) throws IOException {
        exchange.sendResponseHeaders(200, 0);
        exchange.getResponseBody().flush();
        try {
            new CountDownLatch(1).await();
        } catch (InterruptedException closed) {
            exchange.close();
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
