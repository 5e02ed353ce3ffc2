package mcx.gms.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.undertow.io.AsyncSenderImpl;
import io.undertow.server.Connectors;
import io.undertow.server.HttpHandler;
import io.undertow.server.HttpServerExchange;
import io.undertow.servlet.handlers.ServletRequestContext;
import io.undertow.util.AttachmentKey;
import io.undertow.util.Headers;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import mcx.gms.coding.ContentCodings;
import mcx.gms.server.Refusal;
import mcx.gms.server.Traffic;
import org.jspecify.annotations.Nullable;
import org.xnio.IoUtils;
import org.xnio.XnioExecutor;
import org.xnio.channels.StreamSourceChannel;

/** Moves the two bodies of one exchange without holding a thread. A slow peer holds memory instead, within a budget and a deadline. */
final class BodyTransfer {

    private static final AttachmentKey<BodyTransfer> KEY = AttachmentKey.create(BodyTransfer.class);
    private static final Duration DEADLINE = Duration.ofSeconds(60);
    private static final int FIRST_BUFFER = 16 << 10;

    /** For all bodies on their way. Small ones may take as much again, so that large ones cannot shut them out. */
    private static final long BUDGET = Runtime.getRuntime().maxMemory() / 8;

    private static final int SMALL = 64 << 10;

    private final HttpServerExchange exchange;
    private final AtomicLong bytesHeld;
    private final AtomicInteger admitted;
    private final Traffic.Meter meter;
    private final AtomicBoolean counted = new AtomicBoolean();
    private final AtomicLong held = new AtomicLong();
    private ByteBuffer body = ByteBuffer.allocate(0);
    private volatile XnioExecutor.@Nullable Key deadline;
    private volatile long since = System.nanoTime();

    BodyTransfer(HttpServerExchange exchange, AtomicLong bytesHeld, AtomicInteger admitted, Traffic.Meter meter) {
        this.meter = meter;
        this.exchange = exchange;
        this.bytesHeld = bytesHeld;
        this.admitted = admitted;
        exchange.putAttachment(KEY, this);
        exchange.addExchangeCompleteListener((ended, nextListener) -> {
            leave();
            cancelDeadline();
            bytesHeld.addAndGet(-held.getAndSet(0));
            nextListener.proceed();
        });
    }

    /** That of the request which this worker thread serves. */
    static BodyTransfer current() {
        return ServletRequestContext.requireCurrent().getExchange().getAttachment(KEY);
    }

    byte[] body() {
        return Arrays.copyOf(body.array(), body.position());
    }

    /** The body without its content codings, which then counts against the budget as if it had come so. */
    byte[] unpacked(ContentCodings codings, int limit) {
        byte[] content = codings.decode(body(), limit);
        if (!hold(body.capacity() + content.length)) {
            throw new Refusal(Refusal.Kind.UNAVAILABLE, Gate.OVERLOADED);
        }
        return content;
    }

    /** Goes on once the whole body is here. */
    void receive(int limit, HttpHandler then) throws Exception {
        if (exchange.isRequestComplete()) {
            then.handleRequest(exchange);
        } else if (exchange.getRequestContentLength() > limit) {
            refuseSize(limit);
        } else {
            StreamSourceChannel channel = exchange.getRequestChannel();
            channel.getReadSetter()
                    .set(ready -> Connectors.executeRootHandler(same -> read(channel, limit, then), exchange));
            read(channel, limit, then);
        }
    }

    private void read(StreamSourceChannel channel, int limit, HttpHandler then) throws Exception {
        int count;
        try {
            do {
                count = body.hasRemaining() || grow(limit) ? channel.read(body) : 0;
            } while (count > 0 && body.position() <= limit);
        } catch (IOException broken) {
            IoUtils.safeClose(exchange.getConnection());
            return;
        }
        if (count == 0 && body.hasRemaining()) {
            setDeadline();
            channel.resumeReads();
            return;
        }
        channel.suspendReads();
        cancelDeadline();
        if (count < 0) {
            then.handleRequest(exchange);
        } else if (count > 0) {
            refuseSize(limit);
        } else {
            refuse(503, Gate.OVERLOADED);
        }
    }

    /** With what has arrived, not with what the header announces. One spare byte shows the end, or the excess. */
    private boolean grow(int limit) {
        long announced = exchange.getRequestContentLength();
        int size =
                (int) Math.min(Math.max(FIRST_BUFFER, 2L * body.capacity()), (announced < 0 ? limit : announced) + 1);
        boolean granted = hold(size);
        if (granted) {
            body = ByteBuffer.allocate(size).put(body.flip());
        }
        return granted;
    }

    /** Makes this the transfer's share of the budget, if there is room. A body that is alone always has room. */
    private boolean hold(int bytes) {
        long others = bytesHeld.get() - held.get();
        boolean room = others == 0 || others + bytes <= (bytes <= SMALL ? 2 * BUDGET : BUDGET);
        if (room) {
            bytesHeld.addAndGet(bytes - held.getAndSet(bytes));
        }
        return room;
    }

    /** Counts the request as one that runs, until it has its response. It is timed from here, so a slow peer does not make the server look slow. */
    void admit() {
        since = System.nanoTime();
        admitted.incrementAndGet();
        counted.set(true);
    }

    private void leave() {
        if (counted.getAndSet(false)) {
            admitted.decrementAndGet();
        }
    }

    /** Sends the body, with the status and the headers that are set, once the servlet container has let go of the exchange. */
    void respond(byte[] bytes) {
        // On the socket's thread, which would spin while another thread ends the exchange.
        exchange.dispatch(exchange.getIoThread(), () -> {
            body = ByteBuffer.allocate(0);
            // The answer to a write is small, and must not be lost.
            if (exchange.isComplete() || hold(bytes.length) || bytes.length <= SMALL) {
                send(bytes);
            } else {
                exchange.getResponseHeaders().clear();
                refuse(503, Gate.OVERLOADED);
            }
            leave();
        });
    }

    private void refuseSize(int limit) {
        refuse(413, "The body is larger than " + limit + " bytes (gms.limits.document-bytes)");
    }

    void refuse(int status, String cause) {
        exchange.setStatusCode(status).getResponseHeaders().put(Headers.CONTENT_TYPE, "text/plain;charset=UTF-8");
        if (status == 503) {
            exchange.getResponseHeaders().put(Headers.RETRY_AFTER, Refusal.RETRY_SECONDS);
        }
        send((cause + "\n").getBytes(UTF_8));
    }

    private void send(byte[] bytes) {
        meter.add(exchange.getRequestMethod().toString(), exchange.getStatusCode(), System.nanoTime() - since);
        new AsyncSenderImpl(exchange).send(ByteBuffer.wrap(bytes));
        if (!exchange.isComplete()) {
            setDeadline();
        }
    }

    private void setDeadline() {
        if (deadline == null) {
            deadline = exchange.getIoThread()
                    .executeAfter(
                            () -> {
                                if (!exchange.isComplete()) {
                                    IoUtils.safeClose(exchange.getConnection());
                                }
                            },
                            DEADLINE.toSeconds(),
                            TimeUnit.SECONDS);
        }
    }

    private void cancelDeadline() {
        Optional.ofNullable(deadline).ifPresent(XnioExecutor.Key::remove);
        deadline = null;
    }
}
