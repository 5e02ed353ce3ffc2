package mcx.gms.errand;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** The errands that are waiting or running. */
public interface ErrandStore {

    /**
     * One run.
     *
     * @param lease tells it from a later run that has taken over
     */
    record Run(String kind, String subject, long lease, int failures) {}

    /** Asks for a run no later than the time. If one is under way, another follows it. Joins the caller's transaction. */
    void schedule(String kind, String subject, Instant time);

    /** Makes every errand of the kind due now. */
    void hasten(String kind, Instant now);

    /** The same for at least those whose subject begins with a text. */
    default void hasten(String kind, String prefix, Instant now) {
        hasten(kind, now);
    }

    List<Run> claim(int limit, Instant now, Instant leaseEnd);

    void extend(Collection<Run> runs, Instant leaseEnd);

    /** Ends a run. The errand is forgotten unless it is wanted again, by this call or since it was claimed. */
    void finish(Run run, Optional<Instant> again, int failures);

    /** Is told after each commit that has scheduled something. */
    void onScheduled(Runnable listener);
}
