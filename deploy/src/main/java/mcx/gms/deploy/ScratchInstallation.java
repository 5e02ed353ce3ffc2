package mcx.gms.deploy;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import mcx.gms.config.DatabaseSettings;
import mcx.gms.config.Settings;
import mcx.gms.deploy.bench.Testbed;
import mcx.gms.identity.McpttId;

/** A server in a new directory, which goes when the command ends. */
final class ScratchInstallation implements Testbed, Closeable {

    private final DataDirectory data = new DataDirectory();
    private final Ports ports;
    private final ChildProcesses children;
    private final WildFly wildFly;
    private final TrialIssuer issuer;
    private final Map<String, String> values = new TreeMap<>();
    private long pid;

    ScratchInstallation(Path parent, Ports ports) throws IOException {
        this.ports = ports;
        ports.requireFree(Settings.of(values));
        data.root = Files.createTempDirectory(parent.toAbsolutePath(), "gms-bench-");
        children = new ChildProcesses(data);
        wildFly = new WildFly(data, children, ports);
        issuer = new TrialIssuer(data);
        Gms.closeAtExit(this);
    }

    void start(Map<String, String> settings) throws IOException {
        values.putAll(settings);
        System.out.println("Starting in " + data.resolve(""));
        values.put("gms.xcap.root", "http://127.0.0.1:" + ports.http() + "/");
        TrialSecrets.provide(data, children, values);
        new EmbeddedPostgres(data, children).start(values);
        pid = wildFly.start(values).pid();
    }

    @Override
    public int httpPort() {
        return ports.http();
    }

    @Override
    public int sipPort() {
        return ports.sip();
    }

    @Override
    public int managementPort() {
        return ports.management();
    }

    @Override
    public String token(String user) {
        return issuer.token(new McpttId(user), Settings.of(values).auth());
    }

    @Override
    public java.sql.Connection connect(String database) throws SQLException {
        DatabaseSettings own = Settings.of(values).database();
        return DriverManager.getConnection(
                own.url().orElseThrow().replaceAll("[^/]*$", "") + database, own.user(), own.password());
    }

    @Override
    public long pid() {
        return pid;
    }

    @Override
    public Duration restart() throws IOException {
        children.stop(ChildProcesses.Role.WILDFLY);
        long start = System.nanoTime();
        pid = wildFly.start(values).pid();
        return Duration.ofNanos(System.nanoTime() - start);
    }

    @Override
    public int startPeer() throws IOException, SQLException {
        new Kamailio(data, children).start(this, Settings.of(values).database(), ports.peer());
        return ports.peer();
    }

    @Override
    public synchronized void close() throws IOException {
        children.close();
        Archives.delete(data.resolve(""));
    }
}
