package mcx.gms.sip.call;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Observer;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;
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

    private static final Duration TURN_CHECK = Duration.ofMillis(20);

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
    private Runnable cancelReinvite = () -> {};
    private SessionInterval interval = new SessionInterval(SessionInterval.USUAL_SECONDS, false, false);

    /** Whether an INVITE of the server is unanswered. */
    private boolean offering;

    InviteDialog(InviteDialogs dialogs, Dialog dialog) {
        this.dialogs = dialogs;
        this.dialog = dialog;
    }

    /** Ends the dialog, or the attempt at it, on the wire. */
    abstract void leave(CallRefusal why);

    /** Whether the first INVITE has had its 2xx. */
    abstract boolean isAnswered();

    /** Whether that 2xx has had its ACK. */
    abstract boolean isConfirmed();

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
        CallRefusal why = new CallRefusal(
                487,
                "The other party has hung up"
                        + bye.value("Reason")
                                .flatMap(reason -> reason.parameter("text"))
                                .map(text -> ": " + text)
                                .orElse(""));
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

    /** The peer's UPDATE or re-INVITE. It may move its ports, pause its streams or narrow its modes, and nothing else. */
    final void refreshed(Greeting greeting, Optional<String> subject, Optional<Sdp> offer) {
        SipServletRequest request = greeting.request();
        if (!admits(request, greeting.sequence())) {
            return;
        }
        if (!isAnswered()) {
            dialogs.respond(request, 500, response -> response.setHeader("Retry-After", "1"));
            return;
        }
        boolean withSdp = offer.isPresent() || request.getMethod().equals("INVITE");
        if (offering && withSdp) {
            dialogs.refuse(request, new CallRefusal(491, "An offer of this server is still unanswered"));
            return;
        }
        try {
            subject.ifPresent(requireNonNull(observer)::requireAbout);
            offer.map(requireNonNull(observer)::moved)
                    .ifPresent(answer -> description = Sdp.succeeding(description, answer));
        } catch (Refusal refusal) {
            dialogs.refuse(request, refusal instanceof CallRefusal own ? own : CallRefusal.unacceptable(refusal));
            return;
        }
        if (!greeting.dialog().remoteTarget().isEmpty()) {
            dialog = dialog.movedTo(
                    greeting.dialog().remoteTarget(), greeting.dialog().flow());
        }
        sendOk(greeting, withSdp, response -> {});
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

    final void time(SessionInterval granted) {
        interval = granted;
        stopTimers();
        expiry = dialogs.thread.after(
                interval.untilBye(), () -> fail(CallRefusal.ending("The session has not been refreshed")));
        if (interval.ours()) {
            refresh = dialogs.thread.after(interval.untilRefresh(), this::sendRefresh);
        }
    }

    /** What would refuse a caller as 480 is, to a party in the call, a normal clearing (RFC 3326). */
    final void sendBye(Dialog to, long sequence, CallRefusal why) {
        String cause = why.status() == 480 ? "Q.850;cause=16" : "SIP;cause=" + why.status();
        dialogs.endpoint.send(
                "BYE", to, sequence, List.of("Reason: " + cause + ";text=" + Warnings.quoted(why.getMessage())), "");
    }

    @Override
    public final void offer(String next, Consumer<Optional<Sdp>> outcome) {
        reinvite(() -> Sdp.succeeding(description, next), response -> outcome.accept(takeAnswer(response)));
    }

    /** By INVITE, which every peer takes. */
    private void sendRefresh() {
        reinvite(() -> description, response -> {
            takeAnswer(response);
            if (response.status() >= 300 && !over) {
                refresh.cancel();
                refresh = dialogs.thread.after(interval.untilRefresh().dividedBy(8), this::sendRefresh);
            }
        });
    }

    /** One at a time, and not before the first INVITE has had its ACK (RFC 3261 14.1). Each refreshes the session. */
    private void reinvite(Supplier<String> offer, Consumer<FinalResponse> outcome) {
        if (over) {
            return;
        }
        if (offering || !isConfirmed()) {
            dialogs.thread.after(TURN_CHECK, () -> reinvite(offer, outcome));
            return;
        }
        offering = true;
        long sequence = ++localSequence;
        String sdp = offer.get();
        List<String> headers = List.of(
                "Supported: " + SessionInterval.OPTION_TAG,
                SessionInterval.HEADER + ": " + interval.seconds() + ";refresher=" + (interval.ours() ? "uac" : "uas"),
                "Content-Type: " + Sdp.MEDIA_TYPE);
        AtomicBoolean first = new AtomicBoolean(true);
        cancelReinvite = dialogs.endpoint.invite(
                dialog,
                sequence,
                contact,
                headers,
                sdp,
                response -> dialogs.thread.execute(() -> {
                    if (response.status() < 300) {
                        dialog = Dialogs.after(dialog, response);
                        dialogs.endpoint.acknowledge(dialog, sequence);
                    }
                    if (first.getAndSet(false) && !over) {
                        reinviteAnswered(sdp, response, outcome);
                    }
                }));
    }

    private void reinviteAnswered(String offered, FinalResponse response, Consumer<FinalResponse> outcome) {
        offering = false;
        if (response.status() == 408 || response.status() == 481) {
            fail(CallRefusal.ending("A refresh of the session has got " + response.status()));
            return;
        }
        if (response.status() < 300) {
            description = offered;
            time(SessionInterval.granted(
                    response,
                    interval.seconds(),
                    dialogs.settings.calls().minSession().toSeconds()));
        }
        outcome.accept(response);
    }

    /** Follows the peer to where its answer puts it. An answer that cannot be used changes nothing. */
    private Optional<Sdp> takeAnswer(FinalResponse response) {
        try {
            Optional<Sdp> answer = response.status() < 300
                    ? dialogs.sdp(InviteDialogs.body(response), Sdp.Turn.LATER)
                    : Optional.empty();
            answer.ifPresent(requireNonNull(observer)::moved);
            return answer;
        } catch (Refusal unusable) {
            return Optional.empty();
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
        cancelReinvite.run();
    }

    private void stopTimers() {
        expiry.cancel();
        refresh.cancel();
    }
}
