package mcx.gms.call;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Invites the listeners of one call, at its start and later. A party is invited once for each time that it affiliates. */
final class Invitations {
    static final String FULL = "122 too many participants";

    final LateEntry late = new LateEntry();

    private final Switchboard board;
    private final Call call;
    private final Map<Party, Leg> listeners;

    /** When each party was last invited to this talk, by this call or by another. */
    private final Map<Party, Instant> reached = new HashMap<>();

    private volatile boolean begun;

    /** @param listeners the call's, to which it adds */
    Invitations(Switchboard board, Call call, Map<Party, Leg> listeners) {
        this.board = board;
        this.call = call;
        this.listeners = listeners;
    }

    /** Invites the planned guests, and returns those whom another call has invited already. */
    Set<Party> begin() {
        Plan.Guests guests = call.plan.guests();
        guests.audience().forEach(late::consider);
        List<Plan.Invitee> unreached = unreached(guests);
        Set<Party> elsewhere = Set.copyOf(reached.keySet());
        unreached.forEach(invitee -> invite(invitee, guests));
        begun = true;
        return elsewhere;
    }

    /** Any thread may ask. */
    boolean haveBegun() {
        return begun;
    }

    boolean isFull() {
        return listeners.size() >= board.invitees.room(call.plan.rules());
    }

    /** Invites those who have affiliated during the call, while there is room. */
    void inviteLate(Plan.Guests guests) {
        if (call.isOver()) {
            return;
        }
        for (Plan.Invitee invitee : unreached(guests)) {
            if (isFull()) {
                leaveOut(invitee, FULL);
            } else if (late.allows(invitee.party())) {
                invite(invitee, guests);
            } else {
                leaveOut(
                        invitee,
                        "The user has had " + LateEntry.INVITATIONS_PER_USER + " late invitations to this call");
            }
        }
    }

    /** Sends the INVITE. Unless the address in its offer is set, that is in the family of the first hop. */
    void dial(Leg leg, Plan.Invitee invitee, boolean requestsFloor) {
        String address = invitee.invitation()
                .firstHop()
                .filter(any -> board.settings.calls().advertisedAddress().isEmpty())
                .map(call.sockets::address)
                .orElseGet(call.sockets::address);
        String offer = call.plan.from().offer().passOn(call.sockets, address, call.format(), requestsFloor);
        leg.use(board.dialler.invite(invitee.invitation(), call.session, offer, leg));
    }

    /** Those who have no leg, and whom no other call has invited to the same talk. */
    private List<Plan.Invitee> unreached(Plan.Guests guests) {
        List<Call> others = board.callsLike(call);
        List<Plan.Invitee> unreached = new ArrayList<>();
        for (Plan.Invitee invitee : guests.invitees()) {
            Party party = invitee.party();
            Instant since = guests.membership(party).since();
            if (others.stream().anyMatch(other -> other.invitations.haveReached(party, since))) {
                reached.put(party, board.clock.instant());
            } else if (!listeners.containsKey(party)) {
                unreached.add(invitee);
            }
        }
        return unreached;
    }

    private boolean haveReached(Party party, Instant affiliated) {
        return (!call.isOver() && call.has(party))
                || !reached.getOrDefault(party, Instant.MIN).isBefore(affiliated);
    }

    /** Over the party's pre-established session if that will do, and else by INVITE. */
    private void invite(Plan.Invitee invitee, Plan.Guests guests) {
        Party party = invitee.party();
        Invitation invitation = invitee.invitation();
        Leg leg = new Leg(
                call,
                party,
                invitee.key(),
                audience -> audience.contains(party),
                guests.membership(party).through());
        listeners.put(party, leg);
        reached.put(party, board.clock.instant());
        Runnable dial = () -> dial(leg, invitee, false);
        board.sessions
                .free(party, call.format())
                .filter(any -> !invitation.manual())
                .ifPresentOrElse(
                        free -> leg.use(free.connect(
                                leg,
                                invitation.sealedWith().flatMap(Invitees::floorKey),
                                call.plan.topic(),
                                board.dialler.identity(call.session),
                                dial)),
                        dial);
    }

    private void leaveOut(Plan.Invitee invitee, String cause) {
        board.invitees.noteLeftOut(call.plan.topic(), invitee.party(), cause);
    }
}
