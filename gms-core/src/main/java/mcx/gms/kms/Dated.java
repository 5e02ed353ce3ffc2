package mcx.gms.kms;

import java.time.Instant;
import java.util.List;

/**
 * A certificate or a key set with its dates.
 *
 * @param subject which one it is, in words for an operator. A later one with the same subject takes its place
 */
record Dated<T>(String subject, Validity validity, T value) {
    static <T> List<T> inForce(List<Dated<T>> all, Instant time) {
        return all.stream()
                .filter(each -> each.validity.covers(time))
                .map(Dated::value)
                .toList();
    }
}
