package mcx.gms.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import mcx.gms.config.DatabaseSettings;
import mcx.gms.config.InvalidSettings;
import mcx.gms.config.Settings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gms install}. */
@Command(
        name = "install",
        description =
                "Add the server to a stopped WildFly, beside its other applications. Repeat it to upgrade or to change settings.")
final class InstallCommand implements Callable<Integer> {
    private static final String RELEASE = "39";
    private static final int HTTP_PORT = 8180;

    @Parameters(paramLabel = "WILDFLY_HOME", description = "The directory of WildFly " + RELEASE + ".")
    Path home = Path.of("");

    @Option(
            names = "--base-dir",
            paramLabel = "DIR",
            description = "The server's base directory (default: WILDFLY_HOME/standalone).")
    Optional<Path> base = Optional.empty();

    @Option(
            names = "--server-config",
            paramLabel = "NAME",
            description = "Its configuration file (default: standalone.xml).")
    String serverConfig = "standalone.xml";

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Where keys and passwords are kept (default: gms in the base directory).")
    Optional<Path> dataRoot = Optional.empty();

    @Option(names = "--config", paramLabel = "FILE", description = "A properties file of gms.* settings.")
    Optional<Path> config = Optional.empty();

    @Option(names = "--demo", description = "Add sample users and groups.")
    boolean demo;

    @Mixin
    Ports ports = new Ports();

    InstallCommand() {
        ports.httpPort = HTTP_PORT;
    }

    @Override
    @SuppressWarnings("try") // The lock is held, not used.
    public Integer call() throws IOException {
        ports.requireValid();
        WildFlyHome wildFly = find();
        Map<String, String> values = SettingsFiles.forServer(config, demo, ports);
        requireReachable(SettingsFiles.check(values).database());
        DataDirectory data = new DataDirectory();
        data.root = dataRoot.orElse(wildFly.base().resolve("gms"));
        try (Closeable lock = data.lock();
                ChildProcesses children = new ChildProcesses(data)) {
            Gms.closeAtExit(children);
            TrialSecrets.provide(data, children, values);
            values.putIfAbsent("gms.db.password", "none");
            values.putIfAbsent("gms.tls.trust-store-password", values.getOrDefault("gms.tls.key-store-password", ""));
            Path secrets = data.resolve("secrets");
            ListedSettings listed = ListedSettings.alone(withProperties(values, secrets));

            data.once(
                    wildFly.configuration().getFileName() + ".before-gms",
                    copy -> Files.copy(wildFly.configuration(), copy));
            boolean configured = wildFly.configure(
                    listed, Optional.of(WildFlyHome.script("shared.cli")), SettingsFiles.variables(values), children);
            boolean copied = wildFly.copyFiles();
            new Operators(wildFly).provideFirst(Settings.of(values), data);
            boolean kept = keep(secrets, values);
            SettingsFiles.keep(data, values);
            System.out.println((configured || copied || kept ? "Installed in " : "Nothing has changed in ")
                    + wildFly.configuration());
            advise(Settings.of(values), data);
            if (IpStack.needsIpv6(values)) {
                System.out.println("The settings have IPv6 addresses, so start WildFly with " + IpStack.IPV4_ONLY
                        + "false in JAVA_OPTS");
            }
        }
        return 0;
    }

    private WildFlyHome find() throws IOException {
        Path module = home.resolve("modules/system/layers/base/org/wildfly/extension/undertow/main/module.xml");
        if (!Files.isRegularFile(module)) {
            throw new Failure("There is no WildFly in " + home);
        }
        if (!Pattern.compile("wildfly-undertow[-:]" + RELEASE + "\\.")
                .matcher(Files.readString(module))
                .find()) {
            throw new Failure("The WildFly in " + home + " is not release " + RELEASE
                    + ", whose inner interfaces the server uses");
        }
        WildFlyHome wildFly = new WildFlyHome(
                home.toRealPath(),
                base.orElse(home.resolve("standalone")).toAbsolutePath().normalize(),
                serverConfig);
        if (!Files.isRegularFile(wildFly.configuration())) {
            throw new Failure("There is no file " + wildFly.configuration());
        }
        wildFly.bindingOn(ports.httpPort).ifPresent(name -> {
            throw new Failure("The socket binding " + name + " has port " + ports.httpPort
                    + " already. Choose another with --http-port");
        });
        String owner = Files.getOwner(wildFly.configuration()).getName();
        if (System.getProperty("user.name").equals("root") && !owner.equals("root")) {
            throw new Failure("Run this as " + owner + ", or WildFly cannot read what it writes");
        }
        ProcessHandle.allProcesses()
                .filter(process -> serves(process, wildFly.base()))
                .findFirst()
                .ifPresent(process -> {
                    throw new Failure("That WildFly is running, as process " + process.pid() + ". Stop it first");
                });
        return wildFly;
    }

    /** From {@code /proc}, since Java's own view of a command line is cut short. */
    private static boolean serves(ProcessHandle process, Path base) {
        String option = "-Djboss.server.base.dir=";
        try {
            Path directory = Path.of("/proc/" + process.pid());
            List<String> arguments =
                    List.of(new String(Files.readAllBytes(directory.resolve("cmdline")), UTF_8).split("\0"));
            Optional<String> last = arguments.stream()
                    .filter(argument -> argument.startsWith(option))
                    .reduce((first, later) -> later);
            return arguments.contains("org.jboss.as.standalone")
                    && last.isPresent()
                    && Files.isSameFile(
                            directory.resolve("cwd").resolve(last.get().substring(option.length())), base);
        } catch (IOException | InvalidPathException hidden) {
            return false;
        }
    }

    /** WildFly would start without the database, and only its log would say that the EAR has not. */
    private static void requireReachable(DatabaseSettings database) {
        String url = database.url()
                .orElseThrow(() -> new InvalidSettings(
                        List.of("gms.db.url: needed, since only gms run has an embedded PostgreSQL")));
        DriverManager.setLoginTimeout(10);
        try {
            DriverManager.getConnection(url, database.user(), database.password())
                    .close();
        } catch (SQLException e) {
            throw new InvalidSettings(List.of("gms.db.url: cannot connect: "
                    + String.valueOf(e.getMessage()).replace(url, "that URL")));
        }
    }

    /** Adds the system properties that {@code shared.cli} and the web applications refer to. */
    private Map<String, String> withProperties(Map<String, String> values, Path secrets) {
        Map<String, String> all = new TreeMap<>(values);
        all.put("mcx.gms.undertow-server", "gms");
        all.put("mcx.gms.http-port", String.valueOf(ports.httpPort));
        all.put("mcx.gms.secrets", secrets.toString());
        all.put("mcx.gms.read-secret", "cat " + secrets.toString().replace(" ", "\\ ") + "/");
        return all;
    }

    /** Writes each password into a file of its name. Returns whether one has changed. */
    private static boolean keep(Path secrets, Map<String, String> values) throws IOException {
        boolean changed = false;
        Files.createDirectories(secrets);
        for (Map.Entry<String, String> setting : values.entrySet()) {
            Path file = secrets.resolve(setting.getKey());
            if (ListedSettings.isSecret(setting.getKey())
                    && !(Files.exists(file) && Files.readString(file).equals(setting.getValue()))) {
                DataDirectory.writeSecret(file, setting.getValue());
                changed = true;
            }
        }
        return changed;
    }

    private void advise(Settings settings, DataDirectory data) {
        System.out.println("XCAP root   " + settings.xcap().root());
        System.out.println("Console     " + settings.xcap().root().resolve("/gms-admin/") + Operators.hint(data));
        System.out.println("Ports       the socket bindings gms-http, gms-https, gms-sip and gms-sips");
        System.out.println("Keys        " + data.resolve(""));
        if (settings.auth().jwksUrl().isEmpty()) {
            System.out.println("The trial token issuer is on, until gms.auth.jwks-url is set");
        }
        System.out.printf(
                "Start WildFly, then try: gms check --data '%s' --http-port %d%s%n",
                data.resolve(""), ports.httpPort, ports.offset == 0 ? "" : " --port-offset " + ports.offset);
    }
}
