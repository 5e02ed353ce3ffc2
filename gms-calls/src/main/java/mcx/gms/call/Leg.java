package mcx.gms.call;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import mcx.gms.call.floor.ControlMessage;
import mcx.gms.call.media.Bearer;
import mcx.gms.call.media.Format;
import mcx.gms.call.media.Sdp;
import mcx.gms.call.media.SrtcpKey;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import org.jspecify.annotations.Nullable;

/** One party in one call: its line, and once that is answered its bearer. */
final class Leg implements Line.Observer {
    final Party party;
    final Optional<SrtcpKey> key;

    /** Given the audience, whether the party may stay. */
    final Predicate<Set<Party>> entitled;

    private final Call call;
    private final Set<GroupId> subjects;
    private Line line = why -> {};
    private @Nullable Bearer bearer;
    private boolean ownsBearer;
    private @Nullable Sdp peer;
    private @Nullable Format format;
    private volatile boolean listening;

    /** @param through the group that the party has called or is invited for, which may be a constituent of the call's */
    Leg(Call call, Party party, Optional<SrtcpKey> key, Predicate<Set<Party>> entitled, GroupId through) {
        subjects = Set.copyOf(List.of(call.plan.topic().group(), through));
        this.call = call;
        this.party = party;
        this.key = key;
        this.entitled = entitled;
    }

    void use(Line opened) {
        line = opened;
    }

    /** Sets up the bearer to the ports in the party's SDP. */
    void connect(Sdp first) {
        peer = first;
        format = first.formatLike(call.format());
        Bearer own = call.sockets.connect(first, this::received);
        own.protect(key, key.isPresent());
        bearer = own;
        ownsBearer = true;
    }

    /** The party has accepted over its pre-established session, whose bearer outlives the call. */
    void acceptedOver(Bearer lent, Format sessions) {
        bearer = lent;
        format = sessions;
        call.accepted(this);
    }

    /** The party's own form of the call's format. */
    Format format() {
        return requireNonNull(format);
    }

    /** Asks a talker to keep to fewer modes. The outcome says whether its answer does. */
    void offer(Format narrower, Consumer<Boolean> outcome) {
        line.offer(
                requireNonNull(peer).answer(call.sockets, narrower, false),
                answer -> outcome.accept(
                        answer.filter(sdp -> sdp.keepsTo(narrower)).isPresent()));
    }

    /** The talker keeps to this party's modes now. */
    void resume() {
        if (bearer != null) {
            call.accepted(this);
        }
    }

    /**
     * Takes the format in a new description of a party, or refuses it.
     *
     * @return the format of the answer
     */
    Format change(Format theirs) {
        Format answered = call.modes.change(this, theirs);
        format = theirs;
        if (listening && !call.modes.admits(this)) {
            stopListening();
        }
        return answered;
    }

    /** A listener whose floor control has been on hold may have missed who talks. */
    void controlResumed() {
        if (listening) {
            call.tellTalker(this);
        }
    }

    Bearer bearer() {
        return requireNonNull(bearer);
    }

    void listen() {
        listening = true;
        call.sockets.relayTo(bearer());
    }

    private void stopListening() {
        listening = false;
        call.sockets.stopRelayTo(bearer());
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
            stopListening();
            if (ownsBearer) {
                bearer.close();
            }
        }
        line.hangUp(why);
        line = again -> {};
        bearer = null;
    }

    @Override
    public void answered(Sdp answer, List<String> warnings) {
        call.modes.include(answer.formatLike(call.format()));
        connect(answer);
        call.answered(this, warnings);
    }

    @Override
    public void confirmed() {
        call.confirmed(this);
    }

    @Override
    public String moved(Sdp offer) {
        Sdp earlier = requireNonNull(peer);
        Sdp next = offer.following(earlier);
        Format answered = change(next.formatLike(format()));
        peer = next;
        bearer().moveTo(next);
        if (!earlier.receivesControl()) {
            controlResumed();
        }
        return next.answer(call.sockets, answered, false);
    }

    @Override
    public void requireAbout(String subject) {
        boolean ownUser = party.person().isPresent() && party.person().equals(McpttId.tryParse(subject));
        if (!ownUser && !subjects.contains(new GroupId(subject))) {
            throw Checks.notOffered("a change of a call's group or user, here to " + Refusal.quote(subject));
        }
    }

    @Override
    public void ended(CallRefusal why) {
        call.drop(this, why);
    }
}
