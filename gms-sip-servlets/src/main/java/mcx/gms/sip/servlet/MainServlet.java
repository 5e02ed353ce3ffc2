package mcx.gms.sip.servlet;

import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import javax.servlet.ServletException;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import mcx.gms.affiliation.NegotiatedMode;
import mcx.gms.affiliation.Pidf;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.server.Refusal;
import mcx.gms.suspension.NotAdmitted;
import mcx.gms.xcapdiff.ResourceList;

/** The application's main servlet: it checks what all requests share, picks their handler, and answers refusals. */
@Singleton
final class MainServlet extends SipServlet {
    private static final List<String> METHODS =
            List.of("MESSAGE", "NOTIFY", "OPTIONS", "PUBLISH", "REGISTER", "SUBSCRIBE");

    private static final Logger LOG = Logger.getLogger(MainServlet.class.getName());

    private final Settings settings;
    private final SipTransport transport;
    private final ClientBodies bodies;
    private final RefusalNotes notes;
    private final SubscribeHandler subscriptions;
    private final PublishHandler publications;
    private final RegisterHandler registrations;
    private final MessageHandler messages;
    private final NotifyHandler notifications;
    private final List<OptionalServlet> others;
    private final ServedRequests served;

    @Inject
    MainServlet(
            Settings settings,
            SipTransport transport,
            SubscribeHandler subscriptions,
            PublishHandler publications,
            RegisterHandler registrations,
            MessageHandler messages,
            NotifyHandler notifications,
            RefusalNotes notes,
            ClientBodies bodies,
            Instance<OptionalServlet> optional,
            ServedRequests served) {
        this.others = optional.stream()
                .filter(servlet -> !servlet.methods().isEmpty())
                .toList();
        this.notes = notes;
        this.bodies = bodies;
        this.publications = publications;
        this.registrations = registrations;
        this.messages = messages;
        this.notifications = notifications;
        this.settings = settings;
        this.transport = transport;
        this.subscriptions = subscriptions;
        this.served = served;
    }

    List<String> methods() {
        return Stream.concat(METHODS.stream(), others.stream().flatMap(servlet -> servlet.methods().stream()))
                .sorted()
                .toList();
    }

    @Override
    protected void doRequest(SipServletRequest message) throws IOException {
        SipRequest request = new SipRequest(message, settings, transport.host(), bodies);
        try {
            serve(request);
        } catch (Refusal refusal) {
            refuse(request, SipRefusal.of(refusal), NotAdmitted.userOf(refusal));
        } catch (SipRefusal refusal) {
            refuse(request, refusal, Optional.empty());
        } catch (ServletException | RuntimeException e) {
            LOG.log(Level.SEVERE, e, () -> "A " + message.getMethod() + " failed");
            new SipRefusal(500, "The server failed; its log has the cause", Map.of()).answer(message, transport.host());
        }
    }

    private void refuse(SipRequest request, SipRefusal refusal, Optional<McpttId> barred) throws IOException {
        refusal.answer(request.message(), transport.host());
        notes.note(request, barred, refusal.status(), String.valueOf(refusal.getMessage()));
    }

    private void serve(SipRequest request) throws ServletException, IOException {
        served.requireService(request);
        for (OptionalServlet servlet : others) {
            if (servlet.takes(request)) {
                requireSupported(request, servlet.optionTags());
                servlet.forward(request);
                return;
            }
        }
        requireSupported(request, Set.of());
        switch (request.message().getMethod()) {
            case "SUBSCRIBE" -> subscriptions.handle(request);
            case "PUBLISH" -> publications.handle(request);
            case "REGISTER" -> registrations.handle(request);
            case "MESSAGE" -> messages.handle(request);
            case "NOTIFY" -> notifications.handle(request);
            default -> describe(request.message().createResponse(200));
        }
    }

    private static void requireSupported(SipRequest request, Set<String> optionTags) {
        List<String> unsupported = request.headers("Require");
        unsupported.removeAll(optionTags);
        if (!unsupported.isEmpty()) {
            throw new SipRefusal(
                    420,
                    "A required extension is not supported",
                    Map.of("Unsupported", String.join(", ", unsupported)));
        }
    }

    /** RFC 3261 11.2. */
    private void describe(SipServletResponse response) throws IOException {
        response.setHeader("Allow", String.join(", ", methods()));
        response.setHeader("Allow-Events", subscriptions.events());
        response.setHeader(
                "Accept",
                String.join(
                        ", ",
                        "multipart/mixed",
                        McpttInfo.MEDIA_TYPE,
                        ResourceList.MEDIA_TYPE,
                        Pidf.MEDIA_TYPE,
                        NegotiatedMode.MEDIA_TYPE));
        response.send();
    }
}
