package mcx.gms.sip.servlet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.Map;
import java.util.logging.Logger;
import javax.servlet.sip.SipServletResponse;
import mcx.gms.affiliation.NegotiatedMode;
import mcx.gms.config.PsiSettings;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.peer.SipPeers;
import mcx.gms.xml.XmlDocument;

/** MESSAGE: a request in negotiated mode, which is answered once its target has answered. */
@Singleton
final class MessageHandler {
    private static final Logger LOG = Logger.getLogger(MessageHandler.class.getName());

    private final NegotiatedMode negotiated;
    private final Senders senders;
    private final PsiSettings psi;

    @Inject
    MessageHandler(NegotiatedMode negotiated, Senders senders, Settings settings) {
        this.negotiated = negotiated;
        this.senders = senders;
        this.psi = settings.psi();
    }

    void handle(SipRequest request) {
        request.requireAddressedTo(psi.participating());
        ServedRequests.requirePlainRequest(request);
        ServedRequests.requireNoOtherBody(request, NegotiatedMode.MEDIA_TYPE);
        McpttId sender = senders.user(request).user();
        XmlDocument command =
                request.xml(NegotiatedMode.MEDIA_TYPE).orElseThrow(() -> request.lacks(NegotiatedMode.MEDIA_TYPE));
        negotiated
                .forward(sender, new McpttId(request.subject()), command)
                .thenAccept(answer -> relay(request, answer));
    }

    /** A 503 would say that this server is unavailable (RFC 3261 16.7), and a 408 would come too late (RFC 4320). */
    private static void relay(SipRequest request, SipPeers.Answer answer) {
        try {
            if (answer.status() == 503 || answer.status() == 408) {
                new SipRefusal(480, "The target cannot be reached", Map.of())
                        .answer(request.message(), request.ownHost());
                return;
            }
            SipServletResponse response = request.message().createResponse(answer.status(), answer.reason());
            answer.warning().ifPresent(warning -> response.setHeader("Warning", warning));
            response.send();
        } catch (IOException | RuntimeException e) {
            LOG.warning(() -> "The answer to a MESSAGE cannot be relayed: " + e.getClass());
        }
    }
}
