package mcx.gms.call;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import mcx.gms.server.Availability;
import mcx.gms.server.Wakeup;
import mcx.gms.server.Worker;
import mcx.gms.suspension.AdmissionCache;

/**
 * Holds each call against the database once a second. A tear-down, a removal or a de-affiliation may have been written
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
        board.calls().forEach(call -> call.dropSuspended(admission));
        board.sessions.endSuspended(admission);
        if (everySecond) {
            board.calls().forEach(Call::review);
            board.sessions.review();
        }
    }

    /** A node has drained when its calls have ended. */
    @Override
    protected boolean hasLeases() {
        return !board.calls().isEmpty();
    }

    private void endAll() {
        board.calls().forEach(call -> call.end(STOPPING));
        board.sessions.endAll(CallRefusal.ending(STOPPING));
    }
}
