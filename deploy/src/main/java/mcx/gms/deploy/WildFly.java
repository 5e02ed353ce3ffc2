package mcx.gms.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import mcx.gms.config.Settings;
import org.wildfly.core.launcher.StandaloneCommandBuilder;

/** The installation's WildFly. What an operator changes in its console stays from run to run. */
final class WildFly {
    private static final Duration START_TIME = Duration.ofMinutes(5);
    /**
     * Left to choose its own threshold, G1 marks without pause once the cache of documents is full. With less inlining,
     * a loaded node reaches its full speed much sooner.
     */
    private static final String JAVA_OPTS =
            "-Xms1g -Xmx1g -XX:-G1UseAdaptiveIHOP -XX:InitiatingHeapOccupancyPercent=60 -XX:MaxInlineLevel=9 -XX:InlineSmallCode=1000";

    private static final int DRAIN_SECONDS = 5;

    private final DataDirectory data;
    private final ChildProcesses children;
    private final Ports ports;

    WildFly(DataDirectory data, ChildProcesses children, Ports ports) {
        this.data = data;
        this.children = children;
        this.ports = ports;
    }

    /** Returns once the EAR is deployed and serves. */
    Process start(Map<String, String> values) throws IOException {
        Settings settings = Settings.of(values);
        Path home = install(values);

        String options = System.getenv().getOrDefault("JAVA_OPTS", JAVA_OPTS).strip();
        StandaloneCommandBuilder command = StandaloneCommandBuilder.of(home)
                .setJavaOptions(IpStack.withOption(List.of(options.split("\\s+")), values, Path.of("/etc/resolv.conf")))
                .addJavaOptions(
                        "-Djava.awt.headless=true",
                        "-Dfile.encoding=UTF-8",
                        "-Dorg.wildfly.sigterm.suspend.timeout=" + DRAIN_SECONDS,
                        "-XX:+ExitOnOutOfMemoryError")
                .setBindAddressHint(settings.http().bindAddress())
                .addServerArguments(
                        "-Djboss.socket.binding.port-offset=" + ports.offset, "-Djboss.http.port=" + ports.httpPort);
        settings.http().managementAddress().ifPresent(address -> command.setBindAddressHint("management", address));
        URI readiness = URI.create(ports.managementUrl(settings) + "/health/ready");
        ProcessBuilder server = new ProcessBuilder(command.build()).inheritIO();
        server.environment().putAll(SettingsFiles.variables(values));
        Process process = children.start(ChildProcesses.Role.WILDFLY, server);
        if (!Polling.until(START_TIME, () -> !process.isAlive() || hasBooted(readiness))
                || !health(readiness).startsWith("200")) {
            throw new Failure("The server did not start. See " + log());
        }
        return process;
    }

    Path log() {
        return data.resolve("wildfly/standalone/log/server.log");
    }

    private Path install(Map<String, String> values) throws IOException {
        Path home = data.once("wildfly", target -> Archives.unzip(Archives.shipped("wildfly-dist.zip"), target));
        WildFlyHome wildFly = new WildFlyHome(home);
        wildFly.copyFiles();
        new Operators(wildFly).provideFirst(Settings.of(values), data);

        String script = WildFlyHome.script("dedicated.cli");
        Path applied = home.resolve("applied.cli");
        boolean current = Files.exists(applied) && Files.readString(applied).equals(script);
        wildFly.configure(
                ListedSettings.besideEnvironment(values),
                current ? Optional.empty() : Optional.of(script),
                SettingsFiles.variables(values),
                children);
        if (!current) {
            quieten(wildFly.configuration().resolveSibling("logging.properties"));
            DataDirectory.writeSecret(applied, script);
        }
        return home;
    }

    /** WildFly boots with the log settings of its last run, which the embedded server does not write. */
    private static void quieten(Path logging) throws IOException {
        Files.writeString(
                logging,
                Files.readString(logging)
                        .replace("handler.CONSOLE.level=INFO", "handler.CONSOLE.level=WARN")
                        .replace(
                                "\nloggers=",
                                "\nlogger.%1$s.level=ERROR\nloggers=%1$s,"
                                        .formatted("org.wildfly.clustering.web.undertow")));
    }

    /** While it boots, WildFly answers 503 or not at all. A failed deployment shows among the boot errors. */
    private static boolean hasBooted(URI readiness) {
        String health = health(readiness);
        return health.startsWith("200") || health.contains("WFLYCTL0");
    }

    /** The status and the body of the readiness report. */
    private static String health(URI readiness) {
        try {
            HttpURLConnection probe = (HttpURLConnection) readiness.toURL().openConnection(Proxy.NO_PROXY);
            probe.setReadTimeout(5000);
            int status = probe.getResponseCode();
            try (InputStream body = status == 200 ? probe.getInputStream() : probe.getErrorStream()) {
                return status + (body == null ? "" : new String(body.readAllBytes(), UTF_8));
            }
        } catch (IOException notYet) {
            return "";
        }
    }
}
