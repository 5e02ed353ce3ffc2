package mcx.gms.server;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** Runs work against the stores as one unit. */
public interface Transactions {

    /**
     * Returns once the work is durably committed. Work that loses a race with another transaction is rolled back and
     * run again, so it must have no effect outside the stores. A nested call joins the outer transaction.
     */
    <T> T call(Supplier<T> work);

    /**
     * A function whose concurrent callers share one run of the work, which gives a result for each input, in order. If a
     * shared run fails, and not for want of the database, each caller runs it alone. So does one that is in a transaction.
     */
    <I, O> Function<I, O> combined(Function<List<I>, List<O>> work);

    /** Has the action run if the running transaction does not commit. */
    void onRollback(Runnable action);

    default void run(Runnable work) {
        call(() -> {
            work.run();
            return true;
        });
    }
}
