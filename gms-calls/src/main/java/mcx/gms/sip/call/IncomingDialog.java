package mcx.gms.sip.call;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Observer;
import java.util.Optional;
import javax.servlet.sip.SipServletRequest;
import mcx.gms.call.CallRefusal;
import mcx.gms.call.Line;
import mcx.gms.identity.McpttId;
import mcx.gms.sip.container.Contact;
import mcx.gms.sip.container.ReceivedInvite;
import mcx.gms.sip.container.SipContainer;
import org.jspecify.annotations.Nullable;

/** A dialog that a peer opens. */
final class IncomingDialog extends InviteDialog implements Line.Incoming {
    private final ReceivedInvite invite;
    private final McpttId own;
    private final Optional<String> calledSession;

    /** Dropped at the final response, since a pre-established session lasts for days. */
    private @Nullable Greeting unanswered;

    /** @param own the PSI that answers */
    IncomingDialog(InviteDialogs dialogs, Greeting greeting, McpttId own, Optional<String> calledSession) {
        super(dialogs, greeting.dialog());
        this.own = own;
        this.calledSession = calledSession;
        invite = SipContainer.inviteOf(greeting.request());
        unanswered = greeting;
        remoteSequence = greeting.sequence();
    }

    @Override
    public boolean proceed(String session, Observer newObserver) {
        if (invite.cancelled().toCompletableFuture().isDone()) {
            hangUp(cancelled());
            return false;
        }
        observer = newObserver;
        contact = new Contact(session, TAGS + ";isfocus");
        dialogs.add(dialog.id(), this);
        SipServletRequest request = requireNonNull(unanswered).request();
        dialogs.respond(
                request, 183, response -> response.setHeader("Contact", dialogs.endpoint.contact(request, contact)));
        // A CANCEL that loses its race with the 200 changes nothing (RFC 3261 9.2).
        invite.cancelled()
                .thenRunAsync(
                        () -> {
                            if (!isAnswered()) {
                                fail(cancelled());
                            }
                        },
                        dialogs.thread);
        return true;
    }

    @Override
    public void accept(String answer, List<String> warnings) {
        Greeting greeting = requireNonNull(unanswered);
        unanswered = null;
        description = answer;
        sendOk(greeting, true, response -> {
            response.setHeader("P-Asserted-Identity", "<" + own + ">");
            warnings.forEach(warning -> dialogs.warn(response, warning));
        });
        invite.acknowledged()
                .thenAcceptAsync(
                        byAck -> {
                            if (!byAck) {
                                fail(CallRefusal.ending("No ACK has come"));
                            } else if (!isOver()) {
                                requireNonNull(observer).confirmed();
                            }
                        },
                        dialogs.thread);
    }

    @Override
    public String peerSession() {
        return dialog.remoteTarget().split("[@;]", 2)[0];
    }

    @Override
    public Optional<String> calledSession() {
        return calledSession;
    }

    @Override
    boolean isConfirmed() {
        return invite.acknowledged().toCompletableFuture().isDone();
    }

    @Override
    boolean isAnswered() {
        return unanswered == null;
    }

    /** A BYE must not overtake the ACK (RFC 3261 15). */
    @Override
    void leave(CallRefusal why) {
        if (unanswered != null) {
            dialogs.refuse(unanswered.request(), why);
            dialogs.note(unanswered.request(), why);
        } else {
            invite.acknowledged().thenRun(() -> sendBye(dialog, localSequence + 1, why));
        }
    }

    private static CallRefusal cancelled() {
        return new CallRefusal(487, "The caller has cancelled");
    }
}
