package mcx.gms.call;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import mcx.gms.server.Lifecycle;

/** The one thread on which calls, their floors and their dialogs change. Nothing on it waits for the database or a peer. */
@Singleton
public final class CallThread implements Executor, Lifecycle {
    private static final Logger LOG = Logger.getLogger(CallThread.class.getName());

    private final ScheduledThreadPoolExecutor executor = new ScheduledThreadPoolExecutor(
            1, work -> new Thread(work, "gms-calls"), new ThreadPoolExecutor.DiscardPolicy());

    /** A step that is still to come. */
    public interface Alarm {
        Alarm NONE = () -> {};

        void cancel();
    }

    @Override
    public void execute(Runnable step) {
        executor.execute(logged(step));
    }

    public Alarm after(Duration delay, Runnable step) {
        return alarm(executor.schedule(logged(step), delay.toNanos(), TimeUnit.NANOSECONDS));
    }

    Alarm every(Duration period, Runnable step) {
        return alarm(executor.scheduleWithFixedDelay(
                logged(step), period.toNanos(), period.toNanos(), TimeUnit.NANOSECONDS));
    }

    @Override
    public Stage stage() {
        return Stage.DATA;
    }

    @Override
    public void start() {
        executor.setRemoveOnCancelPolicy(true);
    }

    @Override
    public void stop() {
        executor.shutdownNow();
    }

    private static Alarm alarm(Future<?> scheduled) {
        return () -> scheduled.cancel(false);
    }

    private static Runnable logged(Runnable step) {
        return () -> {
            try {
                step.run();
            } catch (RuntimeException e) {
                LOG.log(Level.SEVERE, "A step of a call failed", e);
            }
        };
    }
}
