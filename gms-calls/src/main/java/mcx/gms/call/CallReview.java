package mcx.gms.call;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import mcx.gms.server.Availability;
import mcx.gms.server.Wakeup;
import mcx.gms.server.Worker;

/**
 * Holds each call against the database once a second. A tear-down, a removal or a de-affiliation may have been written
 * on any node, and only this one has the call. While the database is away, calls go on.
 */
@Singleton
final class CallReview extends Worker {
    private static final String STOPPING = "The server is stopping";

    private final Switchboard board;

    @Inject
    CallReview(Switchboard board, Availability availability) {
        super("gms-call-review", new Wakeup(), availability);
        this.board = board;
    }

    @Override
    protected void round(Mode mode, boolean everySecond) {
        if (mode == Mode.STOPPING) {
            CompletableFuture.runAsync(this::endAll, board.thread)
                    .orTimeout(LEASE.toMillis(), TimeUnit.MILLISECONDS)
                    .join();
        } else if (everySecond) {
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
