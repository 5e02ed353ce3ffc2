package mcx.gms.auth;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.util.JSONObjectUtils;
import java.io.ByteArrayOutputStream;
import java.io.InterruptedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.security.cert.CertificateException;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Predicate;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import mcx.gms.server.Refusal;
import org.jspecify.annotations.Nullable;

/**
 * This node's copy of a JSON document that an identity server publishes. Callers share one fetch, and at most two start in
 * two seconds, whatever they ask. While the last fetch has failed, only the caller who starts the next one waits for it.
 */
public final class PublishedJson<T> {
    /** How long an identity server may take for an answer. */
    public static final int TIMEOUT_SECONDS = 4;

    private static final Logger LOG = Logger.getLogger(PublishedJson.class.getName());
    private static final Duration RENEWED_AFTER = Duration.ofMinutes(4);
    private static final Duration CACHED_FOR = Duration.ofMinutes(5);
    private static final Duration KEPT_IN_OUTAGE = Duration.ofHours(12);
    private static final Duration FOR_TWO_FETCHES = Duration.ofSeconds(2);

    private static final int MAX_KIB = 256;

    /** Reads the document's top object. */
    public interface Parser<T> {
        T parse(Map<String, Object> json) throws ParseException;
    }

    /**
     * What is fetched.
     *
     * @param subject starts the refusal's sentence: "The identity server's keys"
     * @param form what the answer must be: "a JWK set"
     */
    public record Source<T>(URI url, String subject, String form, Parser<T> parser) {}

    private final Source<T> source;
    private final HttpClient http;
    private final Clock clock;

    private Optional<T> copy = Optional.empty();
    private Instant copied = Instant.EPOCH;
    private Optional<String> failure = Optional.empty();
    private Instant failed = Instant.EPOCH;
    private CompletableFuture<?> fetch = CompletableFuture.completedFuture(true);
    private Instant lastStart = Instant.EPOCH;
    private Instant earlierStart = Instant.EPOCH;

    public PublishedJson(Source<T> source, HttpClient http, Clock clock) {
        this.source = source;
        this.http = http;
        this.clock = clock;
    }

    /** A copy that is under five minutes old, or in an outage under twelve hours. Without one the request is refused. */
    public T current() {
        renewalToWaitFor().ifPresent(CompletableFuture::join);
        synchronized (this) {
            return copy.filter(kept -> isWithin(KEPT_IN_OUTAGE, copied)).orElseThrow(this::outage);
        }
    }

    /** For a caller to whom the current copy was of no use. Refuses the request if the latest fetch has failed. */
    public T renewed() {
        fetchToWaitFor().ifPresent(CompletableFuture::join);
        synchronized (this) {
            return copy.filter(kept -> failure.isEmpty()).orElseThrow(this::outage);
        }
    }

    private synchronized Optional<CompletableFuture<?>> renewalToWaitFor() {
        if (isWithin(RENEWED_AFTER, copied)) {
            return Optional.empty();
        }
        boolean serves = isWithin(isDown() ? KEPT_IN_OUTAGE : CACHED_FOR, copied);
        return fetchToWaitFor().filter(running -> !serves);
    }

    private synchronized Optional<CompletableFuture<?>> fetchToWaitFor() {
        if (!fetch.isDone()) {
            return isDown() ? Optional.empty() : Optional.of(fetch);
        }
        if (isWithin(FOR_TWO_FETCHES, earlierStart)) {
            return Optional.empty();
        }
        earlierStart = lastStart;
        lastStart = clock.instant();
        fetch = download().handle(this::note);
        return Optional.of(fetch);
    }

    private boolean isDown() {
        return failure.isPresent() && isWithin(CACHED_FOR, failed);
    }

    /** A clock that has been set back must not prolong anything. */
    private boolean isWithin(Duration time, Instant since) {
        return Duration.between(since, clock.instant()).abs().compareTo(time) < 0;
    }

    private CompletableFuture<T> download() {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        CompletableFuture<HttpResponse<Void>> exchange = http.sendAsync(
                HttpRequest.newBuilder(source.url())
                        .timeout(Duration.ofSeconds(TIMEOUT_SECONDS))
                        .build(),
                HttpResponse.BodyHandlers.ofByteArrayConsumer(chunk -> {
                    chunk.ifPresent(body::writeBytes);
                    if (body.size() > MAX_KIB << 10) {
                        throw unusable("is larger than " + MAX_KIB + " KiB");
                    }
                }));
        return exchange.thenApply(response -> parse(response.statusCode(), body.toString(UTF_8)))
                .orTimeout(TIMEOUT_SECONDS, TimeUnit.SECONDS)
                .whenComplete((value, thrown) -> exchange.cancel(true));
    }

    private T parse(int status, String body) {
        if (status / 100 != 2) {
            throw unusable("has the status " + status);
        }
        try {
            return source.parser().parse(JSONObjectUtils.parse(body.replace("\uFEFF", "")));
        } catch (ParseException | RuntimeException e) {
            throw unusable("is not " + source.form());
        }
    }

    /** An outage is logged when it starts, changes and ends. */
    private synchronized boolean note(@Nullable T value, @Nullable Throwable thrown) {
        Optional<String> before = failure;
        failure = Optional.ofNullable(thrown).map(PublishedJson::cause);
        if (failure.isEmpty()) {
            copy = Optional.ofNullable(value);
            copied = clock.instant();
        } else {
            failed = clock.instant();
        }
        if (!failure.equals(before)) {
            LOG.log(
                    failure.isPresent() ? Level.WARNING : Level.INFO,
                    failure.map(cause -> "%s cannot be fetched from %s: %s (%s)"
                                    .formatted(source.subject(), source.url(), cause, thrown))
                            .orElse(source.subject() + " can be fetched again"));
        }
        return failure.isEmpty();
    }

    /** Why a request to an identity server has failed, in words that tell a stranger no address. */
    public static String cause(Throwable thrown) {
        List<Throwable> chain = Stream.iterate(thrown, Objects::nonNull, Throwable::getCause)
                .limit(10)
                .toList();
        Predicate<Class<?>> has = type -> chain.stream().anyMatch(type::isInstance);
        if (has.test(CertificateException.class)) {
            return "the server's certificate is not trusted, or is for another name (gms.tls.trust-store)";
        }
        if (has.test(TimeoutException.class)
                || has.test(HttpTimeoutException.class)
                || has.test(InterruptedIOException.class)) {
            return "there is no answer within " + TIMEOUT_SECONDS + " s";
        }
        return chain.stream()
                .filter(Refusal.class::isInstance)
                .map(Throwable::getMessage)
                .findFirst()
                .orElse("the connection fails");
    }

    private static Refusal unusable(String problem) {
        return new Refusal(Refusal.Kind.UNAVAILABLE, "the answer " + problem);
    }

    private Refusal outage() {
        return new Refusal(
                Refusal.Kind.UNAVAILABLE,
                source.subject() + " cannot be fetched"
                        + failure.map(cause -> ": " + cause).orElse(""));
    }
}
