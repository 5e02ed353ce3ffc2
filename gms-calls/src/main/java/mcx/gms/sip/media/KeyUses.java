package mcx.gms.sip.media;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.security.SecureRandom;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import mcx.gms.call.media.SrtcpKey;

/** What this node remembers of a key from call to call, since a key serves many. It forgets those that are least used. */
final class KeyUses {
    private static final int MAX_KEPT = 100_000;

    private record Source(SrtcpKey key, int ssrc) {}

    private static final SecureRandom RANDOM = new SecureRandom();
    private static final Cache<SrtcpKey, AtomicInteger> OWN =
            Caffeine.newBuilder().maximumSize(MAX_KEPT).executor(Runnable::run).build();
    private static final Cache<Source, Integer> HIGHEST =
            Caffeine.newBuilder().maximumSize(MAX_KEPT).executor(Runnable::run).build();

    private KeyUses() {}

    /** GCM must never see a key with the same SSRC twice. Counted up from a random start, two nodes' short runs hardly ever meet. */
    static int nextSsrc(SrtcpKey key) {
        return OWN.get(key, any -> new AtomicInteger(RANDOM.nextInt())).incrementAndGet();
    }

    /** The highest SRTCP index that a peer has used, or -1. */
    static int highestIndex(SrtcpKey key, int ssrc) {
        return Objects.requireNonNullElse(HIGHEST.getIfPresent(new Source(key, ssrc)), -1);
    }

    static void received(SrtcpKey key, int ssrc, int index) {
        HIGHEST.asMap().merge(new Source(key, ssrc), index, Math::max);
    }
}
