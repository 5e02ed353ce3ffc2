package mcx.gms.console.sheets;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.admin.Column;
import mcx.gms.admin.Fields;
import mcx.gms.admin.Table;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVPrinter;

/** Text with a separator between its cells. */
final class Csv {
    private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');

    /** What a spreadsheet would take for a formula, also after the apostrophes that keep it from doing so. */
    private static final Pattern FORMULA = Pattern.compile("(?s)['\" ]*[=+\\-@\t\r＝＋－＠].*");

    /**
     * Where the list separator is another one than the comma, a spreadsheet splits there and at each kind of line end,
     * whatever the quotes say.
     */
    private static final String AFTER_A_SPLIT = "(?<=[;|\t\\v])";

    private static final String BEFORE_A_FORMULA = "(?=['\" ]*[=+\\-@＝＋－＠])";
    private static final Pattern INNER_FORMULA = Pattern.compile(AFTER_A_SPLIT + BEFORE_A_FORMULA);
    private static final Pattern INNER_GUARD = Pattern.compile(AFTER_A_SPLIT + "'" + BEFORE_A_FORMULA);

    private Csv() {}

    /** The rows, split at the separator under which the headings make most sense. */
    static Stream<Line> lines(String text) {
        char best = ',';
        int most = 0;
        for (char separator : SEPARATORS) {
            int named = Header.among(first(text, separator))
                    .map(header -> header.columns().size())
                    .orElse(0);
            if (named > most) {
                best = separator;
                most = named;
            }
        }
        return lines(text, best);
    }

    /** A broken quote ends them. Under the right separator it is met again, and reported. */
    private static List<Line> first(String text, char separator) {
        List<Line> first = new ArrayList<>();
        try {
            lines(text, separator)
                    .filter(line -> !line.isBlank())
                    .limit(Header.SEARCHED_ROWS)
                    .forEach(first::add);
        } catch (UncheckedIOException brokenQuote) {
            return first;
        }
        return first;
    }

    private static Stream<Line> lines(String text, char separator) {
        try {
            CSVFormat format = CSVFormat.EXCEL
                    .builder()
                    .setDelimiter(separator)
                    .setIgnoreSurroundingSpaces(true)
                    .setLenientEof(false)
                    .setTrailingData(false)
                    .get();
            RowBoundedReader reader = new RowBoundedReader(text);
            return CSVParser.parse(reader, format).stream().map(record -> {
                reader.rowEnded();
                if (record.size() > Line.MAX_CELLS) {
                    throw new UncheckedIOException(new IOException(
                            "row " + record.getRecordNumber() + " has more than " + Line.MAX_CELLS + " cells"));
                }
                return new Line(
                        record.getRecordNumber(),
                        record.stream().map(Csv::unguard).toList(),
                        Set.of());
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** With a byte-order mark, without which Excel would not take it for UTF-8. */
    static void write(Table table, BiConsumer<Table, Consumer<Fields>> rows, OutputStream out) throws IOException {
        Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
        text.write('\uFEFF');
        CSVPrinter printer = new CSVPrinter(text, CSVFormat.RFC4180);
        printer.printRecord(table.columns().stream().map(Column::heading));
        rows.accept(table, fields -> {
            try {
                printer.printRecord(table.columns().stream().map(fields::get).map(Csv::guard));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
        printer.flush();
    }

    private static String guard(String cell) {
        return (FORMULA.matcher(cell).matches() ? "'" : "")
                + INNER_FORMULA.matcher(cell).replaceAll("'");
    }

    private static String unguard(String cell) {
        if (cell.indexOf('\'') < 0) {
            return cell;
        }
        return INNER_GUARD
                .matcher(cell.startsWith("'") && FORMULA.matcher(cell).matches() ? cell.substring(1) : cell)
                .replaceAll("");
    }
}
