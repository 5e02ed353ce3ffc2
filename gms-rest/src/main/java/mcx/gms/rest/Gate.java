package mcx.gms.rest;

import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.servlet.ServletExtension;
import io.undertow.servlet.api.DeploymentInfo;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.servlet.ServletContext;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import mcx.gms.config.Settings;
import mcx.gms.server.Availability;
import mcx.gms.server.Traffic;

/**
 * Stands before the servlet container, on the socket's thread. It refuses what the node cannot take, which costs little
 * there, and hands a request to a worker thread only once all of it has arrived.
 */
public final class Gate implements HttpHandler {

    static final String OVERLOADED = "The server is overloaded";

    private final HttpHandler next;
    private final Availability availability;
    private final Settings settings;
    private final Traffic.Meter meter;
    private final AtomicLong bytesHeld = new AtomicLong();

    /** Undertow finds this class through the service loader. */
    public static final class Extension implements ServletExtension {

        @Override
        public void handleDeployment(DeploymentInfo deployment, ServletContext context) {
            deployment.addInitialHandlerChainWrapper(next -> new Gate(
                    next,
                    CDI.current().select(Availability.class).get(),
                    CDI.current().select(Settings.class).get(),
                    CDI.current().select(Traffic.class).get().http()));
        }
    }

    private Gate(HttpHandler next, Availability availability, Settings settings, Traffic.Meter meter) {
        this.meter = meter;
        this.next = next;
        this.availability = availability;
        this.settings = settings;
    }

    @Override
    public void handleRequest(HttpServerExchange exchange) throws Exception {
        BodyTransfer transfer = new BodyTransfer(exchange, bytesHeld, availability.requests(), meter);
        if (isOpenTo(transfer)) {
            transfer.receive(settings.limits().documentBytes(), received -> {
                if (isOpenTo(transfer)) {
                    transfer.admit();
                    next.handleRequest(received);
                }
            });
        }
    }

    private boolean isOpenTo(BodyTransfer transfer) {
        Optional<String> obstacle =
                availability.requests().get() >= settings.http().maxRequests()
                        ? Optional.of(OVERLOADED)
                        : availability.obstacle();
        obstacle.ifPresent(cause -> transfer.refuse(503, cause));
        return obstacle.isEmpty();
    }
}
