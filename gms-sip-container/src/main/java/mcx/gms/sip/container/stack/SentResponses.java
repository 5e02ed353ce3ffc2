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
 * The answers to requests, kept for their retransmissions (RFC 3261 17.2.2, timer J). The stack would keep each whole
 * transaction, which takes many times the memory of the bytes. Those on connections are kept too, since a stateless proxy
 * passes retransmissions on.
 */
final class SentResponses {

    private static final int BYTES_PER_ENTRY = 200;

    /** Starts the key of a claim, and of no transaction. */
    private static final String CLAIM = "\0";

    /** Without an address, its request is still being served. */
    @SuppressWarnings("ArrayRecordComponent") // Replies are never compared.
    private record Reply(long since, byte[] bytes, @Nullable InetSocketAddress to) {}

    private final Map<String, Reply> byTransaction = new LinkedHashMap<>();
    private final long keptNanos;
    private final long maxBytes;
    private long bytes;
    private int claims;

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
        remove(key);
        put(key, new Reply(System.nanoTime(), response, to));
    }

    /** Notes what all branches of a request share, for as long as an answer is kept. Returns whether that is new. */
    synchronized boolean claim(String origin) {
        return enter(CLAIM + origin, (response, to) -> {});
    }

    synchronized void release(String origin) {
        remove(CLAIM + origin);
    }

    /** The number of transactions. */
    synchronized int size() {
        expire();
        return byTransaction.size() - claims;
    }

    private void put(String key, Reply reply) {
        byTransaction.put(key, reply);
        count(key, reply, 1);
    }

    private void remove(String key) {
        Optional.ofNullable(byTransaction.remove(key)).ifPresent(earlier -> count(key, earlier, -1));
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
            count(entry.getKey(), entry.getValue(), -1);
        }
    }

    private void count(String key, Reply reply, int sign) {
        bytes += (long) sign * (BYTES_PER_ENTRY + key.length() + reply.bytes().length);
        claims += key.startsWith(CLAIM) ? sign : 0;
    }
}
