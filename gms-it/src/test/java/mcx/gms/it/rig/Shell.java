package mcx.gms.it.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;

/** A reader's terminal: one bash, which keeps its variables and its jobs from command to command. */
public final class Shell implements AutoCloseable {
    private final Path screen;
    private final Process bash;

    public Shell(Path directory, Map<String, String> environment) {
        screen = directory.resolve("shell.log");
        ProcessBuilder builder = new ProcessBuilder("bash", "-e", "-o", "pipefail")
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(screen.toFile());
        builder.environment().putAll(environment);
        bash = Unchecked.get(builder::start);
    }

    /** Returns when the commands have succeeded. */
    public void run(String commands) {
        String prompt = UUID.randomUUID().toString();
        Unchecked.run(() -> {
            bash.getOutputStream().write((commands + "echo " + prompt + "\n").getBytes(UTF_8));
            bash.getOutputStream().flush();
        });
        await(commands).until(() -> !bash.isAlive() || output().contains(prompt));
        assertThat(output()).as(commands).contains(prompt);
    }

    /** All that it has printed. */
    public String output() {
        return new String(Unchecked.get(() -> Files.readAllBytes(screen)), UTF_8);
    }

    @Override
    public void close() {
        bash.descendants().forEach(ProcessHandle::destroy);
        bash.destroy();
    }
}
