package mcx.gms.persistence;

import static java.util.Objects.requireNonNull;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.PersistenceUnit;
import java.sql.Array;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import org.hibernate.SessionFactory;
import org.jspecify.annotations.Nullable;

/** Transactions, and the access to the database that the stores share. Work joins its thread's transaction. */
@Singleton
final class Database implements Transactions {

    private static final Logger LOG = Logger.getLogger(Database.class.getName());
    private static final int ATTEMPTS = 10;

    /** Unique violation, serialization failure, deadlock: the next attempt sees what the winner wrote. */
    private static final Pattern LOST_RACE = Pattern.compile("23505|40001|40P01");

    /** No connection, a standby, no resources, a time limit, or a server that is going down. The pool's own errors have no state. */
    private static final Pattern UNAVAILABLE = Pattern.compile("(08|25006|25P03|53|57).*|");

    /** Reads the row that a result set is on. */
    interface Row<T> {
        T read(ResultSet row) throws SQLException;
    }

    private interface Step<T> {
        T take() throws SQLException;
    }

    private static final ThreadLocal<@Nullable Transaction> RUNNING = new ThreadLocal<>();

    @PersistenceUnit(unitName = "gms")
    EntityManagerFactory factory;

    private final Connections connections;

    @Inject
    Database(Connections connections) {
        this.connections = connections;
    }

    @Override
    public <T> T call(Supplier<T> work) {
        if (isInTransaction()) {
            return work.get();
        }
        for (int attempt = 1; ; attempt++) {
            try {
                return attempt(work);
            } catch (PersistenceException e) {
                if (attempt == ATTEMPTS || !hasState(e, LOST_RACE)) {
                    throw explained(e);
                }
            }
        }
    }

    private <T> T attempt(Supplier<T> work) {
        try (Connection connection = connections.open();
                Transaction transaction = new Transaction(connection, factory.unwrap(SessionFactory.class))) {
            RUNNING.set(transaction);
            T result = work.get();
            transaction.commit();
            transaction.afterCommit().forEach(Runnable::run);
            return result;
        } catch (SQLException e) {
            throw new PersistenceException(e);
        } finally {
            RUNNING.remove();
        }
    }

    @Override
    public <I, O> Function<I, O> combined(Function<List<I>, List<O>> work) {
        Combiner<I, O> combiner =
                new Combiner<>(work, Runtime.getRuntime().availableProcessors(), Duration.ofMillis(100));
        return input -> isInTransaction() ? work.apply(List.of(input)).get(0) : combiner.call(input);
    }

    /** The running transaction's entities. */
    EntityManager entities() {
        return unchecked(requireNonNull(RUNNING.get(), "This needs a transaction")::entities);
    }

    /** Outside a transaction, that is now. */
    void afterCommit(Runnable action) {
        Transaction running = RUNNING.get();
        if (running == null) {
            action.run();
        } else {
            running.afterCommit().add(action);
        }
    }

    @Override
    public void onRollback(Runnable action) {
        requireNonNull(RUNNING.get(), "This needs a transaction").onRollback(action);
    }

    /** Runs a query in the running transaction, or by itself. It does not flush entities first. */
    <T> List<T> query(String sql, Row<T> reader, Object... arguments) {
        Transaction running = RUNNING.get();
        if (running != null) {
            return unchecked(() -> running.query(sql, reader, arguments));
        }
        try (Connection connection = connections.open()) {
            return new Pipeline().add(sql, arguments).query(connection, reader);
        } catch (SQLException e) {
            throw explained(new PersistenceException(e));
        }
    }

    <T> Optional<T> first(String sql, Row<T> reader, Object... arguments) {
        return query(sql, reader, arguments).stream().findFirst();
    }

    /** Runs one statement, before the transaction's next query or its commit. That is also when it can fail. */
    void update(String sql, Object... arguments) {
        call(() -> unchecked(() -> {
            requireNonNull(RUNNING.get()).update(sql, arguments);
            return true;
        }));
    }

    /** Adds a row to those that one statement takes, as an array for each column. It runs at the commit, or when there are many. */
    void gather(String sql, String... row) {
        call(() -> unchecked(() -> {
            requireNonNull(RUNNING.get()).gather(sql, List.of(row));
            return true;
        }));
    }

    /** One property of each item, as an argument of the type {@code text[]}. */
    static <T> String[] texts(Collection<T> items, Function<T, ?> property) {
        return items.stream().map(property).map(Object::toString).toArray(String[]::new);
    }

    /** The elements of a {@code text[]} column. */
    static List<String> strings(Array column) throws SQLException {
        return List.of((String[]) column.getArray());
    }

    static Instant instant(ResultSet row, String column) throws SQLException {
        return optionalInstant(row, column).orElseThrow();
    }

    static Optional<Instant> optionalInstant(ResultSet row, String column) throws SQLException {
        return Optional.ofNullable(row.getObject(column, OffsetDateTime.class)).map(OffsetDateTime::toInstant);
    }

    private static boolean isInTransaction() {
        return RUNNING.get() != null;
    }

    private static <T> T unchecked(Step<T> step) {
        try {
            return step.take();
        } catch (SQLException e) {
            throw new PersistenceException(e);
        }
    }

    private static RuntimeException explained(PersistenceException e) {
        if (!hasState(e, UNAVAILABLE)) {
            return e;
        }
        LOG.log(Level.FINE, "The database is not available", e);
        return new Refusal(Refusal.Kind.UNAVAILABLE, "The database is not available");
    }

    private static boolean hasState(Throwable failure, Pattern states) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .anyMatch(cause -> cause instanceof SQLException sql
                        && states.matcher(Objects.requireNonNullElse(sql.getSQLState(), ""))
                                .matches());
    }
}
