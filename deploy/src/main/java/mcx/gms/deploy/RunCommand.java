package mcx.gms.deploy;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import mcx.gms.config.LoginSettings;
import mcx.gms.config.Settings;
import mcx.gms.demo.DemoPasswords;
import mcx.gms.login.Endpoint;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code gms run}. */
@Command(name = "run", description = "Run the server in the foreground, until Ctrl-C or SIGTERM.")
final class RunCommand implements Callable<Integer> {

    @Mixin
    DataDirectory data = new DataDirectory();

    @Mixin
    Ports ports = new Ports();

    @Option(names = "--demo", description = "Add sample users and groups.")
    boolean demo;

    @Option(names = "--config", paramLabel = "FILE", description = "A properties file of gms.* settings.")
    Optional<Path> config = Optional.empty();

    @Override
    @SuppressWarnings("try") // The lock is held, not used.
    public Integer call() throws IOException {
        Map<String, String> values = SettingsFiles.forServer(config, demo, ports);
        Settings settings = SettingsFiles.check(values);
        try (Closeable lock = data.lock();
                ChildProcesses children = new ChildProcesses(data)) {
            Gms.closeAtExit(children);
            ports.requireFree(settings);
            System.out.println("Starting in " + data.resolve(""));
            TrialSecrets.provide(data, children, values);
            List<CompletableFuture<String>> ends = new ArrayList<>();
            if (settings.database().url().isEmpty()) {
                ends.add(end(new EmbeddedPostgres(data, children).start(values), "PostgreSQL"));
            }
            SettingsFiles.keep(data, values);
            WildFly wildFly = new WildFly(data, children, ports);
            ends.add(end(wildFly.start(values), "WildFly"));
            announce(Settings.of(values), wildFly.log());

            Object first = CompletableFuture.anyOf(ends.toArray(CompletableFuture<?>[]::new))
                    .join();
            if (!children.isClosed()) {
                throw new Failure(first.toString());
            }
        }
        return 0;
    }

    private static CompletableFuture<String> end(Process process, String name) {
        return process.onExit().thenApply(gone -> name + " has ended, with status " + gone.exitValue());
    }

    private void announce(Settings settings, Path log) {
        String web = Ports.host(settings.http().bindAddress());
        String sip = Ports.host(settings.sip().bindAddress());
        String root = settings.xcap().root().getRawPath();
        System.out.println("XCAP        http://" + web + ":" + ports.http() + root + "  https://" + web + ":"
                + ports.https() + root);
        System.out.println(
                "SIP         " + sip + ":" + ports.sip() + " (UDP, TCP)  " + sip + ":" + ports.sips() + " (TLS)");
        System.out.println("Console     http://" + web + ":" + ports.http() + "/gms-admin/" + Operators.hint(data));
        System.out.println("Management  " + ports.managementUrl(settings) + "/  (/health/ready, /metrics)");
        System.out.println(
                "Database    " + settings.database().url().orElseThrow().split("\\?", 2)[0]);
        System.out.println("Log         " + log);
        if (LoginSettings.obstacle(settings).isEmpty()) {
            System.out.println("Login       http://" + web + ":" + ports.http() + Endpoint.DISCOVERY.path());
        }
        DemoPasswords.of(settings)
                .forEach((user, password) ->
                        System.out.printf("User        %-26s  password %s%n", user, password.text()));
        System.out.println("GMS ready");
    }
}
