package mcx.gms.call;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import mcx.gms.call.floor.ControlMessage;
import mcx.gms.call.floor.Floor;
import mcx.gms.call.media.Format;
import mcx.gms.call.media.Sockets;
import mcx.gms.config.CallSettings;
import mcx.gms.identity.McpttId;
import mcx.gms.server.LiveCalls;
import mcx.gms.server.Tokens;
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
    final ModeAgreement modes;
    final Invitations invitations;
    final String session = Switchboard.SESSION_PREFIX + Tokens.next();
    private final Switchboard board;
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
    private boolean patient = true;
    private boolean over;

    Call(Switchboard board, Plan plan, Line.Incoming incoming, Sockets sockets, Instant started) {
        this.board = board;
        this.plan = plan;
        this.incoming = incoming;
        this.sockets = sockets;
        this.started = started;
        modes = new ModeAgreement(
                plan.from().offer().format(), board.settings.calls().modeSet(), sockets);
        role = plan.kind().role;
        missing = new HashSet<>(plan.guests().required());
        warnings = new ArrayList<>(plan.guests().warnings());
        invitations = new Invitations(board, this, listeners);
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
    void join(Plan joining, Line.Incoming line) {
        Plan.Entrant entrant = joining.from();
        if (!entrant.rights().toJoin()) {
            throw new CallRefusal(403, "121 user is not authorised to join the group call");
        }
        if (entrant.party().equals(caller.party)) {
            throw new CallRefusal(486, "The caller's last broadcast on this group has not ended");
        }
        if (!listeners.containsKey(entrant.party()) && invitations.isFull()) {
            throw new CallRefusal(486, Invitations.FULL);
        }
        modes.include(entrant.offer().formatLike(format()));
        Optional.ofNullable(joining.guests().audience().get(entrant.party()))
                .ifPresent(membership -> invitations.late.consider(entrant.party(), membership));
        Leg leg = legOf(entrant);
        if (line.proceed(session, leg)) {
            leg.use(line);
            leg.connect(entrant.offer());
            Optional.ofNullable(listeners.put(entrant.party(), leg))
                    .ifPresent(earlier -> earlier.hangUp(CallRefusal.ending("The party has joined again")));
            line.accept(entrant.offer().answer(sockets, format().answering(leg.format()), false), List.of(JOINED));
        }
    }

    /** Whether the same function has sent both, for different calls of its own. The BYE of the older may be on its way. */
    boolean isFromAnotherSessionThan(Call other) {
        return caller.party.equals(other.caller.party)
                && !incoming.peerSession().equals(other.incoming.peerSession());
    }

    /** Names the host's call that has brought this one, if that host gives each a name of its own, as this server does. */
    Optional<String> hostSession() {
        return Optional.of(incoming.peerSession())
                .filter(name -> caller.party instanceof Party.Host && name.contains(":" + Switchboard.SESSION_PREFIX));
    }

    Format format() {
        return modes.format();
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

    boolean isOver() {
        return over;
    }

    /** The caller's and the listeners'. Any thread may ask. */
    List<Leg> legs() {
        return Stream.concat(Stream.of(caller), listeners.values().stream()).toList();
    }

    private Leg legOf(Plan.Entrant entrant) {
        return new Leg(this, entrant.party(), entrant.key(), entrant.entitled(), entrant.called());
    }

    private void inviteHost(Plan.Invitee invitee) {
        Leg leg = new Leg(
                this,
                invitee.party(),
                invitee.key(),
                audience -> true,
                plan.topic().group());
        host = leg;
        invitations.dial(leg, invitee, plan.from().offer().requestsFloor());
    }

    private void inviteListeners() {
        invitations.begin().forEach(elsewhere -> elsewhere.person().ifPresent(missing::remove));
        if (!missing.isEmpty()) {
            alarms.add(board.thread.after(plan.rules().requiredTimeout(), () -> {
                patient = false;
                answerIfDue();
            }));
        }
        answerIfDue();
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
        if (modes.admits(listener)) {
            tellTalker(listener);
            listener.listen();
            listener.party.person().ifPresent(missing::remove);
            answerIfDue();
        }
    }

    void tellTalker(Leg listener) {
        if (floor != null) {
            floor.taken().ifPresent(listener::send);
        }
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
            if (leg.party instanceof Party.Constituent
                    && String.valueOf(why.getMessage()).endsWith(LateEntry.ASK_AGAIN)) {
                board.thread.after(LateEntry.PAUSE, () -> invitations.late.forget(leg.party));
            }
            if (floor != null && listeners.isEmpty() && needsListener()) {
                endUnheard("No listener is left");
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
        if (floor != null || over || !invitations.haveBegun()) {
            return;
        }
        boolean awaited = patient
                && listeners.keySet().stream()
                        .anyMatch(party ->
                                party.person().filter(missing::contains).isPresent());
        if (!missing.isEmpty() && !awaited && plan.rules().abandons()) {
            end("112 group call abandoned due to required group members not part of the group session");
        } else if (listeners.isEmpty() && needsListener()) {
            endUnheard(String.join(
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
        Optional<McpttId> talker = Optional.of(plan.topic().caller()).filter(any -> role == plan.kind().role);
        Floor opened = new Floor(
                new Floor.Terms(
                        role,
                        talker,
                        plan.topic().temporary(),
                        limits.talk(),
                        limits.silence(),
                        plan.rules().maxDuration()),
                this);
        modes.bind(source());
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

    private void endUnheard(String cause) {
        end(cause + (plan.kind() == Plan.Kind.CONSTITUENT ? LateEntry.ASK_AGAIN : ""));
    }

    void end(CallRefusal why) {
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
