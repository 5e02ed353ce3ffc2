package mcx.gms.persistence;

import jakarta.persistence.EntityManager;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.jspecify.annotations.Nullable;

/**
 * One running transaction. A round trip costs more than most statements, so one that returns nothing waits, and goes
 * with the next query or with the commit. Hibernate joins only if an entity is asked for.
 */
final class Transaction implements AutoCloseable {

    private static final int MAX_WAITING = 16;

    private static final int MAX_GATHERED = 1000;

    private final Connection connection;
    private final SessionFactory factory;
    private final List<Runnable> afterCommit = new ArrayList<>();
    private final List<Runnable> onRollback = new ArrayList<>();
    private final Map<String, List<List<String>>> gathered = new HashMap<>();
    private Pipeline waiting = new Pipeline();
    private @Nullable Session session;

    Transaction(Connection connection, SessionFactory factory) throws SQLException {
        this.connection = connection;
        this.factory = factory;
        connection.setAutoCommit(false);
    }

    void update(String sql, Object... arguments) throws SQLException {
        if (waiting.add(sql, arguments).size() == MAX_WAITING) {
            take().run(connection);
        }
    }

    void gather(String sql, List<String> row) throws SQLException {
        List<List<String>> rows = gathered.computeIfAbsent(sql, key -> new ArrayList<>());
        rows.add(row);
        if (rows.size() == MAX_GATHERED) {
            gathered.remove(sql);
            update(sql, columns(rows));
        }
    }

    private static Object[] columns(List<List<String>> rows) {
        return IntStream.range(0, rows.get(0).size())
                .mapToObj(column -> Database.texts(rows, row -> row.get(column)))
                .toArray();
    }

    <T> List<T> query(String sql, Database.Row<T> reader, Object... arguments) throws SQLException {
        return take().add(sql, arguments).query(connection, reader);
    }

    EntityManager entities() throws SQLException {
        if (waiting.size() > 0) {
            take().run(connection);
        }
        if (session == null) {
            session = factory.withOptions().connection(connection).openSession();
            session.beginTransaction();
        }
        return session;
    }

    List<Runnable> afterCommit() {
        return afterCommit;
    }

    void onRollback(Runnable action) {
        onRollback.add(action);
    }

    void commit() throws SQLException {
        gathered.forEach((sql, rows) -> waiting.add(sql, columns(rows)));
        if (session != null) {
            entities().getTransaction().commit();
        } else if (waiting.size() > 0) {
            take().add("commit").run(connection);
        } else {
            connection.commit();
        }
        onRollback.clear();
    }

    /** Rolls back whatever has not been committed. After a commit the driver has nothing to send. */
    @Override
    public void close() throws SQLException {
        try {
            onRollback.forEach(Runnable::run);
            connection.rollback();
        } finally {
            if (session != null) {
                session.close();
            }
        }
    }

    private Pipeline take() {
        Pipeline taken = waiting;
        waiting = new Pipeline();
        return taken;
    }
}
