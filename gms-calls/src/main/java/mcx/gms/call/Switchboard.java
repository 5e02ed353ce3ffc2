package mcx.gms.call;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import mcx.gms.call.media.MediaPlane;
import mcx.gms.config.Settings;
import mcx.gms.identity.GroupId;
import mcx.gms.server.Gauge;
import mcx.gms.server.LiveCalls;
import mcx.gms.server.Refusal;

/** The calls of this node. */
@Singleton
public final class Switchboard implements LiveCalls.Source {
    private static final Logger LOG = Logger.getLogger(Switchboard.class.getName());

    /** Starts the user part of a call's own URI. */
    public static final String SESSION_PREFIX = "call-";

    final CallThread thread;
    final Line.Dialler dialler;
    final Invitees invitees;
    final PreEstablishedSessions sessions;
    final Settings settings;
    final Clock clock;
    private final MediaPlane media;
    private final Set<Call> calls = ConcurrentHashMap.newKeySet();

    /** By the host's session, for as long as another INVITE of that may be on its way. */
    private final Map<String, List<Call>> ended = new HashMap<>();

    @Inject
    Switchboard(
            CallThread thread,
            Line.Dialler dialler,
            Invitees invitees,
            PreEstablishedSessions sessions,
            MediaPlane media,
            Settings settings,
            Clock clock) {
        this.thread = thread;
        this.dialler = dialler;
        this.invitees = invitees;
        this.sessions = sessions;
        this.media = media;
        this.settings = settings;
        this.clock = clock;
    }

    /** The first check on an INVITE. */
    public void requireRoom() {
        if (!media.hasRoom()) {
            throw CallRefusal.noResources();
        }
    }

    /** Starts the planned call, or joins the one that the group has. The line gets an answer whatever happens. */
    public void place(CompletionStage<Plan> planned, Line.Incoming line) {
        planned.thenAcceptAsync(plan -> place(plan, line), thread)
                .exceptionallyAsync(
                        failure -> {
                            line.hangUp(refusal(
                                    failure instanceof CompletionException
                                            ? requireNonNull(failure.getCause())
                                            : failure));
                            return null;
                        },
                        thread);
    }

    private void place(Plan plan, Line.Incoming line) {
        Optional<Call> running =
                running(plan.topic().group()).filter(any -> plan.kind().joins());
        line.calledSession().ifPresent(session -> requireRunning(session, running));
        if (running.isPresent()) {
            running.get().join(plan, line);
            return;
        }
        if (!plan.from().rights().toStart()) {
            throw Checks.mayNotStart();
        }
        Call call = new Call(this, plan, line, media.open().orElseThrow(CallRefusal::noResources), clock.instant());
        calls.add(call);
        call.start();
    }

    private static CallRefusal refusal(Throwable failure) {
        if (failure instanceof CallRefusal refusal) {
            return refusal;
        }
        if (failure instanceof Refusal refusal) {
            return refusal.kind() == Refusal.Kind.UNSUPPORTED_CONTENT
                    ? CallRefusal.unacceptable(refusal)
                    : new CallRefusal(500, refusal.getMessage());
        }
        LOG.log(Level.SEVERE, "A call failed to start", failure);
        return new CallRefusal(500, "The server failed; its log has the cause");
    }

    Optional<Call> running(GroupId group) {
        return calls.stream()
                .filter(call -> call.plan.kind().isJoinable()
                        && call.plan.topic().group().equals(group))
                .findFirst();
    }

    long callsOf(Party party) {
        return calls.stream().filter(call -> call.has(party)).count();
    }

    /** The other calls with the same talk: a partner invites each of its constituents and each user on its own. */
    List<Call> callsLike(Call own) {
        return Stream.concat(calls.stream(), own.hostSession().map(ended::get).orElse(List.of()).stream())
                .filter(call -> !call.equals(own)
                        && !call.isFromAnotherSessionThan(own)
                        && call.plan.topic().group().equals(own.plan.topic().group())
                        && call.plan.topic().caller().equals(own.plan.topic().caller()))
                .toList();
    }

    /** Refuses an INVITE to a call's own URI, unless that call is running on this group. */
    private static void requireRunning(String session, Optional<Call> running) {
        if (running.filter(call -> call.session.equals(session)).isEmpty()) {
            throw new CallRefusal(404, "This node has no such call on that group");
        }
    }

    List<Call> calls() {
        return List.copyOf(calls);
    }

    void remove(Call call) {
        calls.remove(call);
        call.hostSession().ifPresent(session -> {
            ended.computeIfAbsent(session, any -> new ArrayList<>()).add(call);
            thread.after(
                    settings.sip().t1().multipliedBy(64),
                    () -> ended.computeIfPresent(
                            session, (any, all) -> all.remove(call) && all.isEmpty() ? null : all));
        });
    }

    @Override
    public List<LiveCalls.Summary> summaries() {
        return calls.stream().map(Call::summary).toList();
    }

    @Produces
    @Singleton
    Gauge callCount() {
        return Gauge.of("gms_calls", "Calls on this node", calls::size);
    }

    @Produces
    @Singleton
    Gauge listenerCount() {
        return Gauge.of(
                "gms_call_listeners",
                "Legs that hear a call on this node",
                () -> summaries().stream()
                        .mapToInt(LiveCalls.Summary::listeners)
                        .sum());
    }
}
