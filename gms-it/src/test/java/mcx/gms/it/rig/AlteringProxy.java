package mcx.gms.it.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.function.UnaryOperator;

/** An HTTP proxy on loopback that changes the bodies which pass it in either direction, so that a server seems faulty. */
public final class AlteringProxy implements AutoCloseable {
    private static final List<String> PASSED = List.of("Authorization", "Content-Type", "ETag", "Location");

    private final HttpServer listener = Unchecked.get(
            () -> HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), Ports.next()), 0));
    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final int serverPort;
    private final UnaryOperator<String> change;

    public AlteringProxy(int serverPort, UnaryOperator<String> change) {
        this.serverPort = serverPort;
        this.change = change;
        listener.createContext("/", exchange -> Unchecked.run(() -> pass(exchange)));
        listener.start();
    }

    public int port() {
        return listener.getAddress().getPort();
    }

    @Override
    public void close() {
        listener.stop(0);
    }

    private void pass(HttpExchange exchange) throws IOException, InterruptedException {
        String sent = change.apply(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        URI.create("http://127.0.0.1:" + serverPort + exchange.getRequestURI()))
                .method(exchange.getRequestMethod(), HttpRequest.BodyPublishers.ofString(sent));
        PASSED.forEach(name -> exchange.getRequestHeaders()
                .getOrDefault(name, List.of())
                .forEach(value -> request.header(name, value)));
        HttpResponse<String> response = client.send(request.build(), HttpResponse.BodyHandlers.ofString());
        PASSED.forEach(name -> response.headers()
                .allValues(name)
                .forEach(value -> exchange.getResponseHeaders().add(name, value)));
        byte[] body = change.apply(response.body()).getBytes(UTF_8);
        exchange.sendResponseHeaders(response.statusCode(), body.length == 0 ? -1 : body.length);
        exchange.getResponseBody().write(body);
        exchange.close();
    }
}
