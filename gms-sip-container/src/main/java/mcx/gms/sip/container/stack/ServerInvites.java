package mcx.gms.sip.container.stack;

import static java.util.Objects.requireNonNull;

import gov.nist.javax.sip.Utils;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import io.netty.util.Timeout;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import javax.servlet.sip.SipServletRequest;
import javax.sip.message.Response;
import mcx.gms.sip.container.ReceivedInvite;
import mcx.gms.sip.container.SipHead;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.message.SipServletRequestImpl;

/**
 * The INVITEs whose final response has not been acknowledged. The stack's transaction ends with that response, and
 * ACK and CANCEL never reach the stack: it would need a dialog for them, and Restcomm would relay them without one.
 */
public final class ServerInvites {
    private static final int MAX_OPEN = 20_000;

    /** An INVITE that the stack has dropped is never answered. */
    private static final int LIFETIME_IN_T1 = 10 * Retransmission.TIMEOUT_IN_T1;

    /** The same for an INVITE, its CANCEL, and the ACK of any final response. */
    private record Key(Optional<String> callId, Optional<String> fromTag, Optional<Long> sequence) {
        static Key of(SipHead request) {
            return new Key(request.line("Call-ID"), request.tag("From"), request.sequence());
        }
    }

    private final Map<Key, Invite> open = new ConcurrentHashMap<>();

    public static ReceivedInvite of(SipServletRequest invite) {
        SIPRequest message = (SIPRequest) ((SipServletRequestImpl) invite).getMessage();
        return requireNonNull(((AnswerLink) message.getMessageChannel()).invite);
    }

    /** Starts to follow an INVITE, unless it must be refused. */
    Optional<Rejection> enter(SipHead request, AnswerLink link) {
        if (open.size() >= MAX_OPEN) {
            return Optional.of(Rejection.overloaded());
        }
        Key key = Key.of(request);
        Invite invite = new Invite(link, request);
        if (open.putIfAbsent(key, invite) != null) {
            return Optional.of(Rejection.merged(request.method()));
        }
        Timeout lifetime = link.connector.stack.after(LIFETIME_IN_T1, () -> invite.end(false));
        invite.acknowledged().thenRun(() -> {
            lifetime.cancel();
            open.remove(key);
        });
        link.invite = invite;
        return Optional.empty();
    }

    void acknowledge(SipHead ack) {
        Invite invite = open.get(Key.of(ack));
        if (invite != null && invite.isAnsweredWith(ack.tag("To").orElse(null))) {
            invite.end(true);
        }
    }

    /** RFC 3261 9.2. Returns whether there was such an INVITE. */
    boolean cancel(SipHead cancel, SIPRequest forStack, Link link) {
        Invite invite = open.get(Key.of(cancel));
        boolean found = invite != null && invite.branch.equalsIgnoreCase(cancel.branch());
        if (invite != null && found) {
            invite.cancel(forStack.createResponse(Response.OK), link);
        }
        return found;
    }

    int size() {
        return open.size();
    }

    /** One INVITE. Its final response is repeated until the ACK (RFC 3261 13.3.1.4, 17.2.1). */
    static final class Invite implements ReceivedInvite {
        private final CompletableFuture<Void> cancelled = new CompletableFuture<>();
        private final CompletableFuture<Boolean> acknowledged = new CompletableFuture<>();
        private final Link link;
        private final String branch;
        private @Nullable String toTag;
        private @Nullable Retransmission retransmission;

        private Invite(Link link, SipHead request) {
            this.link = link;
            this.branch = request.branch();
            this.toTag = request.tag("To").orElse(null);
        }

        @Override
        public CompletionStage<Void> cancelled() {
            return cancelled;
        }

        @Override
        public CompletionStage<Boolean> acknowledged() {
            return acknowledged;
        }

        /** The stack's 100 comes from a timer, and may lose its race with the final response. */
        synchronized void respond(SIPResponse response, Runnable send) {
            if (retransmission != null) {
                return;
            }
            toTag = toTag == null ? response.getToTag() : toTag;
            if (response.isFinalResponse()) {
                // A 2xx is repeated over a connection too, since a later hop may lose it.
                retransmission = link.isConnection() && response.getStatusCode() >= Response.MULTIPLE_CHOICES
                        ? Retransmission.waiting(link.connector.stack, () -> end(false))
                        : Retransmission.start(link.connector.stack, Retransmission.T2_IN_T1, send, () -> end(false));
            }
            send.run();
        }

        private synchronized boolean isAnsweredWith(@Nullable String tag) {
            return retransmission != null && Objects.equals(tag, toTag);
        }

        private synchronized void cancel(SIPResponse ok, Link back) {
            if (ok.getToTag() == null) {
                ok.setToTag(Objects.requireNonNullElseGet(toTag, Utils.getInstance()::generateTag));
            }
            back.sendMessage(ok);
            if (retransmission == null) {
                cancelled.complete(null);
            }
        }

        private synchronized void end(boolean byAck) {
            if (retransmission != null) {
                retransmission.stop();
            }
            acknowledged.complete(byAck);
        }
    }
}
