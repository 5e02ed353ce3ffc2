package mcx.gms.fleet;

import java.util.Comparator;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import mcx.gms.admin.Column;
import mcx.gms.admin.Fields;
import mcx.gms.admin.Table;
import mcx.gms.server.Refusal;

/** The rows of one import, sorted by what they are about. So their order, and that of their files, makes no difference. */
public final class Fleet {
    /** Of all files of one import. */
    public static final int MAX_BYTES = 32 << 20;

    private static final int MAX_ROWS = 250_000;

    /** A workbook can use one long text in every row. */
    private static final int MAX_CHARACTERS = 64 << 20;

    record Row(Place place, Fields fields) {}

    /** All that is said of one group. */
    static final class Rows {
        Optional<Row> own = Optional.empty();
        final SortedMap<String, Row> members = new TreeMap<>();

        boolean givePriority() {
            return Stream.concat(own.stream(), members.values().stream())
                    .map(row -> row.fields().get(Column.PRIORITY))
                    .anyMatch(priority -> !priority.isEmpty() && !priority.equals("0"));
        }

        Place first() {
            return own.map(Row::place)
                    .orElseGet(() -> members.values().stream()
                            .map(Row::place)
                            .min(Comparator.comparingLong(Place::row))
                            .orElseThrow());
        }
    }

    private final SortedMap<String, Rows> groups = new TreeMap<>();
    private final SortedMap<String, Row> users = new TreeMap<>();
    private final Findings findings;
    private int size;
    private long characters;

    public Fleet(Findings findings) {
        this.findings = findings;
    }

    /** A row may be repeated, but not contradicted. */
    public void add(Table table, Place place, Fields fields) {
        characters += fields.values().values().stream().mapToInt(String::length).sum();
        if (++size > MAX_ROWS || characters > MAX_CHARACTERS) {
            throw new Refusal(
                    Refusal.Kind.TOO_LARGE,
                    "An import has at most " + MAX_ROWS + " rows and " + MAX_CHARACTERS + " characters. Split it");
        }
        Row row = new Row(place, fields);
        Optional<Row> earlier;
        if (table == Table.USERS) {
            earlier = Optional.ofNullable(users.putIfAbsent(fields.get(Column.USER), row));
        } else {
            Rows rows = groups.computeIfAbsent(fields.get(Column.GROUP), id -> new Rows());
            earlier = table == Table.GROUPS
                    ? rows.own
                    : Optional.ofNullable(rows.members.putIfAbsent(fields.get(Column.USER), row));
            if (table == Table.GROUPS && earlier.isEmpty()) {
                rows.own = Optional.of(row);
            }
        }
        earlier.filter(first -> !first.fields().equals(fields))
                .ifPresent(first -> findings.add(place.problem(
                        table.keys().get(table.keys().size() - 1).heading(),
                        "Row " + first.place().row() + " of " + first.place().source()
                                + " has it too, with other values")));
    }

    public int size() {
        return size;
    }

    SortedMap<String, Rows> groups() {
        return groups;
    }

    SortedMap<String, Row> users() {
        return users;
    }
}
