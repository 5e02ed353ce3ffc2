package mcx.gms.sip.servlet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import mcx.gms.config.Settings;
import mcx.gms.peer.SipPeers;
import mcx.gms.subscription.Dialog;

/** Sends the requests that start at this server: as an application server does, asserting its own PSI. */
@Singleton
public final class SipPeerSender implements SipPeers {
    public static final String ICSI = "urn:urn-7:3gpp-service.ims.icsi.mcptt";

    private final SipTransport transport;
    private final Optional<String> outboundProxy;

    @Inject
    SipPeerSender(SipTransport transport, Settings settings) {
        this.transport = transport;
        this.outboundProxy = settings.sip().outboundProxy();
    }

    @Override
    public CompletableFuture<Answer> send(Request request) {
        return send(request, SipPeers.start(request, outboundProxy), 1);
    }

    @Override
    public CompletableFuture<Answer> send(Request request, Dialog dialog, long sequence) {
        List<String> headers = new ArrayList<>(
                List.of("P-Asserted-Identity: <" + request.from() + ">", "P-Asserted-Service: " + ICSI));
        request.headers().forEach((name, value) -> headers.add(name + ": " + value));
        Optional<Parts.Written> body =
                Optional.of(request.parts()).filter(parts -> !parts.isEmpty()).map(Parts::write);
        body.ifPresent(written -> headers.add("Content-Type: " + written.contentType()));
        return transport
                .send(
                        request.method(),
                        dialog,
                        sequence,
                        headers,
                        body.map(Parts.Written::text).orElse(""))
                .thenApply(response -> new Answer(
                        response.status(),
                        response.reason(),
                        response.header("Warning"),
                        response.header("Expires").map(Long::valueOf),
                        Dialogs.after(dialog.movedTo(dialog.remoteTarget(), ""), response)))
                .toCompletableFuture();
    }
}
