package mcx.gms.call;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import mcx.gms.call.media.Format;
import mcx.gms.call.media.Sockets;
import org.jspecify.annotations.Nullable;

/**
 * The modes of AMR-WB in one call. A {@code mode-set} binds the sender too (RFC 4867 8.3.1) and the relay converts nothing,
 * so the talker must keep to the modes that all listeners have. A talker that has named none is told so in its answer, or
 * after that by a new offer. A listener gets no speech until then.
 */
final class ModeAgreement {
    private final Sockets sockets;
    private final Set<Leg> waiting = new LinkedHashSet<>();

    /** What all listeners take. */
    private Format wanted;

    /** What the talker may send. */
    private Format agreed;

    private boolean fixed;
    private boolean asking;
    private @Nullable Leg talker;

    /** @param configured the operator's modes, or none */
    ModeAgreement(Format offered, List<Integer> configured, Sockets sockets) {
        this.sockets = sockets;
        wanted = offered.modeSet().isPresent() || configured.isEmpty() ? offered : offered.withModeSet(configured);
        agreed = wanted;
        fixed = wanted.modeSet().isPresent();
    }

    /** What a further party is offered. */
    Format format() {
        return wanted;
    }

    /** Makes room for a listener's modes, or refuses them. */
    void include(Format listener) {
        if (listener.covers(wanted)) {
            return;
        }
        List<Integer> shared =
                wanted.modes().stream().filter(listener.modes()::contains).toList();
        if (fixed || shared.isEmpty()) {
            throw mismatch(listener, wanted);
        }
        wanted = wanted.withModeSet(shared);
        agreed = talker == null ? wanted : agreed;
    }

    /** The talker is answered with the present {@link #format}. */
    void bind(Leg source) {
        talker = source;
    }

    /** Takes a party's new description, or refuses it. Returns the format of the answer. */
    Format change(Leg party, Format theirs) {
        if (!party.equals(talker)) {
            include(theirs);
            return wanted.answering(theirs);
        }
        if (theirs.modeSet().isPresent() && !agreed.covers(theirs)) {
            throw mismatch(theirs, agreed);
        }
        return agreed.answering(theirs);
    }

    /** Whether a listener that has been included can hear the talker now. If not, it is accepted again when it can, or dropped. */
    boolean admits(Leg listener) {
        if (listener.format().covers(agreed)) {
            return true;
        }
        waiting.add(listener);
        if (!asking) {
            asking = true;
            Format asked = wanted;
            requireNonNull(talker).offer(asked, taken -> answered(asked, taken));
        }
        return false;
    }

    private void answered(Format asked, boolean taken) {
        asking = false;
        if (taken) {
            agreed = asked;
            sockets.dropBacklog();
        } else {
            wanted = agreed;
            fixed = true;
        }
        List<Leg> listeners = List.copyOf(waiting);
        waiting.clear();
        for (Leg listener : listeners) {
            if (listener.format().covers(wanted)) {
                listener.resume();
            } else {
                listener.ended(mismatch(listener.format(), agreed));
            }
        }
    }

    private static CallRefusal mismatch(Format theirs, Format call) {
        return new CallRefusal(
                488, "The SDP has the mode-set " + theirs.modes() + ", and this call must keep " + call.modes());
    }
}
