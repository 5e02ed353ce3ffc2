package mcx.gms.admin;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The kinds of row that operators write. */
public enum Table {
    GROUPS,
    MEMBERS,
    USERS;

    /** The columns that say which row it is. */
    public List<Column> keys() {
        return switch (this) {
            case GROUPS -> List.of(Column.GROUP);
            case MEMBERS -> List.of(Column.GROUP, Column.USER);
            case USERS -> List.of(Column.USER);
        };
    }

    /** The columns that say what it is like. */
    public List<Column> details() {
        return switch (this) {
            case GROUPS -> List.of(Column.NAME, Column.OWNER, Column.PRIORITY, Column.DISABLED, Column.UNPROTECTED);
            case MEMBERS -> List.of(Column.NAME, Column.PRIORITY, Column.REQUIRED);
            case USERS ->
                List.of(
                        Column.SEE_AFFILIATIONS,
                        Column.AFFILIATE_OTHERS,
                        Column.RECOMMEND_AFFILIATION,
                        Column.REGROUP,
                        Column.CALLS_BARRED,
                        Column.MAX_AFFILIATIONS,
                        Column.IMPLICIT_GROUPS,
                        Column.NAME,
                        Column.SUSPENDED,
                        Column.COMPATIBILITY);
        };
    }

    /** The details of a user that a profile holds. A suspension is not among them. */
    public static List<Column> profile() {
        return USERS.details().stream()
                .filter(column -> column != Column.SUSPENDED)
                .toList();
    }

    public List<Column> columns() {
        return Stream.concat(keys().stream(), details().stream()).toList();
    }

    public String title() {
        return name().toLowerCase(Locale.ROOT);
    }
}
