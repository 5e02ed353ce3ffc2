package mcx.gms.sip.media;

import java.util.concurrent.TimeUnit;

/** So many packets in each second. One thread at a time asks. */
final class PacketRateLimit {
    private static final long SECOND = TimeUnit.SECONDS.toNanos(1);

    private final int perSecond;
    private long since = System.nanoTime();
    private int used;

    PacketRateLimit(int perSecond) {
        this.perSecond = perSecond;
    }

    boolean take() {
        long now = System.nanoTime();
        if (now - since >= SECOND) {
            since = now;
            used = 0;
        }
        return ++used <= perSecond;
    }
}
