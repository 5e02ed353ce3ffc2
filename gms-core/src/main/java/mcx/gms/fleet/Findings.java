package mcx.gms.fleet;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import mcx.gms.audit.Change;
import mcx.gms.server.Tokens;

/** Collects what an import finds. It counts everything, and keeps the first of each kind. One thread uses it. */
public final class Findings {
    private static final int MAX_KEPT = 1000;

    /**
     * The outcome of a preview or an import.
     *
     * @param counts all changes, by their kind
     * @param changes the first of them
     * @param problems the first of them; if there is one, nothing is changed
     * @param notes what was assumed or left out
     */
    public record Report(
            Map<String, Long> counts,
            long changeCount,
            List<Change> changes,
            long problemCount,
            List<Problem> problems,
            List<String> notes) {}

    private final Map<Change.Action, Long> counts = new EnumMap<>(Change.Action.class);
    private final List<Change> changes = new ArrayList<>();
    private final List<Problem> problems = new ArrayList<>();
    private final Set<String> notes = new LinkedHashSet<>();
    private final SortedSet<String> rewritten = new TreeSet<>();
    private long problemCount;
    private String digest = "";

    public void add(Problem problem) {
        problemCount++;
        if (problems.size() < MAX_KEPT) {
            problems.add(problem);
        }
    }

    public void note(String note) {
        if (notes.size() < MAX_KEPT) {
            notes.add(note);
        }
    }

    public boolean hasProblems() {
        return problemCount > 0;
    }

    public Report report() {
        Map<String, Long> named = new LinkedHashMap<>();
        if (!hasProblems()) {
            counts.forEach((action, count) -> named.put(action.name(), count));
        }
        return new Report(
                named,
                named.values().stream().mapToLong(count -> count).sum(),
                hasProblems() ? List.of() : List.copyOf(changes),
                problemCount,
                problems.stream()
                        .sorted(Comparator.comparing(Problem::source).thenComparingLong(Problem::row))
                        .toList(),
                List.copyOf(notes));
    }

    void add(List<Change> made) {
        for (Change change : made) {
            counts.merge(change.action(), 1L, Long::sum);
            digest = Tokens.digest(digest + change);
            if (changes.size() < MAX_KEPT) {
                changes.add(change);
            }
        }
    }

    /** The groups that exist already and change, in the order of their IDs. */
    SortedSet<String> rewritten() {
        return rewritten;
    }

    boolean hasSameChanges(Findings other) {
        return digest.equals(other.digest);
    }

    String summary() {
        return Change.summary(counts);
    }
}
