package mcx.gms.kms;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import mcx.gms.server.Refusal;

/**
 * The certificates or key sets of one response, held against those that the server has.
 *
 * @param accepted those of the response that are genuine, in force or not
 * @param kept those that the server had, less what the response revokes or replaces
 * @param lapsed a sentence on each that is revoked or outside its dates
 * @param faulty a sentence on each that cannot be read, or is not genuine
 */
record Review<T>(List<Dated<T>> accepted, List<Dated<T>> kept, List<String> lapsed, List<String> faulty) {
    /** @param check refuses what is not genuine. It is slow, so what is held is not checked again */
    static <T> Review<T> of(List<Listed<T>> response, List<Dated<T>> held, Consumer<T> check, Instant now) {
        Review<T> review = new Review<>(new ArrayList<>(), new ArrayList<>(held), new ArrayList<>(), new ArrayList<>());
        for (Listed<T> listed : response) {
            if (listed.revoked()) {
                review.kept.removeIf(listed::revokes);
                review.lapsed.add(listed.subject() + " is revoked");
                continue;
            }
            try {
                Dated<T> fresh = listed.read();
                if (held.stream().noneMatch(old -> old.value().equals(fresh.value()))) {
                    check.accept(fresh.value());
                }
                review.accepted.add(fresh);
                review.kept.removeIf(old -> replaces(fresh, old, now));
                fresh.validity().fault(now).ifPresent(fault -> review.lapsed.add(fresh.subject() + " " + fault));
            } catch (Refusal refusal) {
                review.faulty.add(listed.subject() + " is refused: " + refusal.getMessage());
            }
        }
        return review;
    }

    /** The response's come first. */
    List<Dated<T>> all() {
        return Stream.concat(accepted.stream(), kept.stream()).toList();
    }

    List<String> causes() {
        return Stream.concat(faulty.stream(), lapsed.stream()).toList();
    }

    /** New dates for the same keys always count. Other keys that are not in force do not push out those that are. */
    private static <T> boolean replaces(Dated<T> fresh, Dated<T> old, Instant now) {
        return fresh.subject().equals(old.subject())
                && (fresh.value().equals(old.value())
                        || fresh.validity().covers(now)
                        || !old.validity().covers(now));
    }
}
