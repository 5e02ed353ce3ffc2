package mcx.gms.sip.container.stack;

import io.netty.util.Timeout;
import org.jspecify.annotations.Nullable;

/** Sends a message again after T1, then at doubling intervals, and gives up after 64 T1 (RFC 3261 17). */
final class Retransmission {
    static final int T2_IN_T1 = 8;
    static final int TIMEOUT_IN_T1 = 64;

    private final Stack stack;
    private final Runnable send;
    private final Runnable giveUp;
    private final int longest;
    private int waited;
    private boolean stopped;
    private @Nullable Timeout timer;

    private Retransmission(Stack stack, int longest, Runnable send, Runnable giveUp) {
        this.stack = stack;
        this.longest = longest;
        this.send = send;
        this.giveUp = giveUp;
    }

    /** Starts after the first sending. The intervals grow up to {@code longest} T1. */
    static Retransmission start(Stack stack, int longest, Runnable send, Runnable giveUp) {
        Retransmission retransmission = new Retransmission(stack, longest, send, giveUp);
        retransmission.schedule(1);
        return retransmission;
    }

    /** Only waits, as over a connection. */
    static Retransmission waiting(Stack stack, Runnable giveUp) {
        Retransmission retransmission = new Retransmission(stack, TIMEOUT_IN_T1, () -> {}, giveUp);
        retransmission.schedule(TIMEOUT_IN_T1);
        return retransmission;
    }

    synchronized void stop() {
        stopped = true;
        if (timer != null) {
            timer.cancel();
        }
    }

    private synchronized void schedule(int interval) {
        int wait = Math.min(interval, TIMEOUT_IN_T1 - waited);
        waited += wait;
        Runnable next = waited == TIMEOUT_IN_T1
                ? giveUp
                : () -> {
                    send.run();
                    schedule(Math.min(2 * interval, longest));
                };
        if (!stopped) {
            timer = stack.after(wait, next);
        }
    }
}
