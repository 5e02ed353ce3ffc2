package mcx.gms.sip.call;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.logging.Logger;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import mcx.gms.call.CallRefusal;
import mcx.gms.call.CallThread;
import mcx.gms.call.Invitation;
import mcx.gms.call.Line;
import mcx.gms.call.Switchboard;
import mcx.gms.call.media.MediaPlane;
import mcx.gms.call.media.Sdp;
import mcx.gms.config.Settings;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.server.Gauge;
import mcx.gms.server.Lifecycle;
import mcx.gms.server.Refusal;
import mcx.gms.sip.container.FinalResponse;
import mcx.gms.sip.container.SipUri;
import mcx.gms.sip.container.SocketBindings;
import mcx.gms.sip.container.Warnings;
import mcx.gms.sip.servlet.Dialogs;
import mcx.gms.sip.servlet.Parts;
import mcx.gms.sip.servlet.RefusalNotes;
import mcx.gms.sip.servlet.SipEndpoint;
import mcx.gms.sip.servlet.SipRequest;
import mcx.gms.subscription.Dialog;

/** The INVITE dialogs of this node. Unlike subscriptions they are in memory, as their media is. */
@Singleton
final class InviteDialogs implements Line.Dialler, Lifecycle {
    private static final Logger LOG = Logger.getLogger(InviteDialogs.class.getName());

    final SipEndpoint endpoint;
    final CallThread thread;
    final Settings settings;
    private final MediaPlane media;
    private final RefusalNotes notes;
    private final Map<Dialog.Id, InviteDialog> dialogs = new ConcurrentHashMap<>();

    /** Encrypting and signing hundreds of INVITEs must not hold up the answers to the first. */
    private final ExecutorService writers;

    @Inject
    InviteDialogs(SipEndpoint endpoint, CallThread thread, MediaPlane media, RefusalNotes notes, Settings settings) {
        this.notes = notes;
        this.endpoint = endpoint;
        this.thread = thread;
        this.media = media;
        this.settings = settings;
        this.writers =
                Executors.newFixedThreadPool(settings.keys().workers(), work -> new Thread(work, "gms-call-invite"));
    }

    /** Reads what a request says of its dialog and its session timer, and refuses what is wrong with that. */
    InviteDialog.Greeting greeting(SipRequest request) {
        return new InviteDialog.Greeting(
                request.message(),
                request.sequence(),
                Dialogs.of(request, request.message().createResponse(183)),
                SessionInterval.granted(request, settings.calls().minSession().toSeconds()));
    }

    Line.Incoming incoming(SipRequest invite) {
        InviteDialog.Greeting greeting = greeting(invite);
        if (greeting.dialog().remoteTarget().isEmpty()) {
            throw Refusal.malformed("The INVITE must have a Contact");
        }
        boolean controlling = invite.isAddressedTo(settings.psi().controlling());
        return new IncomingDialog(
                this,
                greeting,
                controlling ? settings.psi().controlling() : settings.psi().participating(),
                calledSession(invite));
    }

    /** The call whose own URI the request is sent to. */
    Optional<String> calledSession(SipRequest request) {
        boolean toFunction = request.isAddressedTo(settings.psi().participating())
                || request.isAddressedTo(settings.psi().controlling());
        return SipUri.parse(request.head().requestUri())
                .map(SipUri::user)
                .filter(user -> !toFunction && user.startsWith(Switchboard.SESSION_PREFIX));
    }

    /** An mcptt-info body that is sent in the clear, in the form that is set. */
    String inClear(String info) {
        return settings.calls().bareAssociatedGroup() ? McpttInfo.withBareAssociatedGroup(info) : info;
    }

    @Override
    public Line invite(Invitation invitation, String session, String offer, Line.Observer observer) {
        OutgoingDialog line = new OutgoingDialog(this, invitation, session, offer, observer);
        writers.execute(line::send);
        return line;
    }

    @Override
    public String identity(String session) {
        return "sip:" + session + "@" + endpoint.host() + ":"
                + SocketBindings.plain().getPort();
    }

    /** The line of a request inside a dialog. */
    InviteDialog of(SipRequest request) {
        InviteDialog line = dialogs.get(request.dialogId());
        if (line == null) {
            throw noSuchCall();
        }
        return line;
    }

    static CallRefusal noSuchCall() {
        return new CallRefusal(481, "This node has no such call");
    }

    void add(Dialog.Id id, InviteDialog line) {
        dialogs.put(id, line);
    }

    void remove(Dialog.Id id) {
        dialogs.remove(id);
    }

    Optional<Sdp> sdp(Parts body, Sdp.Turn turn) {
        return body.of(Sdp.MEDIA_TYPE).map(bytes -> Sdp.parse(new String(bytes, UTF_8), turn, media::obstacle));
    }

    static Parts body(FinalResponse response) {
        return Parts.parse(
                response.header("Content-Type").orElse(""), response.body().getBytes(UTF_8));
    }

    void refuse(SipServletRequest request, CallRefusal why) {
        respond(request, why.status(), response -> {
            warn(response, why.getMessage());
            if (why.redirect().isPresent()) {
                CallRefusal.Redirect to = why.redirect().get();
                response.setHeader("Contact", "<" + to.function() + ">");
                response.setContent(
                        inClear(McpttInfo.redirection(
                                        to.group(), to.constituent().orElseThrow()))
                                .getBytes(UTF_8),
                        McpttInfo.MEDIA_TYPE);
            }
        });
    }

    /** For a refusal that comes after the servlet has returned. A redirection or the caller's own CANCEL is none. */
    void note(SipServletRequest invite, CallRefusal why) {
        if (why.status() >= 400 && why.status() != 487) {
            notes.note(invite, why.status(), why.getMessage());
        }
    }

    void warn(SipServletResponse response, String warning) {
        response.addHeader("Warning", Warnings.of(endpoint.host(), warning));
    }

    /** Fills a response in. */
    interface Filling {
        void into(SipServletResponse response) throws IOException;
    }

    /** A final response that cannot be made gives way to a 500, so that its transaction ends. The dialog's timers end the rest. */
    void respond(SipServletRequest request, int status, Filling filling) {
        try {
            SipServletResponse response = request.createResponse(status);
            filling.into(response);
            response.send();
        } catch (IOException | RuntimeException e) {
            LOG.warning(() -> "A " + status + " in a call cannot be sent: "
                    + e.toString().lines().findFirst().orElse(""));
            if (status >= 200 && status != 500) {
                respond(request, 500, response -> warn(response, "The server failed; its log has the cause"));
            }
        }
    }

    @Override
    public Stage stage() {
        return Stage.DATA;
    }

    @Override
    public void start() {}

    @Override
    public void stop() {
        writers.shutdownNow();
    }

    @Produces
    @Singleton
    Gauge count() {
        return Gauge.of(
                "gms_call_dialogs", "SIP dialogs of calls and pre-established sessions on this node", dialogs::size);
    }
}
