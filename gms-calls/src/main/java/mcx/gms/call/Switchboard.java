package mcx.gms.call;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.logging.Level;
import java.util.logging.Logger;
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

    final CallThread thread;
    final Line.Dialler dialler;
    final Invitees invitees;
    final PreEstablishedSessions sessions;
    final Settings settings;
    private final MediaPlane media;
    private final Clock clock;
    private final Set<Call> calls = ConcurrentHashMap.newKeySet();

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
        if (running.isPresent()) {
            running.get().join(plan.from(), line);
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

    /** Who hears the same talk in another call: a partner invites each of its constituents and each user on its own. */
    Predicate<Party> inCallsLike(Call own) {
        Plan.Topic topic = own.plan.topic();
        List<Call> others = calls.stream()
                .filter(call -> !call.equals(own)
                        && !call.isFromAnotherSessionThan(own)
                        && call.plan.topic().group().equals(topic.group())
                        && call.plan.topic().caller().equals(topic.caller()))
                .toList();
        return party -> others.stream().anyMatch(call -> call.has(party));
    }

    List<Call> calls() {
        return List.copyOf(calls);
    }

    void remove(Call call) {
        calls.remove(call);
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
