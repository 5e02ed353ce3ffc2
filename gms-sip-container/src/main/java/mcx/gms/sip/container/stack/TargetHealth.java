package mcx.gms.sip.container.stack;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import java.time.Duration;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import mcx.gms.sip.container.FinalResponse;

/**
 * Remembers which targets have failed, so that later requests try them last. A target includes the name that led to it, so
 * a failure under one user's name says nothing about the same address under the core's.
 */
final class TargetHealth {
    private static final int MAX_TARGETS = 10_000;

    /** Longer than a transaction, so that one request at a time finds out whether the target is back. */
    private static final int PAUSE_IN_T1 = 2 * Retransmission.TIMEOUT_IN_T1;

    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(10);
    private static final Pattern SECONDS = Pattern.compile("^\\d{1,9}");

    private final LoadingCache<Target, State> states = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(MAX_TARGETS)
            .build(target -> new State());
    private final Duration pause;

    TargetHealth(Duration t1) {
        pause = t1.multipliedBy(PAUSE_IN_T1);
    }

    /** Whether a request may go there now. After the pause that is one request, and all the others once it has got an answer. */
    boolean admits(Target target) {
        return states.get(target).admits();
    }

    /** @param sent the {@link System#nanoTime} at which the attempt began */
    void note(Target target, long sent, Outcome outcome) {
        State state = states.get(target);
        if (outcome.kind() == Outcome.Kind.SILENCE) {
            state.wasSilentSince(sent);
        } else if (outcome.isFailure()) {
            state.hasFailed(retryAfter(outcome.response()).orElse(pause));
        } else if (outcome.kind() == Outcome.Kind.RESPONSE) {
            state.hasAnswered(sent);
        }
    }

    private static Optional<Duration> retryAfter(FinalResponse response) {
        return response.header("Retry-After")
                .flatMap(value ->
                        SECONDS.matcher(value).results().map(MatchResult::group).findFirst())
                .map(seconds -> Duration.ofSeconds(Math.min(Long.parseLong(seconds), LONGEST_PAUSE.toSeconds())));
    }

    private final class State {
        private boolean failed;
        private long failedAt;
        private long pausedUntil;
        private boolean heard;
        private long heardAt;

        synchronized boolean admits() {
            long now = System.nanoTime();
            if (failed && now - pausedUntil < 0) {
                return false;
            }
            pausedUntil = now + pause.toNanos();
            return true;
        }

        /** A proxy that has answered other requests meanwhile is well, and the silence is that of a radio behind it. */
        synchronized void wasSilentSince(long sent) {
            if (!heard || heardAt - sent < 0) {
                hasFailed(pause);
            }
        }

        synchronized void hasFailed(Duration length) {
            failed = true;
            failedAt = System.nanoTime();
            pausedUntil = failedAt + length.toNanos();
        }

        synchronized void hasAnswered(long sent) {
            heard = true;
            heardAt = System.nanoTime();
            failed = failed && sent - failedAt < 0;
        }
    }
}
