package mcx.gms.deploy.bench;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Prints results as they come, as a Markdown table, and notes the operations that failed. */
final class Table {

    private static final int FIRST_WIDTH = 32;

    private List<String> titles = List.of();
    private boolean clean = true;

    void head(String... columns) {
        titles = List.of(columns);
        System.out.println();
        row((Object[]) columns);
        System.out.println(IntStream.range(0, columns.length)
                .mapToObj(i -> "-".repeat(width(i) + 2))
                .collect(joining("|", "|", "|")));
    }

    /** A number has three significant digits, or all before the point. */
    void row(Object... cells) {
        System.out.println(IntStream.range(0, cells.length)
                .mapToObj(i -> ("%" + (i == 0 ? "-" : "") + width(i) + "s").formatted(text(cells[i])))
                .collect(joining(" | ", "| ", " |")));
    }

    /** The cell for the failures of these rounds. */
    int failures(List<Tally> rounds) {
        int failures =
                rounds.stream().mapToInt(round -> round.count(Outcome.FAILED)).sum();
        clean &= failures == 0;
        return failures;
    }

    /** The same where nothing should be refused either. */
    int undone(List<Tally> rounds) {
        int undone = rounds.stream()
                .mapToInt(round -> round.total() - round.count(Outcome.DONE))
                .sum();
        clean &= undone == 0;
        return undone;
    }

    /** The cell for a condition that must hold. */
    String verdict(boolean holds) {
        clean &= holds;
        return holds ? "yes" : "NO";
    }

    boolean isClean() {
        return clean;
    }

    static String text(Object cell) {
        if (!(cell instanceof Double number)) {
            return cell.toString();
        }
        return String.format(Locale.ROOT, number >= 100 ? "%,.0f" : number >= 10 ? "%.1f" : "%.2f", number);
    }

    private int width(int column) {
        return Math.max(column == 0 ? FIRST_WIDTH : 7, titles.get(column).length());
    }
}
