package mcx.gms.xcap;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Transactions;

/**
 * Holds what is stored for one owner to a number of bytes. Only the current documents can make a write fail. Older
 * versions make room, and after them the copies of deleted groups, the oldest first.
 *
 * <p>Adding up an owner's bytes takes a query. So each time that a node does, it also makes room for a sixteenth of the
 * quota, and the writes that fit into that room need no statement at all.
 */
@Singleton
final class Quota {
    private static final int PARTS = 16;
    private static final int MAX_OWNERS = 100_000;

    private final DocumentStore store;
    private final Transactions transactions;
    private final McpttId self;
    private final long limit;

    /** What each owner can still write through this node before its bytes are added up again. */
    private final Cache<McpttId, AtomicLong> room = Caffeine.newBuilder()
            .maximumSize(MAX_OWNERS)
            .executor(Runnable::run)
            .build();

    @Inject
    Quota(DocumentStore store, Transactions transactions, Settings settings) {
        this.store = store;
        this.transactions = transactions;
        this.self = settings.psi().gms();
        this.limit = settings.limits().bytesPerUser();
    }

    /**
     * Runs a write within the owner's quota, in the running transaction. The server's own tree has none.
     *
     * @param replaced the owner's version that the content takes the place of
     * @param refusable false for what must be stored even if the owner has no room
     */
    Document write(
            McpttId owner, Optional<Document> replaced, Content content, boolean refusable, Supplier<Document> write) {
        if (owner.equals(self)) {
            return write.get();
        }
        long size = bytes(content);
        // A group that gets another ID leaves a copy under the old one.
        long copy = replaced.map(Document::content)
                .filter(old -> !old.groupId().equals(content.groupId()))
                .map(Quota::bytes)
                .orElse(0L);
        AtomicLong left = room.getIfPresent(owner);
        if (left != null && left.addAndGet(-size - copy) >= 0) {
            return write.get();
        }

        long growth = size - replaced.map(old -> bytes(old.content())).orElse(0L);
        long total = store.currentBytes(owner) + growth;
        if (refusable && growth > 0 && total > limit) {
            throw XcapConflict.constraintFailure("The documents of " + owner + " would take " + total
                    + " bytes, and may take " + limit + " (gms.limits.bytes-per-user)");
        }
        Document written = write.get();
        long free = Math.max(0, Math.min(limit - total, limit / PARTS));
        store.trim(owner, limit - free);
        room.put(owner, new AtomicLong(free));
        transactions.onRollback(() -> recount(owner));
        return written;
    }

    /** Has the owner's next write add up its bytes. */
    void recount(McpttId owner) {
        room.invalidate(owner);
    }

    private static long bytes(Content content) {
        return content.xml().text().getBytes(UTF_8).length;
    }
}
