package mcx.gms.console.sheets;

import java.net.URI;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.admin.Column;
import mcx.gms.admin.Fields;
import mcx.gms.admin.Table;
import mcx.gms.fleet.Findings;
import mcx.gms.fleet.Place;
import mcx.gms.fleet.Problem;
import mcx.gms.server.Refusal;

/** Reads the rows of one sheet, and reports each cell that cannot be read. */
final class SheetReader {
    private static final Pattern URI = Pattern.compile("(?is)(sips?|tel):.*");

    /** In text, a separator that lacks its quotes makes one cell two. */
    enum Format {
        TEXT,
        WORKBOOK
    }

    private final String source;
    private final Header header;
    private final Format format;
    private final RowSink rows;
    private final Findings findings;

    private SheetReader(String source, Format format, Header header, RowSink rows, Findings findings) {
        this.source = source;
        this.header = header;
        this.format = format;
        this.rows = rows;
        this.findings = findings;
    }

    /** Returns false if the sheet has no row of headings. */
    static boolean read(String source, Format format, Stream<Line> all, RowSink rows, Findings findings) {
        Iterator<Line> lines = all.filter(line -> !line.isBlank()).iterator();
        List<Line> first = new ArrayList<>();
        while (first.size() < Header.SEARCHED_ROWS && lines.hasNext()) {
            first.add(lines.next());
        }
        Optional<SheetReader> reader =
                Header.among(first).map(header -> new SheetReader(source, format, header, rows, findings));
        reader.filter(SheetReader::checkHeadings).ifPresent(ready -> {
            first.forEach(ready::read);
            lines.forEachRemaining(ready::read);
        });
        return reader.isPresent();
    }

    private boolean checkHeadings() {
        Set<Column> seen = EnumSet.noneOf(Column.class);
        for (Map.Entry<Integer, Column> column : header.columns().entrySet()) {
            if (!seen.add(column.getValue())) {
                findings.add(problem(
                        header.line(),
                        column.getKey(),
                        "Two columns give the " + column.getValue().heading() + ". Remove one"));
            }
        }
        return seen.size() == header.columns().size();
    }

    private void read(Line line) {
        if (line.number() < header.line().number()) {
            readTitle(line);
        } else if (!header.isRepeatedBy(line)) {
            Map<Column, String> values = new EnumMap<>(Column.class);
            List<Problem> problems = new ArrayList<>();
            for (int index = 0; index < Math.max(header.width(), line.cells().size()); index++) {
                try {
                    readCell(line, index, values);
                } catch (Refusal refusal) {
                    problems.add(problem(line, index, refusal.getMessage()));
                }
            }
            problems.forEach(findings::add);
            if (problems.isEmpty()) {
                rows.add(header.table(), new Place(source, line.number()), new Fields(values));
            }
        }
    }

    private void readTitle(Line line) {
        if (line.cells().stream().map(Column::trim).anyMatch(URI.asMatchPredicate())) {
            findings.add(new Place(source, line.number())
                    .problem(
                            "",
                            "The row stands above the headings, which are in row "
                                    + header.line().number()));
        }
    }

    private void readCell(Line line, int index, Map<Column, String> values) {
        Column column = header.columns().get(index);
        String text = line.cell(index);
        if (column == null) {
            skip(line, index, text);
        } else if (line.faulty().contains(index)) {
            throw Refusal.malformed("The cell holds an error, or a formula that has not been calculated");
        } else if (text.isEmpty() && header.table().keys().contains(column)) {
            throw Refusal.malformed("The cell is empty. Each row must name its " + column.heading());
        } else {
            values.put(column, column.read(text));
        }
    }

    /** A list of members with a misspelt heading must not pass for one of groups or of users. */
    private void skip(Line line, int index, String text) {
        if (text.isEmpty()) {
            return;
        }
        if (format == Format.TEXT && header.isOverrunBy(line, index)) {
            throw Refusal.malformed(
                    Refusal.quote(text) + " is beyond the last heading. Put a cell that holds the separator in quotes");
        }
        if (header.table() != Table.MEMBERS && URI.matcher(text).matches()) {
            throw Refusal.malformed("The column is unknown, and holds IDs. Correct its heading, or remove it");
        }
        String why = header.line().cell(index).isEmpty()
                ? "column " + heading(index) + " has no heading"
                : "the column " + Refusal.quote(heading(index)) + " means nothing in a list of "
                        + header.table().title();
        findings.note(source + ": " + why + ", and is left out");
    }

    private Problem problem(Line line, int index, String cause) {
        return new Place(source, line.number()).problem(heading(index), cause);
    }

    private String heading(int index) {
        String written = header.line().cell(index);
        return written.isEmpty() ? String.valueOf(index + 1) : written.substring(0, Math.min(written.length(), 100));
    }
}
