package mcx.gms.deploy.check;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Optional;
import mcx.gms.deploy.Failure;

/** An HTTP client for what is below one root, with one user's token or with none. */
public final class XcapProbe {
    private static final Duration TIMEOUT = Duration.ofSeconds(20);

    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .build();
    private final String root;
    private final Optional<String> token;

    public XcapProbe(String root, String token) {
        this(root, Optional.of(token));
    }

    private XcapProbe(String root, Optional<String> token) {
        this.root = root;
        this.token = token;
    }

    static XcapProbe anonymous(String root) {
        return new XcapProbe(root, Optional.empty());
    }

    /** Without its quotes. */
    static String etag(HttpResponse<?> response) {
        return response.headers()
                .firstValue("ETag")
                .orElseThrow(() -> new Failure("The response has no ETag"))
                .replace("\"", "");
    }

    HttpResponse<String> send(String method, String path) {
        return send(request(path).method(method, HttpRequest.BodyPublishers.noBody()));
    }

    HttpResponse<String> send(String method, String path, String mediaType, String body) {
        return send(request(path)
                .header("Content-Type", mediaType)
                .method(method, HttpRequest.BodyPublishers.ofString(body)));
    }

    private HttpRequest.Builder request(String path) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(root + path)).timeout(TIMEOUT);
        token.ifPresent(bearer -> request.header("Authorization", "Bearer " + bearer));
        return request;
    }

    private HttpResponse<String> send(HttpRequest.Builder request) {
        try {
            return http.send(request.build(), HttpResponse.BodyHandlers.ofString());
        } catch (IOException e) {
            throw new Failure("No answer from " + root + " (" + e + ")");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Failure("Interrupted");
        }
    }
}
