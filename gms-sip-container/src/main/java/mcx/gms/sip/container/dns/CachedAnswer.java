package mcx.gms.sip.container.dns;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.Record;

/**
 * What is known about one question. Those who ask at the same time share one query. An answer that has expired is still
 * given out if the next one is late or does not come (RFC 8767).
 */
final class CachedAnswer {
    private static final Duration STALE_LIMIT = Duration.ofDays(1);

    private final Supplier<CompletableFuture<Answer>> query;
    private final Executor whenLate;
    private CompletableFuture<List<Record>> current = new CompletableFuture<>();
    private @Nullable List<Record> last;
    private boolean asking;
    private long expires = System.nanoTime();
    private long confirmed = expires;

    /** @param whenLate runs its task once a new answer has been waited for long enough */
    CachedAnswer(Supplier<CompletableFuture<Answer>> query, Executor whenLate) {
        this.query = query;
        this.whenLate = whenLate;
    }

    /** Fails only if the query has been displaced and nothing is known. */
    CompletableFuture<List<Record>> records() {
        CompletableFuture<List<Record>> next;
        List<Record> stale;
        synchronized (this) {
            long now = System.nanoTime();
            if (asking || now - expires < 0) {
                return current;
            }
            asking = true;
            next = new CompletableFuture<>();
            current = next;
            stale = now - confirmed < STALE_LIMIT.toNanos() ? last : null;
        }
        if (stale != null) {
            whenLate.execute(() -> next.complete(stale));
        }
        CompletionStage<Answer> asked = query.get();
        asked.whenComplete((answer, failure) -> {
            if (answer != null) {
                next.complete(keep(answer, true));
            } else if (stale == null && failure.getCause() instanceof DnsSockets.Displaced) {
                forget();
                next.completeExceptionally(failure);
            } else {
                next.complete(keep(new Answer(stale == null ? List.of() : stale, Answer.BRIEF), stale == null));
            }
        });
        return next;
    }

    private synchronized List<Record> keep(Answer answer, boolean isNew) {
        long now = System.nanoTime();
        asking = false;
        last = answer.records();
        current = CompletableFuture.completedFuture(last);
        expires = now + answer.lifetime().toNanos();
        confirmed = isNew ? now : confirmed;
        return last;
    }

    private synchronized void forget() {
        asking = false;
    }
}
