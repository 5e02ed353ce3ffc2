package mcx.gms.console;

import com.nimbusds.jose.util.JSONObjectUtils;
import jakarta.servlet.ServletContext;
import java.net.URI;
import java.net.http.HttpClient;
import java.security.PublicKey;
import java.text.ParseException;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import mcx.gms.auth.PublishedJson;
import mcx.gms.auth.SigningKeys;
import org.jspecify.annotations.Nullable;
import org.wildfly.security.http.oidc.OidcClientConfiguration;
import org.wildfly.security.http.oidc.PublicKeyLocator;

/**
 * What Elytron knows of the operators' provider. Its own fetching would take an outage for a bad token, so the metadata and
 * the keys are fetched as the users' keys are. An outage is a refusal that passes through Elytron to {@link ProviderRequests}.
 */
final class ProviderClient extends OidcClientConfiguration implements PublicKeyLocator {
    private record Metadata(String issuer, URI authorization, URI token, URI keys) {}

    private final HttpClient http;
    private final Clock clock;
    private final PublishedJson<Metadata> metadata;
    private volatile Optional<SigningKeys> keys = Optional.empty();

    ProviderClient(URI provider, SSLContext tls, Clock clock) {
        this.clock = clock;
        http = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .followRedirects(HttpClient.Redirect.NORMAL)
                .proxy(HttpClient.Builder.NO_PROXY)
                .sslContext(tls)
                .build();
        URI url = URI.create(provider.toString().replaceFirst("/?$", "/.well-known/openid-configuration"));
        metadata = new PublishedJson<>(
                new PublishedJson.Source<>(
                        url, "The provider's metadata", "an OpenID configuration", ProviderClient::parse),
                http,
                clock);
    }

    /** As the provider's metadata has it. */
    static String issuer(ServletContext application) {
        return ((ProviderClient) application.getAttribute(ProviderClient.class.getName())).getIssuerUrl();
    }

    /** Elytron calls this before it reads any of the addresses. */
    @Override
    protected void resolveUrls() {
        if (keys.isEmpty()) {
            adopt(metadata.current());
        }
    }

    private synchronized void adopt(Metadata found) {
        issuerUrl = found.issuer();
        authUrl = found.authorization().toString();
        tokenUrl = found.token().toString();
        keys = keys.or(() -> Optional.of(SigningKeys.at(found.keys(), "The provider's keys", http, clock)));
    }

    @Override
    public @Nullable PublicKey getPublicKey(String id, OidcClientConfiguration same) {
        resolveUrls();
        return keys.flatMap(known -> known.withId(id)).orElse(null);
    }

    /** Elytron asks for this after Keycloak's "not before" has moved. An unknown key is fetched in any case. */
    @Override
    public void reset(OidcClientConfiguration same) {}

    private static Metadata parse(Map<String, Object> json) throws ParseException {
        if (!(json.get("issuer") instanceof String issuer) || issuer.isEmpty()) {
            throw new ParseException("It has no issuer", 0);
        }
        return new Metadata(
                issuer, url(json, "authorization_endpoint"), url(json, "token_endpoint"), url(json, "jwks_uri"));
    }

    private static URI url(Map<String, Object> json, String name) throws ParseException {
        URI url = JSONObjectUtils.getURI(json, name);
        if (url == null || url.getHost() == null || !url.toString().matches("https?://.*")) {
            throw new ParseException(name + " is no URL", 0);
        }
        return url;
    }
}
