package mcx.gms.peer;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import mcx.gms.config.Partner;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.xcap.XcapUri;

/** Sends HTTP requests to the GMS of a partner (TS 24.481 6.2.5.3, 6.3.14.3.1), and to the KMS. It follows no redirect. */
@Singleton
@SuppressWarnings("ArrayRecordComponent") // Messages are handed on, and never compared.
public final class HttpPeers {
    /** A partner that hangs must not hold all threads that serve requests. */
    private static final int WAITING_PER_PARTNER = 8;

    /** One request, in the name of the asserted identity. */
    public record Request(String method, XcapUri uri, McpttId asserted, Map<String, String> headers, byte[] body) {
        public Request(String method, XcapUri uri, McpttId asserted) {
            this(method, uri, asserted, Map.of(), new byte[0]);
        }
    }

    /** A response. No answer in time is 504, and any other failure to get one 502. */
    public record Answer(int status, Function<String, Optional<String>> header, byte[] body) {
        static Answer failure(int status, String cause) {
            return new Answer(
                    status,
                    name -> Optional.of("text/plain;charset=UTF-8").filter(type -> name.equals("Content-Type")),
                    (cause + "\n").getBytes(UTF_8));
        }

        public boolean isSuccess() {
            return status / 100 == 2;
        }

        /** The status and the start of the body, for a message. */
        public String summary() {
            return status + " " + Refusal.quote(new String(body, UTF_8).strip());
        }
    }

    private final HttpClient http;
    private final int maxBytes;
    private final Map<Partner.Gms, Semaphore> waiting = new ConcurrentHashMap<>();

    @Inject
    HttpPeers(Settings settings) {
        http = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .connectTimeout(settings.regroup().timeout())
                .sslContext(settings.tls().context().orElseGet(settings.tls()::withJavasCas))
                .build();
        maxBytes = settings.limits().documentBytes();
    }

    /** The result comes within the time, and is never a failure. */
    public CompletableFuture<Answer> send(Partner.Gms peer, Request request, Duration time) {
        return exchange(peer.psi().uri(), () -> build(peer, request), peer.tokenFile(), time);
    }

    /** A request to the KMS, which has no body. */
    public CompletableFuture<Answer> post(URI url, Optional<Path> tokenFile, Duration time) {
        return exchange(
                "The KMS",
                () -> HttpRequest.newBuilder(url).POST(HttpRequest.BodyPublishers.noBody()),
                tokenFile,
                time);
    }

    /** The token is read each time, so that it can be renewed while the server runs. */
    private CompletableFuture<Answer> exchange(
            String peer, Supplier<HttpRequest.Builder> request, Optional<Path> tokenFile, Duration time) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        CompletableFuture<HttpResponse<Void>> exchange;
        try {
            HttpRequest.Builder built = request.get();
            if (tokenFile.isPresent()) {
                built.header(
                        "Authorization",
                        "Bearer " + Files.readString(tokenFile.get()).strip());
            }
            exchange = http.sendAsync(built.build(), HttpResponse.BodyHandlers.ofByteArrayConsumer(chunk -> {
                chunk.ifPresent(body::writeBytes);
                if (body.size() > maxBytes) {
                    throw new IllegalStateException("its answer is larger than gms.limits.document-bytes");
                }
            }));
        } catch (IOException | IllegalArgumentException e) {
            // The message of a bad header would quote the token.
            return CompletableFuture.completedFuture(Answer.failure(
                    502, peer + " cannot be asked: its token file is unusable, or a header is malformed"));
        }
        return exchange.thenApply(response ->
                        new Answer(response.statusCode(), response.headers()::firstValue, body.toByteArray()))
                .exceptionally(failure -> Answer.failure(502, peer + " cannot be reached: " + failure.getCause()))
                .completeOnTimeout(
                        Answer.failure(504, peer + " has not answered in time"), time.toMillis(), TimeUnit.MILLISECONDS)
                .whenComplete((answer, never) -> exchange.cancel(true));
    }

    /** Sends and waits, in a thread that serves a client's request. */
    public Answer call(Partner.Gms peer, Request request, Duration time) {
        Semaphore room = waiting.computeIfAbsent(peer, key -> new Semaphore(WAITING_PER_PARTNER));
        try {
            if (!room.tryAcquire(250, TimeUnit.MILLISECONDS)) {
                throw new Refusal(
                        Refusal.Kind.UNAVAILABLE,
                        WAITING_PER_PARTNER + " requests are waiting for " + peer.psi() + " already");
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Refusal(Refusal.Kind.UNAVAILABLE, "The server is stopping");
        }
        try {
            return send(peer, request, time).join();
        } finally {
            room.release();
        }
    }

    private static HttpRequest.Builder build(Partner.Gms peer, Request request) {
        HttpRequest.Builder built = HttpRequest.newBuilder(
                        URI.create(peer.xcapRoot() + request.uri().text()))
                .method(request.method(), HttpRequest.BodyPublishers.ofByteArray(request.body()))
                .header("X-3GPP-Asserted-Identity", "\"" + request.asserted() + "\"");
        request.headers().forEach(built::header);
        return built;
    }
}
