package mcx.gms.sip.container.stack;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The answers to requests that came over UDP, kept for their retransmissions (RFC 3261 17.2.2, timer J). The stack would
 * keep each whole transaction, which takes many times the memory of the bytes.
 */
final class SentResponses {

    private static final int BYTES_PER_ENTRY = 200;

    /** Without an address, its request is still being served. */
    @SuppressWarnings("ArrayRecordComponent") // Replies are never compared.
    private record Reply(long since, byte[] bytes, @Nullable InetSocketAddress to) {}

    private final Map<String, Reply> byTransaction = new LinkedHashMap<>();
    private final long keptNanos;
    private final long maxBytes;
    private long bytes;

    /** Past the size, the oldest go early. */
    SentResponses(Duration keptFor, long maxBytes) {
        this.keptNanos = keptFor.toNanos();
        this.maxBytes = maxBytes;
    }

    /** Notes a request, and returns whether it is new. If it is not and has an answer, that is repeated. */
    synchronized boolean enter(String key, BiConsumer<byte[], InetSocketAddress> repeat) {
        expire();
        Reply known = byTransaction.get(key);
        if (known == null) {
            put(key, new Reply(System.nanoTime(), new byte[0], null));
        } else if (known.to() != null) {
            repeat.accept(known.bytes(), known.to());
        }
        return known == null;
    }

    synchronized void keep(String key, byte[] response, InetSocketAddress to) {
        Optional.ofNullable(byTransaction.remove(key)).ifPresent(earlier -> bytes -= weight(key, earlier));
        put(key, new Reply(System.nanoTime(), response, to));
    }

    synchronized int size() {
        expire();
        return byTransaction.size();
    }

    private void put(String key, Reply reply) {
        byTransaction.put(key, reply);
        bytes += weight(key, reply);
    }

    private void expire() {
        long now = System.nanoTime();
        for (Iterator<Map.Entry<String, Reply>> oldest =
                        byTransaction.entrySet().iterator();
                oldest.hasNext();
                oldest.remove()) {
            Map.Entry<String, Reply> entry = oldest.next();
            if (now - entry.getValue().since() < keptNanos && bytes <= maxBytes) {
                return;
            }
            bytes -= weight(entry.getKey(), entry.getValue());
        }
    }

    private static int weight(String key, Reply reply) {
        return BYTES_PER_ENTRY + key.length() + reply.bytes().length;
    }
}
