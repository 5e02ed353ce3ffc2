package mcx.gms.it.quick;

import java.io.Closeable;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.SipAgent;

/** Joins the agents and servers of this process. A message arrives once, in its sender's thread, and no socket is opened. */
final class SipNetwork implements SipAgent.Socketless {
    static final SipNetwork INSTANCE = new SipNetwork();

    private final Map<Integer, BiConsumer<Message, Consumer<String>>> receivers = new ConcurrentHashMap<>();
    private final AtomicInteger ports = new AtomicInteger(10_000);

    private SipNetwork() {}

    int nextPort() {
        return ports.incrementAndGet();
    }

    @Override
    public Closeable listen(int port, BiConsumer<Message, Consumer<String>> receiver) {
        receivers.put(port, receiver);
        return () -> receivers.remove(port, receiver);
    }

    /** Where nobody listens the answer is 503, which is what a transport error counts as (RFC 3261 8.1.3.1). */
    @Override
    public void send(int port, Message request, Consumer<String> back) {
        receivers
                .getOrDefault(port, (lost, sender) -> sender.accept("SIP/2.0 503 Nobody listens\r\n\r\n"))
                .accept(request, back);
    }
}
