package mcx.gms.call;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Optional;
import mcx.gms.call.floor.ControlMessage;
import mcx.gms.call.media.Bearer;
import mcx.gms.call.media.Format;
import mcx.gms.call.media.Sdp;
import mcx.gms.call.media.Sockets;
import mcx.gms.call.media.SrtcpKey;
import mcx.gms.mikey.Bytes;
import org.jspecify.annotations.Nullable;

/** A dialog and a bearer that a client keeps ready. Calls come with Connect and go with Disconnect (TS 24.380 9.3). */
final class PreEstablishedSession implements Line.Observer {
    private static final int MEDIA_STREAMS = 0;
    private static final int SESSION_IDENTITY = 1;
    private static final int GROUP_IDENTITY = 3;
    private static final int INVITING_USER = 5;
    private static final int REASON_CODE = 6;
    private static final int PREARRANGED = 3;

    /** T55 and T56, and C55 and C56. */
    private static final Duration REPEAT = Duration.ofSeconds(1);

    private static final int TRIES = 3;

    private enum State {
        FREE,
        CONNECTING,
        IN_CALL,
        DISCONNECTING
    }

    private final CallThread thread;
    private final Sockets sockets;
    private final Line line;
    private final Bearer bearer;
    private final int streams;
    private final Runnable forget;
    private Sdp peer;
    private Format format;
    private State state = State.FREE;
    private CallThread.Alarm alarm = CallThread.Alarm.NONE;
    private @Nullable Leg leg;
    private Runnable otherwise = () -> {};

    /** The next call's Connect, while the last one's Disconnect is unacknowledged: an Acknowledge does not say what it is for. */
    private Runnable whenFree = () -> {};

    PreEstablishedSession(CallThread thread, Sockets sockets, Sdp offer, Line line, Runnable forget) {
        this.thread = thread;
        this.sockets = sockets;
        this.line = line;
        this.forget = forget;
        peer = offer;
        format = offer.format();
        streams = offer.streamNumbers();
        bearer = sockets.connect(offer, this::received);
    }

    boolean canCarry(Format talk) {
        return leg == null && peer.receivesControl() && format.isLike(talk) && format.covers(talk);
    }

    /**
     * Brings a call.
     *
     * @param clientKey with which the client may acknowledge on any group, since only the Connect tells it the group
     * @param invite reaches the client another way, if the session turns out to be dead
     */
    Line connect(Leg listener, Optional<SrtcpKey> clientKey, Plan.Topic topic, String identity, Runnable invite) {
        Bytes session = Bytes.join(Bytes.number(PREARRANGED, 1), Bytes.utf8(identity));
        ControlMessage connect = ControlMessage.of(ControlMessage.Type.CONNECT)
                .with(SESSION_IDENTITY, session)
                .with(GROUP_IDENTITY, Bytes.utf8(topic.group().uri()))
                .with(MEDIA_STREAMS, streams)
                .with(INVITING_USER, Bytes.utf8(topic.caller().uri()));
        leg = listener;
        otherwise = invite;
        whenFree = () -> {
            bearer.protect(clientKey, listener.key.isPresent());
            enter(State.CONNECTING);
            repeat(connect, TRIES);
        };
        if (state == State.FREE) {
            whenFree.run();
        }
        return why -> {
            if (listener.equals(leg)) {
                disconnect(session);
            }
        };
    }

    private void disconnect(Bytes session) {
        leg = null;
        otherwise = () -> {};
        whenFree = () -> {};
        if (state != State.DISCONNECTING) {
            enter(State.DISCONNECTING);
            repeat(ControlMessage.of(ControlMessage.Type.DISCONNECT).with(SESSION_IDENTITY, session), TRIES);
        }
    }

    @Override
    public String moved(Sdp offer) {
        Sdp next = offer.following(peer);
        Format theirs = next.formatLike(format);
        Optional<Leg> current = Optional.ofNullable(leg);
        current.ifPresent(listener -> listener.change(theirs));
        bearer.moveTo(next);
        current.filter(any -> !peer.receivesControl()).ifPresent(Leg::controlResumed);
        peer = next;
        format = theirs;
        return next.answer(sockets, theirs, false);
    }

    @Override
    public void requireAbout(String subject) {
        if (leg == null) {
            throw Checks.notOffered("calls that are started over a pre-established session");
        }
        leg.requireAbout(subject);
    }

    @Override
    public void ended(CallRefusal why) {
        Leg last = leg;
        boolean unanswered = state != State.IN_CALL;
        leg = null;
        enter(State.FREE);
        line.hangUp(why);
        if (last != null && unanswered) {
            otherwise.run();
        } else if (last != null) {
            last.ended(why);
        }
        bearer.close();
        forget.run();
    }

    private void received(ControlMessage message) {
        if (message.type() != ControlMessage.Type.ACKNOWLEDGE) {
            Optional.ofNullable(leg).ifPresent(current -> current.received(message));
        } else if (state == State.DISCONNECTING) {
            enter(State.FREE);
            whenFree.run();
        } else if (state == State.CONNECTING && message.number(REASON_CODE).orElse(0) == 0) {
            enter(State.IN_CALL);
            requireNonNull(leg).acceptedOver(bearer, format);
        } else if (state == State.CONNECTING) {
            requireNonNull(leg).ended(CallRefusal.ending("110 user declined the call invitation"));
        }
    }

    private void repeat(ControlMessage message, int tries) {
        if (tries == 0) {
            ended(CallRefusal.ending("The client does not acknowledge over its pre-established session"));
            return;
        }
        bearer.send(message.askingForAck());
        alarm = thread.after(REPEAT, () -> repeat(message, tries - 1));
    }

    private void enter(State next) {
        state = next;
        alarm.cancel();
    }
}
