package mcx.gms.kms;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;

/**
 * When a certificate or a key set may be used (TS 33.180 D.3.2.2, D.3.3.2).
 *
 * @param to its last second, since a KMS may end one key set at 23:59:59 and start the next at midnight
 */
record Validity(Optional<Instant> from, Optional<Instant> to) {
    static final Validity ALWAYS = new Validity(Optional.empty(), Optional.empty());

    /** A KMS may date from the moment of its response, which is after that of the request, and by another clock. */
    private static final Duration EARLY_USE = Duration.ofMinutes(1);

    boolean covers(Instant time) {
        return fault(time).isEmpty();
    }

    /** Why it does not cover a time, as the end of a sentence. */
    Optional<String> fault(Instant time) {
        return end().filter(end -> !time.isBefore(end))
                .flatMap(end -> to)
                .map(last -> "expired at " + last)
                .or(() -> from.filter(time.plus(EARLY_USE)::isBefore).map(first -> "is not valid before " + first));
    }

    /** The first moment after it. */
    Optional<Instant> end() {
        return to.map(last -> last.truncatedTo(ChronoUnit.SECONDS).plusSeconds(1));
    }
}
