package mcx.gms.it.keycloak;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import mcx.gms.it.rig.Ports;
import mcx.gms.it.rig.Shell;
import mcx.gms.it.rig.Unchecked;

/** A Keycloak on loopback with an empty database, and a terminal in which its administrator has signed in. */
final class Keycloak implements AutoCloseable {
    static final String PASSWORD = "for-tests";
    private static final Path HOME = Path.of(System.getProperty("keycloak.home"));

    private final Path log;
    private final int port = Ports.next();
    private final Process server;
    private final Shell terminal;

    /** Returns while it is still starting. */
    Keycloak(Path directory, String publicUrl) {
        log = directory.resolve("keycloak.log");
        ProcessBuilder start = new ProcessBuilder(
                        HOME.resolve("bin/kc.sh").toString(),
                        "start-dev",
                        "--db=dev-mem",
                        "--http-host=127.0.0.1",
                        "--http-port=" + port,
                        "--hostname=" + publicUrl,
                        "--proxy-headers=xforwarded",
                        "--bootstrap-admin-username=admin",
                        "--bootstrap-admin-password=" + PASSWORD)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        start.environment().put("JAVA_OPTS_APPEND", "-XX:TieredStopAtLevel=1");
        server = Unchecked.get(start::start);
        terminal = new Shell(
                directory,
                Map.of(
                        "PATH",
                        HOME.resolve("bin") + ":" + System.getenv("PATH"),
                        "KC_OPTS",
                        "-XX:TieredStopAtLevel=1 -Duser.home=.",
                        "USER_PASSWORD",
                        PASSWORD,
                        "OPERATOR_PASSWORD",
                        PASSWORD));
    }

    int port() {
        return port;
    }

    void awaitStart() {
        await().atMost(Duration.ofMinutes(4))
                .until(() -> !server.isAlive() || Files.readString(log).contains("Listening on"));
        assertThat(log).content().contains("Listening on");
        run("kcadm.sh config credentials --server http://127.0.0.1:%d --realm master --user admin --password %s%n"
                .formatted(port, PASSWORD));
    }

    void run(String commands) {
        terminal.run(commands);
    }

    @Override
    public void close() {
        terminal.close();
        server.descendants().forEach(ProcessHandle::destroy);
        server.destroy();
        server.onExit().join();
    }
}
