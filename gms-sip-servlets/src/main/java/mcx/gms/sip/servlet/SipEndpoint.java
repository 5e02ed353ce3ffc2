package mcx.gms.sip.servlet;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Provider;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.logging.Logger;
import javax.servlet.sip.SipServletRequest;
import mcx.gms.config.Network;
import mcx.gms.config.Settings;
import mcx.gms.config.SipSettings;
import mcx.gms.server.Availability;
import mcx.gms.server.Gauge;
import mcx.gms.server.Lifecycle;
import mcx.gms.server.Tokens;
import mcx.gms.server.Traffic;
import mcx.gms.sip.container.Contact;
import mcx.gms.sip.container.ContainerSettings;
import mcx.gms.sip.container.FinalResponse;
import mcx.gms.sip.container.OutgoingRequest;
import mcx.gms.sip.container.SipContainer;
import mcx.gms.sip.container.SocketBindings;
import mcx.gms.subscription.Dialog;

/** Runs the SIP container for as long as the server runs, and sends requests through it. */
@Singleton
public final class SipEndpoint implements Lifecycle, SipTransport {
    public static final String FEATURE_TAG = ";+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"";
    private static final Logger LOG = Logger.getLogger(SipEndpoint.class.getName());

    private static final Contact PLAIN = new Contact("", "");
    private static final Contact SUBSCRIBER = new Contact("", FEATURE_TAG);

    private final Settings settings;
    private final Provider<MainServlet> servlet;
    private final CompletableFuture<SipContainer> container = new CompletableFuture<>();
    private final Availability availability;
    private final Traffic traffic;
    private final String host;

    @Inject
    SipEndpoint(Settings settings, Provider<MainServlet> servlet, Availability availability, Traffic traffic) {
        this.traffic = traffic;
        this.availability = availability;
        this.settings = settings;
        this.servlet = servlet;
        this.host = settings.sip()
                .advertisedHost()
                .orElseGet(() -> Network.host(SocketBindings.plain().getAddress()));
    }

    @Override
    public Stage stage() {
        return Stage.LISTENERS;
    }

    @Override
    public void start() {
        SipSettings sip = settings.sip();
        ContainerSettings listening = new ContainerSettings(
                SocketBindings.plain(),
                SocketBindings.secure(),
                settings.tls().context(),
                host,
                operator(),
                sip.advertisedPort(),
                sip.advertisedTlsPort(),
                availability::obstacle,
                traffic.sip()::add,
                servlet.get().methods(),
                sip.t1(),
                sip.workers(),
                settings.limits().sipMessageBytes(),
                sip.maxConnections(),
                sip.dnsServers());
        container.complete(new SipContainer(listening, servlet.get()));
        LOG.info(() -> "SIP listens on " + listening.plain()
                + (listening.tls().isPresent() ? ", and for TLS on " + listening.secure() : ""));
    }

    @Override
    public void stop() {
        container.join().close();
    }

    @Override
    public boolean isIdle() {
        return container.join().isIdle();
    }

    @Produces
    @Singleton
    Gauge sessions() {
        return Gauge.of(
                "gms_sip_sessions",
                "SIP sessions of this node, each of which lasts for one request",
                () -> container.join().sessions());
    }

    @Produces
    @Singleton
    Gauge transactions() {
        return Gauge.of(
                "gms_sip_transactions",
                "SIP transactions that this node remembers",
                () -> container.join().transactions());
    }

    /** For each transport, whether its port is open. Empty before the start. */
    Map<String, Boolean> listening() {
        return container.thenApply(SipContainer::listening).getNow(Map.of());
    }

    @Override
    public String host() {
        return host;
    }

    /** The inter-operator identifier, by which charging records name this server's provider. */
    private String operator() {
        return settings.psi().gms().domain().orElse(host);
    }

    /** The value of Contact in a response to this request. */
    public String contact(SipServletRequest request, Contact contact) {
        return container.join().contact(request, contact);
    }

    @Override
    public CompletionStage<FinalResponse> send(
            String method, Dialog dialog, long sequence, List<String> headers, String body) {
        OutgoingRequest request =
                request(method, dialog, sequence, method.equals("SUBSCRIBE") ? SUBSCRIBER : PLAIN, headers, body);
        long sent = System.nanoTime();
        return container.thenCompose(running -> running.send(request)).thenApply(response -> {
            traffic.sipSent().add(method, response.status(), System.nanoTime() - sent);
            return response;
        });
    }

    /** As {@link SipContainer#invite}. */
    public Runnable invite(
            Dialog dialog,
            long sequence,
            Contact contact,
            List<String> headers,
            String body,
            Consumer<FinalResponse> responses) {
        long sent = System.nanoTime();
        AtomicBoolean counted = new AtomicBoolean();
        return container.join().invite(request("INVITE", dialog, sequence, contact, headers, body), response -> {
            if (!counted.getAndSet(true)) {
                traffic.sipSent().add("INVITE", response.status(), System.nanoTime() - sent);
            }
            responses.accept(response);
        });
    }

    /** Acknowledges a 2xx to the INVITE with this number. */
    public void acknowledge(Dialog dialog, long sequence) {
        container.join().acknowledge(request("ACK", dialog, sequence, PLAIN, List.of(), ""));
    }

    private OutgoingRequest request(
            String method, Dialog dialog, long sequence, Contact contact, List<String> headers, String body) {
        List<String> all = new ArrayList<>(List.of(
                "From: " + dialog.localParty(),
                "To: " + dialog.remoteParty(),
                "Call-ID: " + dialog.id().callId(),
                "CSeq: " + sequence + " " + method));
        all.addAll(headers);
        if (dialog.id().remoteTag().isEmpty()) {
            // TS 24.229 5.7.3.
            all.add("P-Charging-Vector: icid-value=" + Tokens.digest(dialog.id().callId()) + ";orig-ioi=" + operator());
        }
        return new OutgoingRequest(method, dialog.remoteTarget(), dialog.routeSet(), all, contact, body, dialog.flow());
    }
}
