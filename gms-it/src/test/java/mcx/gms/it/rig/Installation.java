package mcx.gms.it.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A server that the {@code gms} command runs, in a directory and on ports of its own. */
public final class Installation implements ServerUnderTest, AutoCloseable {
    public static final Path PROJECT =
            Path.of(System.getProperty("project.root", "..")).toAbsolutePath().normalize();

    /** What a finished command printed, and how it ended. */
    public record Result(int status, String output) {}

    /** The variable that keeps a server from asking any DNS server but the tests' own. */
    public static final String DNS_SERVERS = "GMS_SIP_DNS_SERVERS";

    private static final AtomicInteger NEXT_OFFSET = new AtomicInteger(11_000);

    private static final String HEAP = "-Xms768m -Xmn400m -Xmx1g -XX:MetaspaceSize=256m -XX:+UseParallelGC";

    /** The JVM options of a server that lives a few minutes. */
    public static final String QUICK_START = HEAP + " -XX:TieredStopAtLevel=1";

    private final Path directory;
    private final int offset = freeOffset();
    private final StringBuffer console = new StringBuffer();
    private final Map<String, String> environment = new HashMap<>(Map.of(
            "JAVA_OPTS",
            QUICK_START,
            DNS_SERVERS,
            "127.0.0.1:" + DnsServer.shared().address().getPort()));
    private final Map<String, String> tokens = new ConcurrentHashMap<>();
    private String loopback = "127.0.0.1";
    private Process launcher;
    private Path program = PROJECT.resolve("deploy/gms");

    public Installation(String name) {
        directory = PROJECT.resolve("gms-it/target/installations").resolve(name);
        execute("rm", "-rf", directory.toString());
        Unchecked.get(() -> Files.createDirectories(directory));
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    }

    public Installation configure(String... settings) {
        Unchecked.get(() -> Files.write(file("gms.properties"), List.of(settings)));
        return this;
    }

    /** With the command of an unpacked release in place of the checkout's. */
    public Installation from(Path release) {
        program = release.resolve("bin/gms");
        return this;
    }

    /** For a server whose settings have it listen on {@code ::1}. */
    public Installation overIpv6() {
        loopback = "::1";
        return this;
    }

    /** Where its SIP agents connect to. */
    String loopback() {
        return loopback;
    }

    public Map<String, String> environment() {
        return environment;
    }

    /** With the JVM options of a real installation. */
    public Installation optimized() {
        environment.remove("JAVA_OPTS");
        return this;
    }

    /** With the optimizing compiler for the arithmetic of keys. The start takes a fifth more CPU time. */
    public Installation forManyKeys() {
        environment.put(
                "JAVA_OPTS",
                HEAP + " -XX:+UnlockDiagnosticVMOptions -XX:CompilerDirectivesFile=" + compilerDirectives());
        return this;
    }

    /** Skips what another installation has done: the set-up of a first run, and the verification of the classes. */
    public Installation seeded() {
        environment.put("JAVA_OPTS", QUICK_START + " -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote");
        Template.seed(this);
        return this;
    }

    /** Returns once the command says that the server is ready. */
    public Installation start(String... options) {
        List<String> command = command(
                "run",
                "--port-offset",
                "" + offset,
                "--config",
                file("gms.properties").toString());
        command.addAll(List.of(options));
        launch(command);
        Template.takeFrom(this);
        return this;
    }

    /** The same, for a whole command line of {@code gms run}. */
    public Installation launch(List<String> command) {
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(directory.toFile()).redirectErrorStream(true);
        builder.environment().putAll(environment);
        Process process = Unchecked.get(builder::start);
        launcher = process;
        CompletableFuture<Boolean> ready = new CompletableFuture<>();
        Thread reader = new Thread(() -> {
            try (BufferedReader lines = process.inputReader()) {
                for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                    console.append(line).append('\n');
                    if (line.equals("GMS ready")) {
                        ready.complete(true);
                    }
                }
            } catch (IOException closed) {
                console.append(closed);
            }
            ready.complete(false);
        });
        reader.setDaemon(true);
        reader.start();
        assertThat(ready.completeOnTimeout(false, 5, TimeUnit.MINUTES).join())
                .as("the server starts:%n%s", console)
                .isTrue();
        return this;
    }

    /** {@code kill -9} of the command and of everything below it, PostgreSQL included. */
    public void crash() {
        List<ProcessHandle> all = Stream.concat(Stream.of(launcher.toHandle()), launcher.descendants())
                .toList();
        all.forEach(ProcessHandle::destroyForcibly);
        launcher.onExit().join();
    }

    public boolean isRunning() {
        return launcher != null && launcher.isAlive();
    }

    /** What {@code gms run} has printed. */
    public String console() {
        return console.toString();
    }

    public Process launcher() {
        return launcher;
    }

    @Override
    public void close() {
        if (launcher != null) {
            launcher.toHandle().destroy();
            launcher.onExit().join();
        }
    }

    /** Runs another {@code gms} command on this installation. */
    public Result gms(String name, String... arguments) {
        return execute(environment, command(name, arguments).toArray(String[]::new));
    }

    public static void succeed(String... command) {
        Result result = execute(command);
        assertThat(result.status())
                .as("%s: %s", List.of(command), result.output())
                .isZero();
    }

    public static Result execute(String... command) {
        return execute(Map.of(), command);
    }

    public static Result execute(Map<String, String> environment, String... command) {
        return Unchecked.get(() -> {
            ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
            builder.environment().putAll(environment);
            Process process = builder.start();
            process.getOutputStream().close();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            return new Result(process.waitFor(), output);
        });
    }

    public int offset() {
        return offset;
    }

    @Override
    public int httpPort() {
        return 8080 + offset;
    }

    public int httpsPort() {
        return 8443 + offset;
    }

    public int sipPort() {
        return 5060 + offset;
    }

    public int sipsPort() {
        return 5061 + offset;
    }

    public int managementPort() {
        return 9990 + offset;
    }

    /** For a peer that a test plays. */
    public int sparePort() {
        return 5062 + offset;
    }

    public Path file(String name) {
        return directory.resolve(name);
    }

    public Path data(String name) {
        return directory.resolve("data").resolve(name);
    }

    @Override
    public String log() {
        return Unchecked.get(() -> Files.readString(data("wildfly/standalone/log/server.log"))) + console;
    }

    @Override
    public double metric(String name) {
        return Metrics.of(this).get(name);
    }

    public String setting(String name) {
        Properties settings = new Properties();
        Unchecked.run(() -> settings.load(new StringReader(Files.readString(data("last-run.properties")))));
        return settings.getProperty(name);
    }

    @Override
    public Sql database() {
        return new Sql(setting("gms.db.url"), setting("gms.db.user"), setting("gms.db.password"));
    }

    @Override
    public SipAgent agent(String transport) {
        return SipAgent.over(transport, this);
    }

    @Override
    public String token(String user) {
        return tokens.computeIfAbsent(user, holder -> Issuer.trial(this).token(holder));
    }

    @Override
    public Clock clock() {
        return Clock.systemUTC();
    }

    @Override
    public String adminPassword() {
        return Unchecked.get(() -> Files.readString(data("admin.password"))).strip();
    }

    private List<String> command(String name, String... arguments) {
        List<String> command = new ArrayList<>(List.of(program.toString(), name, "--data", data("").toString()));
        command.addAll(List.of(arguments));
        return command;
    }

    /** A copy, since {@code JAVA_OPTS} is split at each space and the project's path may have one. */
    private static Path compilerDirectives() {
        Path copy = Unchecked.get(() -> Files.write(
                Files.createTempFile("gms-jit", ".json"), Files.readAllBytes(PROJECT.resolve(".mvn/test-jit.json"))));
        copy.toFile().deleteOnExit();
        return copy;
    }

    private static int freeOffset() {
        return IntStream.generate(() -> NEXT_OFFSET.addAndGet(10))
                .limit(500)
                .filter(offset ->
                        IntStream.of(5060, 5061, 5062, 8080, 8443, 9990).allMatch(port -> isFree(port + offset)))
                .findFirst()
                .orElseThrow();
    }

    public static boolean isFree(int port) {
        try (ServerSocket tcp = new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
                DatagramSocket udp = new DatagramSocket(port, InetAddress.getLoopbackAddress())) {
            return tcp.isBound() && udp.isBound();
        } catch (IOException taken) {
            return false;
        }
    }
}
