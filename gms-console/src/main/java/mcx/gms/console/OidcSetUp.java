package mcx.gms.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Inject;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletContextEvent;
import jakarta.servlet.ServletContextListener;
import jakarta.servlet.annotation.WebListener;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import mcx.gms.admin.Column;
import mcx.gms.config.ConsoleSettings;
import mcx.gms.config.InvalidSettings;
import mcx.gms.config.Settings;
import org.wildfly.security.http.oidc.OidcClientConfiguration;
import org.wildfly.security.http.oidc.OidcClientConfigurationBuilder;
import org.wildfly.security.http.oidc.OidcClientContext;

/** Gives Elytron's OIDC mechanism the carrier's provider, if there is one. */
@WebListener
public final class OidcSetUp implements ServletContextListener {
    @Inject
    Settings settings;

    @Inject
    Clock clock;

    @Override
    public void contextInitialized(ServletContextEvent event) {
        settings.console().oidc().ifPresent(oidc -> setUp(oidc, event.getServletContext()));
    }

    /** An empty configuration has the mechanism pass a request over. */
    private void setUp(ConsoleSettings.Oidc oidc, ServletContext application) {
        SSLContext tls = settings.tls().withJavasCas();
        ProviderClient client = new ProviderClient(oidc.provider(), tls, clock);
        new Builder(client).apply(configuration(oidc));
        client.setPublicKeyLocator(client);
        client.setClient(new TokenEndpoint(clock).client(tls));
        OidcClientConfiguration idle = new OidcClientConfiguration();
        application.setAttribute(ProviderClient.class.getName(), client);
        application.setAttribute(
                OidcClientContext.class.getName(),
                new OidcClientContext(request -> ProviderRequests.isNeeded() ? client : idle));
    }

    /** The audience keeps out the tokens that the same provider gives to radios. Guard sees to HTTPS. */
    private static Map<String, Object> configuration(ConsoleSettings.Oidc oidc) {
        Map<String, Object> configuration = new HashMap<>(Map.of(
                "provider-url",
                oidc.provider().toString(),
                "client-id",
                oidc.clientId(),
                "verify-token-audience",
                true,
                "ignore-oauth-query-parameter",
                true,
                "enable-pkce",
                true,
                "ssl-required",
                "none",
                "public-client",
                oidc.secretFile().isEmpty()));
        try {
            if (oidc.secretFile().isPresent()) {
                configuration.put(
                        "credentials",
                        Map.of(
                                "secret",
                                Column.trim(Files.readString(oidc.secretFile().get()))));
            }
        } catch (IOException e) {
            throw new InvalidSettings(List.of("gms.console.oidc-secret-file: " + e));
        }
        return configuration;
    }

    /** Elytron's builder, made to fill a given object. */
    private static final class Builder extends OidcClientConfigurationBuilder {
        Builder(OidcClientConfiguration target) {
            oidcClientConfiguration = target;
        }

        void apply(Map<String, Object> configuration) {
            internalBuild(loadOidcJsonConfiguration(
                    new ByteArrayInputStream(Json.write(configuration).getBytes(UTF_8))));
        }
    }
}
