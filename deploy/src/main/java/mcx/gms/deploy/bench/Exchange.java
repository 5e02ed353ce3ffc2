package mcx.gms.deploy.bench;

import java.time.Duration;
import java.util.function.Consumer;

/** An operation that needs both an answer and a NOTIFY, in either order. */
final class Exchange {

    private static final Duration PATIENCE = Duration.ofSeconds(30);

    private final Reactor reactor;
    private final Consumer<Outcome> ending;
    private boolean answered;
    private boolean notified;
    private boolean over;

    Exchange(Reactor reactor, Consumer<Outcome> ending) {
        this.reactor = reactor;
        this.ending = ending;
    }

    void answered(Outcome answer) {
        answered = true;
        if (notified || answer != Outcome.DONE) {
            end(answer);
        } else {
            reactor.after(PATIENCE, () -> end(Outcome.FAILED));
        }
    }

    void notified() {
        notified = true;
        if (answered) {
            end(Outcome.DONE);
        }
    }

    private void end(Outcome result) {
        if (!over) {
            over = true;
            ending.accept(result);
        }
    }
}
