package mcx.gms.deploy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The processes that this command starts. Each is noted in a file, so that the next run can end the ones that a
 * {@code kill -9} left behind, and no others.
 */
final class ChildProcesses implements Closeable {
    private static final Duration GRACE = Duration.ofSeconds(30);

    /** In the order of stopping, each with the signal that asks it to. */
    enum Role {
        SETUP("TERM"),
        PEER("TERM"),
        WILDFLY("TERM"),
        /** PostgreSQL's fast shutdown. */
        POSTGRES("INT");

        private final String signal;

        Role(String signal) {
            this.signal = signal;
        }
    }

    private final DataDirectory data;
    private boolean closed;

    /** Ends what an earlier run on the directory left running. */
    ChildProcesses(DataDirectory data) throws IOException {
        this.data = data;
        stopAll();
    }

    synchronized Process start(Role role, ProcessBuilder command) throws IOException {
        if (closed) {
            throw new Failure("Stopped");
        }
        Process process = command.start();
        Files.writeString(
                note(role), process.pid() + "\n" + identity(process.toHandle()).orElse("") + "\n");
        return process;
    }

    /** Runs a step of the set-up to its end, and shows its output if it fails. */
    void run(String step, ProcessBuilder command) throws IOException {
        Process process = start(Role.SETUP, command.redirectErrorStream(true));
        process.getOutputStream().close();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.onExit().join().exitValue() != 0) {
            throw new Failure(step + " failed:\n" + output);
        }
    }

    synchronized boolean isClosed() {
        return closed;
    }

    @Override
    public synchronized void close() throws IOException {
        closed = true;
        stopAll();
    }

    private void stopAll() throws IOException {
        for (Role role : Role.values()) {
            stop(role);
        }
    }

    synchronized void stop(Role role) throws IOException {
        List<String> note = Files.exists(note(role)) ? Files.readAllLines(note(role)) : List.of();
        if (note.size() == 2) {
            Optional<ProcessHandle> process = ProcessHandle.of(Long.parseLong(note.get(0)))
                    .filter(found -> identity(found).equals(Optional.of(note.get(1))));
            if (process.isPresent()) {
                stop(process.get(), role);
            }
        }
        Files.deleteIfExists(note(role));
    }

    private static void stop(ProcessHandle process, Role role) throws IOException {
        new ProcessBuilder("sh", "-c", "kill -" + role.signal + " " + process.pid()).start();
        if (!Polling.until(GRACE, () -> identity(process).isEmpty())) {
            process.destroyForcibly();
            Polling.until(GRACE, () -> identity(process).isEmpty());
        }
    }

    /**
     * Tells a running process from a later one with its ID. Empty once it has ended, even if nobody has reaped it.
     * On Linux this is the boot and the tick of its start, which unlike a time of day no clock adjustment moves.
     */
    private static Optional<String> identity(ProcessHandle process) {
        if (!Files.isDirectory(Path.of("/proc/self"))) {
            return process.info()
                    .startInstant()
                    .filter(start -> process.isAlive())
                    .map(Instant::toString);
        }
        try {
            String stat = Files.readString(Path.of("/proc/" + process.pid() + "/stat"), ISO_8859_1);
            String[] fields = stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1);
            // A killed JVM shows as a zombie while its other threads, and so its sockets, are still there.
            boolean ended = fields[0].equals("Z") && fields[17].equals("1");
            return ended
                    ? Optional.empty()
                    : Optional.of(Files.readString(Path.of("/proc/sys/kernel/random/boot_id"))
                                    .strip() + " " + fields[19]);
        } catch (IOException gone) {
            return Optional.empty();
        }
    }

    private Path note(Role role) {
        return data.resolve(role.name().toLowerCase(Locale.ROOT) + ".pid");
    }
}
