package mcx.gms.it.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;

/** A carrier's KMS. It takes each response from a server's trial KMS, and lets the test rewrite it. */
public final class OutsideKms implements AutoCloseable {
    private final HttpServer http;
    private final ServerUnderTest source;
    private final String client;
    private final AtomicInteger rounds = new AtomicInteger();
    private volatile UnaryOperator<String> rewriting = UnaryOperator.identity();

    /** @param client whose keys a request gets that names no identity */
    public OutsideKms(ServerUnderTest source, String client) {
        this.source = source;
        this.client = client;
        http = Unchecked.get(() -> HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0));
        http.createContext("/", this::answer);
        http.start();
    }

    public String url() {
        return "http://127.0.0.1:" + http.getAddress().getPort() + "/";
    }

    public void rewrite(UnaryOperator<String> rewriting) {
        this.rewriting = rewriting;
    }

    /** How often it has been asked for its certificate. */
    public int rounds() {
        return rounds.get();
    }

    /** The response as the trial KMS gives it, in canonical form. */
    public String plain(String request) {
        String holder = request.startsWith("keyprov/") ? request.substring("keyprov/".length()) : client;
        return new Xcap(source)
                .bearer(source.token(holder))
                .send("POST", KeyRing.KMS_PATH + request, new byte[0])
                .expect(200)
                .body()
                .replaceFirst("<\\?xml.*?\\?>", "")
                .replaceAll("( Version=\"[^\"]*\")( Role=\"[^\"]*\")", "$2$1")
                .strip();
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            String request = exchange.getRequestURI().getPath().substring(1);
            if (request.equals("init")) {
                rounds.incrementAndGet();
            }
            byte[] body = rewriting.apply(plain(request)).getBytes(UTF_8);
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        http.stop(0);
    }
}
