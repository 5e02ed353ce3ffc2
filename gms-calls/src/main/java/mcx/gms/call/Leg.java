package mcx.gms.call;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import mcx.gms.call.floor.ControlMessage;
import mcx.gms.call.media.Bearer;
import mcx.gms.call.media.Sdp;
import mcx.gms.call.media.SrtcpKey;
import org.jspecify.annotations.Nullable;

/** One party in one call: its line, and once that is answered its bearer. */
final class Leg implements Line.Observer {
    final Party party;
    final Optional<SrtcpKey> key;

    /** Given the audience, whether the party may stay. */
    final Predicate<Set<Party>> entitled;

    private final Call call;
    private Line line = why -> {};
    private @Nullable Bearer bearer;
    private boolean ownsBearer;
    private volatile boolean listening;

    Leg(Call call, Party party, Optional<SrtcpKey> key, Predicate<Set<Party>> entitled) {
        this.call = call;
        this.party = party;
        this.key = key;
        this.entitled = entitled;
    }

    void use(Line opened) {
        line = opened;
    }

    /** Sets up the bearer to the ports in the party's SDP. */
    void connect(Sdp peer) {
        Bearer own = call.sockets.connect(peer, this::received);
        own.protect(key, key.isPresent());
        bearer = own;
        ownsBearer = true;
    }

    /** The party has accepted over its pre-established session, whose bearer outlives the call. */
    void acceptedOver(Bearer lent) {
        bearer = lent;
        call.accepted(this);
    }

    Bearer bearer() {
        return requireNonNull(bearer);
    }

    void listen() {
        listening = true;
        call.sockets.relayTo(bearer());
    }

    boolean isListening() {
        return listening;
    }

    void send(ControlMessage message) {
        if (bearer != null) {
            bearer.send(message);
        }
    }

    void received(ControlMessage message) {
        if (bearer != null) {
            call.received(this, message);
        }
    }

    /** The speech stops first, so that a party who has been told hears no more. */
    void hangUp(CallRefusal why) {
        if (bearer != null) {
            call.sockets.stopRelayTo(bearer);
            if (ownsBearer) {
                bearer.close();
            }
        }
        line.hangUp(why);
        line = again -> {};
        bearer = null;
        listening = false;
    }

    @Override
    public void answered(Sdp answer, List<String> warnings) {
        answer.require(call.format());
        connect(answer);
        call.answered(this, warnings);
    }

    @Override
    public void confirmed() {
        call.confirmed(this);
    }

    @Override
    public String moved(Sdp offer) {
        offer.require(call.format());
        bearer().moveTo(offer);
        return offer.answer(call.sockets, call.format(), false);
    }

    @Override
    public void ended(CallRefusal why) {
        call.drop(this, why);
    }
}
