package mcx.gms.console.sheets;

import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mcx.gms.admin.Column;
import mcx.gms.admin.Table;

/**
 * The row of headings, which also tells what a sheet is about.
 *
 * @param columns by their place in the row
 */
record Header(Line line, Table table, SortedMap<Integer, Column> columns) {
    /** So many rows that are not blank may be a title. */
    static final int SEARCHED_ROWS = 20;

    /** The row that names the most columns, among those that name a group or a user column. */
    static Optional<Header> among(List<Line> first) {
        return first.stream().flatMap(line -> of(line).stream()).reduce(Header::better);
    }

    Header better(Header later) {
        return later.columns.size() > columns.size() ? later : this;
    }

    private static Optional<Header> of(Line line) {
        boolean group = line.cells().stream().anyMatch(Column.GROUP::isNamed);
        boolean user = line.cells().stream().anyMatch(Column.USER::isNamed);
        if (!group && !user) {
            return Optional.empty();
        }
        Table table = !user ? Table.GROUPS : group ? Table.MEMBERS : Table.USERS;
        SortedMap<Integer, Column> columns = new TreeMap<>();
        for (int i = 0; i < line.cells().size(); i++) {
            Optional<Column> named = column(table, line.cell(i));
            if (named.isPresent()) {
                columns.put(i, named.get());
            }
        }
        return Optional.of(new Header(line, table, columns));
    }

    /** A detail may have the table's noun before it: "group name" among groups, but not among members. */
    private static Optional<Column> column(Table table, String heading) {
        String detail = heading.replaceFirst(table == Table.GROUPS ? "(?i)^(talk)?group" : "(?i)^(member|user)", "");
        return Stream.concat(table.columns().stream(), Stream.of(Column.REMOVE))
                .filter(column ->
                        column.isNamed(heading) || (table.details().contains(column) && column.isNamed(detail)))
                .findFirst();
    }

    /** The number of cells, with those that are empty. */
    int width() {
        return line.cells().size();
    }

    /** Whether a row is longer than this one, and has its cell of that index beyond the last heading. */
    boolean isOverrunBy(Line other, int index) {
        return other.cells().size() > width()
                && IntStream.range(index, width())
                        .allMatch(rest -> line.cell(rest).isEmpty());
    }

    /** Printed lists repeat their headings on each page. */
    boolean isRepeatedBy(Line other) {
        return columns.keySet().stream().allMatch(index -> other.cell(index).equalsIgnoreCase(line.cell(index)));
    }
}
