package mcx.gms.call;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import mcx.gms.call.floor.ControlMessage;
import mcx.gms.call.floor.Floor;
import mcx.gms.call.media.Format;
import mcx.gms.call.media.Sockets;
import mcx.gms.config.CallSettings;
import mcx.gms.identity.McpttId;
import mcx.gms.server.LiveCalls;
import mcx.gms.server.Tokens;
import mcx.gms.suspension.AdmissionCache;
import org.jspecify.annotations.Nullable;

/**
 * One broadcast on this node.
 *
 * <p>It starts with the caller's INVITE. If the group is a partner's, its host is asked first. Then all listeners are
 * invited at once, and the caller is answered as soon as one has accepted, and all who are required. The call ends with
 * the talk, or when it has lost its talker, its host, its last listener or its group.
 */
final class Call implements Floor.Parties {
    private static final int MAX_REDIRECTS = 2;
    private static final String JOINED = "123 MCPTT session already exists";

    final Plan plan;
    final Sockets sockets;
    private final Switchboard board;
    private final String session = "call-" + Tokens.next();
    private final Instant started;
    private final Line.Incoming incoming;
    private final Leg caller;
    private final Map<Party, Leg> listeners = new ConcurrentHashMap<>();
    private final Set<McpttId> missing;
    private final List<String> warnings;
    private final List<CallThread.Alarm> alarms = new ArrayList<>();
    private @Nullable Leg host;
    private @Nullable Floor floor;
    private Floor.Role role;
    private int redirects;
    private boolean inviting;
    private boolean patient = true;
    private boolean over;

    Call(Switchboard board, Plan plan, Line.Incoming incoming, Sockets sockets, Instant started) {
        this.board = board;
        this.plan = plan;
        this.incoming = incoming;
        this.sockets = sockets;
        this.started = started;
        role = plan.kind().role;
        missing = new HashSet<>(plan.guests().required());
        warnings = new ArrayList<>(plan.guests().warnings());
        caller = legOf(plan.from());
    }

    void start() {
        caller.use(incoming);
        caller.connect(plan.from().offer());
        if (!incoming.proceed(session, caller)) {
            end("The caller has given up");
            return;
        }
        alarms.add(board.thread.after(board.settings.sip().t1().multipliedBy(64), () -> {
            if (floor == null) {
                end("Nobody has answered in time");
            }
        }));
        plan.host().ifPresentOrElse(this::inviteHost, this::inviteListeners);
    }

    /** Takes in a member who calls the group meanwhile, as a listener (TS 24.379 10.1.1.4.2). */
    void join(Plan.Entrant entrant, Line.Incoming line) {
        if (!entrant.rights().toJoin()) {
            throw new CallRefusal(403, "121 user is not authorised to join the group call");
        }
        if (entrant.party().equals(caller.party)) {
            throw new CallRefusal(486, "The caller's last broadcast on this group has not ended");
        }
        if (!listeners.containsKey(entrant.party()) && listeners.size() >= board.invitees.room(plan.rules())) {
            throw new CallRefusal(486, "122 too many participants");
        }
        entrant.offer().require(format());
        Leg leg = legOf(entrant);
        if (line.proceed(session, leg)) {
            leg.use(line);
            leg.connect(entrant.offer());
            Optional.ofNullable(listeners.put(entrant.party(), leg))
                    .ifPresent(earlier -> earlier.hangUp(CallRefusal.ending("The party has joined again")));
            line.accept(entrant.offer().answer(sockets, format(), false), List.of(JOINED));
        }
    }

    /** Whether the same function has sent both, for different calls of its own. The BYE of the older may be on its way. */
    boolean isFromAnotherSessionThan(Call other) {
        return caller.party.equals(other.caller.party)
                && !incoming.peerSession().equals(other.incoming.peerSession());
    }

    Format format() {
        return plan.from().offer().format();
    }

    /** Any thread may ask. */
    boolean has(Party party) {
        return caller.party.equals(party) || listeners.containsKey(party);
    }

    /** Any thread may ask. */
    LiveCalls.Summary summary() {
        return new LiveCalls.Summary(
                plan.topic().group().uri(), plan.topic().caller().uri(), started, (int)
                        listeners.values().stream().filter(Leg::isListening).count());
    }

    /** Ends the legs that have lost their right. It reads the database, so it runs on another thread. */
    void review() {
        // Taken first: whoever joins later is known to the database later too.
        List<Leg> legs =
                Stream.concat(Stream.of(caller), listeners.values().stream()).toList();
        Optional<Set<Party>> audience = plan.audience().get();
        if (audience.isEmpty()) {
            board.thread.execute(() -> end("The group is gone, disabled or no longer regrouped"));
            return;
        }
        legs.stream()
                .filter(leg -> !leg.entitled.test(audience.get()))
                .forEach(leg -> board.thread.execute(() -> drop(leg, CallRefusal.notAffiliated())));
    }

    /** Ends the legs of suspended users and servers, and a suspended user's call whoever has brought it. It runs on another thread. */
    void dropSuspended(AdmissionCache admission) {
        List<Leg> legs =
                Stream.concat(Stream.of(caller), listeners.values().stream()).toList();
        Set<McpttId> suspended = admission.suspended(
                Stream.concat(Stream.of(plan.topic().caller()), legs.stream().flatMap(leg -> leg.party.identities()))
                        .toList());
        if (suspended.contains(plan.topic().caller())) {
            board.thread.execute(() -> end(CallRefusal.suspended()));
        }
        legs.stream()
                .filter(leg -> leg.party.identities().anyMatch(suspended::contains))
                .forEach(leg -> board.thread.execute(() -> drop(leg, CallRefusal.suspended())));
    }

    private Leg legOf(Plan.Entrant entrant) {
        return new Leg(this, entrant.party(), entrant.key(), entrant.entitled());
    }

    private void inviteHost(Plan.Invitee invitee) {
        Leg leg = new Leg(this, invitee.party(), invitee.key(), audience -> true);
        host = leg;
        dial(leg, invitee, plan.from().offer().requestsFloor());
    }

    private void inviteListeners() {
        Predicate<Party> hearsAlready = board.inCallsLike(this);
        for (Plan.Invitee invitee : plan.guests().invitees()) {
            Party party = invitee.party();
            if (hearsAlready.test(party)) {
                party.person().ifPresent(missing::remove);
            } else if (!listeners.containsKey(party)) {
                Leg leg = new Leg(this, party, invitee.key(), audience -> audience.contains(party));
                listeners.put(party, leg);
                reach(leg, invitee);
            }
        }
        inviting = true;
        if (!missing.isEmpty()) {
            alarms.add(board.thread.after(plan.rules().requiredTimeout(), () -> {
                patient = false;
                answerIfDue();
            }));
        }
        answerIfDue();
    }

    private void reach(Leg leg, Plan.Invitee invitee) {
        Invitation invitation = invitee.invitation();
        Runnable invite = () -> dial(leg, invitee, false);
        board.sessions
                .free(leg.party, format())
                .filter(any -> !invitation.manual())
                .ifPresentOrElse(
                        free -> leg.use(free.connect(
                                leg,
                                invitation.sealedWith().flatMap(Invitees::floorKey),
                                plan.topic(),
                                board.dialler.identity(session),
                                invite)),
                        invite);
    }

    private void dial(Leg leg, Plan.Invitee invitee, boolean requestsFloor) {
        leg.use(board.dialler.invite(
                invitee.invitation(), session, plan.from().offer().passOn(sockets, requestsFloor), leg));
    }

    void answered(Leg leg, List<String> theirWarnings) {
        if (!leg.equals(host)) {
            accepted(leg);
            return;
        }
        warnings.addAll(theirWarnings);
        if (theirWarnings.stream().anyMatch(warning -> warning.startsWith("123 "))) {
            // The host has a call already, so the caller is a listener of that.
            role = Floor.Role.FOLLOWING;
            answer();
        } else {
            leg.listen();
            inviteListeners();
        }
    }

    /** A party that has called in listens from its ACK on, when it is sure to know the server's ports. */
    void confirmed(Leg leg) {
        if (!leg.equals(caller)) {
            accepted(leg);
        } else if (role != plan.kind().role) {
            listeners.put(leg.party, leg);
            accepted(leg);
        }
    }

    void accepted(Leg listener) {
        if (floor != null) {
            floor.taken().ifPresent(listener::send);
        }
        listener.listen();
        listener.party.person().ifPresent(missing::remove);
        answerIfDue();
    }

    void drop(Leg leg, CallRefusal why) {
        if (leg.equals(host)) {
            hostLeft(leg, why);
        } else if (leg.equals(caller)) {
            caller.hangUp(why);
            end("The talker has left the call");
        } else if (listeners.remove(leg.party, leg)) {
            if (!leg.isListening()) {
                board.invitees.noteLeftOut(plan.topic(), leg.party, why.getMessage());
            }
            leg.hangUp(why);
            if (floor != null && listeners.isEmpty() && needsListener()) {
                end("No listener is left");
            }
            answerIfDue();
        }
    }

    private void hostLeft(Leg leg, CallRefusal why) {
        try {
            if (why.redirect().isEmpty() || plan.kind() != Plan.Kind.ORIGINATING || redirects++ == MAX_REDIRECTS) {
                throw why.passedOn();
            }
            leg.hangUp(why);
            inviteHost(board.invitees.host(plan, why.redirect().get()));
        } catch (CallRefusal refusal) {
            end(refusal);
        }
    }

    /** There may be listeners beyond the host, or behind the function that has brought the talker. */
    private boolean needsListener() {
        return host == null && !(caller.party instanceof Party.Constituent);
    }

    private void answerIfDue() {
        if (floor != null || over || !inviting) {
            return;
        }
        boolean awaited = patient
                && listeners.keySet().stream()
                        .anyMatch(party ->
                                party.person().filter(missing::contains).isPresent());
        if (!missing.isEmpty() && !awaited && plan.rules().abandons()) {
            end("112 group call abandoned due to required group members not part of the group session");
        } else if (listeners.isEmpty() && needsListener()) {
            end(String.join(
                    ". ",
                    Stream.concat(Stream.of("No affiliated member can be reached"), warnings.stream())
                            .toList()));
        } else if (!awaited && (!needsListener() || listeners.values().stream().anyMatch(Leg::isListening))) {
            if (!missing.isEmpty()) {
                warnings.add(0, "111 group call proceeded without all required group members");
            }
            answer();
        }
    }

    private void answer() {
        CallSettings limits = board.settings.calls();
        Duration talk = plan.rules()
                .maxDuration()
                .filter(most -> most.compareTo(limits.talk()) < 0)
                .orElse(limits.talk());
        Optional<McpttId> talker = Optional.of(plan.topic().caller()).filter(any -> role == plan.kind().role);
        Floor opened = new Floor(new Floor.Terms(role, talker, plan.topic().temporary(), talk, limits.silence()), this);
        floor = opened;
        boolean requested = role != Floor.Role.FOLLOWING && plan.from().offer().requestsFloor();
        alarms.add(board.thread.every(Floor.TICK, () -> opened.tick(sockets.relayed())));
        if (role == Floor.Role.FOLLOWING) {
            // The host sends as soon as it has the answer.
            opened.start(false);
        }
        incoming.accept(plan.from().offer().answer(sockets, format(), requested), warnings);
        if (role != Floor.Role.FOLLOWING) {
            opened.start(requested);
        }
    }

    void received(Leg leg, ControlMessage message) {
        if (floor == null) {
            return;
        }
        if (leg.equals(source()) && role != Floor.Role.FOLLOWING) {
            floor.fromTalker(message);
        } else if (leg.equals(source()) || leg.equals(host)) {
            floor.fromHost(message);
        } else {
            floor.fromListener(message).ifPresent(leg::send);
        }
    }

    /** The leg that the speech comes from. */
    private Leg source() {
        return role == Floor.Role.FOLLOWING && host != null ? host : caller;
    }

    @Override
    public void toTalker(ControlMessage message) {
        caller.send(message);
    }

    @Override
    public void toHost(ControlMessage message) {
        (host == null ? caller : host).send(message);
    }

    @Override
    public void toListeners(ControlMessage message) {
        listeners.values().stream().filter(Leg::isListening).forEach(listener -> listener.send(message));
    }

    @Override
    public void openRelay() {
        sockets.relayFrom(source().bearer());
    }

    @Override
    public void end(String cause) {
        end(CallRefusal.ending(cause));
    }

    private void end(CallRefusal why) {
        if (over) {
            return;
        }
        over = true;
        board.remove(this);
        alarms.forEach(CallThread.Alarm::cancel);
        sockets.stopRelay();
        caller.hangUp(why);
        Stream.concat(Stream.ofNullable(host), listeners.values().stream()).forEach(leg -> leg.hangUp(why));
        sockets.close();
    }
}
