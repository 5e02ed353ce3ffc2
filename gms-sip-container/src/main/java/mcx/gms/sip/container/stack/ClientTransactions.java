package mcx.gms.sip.container.stack;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.util.Timeout;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import javax.sip.message.Response;
import mcx.gms.sip.container.FinalResponse;
import mcx.gms.sip.container.SipHead;
import org.jspecify.annotations.Nullable;

/**
 * Client transactions, by their branches, and the non-INVITE kind (RFC 3261 17.1.2). They work on bytes. The stack's own
 * would parse each request that the server has just written, and each response, which for a NOTIFY costs more than all
 * the rest.
 */
final class ClientTransactions {
    /** A transaction, as its responses see it. */
    interface Waiter {
        void proceeding();

        void answered(SipHead head, FinalResponse response);
    }

    private final Map<String, Waiter> byBranch = new ConcurrentHashMap<>();
    private final io.netty.util.Timer timers;
    private final long t1Nanos;

    ClientTransactions(io.netty.util.Timer timers, Duration t1) {
        this.timers = timers;
        t1Nanos = t1.toNanos();
    }

    CompletableFuture<Outcome> start(RequestText.Wire wire) {
        Pending pending = new Pending(wire.bytes(), wire.link());
        String branch = wire.branch();
        add(branch, pending);
        Runnable unwatch = wire.link().onClose(() -> pending.outcome.complete(Outcome.UNREACHABLE));
        pending.transmit();
        return pending.outcome.whenComplete((answer, failure) -> {
            remove(branch);
            unwatch.run();
            Optional.ofNullable(pending.timer).ifPresent(Timeout::cancel);
        });
    }

    void add(String branch, Waiter transaction) {
        byBranch.put(branch.toLowerCase(Locale.ROOT), transaction);
    }

    void remove(String branch) {
        byBranch.remove(branch.toLowerCase(Locale.ROOT));
    }

    /** A response to no transaction is dropped. Header values are read only if somebody asks for one. */
    void answered(Frame response) {
        SipHead head = response.headers();
        Waiter waiter = byBranch.get(head.branch().toLowerCase(Locale.ROOT));
        Optional<Integer> status = head.status();
        if (waiter == null || status.isEmpty()) {
            return;
        }
        if (status.get() < Response.OK) {
            waiter.proceeding();
        } else {
            waiter.answered(
                    head,
                    new FinalResponse(
                            status.get(),
                            head.reason(),
                            new ResponseHeaders(head),
                            response.body().toString(UTF_8)));
        }
    }

    int size() {
        return byBranch.size();
    }

    private final class Pending implements Waiter {
        final CompletableFuture<Outcome> outcome = new CompletableFuture<>();
        volatile @Nullable Timeout timer;
        private volatile boolean proceeding;
        private final byte[] request;
        private final Link link;
        private final long deadline = System.nanoTime() + Retransmission.TIMEOUT_IN_T1 * t1Nanos;
        private long interval = t1Nanos;

        Pending(byte[] request, Link link) {
            this.request = request;
            this.link = link;
        }

        @Override
        public void proceeding() {
            proceeding = true;
        }

        @Override
        public void answered(SipHead head, FinalResponse answer) {
            outcome.complete(Outcome.of(answer));
        }

        /** Timers E and F in one. A connection needs only F. */
        void transmit() {
            long left = deadline - System.nanoTime();
            long t2 = Retransmission.T2_IN_T1 * t1Nanos;
            long wait = link.isConnection() ? left : Math.min(left, proceeding ? t2 : interval);
            interval = Math.min(2 * interval, t2);
            timer = timers.newTimeout(
                    fired -> {
                        if (wait == left) {
                            outcome.complete(Outcome.timeout(proceeding));
                        } else if (!outcome.isDone()) {
                            transmit();
                        }
                    },
                    wait,
                    TimeUnit.NANOSECONDS);
            link.write(request, () -> outcome.complete(Outcome.UNREACHABLE));
        }
    }
}
