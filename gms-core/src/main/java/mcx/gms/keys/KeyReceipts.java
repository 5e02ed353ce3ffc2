package mcx.gms.keys;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.regex.Pattern;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Availability;
import mcx.gms.server.Wakeup;
import mcx.gms.server.Worker;

/**
 * Notes which payloads their recipients have acknowledged. A note costs its NOTIFY no query: notes gather here, and are
 * stored in batches. One that is lost is made again with the subscription's next refresh.
 */
@Singleton
public final class KeyReceipts extends Worker {
    private static final int MAX_WAITING = 100_000;
    private static final int BATCH = 1000;

    /** The ID of a payload, and the start of its message, which has a time and a random number. */
    private static final Pattern PAYLOAD =
            Pattern.compile("GKTP [^<>]{0,200}?id=\"(\\d{1,18})\"[^<>]{0,200}+>(\\p{XDigit}{80})");

    private final BlockingQueue<GroupKeyStore.Receipt> waiting = new LinkedBlockingQueue<>(MAX_WAITING);
    private final GroupKeyStore store;

    @Inject
    KeyReceipts(GroupKeyStore store, Availability availability) {
        super("gms-key-receipts", new Wakeup(), availability);
        this.store = store;
    }

    /** Gives what is to be done when the subscriber has accepted a NOTIFY with this body. Any thread may do it. */
    public Runnable forNotify(McpttId subscriber, String body) {
        if (!body.contains("GKTP ")) {
            return () -> {};
        }
        List<GroupKeyStore.Receipt> carried = PAYLOAD.matcher(body)
                .results()
                .map(found -> new GroupKeyStore.Receipt(Long.parseLong(found.group(1)), subscriber, found.group(2)))
                .toList();
        return () -> carried.forEach(waiting::offer);
    }

    @Override
    protected void round(Mode mode, boolean everySecond) {
        List<GroupKeyStore.Receipt> batch = new ArrayList<>();
        while (waiting.drainTo(batch, BATCH) > 0) {
            store.delivered(batch);
            batch.clear();
        }
    }
}
