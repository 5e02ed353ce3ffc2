package mcx.gms.persistence;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import mcx.gms.admin.Page;
import mcx.gms.admin.Search;

/** A query that is read page by page. A page starts after the key of the last row before it, so a late one costs no more than the first. */
final class PagedQuery {
    private final Database database;
    private final Search search;
    private final StringBuilder sql;
    private final List<Object> arguments = new ArrayList<>();

    /** The query has a {@code where} clause, and nothing after it. */
    PagedQuery(Database database, Search search, String query, Object... values) {
        this.database = database;
        this.search = search;
        this.sql = new StringBuilder(query);
        Collections.addAll(arguments, values);
    }

    PagedQuery and(String condition, Object... values) {
        sql.append(" and ").append(condition);
        Collections.addAll(arguments, values);
        return this;
    }

    PagedQuery and(Confinement.Condition condition) {
        return and(condition.sql(), condition.values().toArray());
    }

    /** Adds the condition if there is a value for it. */
    PagedQuery andIf(String condition, Optional<?> value) {
        return value.map(given -> and(condition, given)).orElse(this);
    }

    /** Keeps the rows in which this text, in small letters, holds each word of the search. */
    PagedQuery matching(String text) {
        search.words().forEach(word -> and("strpos(" + text + ", ?) > 0", word));
        return this;
    }

    <T> Page<T> page(String order, Database.Row<T> reader, Function<T, ?> key) {
        arguments.add(search.limit() + 1);
        return Page.of(
                database.query(sql + " order by " + order + " limit ?", reader, arguments.toArray()), search, key);
    }
}
