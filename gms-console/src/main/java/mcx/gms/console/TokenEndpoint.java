package mcx.gms.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.util.JSONObjectUtils;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.text.ParseException;
import java.time.Clock;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.logging.Logger;
import javax.net.ssl.SSLContext;
import mcx.gms.auth.PublishedJson;
import mcx.gms.server.Refusal;
import org.apache.http.HttpEntityEnclosingRequest;
import org.apache.http.HttpRequestInterceptor;
import org.apache.http.HttpResponse;
import org.apache.http.HttpResponseInterceptor;
import org.apache.http.client.HttpClient;
import org.apache.http.client.config.RequestConfig;
import org.apache.http.entity.ByteArrayEntity;
import org.apache.http.impl.NoConnectionReuseStrategy;
import org.apache.http.impl.client.HttpClients;
import org.apache.http.protocol.HttpContext;
import org.apache.http.protocol.HttpCoreContext;
import org.apache.http.util.EntityUtils;

/**
 * The client with which Elytron redeems codes and refresh tokens. Elytron would hold every failure against the operator, and
 * name no cause. So it sees only tokens, and the refusal of a refresh token (RFC 6749 5.2), which ends a session.
 */
final class TokenEndpoint {
    private static final Logger LOG = Logger.getLogger(TokenEndpoint.class.getName());
    private static final int MAX_BYTES = 256 << 10;
    private static final int CONNECTIONS = 10;

    private final Clock clock;
    private Optional<Refusal> timedOut = Optional.empty();
    private Instant nextTry = Instant.EPOCH;

    TokenEndpoint(Clock clock) {
        this.clock = clock;
    }

    HttpClient client(SSLContext tls) {
        int millis = PublishedJson.TIMEOUT_SECONDS * 1000;
        return HttpClients.custom()
                .setSSLContext(tls)
                .setDefaultRequestConfig(RequestConfig.custom()
                        .setConnectTimeout(millis)
                        .setSocketTimeout(millis)
                        .build())
                .setMaxConnPerRoute(CONNECTIONS)
                .setConnectionReuseStrategy(NoConnectionReuseStrategy.INSTANCE)
                .disableCookieManagement()
                .disableRedirectHandling()
                .disableContentCompression()
                .setRetryHandler((failure, tries, context) -> {
                    throw outage(failure);
                })
                .addInterceptorFirst((HttpRequestInterceptor) (request, context) -> admit())
                .addInterceptorLast((HttpResponseInterceptor) this::check)
                .build();
    }

    /** Only a few operators' requests run at a time. So while the provider hangs, just one of them waits for it. */
    private synchronized void admit() {
        if (timedOut.isPresent() && clock.instant().isBefore(nextTry)) {
            throw timedOut.get();
        }
        nextTry = clock.instant().plusSeconds(2L * PublishedJson.TIMEOUT_SECONDS);
    }

    private synchronized void note(Optional<Refusal> timeout) {
        timedOut = timeout;
        nextTry = clock.instant().plusSeconds(Refusal.RETRY_SECONDS);
    }

    private void check(HttpResponse response, HttpContext context) throws IOException {
        int status = response.getStatusLine().getStatusCode();
        Map<String, Object> answer = read(response);
        note(Optional.empty());
        String error = Objects.toString(answer.get("error"), "");
        if (error.equals("invalid_client") || error.equals("unauthorized_client")) {
            throw outage("it does not accept this server's gms.console.oidc-client-id and secret");
        }
        boolean refused = status / 100 == 4 && status != 429 && !error.isEmpty();
        if (!refused && !(status == 200 && answer.containsKey("access_token"))) {
            throw outage("the answer has the status " + status + ", and no token");
        }
        if (refused && !isRefresh(context)) {
            throw ProviderRequests.refusalOf(error);
        }
    }

    private static boolean isRefresh(HttpContext context) throws IOException {
        return HttpCoreContext.adapt(context).getRequest() instanceof HttpEntityEnclosingRequest request
                && EntityUtils.toString(request.getEntity()).contains("grant_type=refresh_token");
    }

    /** Leaves the body there for Elytron. */
    private Map<String, Object> read(HttpResponse response) {
        if (response.getEntity() == null) {
            return Map.of();
        }
        try {
            byte[] body = response.getEntity().getContent().readNBytes(MAX_BYTES);
            response.setEntity(new ByteArrayEntity(body));
            return body.length < MAX_BYTES ? JSONObjectUtils.parse(new String(body, UTF_8)) : Map.of();
        } catch (IOException e) {
            throw outage(e);
        } catch (ParseException notJson) {
            return Map.of();
        }
    }

    private Refusal outage(IOException failure) {
        Refusal outage = outage(PublishedJson.cause(failure));
        note(Optional.of(outage).filter(slow -> failure instanceof InterruptedIOException));
        return outage;
    }

    private static Refusal outage(String cause) {
        Refusal outage = new Refusal(Refusal.Kind.UNAVAILABLE, "The provider gives no token: " + cause);
        LOG.warning(outage::getMessage);
        return outage;
    }
}
