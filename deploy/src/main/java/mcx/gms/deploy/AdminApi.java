package mcx.gms.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.util.JSONObjectUtils;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.ParseException;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import mcx.gms.admin.Column;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The admin API of a running server, and how to sign in to it. */
final class AdminApi {
    private static final Duration PATIENCE = Duration.ofMinutes(30);

    interface Meanwhile {
        void run() throws IOException;
    }

    @Mixin
    DataDirectory data = new DataDirectory();

    @Mixin
    Ports ports = new Ports();

    @Option(
            names = "--url",
            paramLabel = "URL",
            description = "The console of another server: https://gms.example.com:8443/gms-admin/")
    Optional<URI> url = Optional.empty();

    @Option(names = "--operator", paramLabel = "NAME", description = "Who signs in (default: admin).")
    String operator = Operators.FIRST;

    @Option(
            names = "--password-file",
            paramLabel = "FILE",
            description = "That operator's password (default: admin.password in the data directory).")
    Optional<Path> passwordFile = Optional.empty();

    @Option(
            names = "--token-file",
            paramLabel = "FILE",
            description = "An operator's access token from the OIDC provider, in place of a password.")
    Optional<Path> tokenFile = Optional.empty();

    private Optional<HttpClient> http = Optional.empty();

    /** Whether an option says which server is meant, or who signs in there. */
    boolean isAddressed() {
        return url.isPresent() || passwordFile.isPresent() || tokenFile.isPresent();
    }

    HttpRequest.Builder request(String path) throws IOException {
        String console = url.isPresent()
                ? url.get().toString().replaceFirst("/*$", "/")
                : "http://" + Ports.host(SettingsFiles.ofLastRun(data).http().bindAddress()) + ":" + ports.http()
                        + "/gms-admin/";
        if (!console.matches("https?://[^/]+/.*")) {
            throw new Failure("--url must start with https:// or http://");
        }
        return HttpRequest.newBuilder(URI.create(console + "api/" + path))
                .timeout(PATIENCE)
                .header("Authorization", credentials());
    }

    /** The body of a success. Anything else is a failure with the server's cause. */
    InputStream send(HttpRequest.Builder builder) throws IOException {
        return send(builder, () -> {});
    }

    /** The same, with something to do each time that the answer is two more seconds late. */
    InputStream send(HttpRequest.Builder builder, Meanwhile meanwhile) throws IOException {
        HttpRequest request = builder.build();
        Future<HttpResponse<InputStream>> answer =
                client().sendAsync(request, HttpResponse.BodyHandlers.ofInputStream());
        while (true) {
            try {
                return body(answer.get(2, TimeUnit.SECONDS));
            } catch (TimeoutException late) {
                meanwhile.run();
            } catch (ExecutionException e) {
                throw new Failure(
                        e.getCause() instanceof ConnectException
                                ? "No server answers at " + request.uri().getAuthority()
                                        + ". Start it, or name it with --port-offset or --url"
                                : "The request to " + request.uri().getAuthority() + " has failed: " + e.getCause());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new InterruptedIOException();
            }
        }
    }

    private HttpClient client() throws IOException {
        if (http.isEmpty()) {
            HttpClient.Builder client =
                    HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(Duration.ofSeconds(10));
            if (url.filter(console -> "https".equals(console.getScheme())).isPresent()) {
                client.sslContext(SettingsFiles.ofLastRun(data).tls().withJavasCas());
            }
            http = Optional.of(client.build());
        }
        return http.orElseThrow();
    }

    private static InputStream body(HttpResponse<InputStream> response) throws IOException {
        if (response.statusCode() / 100 == 2) {
            return response.body();
        }
        try (InputStream body = response.body()) {
            throw new Failure(cause(response.statusCode(), body));
        }
    }

    Map<String, Object> json(HttpRequest.Builder request) throws IOException {
        try (InputStream body = send(request)) {
            return JSONObjectUtils.parse(new String(body.readAllBytes(), UTF_8));
        } catch (ParseException e) {
            throw new Failure("The answer is not that of a GMS console");
        }
    }

    private static String cause(int status, InputStream body) throws IOException {
        if (status == 401) {
            return "The server does not accept the operator's password or token";
        }
        try {
            return String.valueOf(JSONObjectUtils.parse(new String(body.readNBytes(1 << 16), UTF_8))
                    .get("detail"));
        } catch (ParseException e) {
            return "The server answers " + status;
        }
    }

    private String credentials() throws IOException {
        Path file = tokenFile.or(() -> passwordFile).orElse(data.resolve(Operators.FIRST_PASSWORD));
        if (!Files.isRegularFile(file)) {
            throw new Failure("There is no file " + file
                    + ". Name the server's directory with --data, or give --password-file or --token-file");
        }
        String secret = Column.trim(Files.readString(file));
        if (!secret.matches("[ -~]+")) {
            throw new Failure(file + " must hold one line of ASCII");
        }
        return tokenFile.isPresent()
                ? "Bearer " + secret
                : "Basic " + Base64.getEncoder().encodeToString((operator + ":" + secret).getBytes(UTF_8));
    }
}
