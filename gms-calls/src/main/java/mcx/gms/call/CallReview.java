package mcx.gms.call;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Availability;
import mcx.gms.server.Wakeup;
import mcx.gms.server.Worker;
import mcx.gms.suspension.AdmissionCache;

/**
 * Holds each call against the database once a second. A tear-down, a removal or an affiliation may have been written
 * on any node, and only this one has the call. Suspensions need no query, and are looked for in each round. While the
 * database is away, calls go on.
 */
@Singleton
final class CallReview extends Worker {
    private static final String STOPPING = "The server is stopping";

    private final Switchboard board;
    private final AdmissionCache admission;

    @Inject
    CallReview(Switchboard board, Availability availability, AdmissionCache admission) {
        super("gms-call-review", new Wakeup(), availability);
        this.admission = admission;
        this.board = board;
    }

    @Override
    protected void round(Mode mode, boolean everySecond) {
        if (mode == Mode.STOPPING) {
            CompletableFuture.runAsync(this::endAll, board.thread)
                    .orTimeout(LEASE.toMillis(), TimeUnit.MILLISECONDS)
                    .join();
            return;
        }
        board.calls().forEach(this::dropSuspended);
        board.sessions.endSuspended(admission);
        if (everySecond) {
            board.calls().forEach(this::review);
            board.sessions.review();
        }
    }

    /** A node has drained when its calls have ended. */
    @Override
    protected boolean hasLeases() {
        return !board.calls().isEmpty();
    }

    /** Ends the legs that have lost their right, and invites those who have affiliated. */
    private void review(Call call) {
        // Taken first: whoever joins later is known to the database later too.
        List<Leg> legs = call.legs();
        Optional<Map<Party, AffiliatedMembers.Membership>> audience =
                call.plan.members().get();
        if (audience.isEmpty()) {
            board.thread.execute(() -> call.end("The group is gone, disabled or no longer regrouped"));
            return;
        }
        legs.stream()
                .filter(leg -> !leg.entitled.test(audience.get().keySet()))
                .forEach(leg -> board.thread.execute(() -> call.drop(leg, CallRefusal.notAffiliated())));
        if (call.invitations.haveBegun()) {
            inviteLate(call, call.invitations.late.newcomers(audience.get()));
        }
    }

    private void inviteLate(Call call, Map<Party, AffiliatedMembers.Membership> newcomers) {
        if (newcomers.isEmpty()) {
            return;
        }
        // A suspended user's affiliations are taken only after the suspension has begun.
        Set<McpttId> suspended = admission.suspended(
                newcomers.keySet().stream().flatMap(Party::identities).toList());
        newcomers.keySet().removeIf(party -> party.identities().anyMatch(suspended::contains));
        Plan plan = call.plan;
        Plan.Guests late = board.invitees.guests(plan.topic(), plan.from().party(), newcomers, plan.rules());
        newcomers.forEach(call.invitations.late::consider);
        board.thread.execute(() -> call.invitations.inviteLate(late));
    }

    /** Ends the legs of suspended users and servers, and a suspended user's call whoever has brought it. */
    private void dropSuspended(Call call) {
        List<Leg> legs = call.legs();
        McpttId talker = call.plan.topic().caller();
        Set<McpttId> suspended = admission.suspended(
                Stream.concat(Stream.of(talker), legs.stream().flatMap(leg -> leg.party.identities()))
                        .toList());
        if (suspended.contains(talker)) {
            board.thread.execute(() -> call.end(CallRefusal.suspended()));
        }
        legs.stream()
                .filter(leg -> leg.party.identities().anyMatch(suspended::contains))
                .forEach(leg -> board.thread.execute(() -> call.drop(leg, CallRefusal.suspended())));
    }

    private void endAll() {
        board.calls().forEach(call -> call.end(STOPPING));
        board.sessions.endAll(CallRefusal.ending(STOPPING));
    }
}
