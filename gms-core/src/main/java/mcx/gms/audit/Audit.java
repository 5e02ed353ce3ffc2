package mcx.gms.audit;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Records each change with its actor. What follows from a change, such as a removed member's de-affiliation, has the same actor. */
@Singleton
public final class Audit {
    private static final ThreadLocal<@Nullable Actor> ACTING = new ThreadLocal<>();

    /** The time for which a thread works in an actor's name. */
    public interface Turn {
        void end();
    }

    private final AuditStore store;

    @Inject
    Audit(AuditStore store) {
        this.store = store;
    }

    /**
     * Does work in an actor's name, unless it is part of another's. The work must not lead a combined run of other
     * people's requests, which it cannot while it is in a transaction.
     */
    public <T> T as(Actor actor, Supplier<T> work) {
        Turn turn = begin(actor);
        try {
            return work.get();
        } finally {
            turn.end();
        }
    }

    /** Like {@link #as}, for work that throws checked exceptions. */
    public Turn begin(Actor actor) {
        if (ACTING.get() != null) {
            return () -> {};
        }
        ACTING.set(actor);
        return ACTING::remove;
    }

    public void runAs(Actor actor, Runnable work) {
        as(actor, () -> {
            work.run();
            return true;
        });
    }

    public Actor actor() {
        return Objects.requireNonNullElse(ACTING.get(), Actor.SERVER);
    }

    public void record(Change change) {
        store.add(actor(), change);
    }
}
