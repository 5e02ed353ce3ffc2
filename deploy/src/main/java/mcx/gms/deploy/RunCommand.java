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
import mcx.gms.config.Settings;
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
            new Announcement(Settings.of(values), ports, data, wildFly.log()).print(System.out);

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
}
