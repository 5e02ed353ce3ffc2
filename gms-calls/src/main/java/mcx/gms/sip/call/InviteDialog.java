package mcx.gms.sip.call;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Observer;
import java.util.Optional;
import javax.servlet.sip.SipServletRequest;
import mcx.gms.call.CallRefusal;
import mcx.gms.call.CallThread;
import mcx.gms.call.Line;
import mcx.gms.call.media.Sdp;
import mcx.gms.server.Refusal;
import mcx.gms.sip.container.Contact;
import mcx.gms.sip.container.FinalResponse;
import mcx.gms.sip.container.Warnings;
import mcx.gms.sip.servlet.Dialogs;
import mcx.gms.sip.servlet.SipEndpoint;
import mcx.gms.sip.servlet.SipRequest;
import mcx.gms.subscription.Dialog;
import org.jspecify.annotations.Nullable;

/** An INVITE dialog once it stands, whoever has opened it: its refreshes, its session timer and its BYE. */
abstract class InviteDialog implements Line {
    static final String ALLOW = "ACK, BYE, CANCEL, INVITE, UPDATE";
    static final String TAGS = ";+g.3gpp.mcptt" + SipEndpoint.FEATURE_TAG;

    /** An INVITE or an UPDATE, with what it makes of the dialog. */
    record Greeting(SipServletRequest request, long sequence, Dialog dialog, SessionInterval interval) {}

    final InviteDialogs dialogs;
    Dialog dialog;
    Contact contact = new Contact("", "");
    long localSequence;
    long remoteSequence;

    /** The server's latest SDP. */
    String description = "";

    @Nullable
    Observer observer;

    private volatile boolean over;
    private CallThread.Alarm expiry = CallThread.Alarm.NONE;
    private CallThread.Alarm refresh = CallThread.Alarm.NONE;
    private Runnable cancelRefresh = () -> {};

    InviteDialog(InviteDialogs dialogs, Dialog dialog) {
        this.dialogs = dialogs;
        this.dialog = dialog;
    }

    /** Ends the dialog, or the attempt at it, on the wire. */
    abstract void leave(CallRefusal why);

    /** Whether the first INVITE has had its 2xx. */
    abstract boolean isAnswered();

    final boolean isOver() {
        return over;
    }

    @Override
    public final void hangUp(CallRefusal why) {
        if (!over) {
            close();
            leave(why);
        }
    }

    /** Hangs up for a cause that the call does not know yet. */
    final void fail(CallRefusal why) {
        if (!over) {
            hangUp(why);
            report(why);
        }
    }

    /** The peer's BYE. In an early dialog it ends the INVITE too (RFC 3261 15.1.2). */
    final void released(SipRequest bye) {
        if (!admits(bye.message(), bye.sequence())) {
            return;
        }
        dialogs.respond(bye.message(), 200, response -> {});
        CallRefusal why = new CallRefusal(487, "The other party has hung up");
        if (isAnswered()) {
            lost(why);
        } else {
            fail(why);
        }
    }

    /** The peer is gone, and needs no telling. */
    final void lost(CallRefusal why) {
        if (!over) {
            close();
            report(why);
        }
    }

    /** The peer's UPDATE or re-INVITE. It may move its ports or pause its speech, and nothing else. */
    final void refreshed(Greeting greeting, Optional<Sdp> offer) {
        SipServletRequest request = greeting.request();
        if (!admits(request, greeting.sequence())) {
            return;
        }
        if (!isAnswered()) {
            dialogs.respond(request, 500, response -> response.setHeader("Retry-After", "1"));
            return;
        }
        try {
            offer.map(requireNonNull(observer)::moved)
                    .ifPresent(answer -> description = Sdp.succeeding(description, answer));
        } catch (Refusal refusal) {
            dialogs.refuse(request, CallRefusal.unacceptable(refusal));
            return;
        }
        if (!greeting.dialog().remoteTarget().isEmpty()) {
            dialog = dialog.movedTo(
                    greeting.dialog().remoteTarget(), greeting.dialog().flow());
        }
        sendOk(greeting, offer.isPresent() || request.getMethod().equals("INVITE"), response -> {});
    }

    /** Sends the 200, and starts the session timer anew. */
    final void sendOk(Greeting greeting, boolean withSdp, InviteDialogs.Filling more) {
        dialogs.respond(greeting.request(), 200, response -> {
            response.setHeader("Contact", dialogs.endpoint.contact(greeting.request(), contact));
            response.setHeader("Allow", ALLOW);
            greeting.interval().writeTo(response);
            if (withSdp) {
                response.setContent(description.getBytes(UTF_8), Sdp.MEDIA_TYPE);
            }
            more.into(response);
        });
        time(greeting.interval());
    }

    final void time(SessionInterval interval) {
        stopTimers();
        expiry = dialogs.thread.after(
                interval.untilBye(), () -> fail(CallRefusal.ending("The session has not been refreshed")));
        if (interval.ours()) {
            refresh = dialogs.thread.after(interval.untilRefresh(), () -> sendRefresh(interval));
        }
    }

    /** What would refuse a caller as 480 is, to a party in the call, a normal clearing (RFC 3326). */
    final void sendBye(Dialog to, long sequence, CallRefusal why) {
        String cause = why.status() == 480 ? "Q.850;cause=16" : "SIP;cause=" + why.status();
        dialogs.endpoint.send(
                "BYE", to, sequence, List.of("Reason: " + cause + ";text=" + Warnings.quoted(why.getMessage())), "");
    }

    /** By INVITE, which every peer takes. */
    private void sendRefresh(SessionInterval interval) {
        long sequence = ++localSequence;
        List<String> headers = List.of(
                "Supported: " + SessionInterval.OPTION_TAG,
                SessionInterval.HEADER + ": " + interval.seconds() + ";refresher=uac",
                "Content-Type: " + Sdp.MEDIA_TYPE);
        cancelRefresh = dialogs.endpoint.invite(
                dialog,
                sequence,
                contact,
                headers,
                description,
                response -> dialogs.thread.execute(() -> refreshAnswered(interval, sequence, response)));
    }

    private void refreshAnswered(SessionInterval interval, long sequence, FinalResponse response) {
        if (response.status() < 300) {
            dialog = Dialogs.after(dialog, response);
            dialogs.endpoint.acknowledge(dialog, sequence);
        }
        if (over) {
            return;
        }
        if (response.status() < 300) {
            time(SessionInterval.granted(
                    response,
                    interval.seconds(),
                    dialogs.settings.calls().minSession().toSeconds()));
        } else if (response.status() == 408 || response.status() == 481) {
            fail(CallRefusal.ending("A refresh of the session has got " + response.status()));
        } else {
            refresh.cancel();
            refresh = dialogs.thread.after(interval.untilRefresh().dividedBy(8), () -> sendRefresh(interval));
        }
    }

    /** RFC 3261 12.2.2. */
    private boolean admits(SipServletRequest request, long sequence) {
        if (over || sequence < remoteSequence) {
            dialogs.refuse(
                    request, over ? InviteDialogs.noSuchCall() : new CallRefusal(500, "The CSeq is out of order"));
            return false;
        }
        remoteSequence = sequence;
        return true;
    }

    private void report(CallRefusal why) {
        if (observer != null) {
            observer.ended(why);
        }
    }

    private void close() {
        over = true;
        dialogs.remove(dialog.id());
        stopTimers();
        cancelRefresh.run();
    }

    private void stopTimers() {
        expiry.cancel();
        refresh.cancel();
    }
}
