package mcx.gms.console;

import io.undertow.server.HttpHandler;
import io.undertow.server.handlers.BlockingReadTimeoutHandler;
import io.undertow.server.handlers.BlockingWriteTimeoutHandler;
import io.undertow.server.handlers.RequestBufferingHandler;
import io.undertow.server.handlers.RequestLimitingHandler;
import io.undertow.server.handlers.SameSiteCookieHandler;
import io.undertow.server.handlers.SecureCookieHandler;
import io.undertow.servlet.ServletExtension;
import io.undertow.servlet.api.DeploymentInfo;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.servlet.ServletContext;
import java.time.Duration;
import mcx.gms.config.ConsoleSettings;
import mcx.gms.config.Settings;

/**
 * Stands before the servlet container. Operators share the workers and the database connections with the radios, so only
 * a few of their requests run at a time, and a small body must have arrived before its request counts as one.
 */
public final class Door implements ServletExtension {
    private static final int RUNNING = 6;
    private static final int WAITING = 200;
    private static final int BUFFERS = 2;
    private static final Duration SILENCE = Duration.ofSeconds(30);

    @Override
    public void handleDeployment(DeploymentInfo deployment, ServletContext context) {
        deployment.addInitialHandlerChainWrapper(servlets -> {
            HttpHandler cookies =
                    new SecureCookieHandler(new SameSiteCookieHandler(BasicCredentials.withheldFrom(servlets), "Lax"));
            HttpHandler limited = new RequestBufferingHandler(
                    new RequestLimitingHandler(RUNNING, WAITING, Cookies.siftedFor(cookies)), BUFFERS);
            return BlockingReadTimeoutHandler.builder()
                    .readTimeout(SILENCE)
                    .nextHandler(BlockingWriteTimeoutHandler.builder()
                            .writeTimeout(SILENCE)
                            .nextHandler(new Forwarded(settings().trustedProxies(), limited))
                            .build())
                    .build();
        });
        deployment.addOuterHandlerChainWrapper(security -> settings()
                .oidc()
                .<HttpHandler>map(provider -> new ProviderRequests(
                        provider, CDI.current().select(Failures.class).get(), security))
                .orElse(security));
    }

    private static ConsoleSettings settings() {
        return CDI.current().select(Settings.class).get().console();
    }
}
