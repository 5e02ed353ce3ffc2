package mcx.gms.deploy;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import mcx.gms.config.DatabaseSettings;
import mcx.gms.deploy.bench.Testbed;

/** Debian's Kamailio as the peer of a benchmark, with a database in the server's own PostgreSQL. */
final class Kamailio {

    private static final Path PROGRAM = Path.of("/usr/sbin/kamailio");
    private static final Path SCHEMAS = Path.of("/usr/share/kamailio/postgres");
    private static final String DATABASE = "kamailio";

    private final DataDirectory data;
    private final ChildProcesses children;

    Kamailio(DataDirectory data, ChildProcesses children) {
        this.data = data;
        this.children = children;
    }

    static void requireInstalled() {
        if (!Files.isExecutable(PROGRAM) || !Files.isDirectory(SCHEMAS)) {
            throw new Failure(
                    "Kamailio is missing: apt-get install kamailio kamailio-presence-modules kamailio-xml-modules kamailio-postgres-modules");
        }
    }

    void start(Testbed testbed, DatabaseSettings postgres, int port) throws IOException, SQLException {
        execute(testbed, "postgres", "create database " + DATABASE);
        execute(
                testbed,
                DATABASE,
                Files.readString(SCHEMAS.resolve("standard-create.sql"))
                        + Files.readString(SCHEMAS.resolve("presence-create.sql")));
        String authority = URI.create(postgres.url().orElseThrow().substring("jdbc:".length()))
                .getAuthority();
        Path configuration = Files.writeString(
                data.resolve("kamailio.cfg"),
                Files.readString(Archives.shipped("kamailio.cfg"))
                        .replace("{port}", String.valueOf(port))
                        .replace(
                                "{database}",
                                "postgres://%s:%s@%s/%s"
                                        .formatted(postgres.user(), postgres.password(), authority, DATABASE)));
        Path log = data.resolve("kamailio.log");
        Process process = children.start(
                ChildProcesses.Role.PEER,
                new ProcessBuilder(
                                PROGRAM.toString(),
                                "-DD",
                                "-E",
                                "-m",
                                "1024",
                                "-M",
                                "64",
                                "-Y",
                                data.resolve("").toString(),
                                "-f",
                                configuration.toString())
                        .redirectErrorStream(true)
                        .redirectOutput(log.toFile()));
        if (!Polling.until(Duration.ofMinutes(1), () -> !process.isAlive() || listens(port)) || !process.isAlive()) {
            throw new Failure("Kamailio did not start:\n" + Files.readString(log));
        }
    }

    private static void execute(Testbed testbed, String database, String script) throws SQLException {
        try (java.sql.Connection connection = testbed.connect(database);
                Statement statement = connection.createStatement()) {
            statement.execute(script);
        }
    }

    private static boolean listens(int port) {
        try (Socket probe = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return probe.isConnected();
        } catch (IOException notYet) {
            return false;
        }
    }
}
