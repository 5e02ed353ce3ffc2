package mcx.gms.it.rig;

import java.time.Clock;

/** What a test needs of a server, whether that runs on WildFly or in the test's own process. */
public interface ServerUnderTest {
    int httpPort();

    /** A new user agent that sends to this server, over UDP or TCP. */
    SipAgent agent(String transport);

    /** An access token that this server takes. */
    String token(String user);

    /** The server's own time. */
    Clock clock();

    /** That of the operator {@code admin}. */
    String adminPassword();

    Sql database();

    /** The value of a metric, by the name that {@code /metrics} gives it. */
    double metric(String name);

    String log();

    /** The first column of the first row, or the empty string if the statement gives none. */
    default String sql(String statement, Object... arguments) {
        return database().run(statement, arguments);
    }
}
