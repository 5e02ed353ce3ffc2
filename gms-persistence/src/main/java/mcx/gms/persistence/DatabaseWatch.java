package mcx.gms.persistence;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.SocketTimeoutException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import mcx.gms.server.Availability;
import mcx.gms.server.Lifecycle;
import org.jspecify.annotations.Nullable;

/** Asks the database twice a second whether it is there, on a connection of its own, so that a busy pool is not taken for an outage. */
@Singleton
final class DatabaseWatch implements Lifecycle {

    private static final Logger LOG = Logger.getLogger(DatabaseWatch.class.getName());
    private static final int PERIOD_MILLIS = 500;
    private static final int PATIENCE_MILLIS = 3000;

    private final Connections connections;
    private final Availability availability;
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(work -> new Thread(work, "gms-database-watch"));
    private @Nullable Connection connection;

    @Inject
    DatabaseWatch(Connections connections, Availability availability) {
        this.connections = connections;
        this.availability = availability;
    }

    @Override
    public Stage stage() {
        return Stage.DATA;
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // It ends with the thread.
    public void start() {
        thread.scheduleWithFixedDelay(this::look, 0, PERIOD_MILLIS, TimeUnit.MILLISECONDS);
    }

    @Override
    public void stop() {
        thread.execute(this::disconnect);
        thread.shutdown();
    }

    /** A connection that has died says nothing about the database: after a failover, a new one reaches the new primary. */
    private void look() {
        boolean reused = connection != null;
        Optional<Exception> fault = probe();
        if (reused
                && fault.filter(cause -> !(cause.getCause() instanceof SocketTimeoutException))
                        .isPresent()) {
            fault = probe();
        }
        report(fault.map(cause -> String.valueOf(cause.getMessage())));
    }

    private Optional<Exception> probe() {
        try {
            if (connection == null) {
                connection = connections.open();
                connection.setNetworkTimeout(Runnable::run, PATIENCE_MILLIS);
            }
            try (Statement probe = connection.createStatement()) {
                probe.execute("select 1");
            }
            return Optional.empty();
        } catch (SQLException | RuntimeException e) {
            disconnect();
            return Optional.of(e);
        }
    }

    private void report(Optional<String> fault) {
        if (fault.isPresent() != availability.isDatabaseAway()) {
            LOG.warning(
                    () -> fault.map(cause -> "The database is away: " + cause).orElse("The database is back"));
        }
        availability.databaseAway(fault.isPresent());
    }

    private void disconnect() {
        try {
            if (connection != null) {
                connection.close();
            }
        } catch (SQLException e) {
            LOG.log(Level.FINE, "A broken connection does not close", e);
        }
        connection = null;
    }
}
