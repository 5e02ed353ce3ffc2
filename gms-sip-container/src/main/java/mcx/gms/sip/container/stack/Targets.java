package mcx.gms.sip.container.stack;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** The targets of one request, one after the other. Those that have failed lately come last. */
final class Targets {
    /** Whoever owns a name decides where its requests go, so one request must not turn into many. */
    private static final int MAX_ATTEMPTS = 8;

    private static final int MAX_LOOKUPS = 32;

    private final Deque<Candidate> candidates;
    private final Predicate<Target> isWell;
    private final UnaryOperator<Target> adapted;
    private final Deque<Target> postponed = new ArrayDeque<>(0);
    private final Set<Target> seen = new HashSet<>();
    private int attempts;
    private int lookups;

    /** @param adapted gives a target the transport that this request needs */
    Targets(List<Candidate> candidates, Predicate<Target> isWell, UnaryOperator<Target> adapted) {
        this.candidates = new ArrayDeque<>(candidates);
        this.isWell = isWell;
        this.adapted = adapted;
    }

    /** Ask again only when the attempt at the last one is over. */
    CompletableFuture<Optional<Target>> next() {
        return attempts++ < MAX_ATTEMPTS ? find() : completedFuture(Optional.empty());
    }

    private CompletableFuture<Optional<Target>> find() {
        while (!candidates.isEmpty()) {
            Candidate candidate = candidates.remove();
            if (candidate instanceof Candidate.Lookup lookup && lookups++ < MAX_LOOKUPS) {
                return completedFuture(lookup)
                        .thenCompose(Candidate.Lookup::make)
                        .exceptionally(failure -> List.of())
                        .thenCompose(this::findAmong);
            }
            if (candidate instanceof Target found && seen.add(adapted.apply(found))) {
                Target target = adapted.apply(found);
                if (isWell.test(target)) {
                    return completedFuture(Optional.of(target));
                }
                postponed.add(target);
            }
        }
        return completedFuture(Optional.ofNullable(postponed.poll()));
    }

    private CompletableFuture<Optional<Target>> findAmong(List<Candidate> found) {
        for (int i = found.size() - 1; i >= 0; i--) {
            candidates.push(found.get(i));
        }
        return find();
    }
}
