package mcx.gms.console.imports;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.audit.Change;
import mcx.gms.console.sheets.Download;
import mcx.gms.fleet.FleetExport;
import mcx.gms.server.Refusal;

/** Writes exports, and tells how far those under way have come. */
@Singleton
public final class Exports {

    /** Each holds one of the console's few requests for as long as it takes. */
    private static final int MAX_RUNNING = 2;

    /** An export that is being written. */
    public record Progress(String name, String operator, long rows) {}

    private final Map<Supplier<Progress>, Actor> running = new ConcurrentHashMap<>();
    private final Semaphore slots = new Semaphore(MAX_RUNNING);
    private final FleetExport export;
    private final Audit audit;

    @Inject
    Exports(FleetExport export, Audit audit) {
        this.export = export;
        this.audit = audit;
    }

    public List<Progress> underWay() {
        return running.entrySet().stream()
                .filter(export -> audit.actor().oversees(export.getValue()))
                .map(export -> export.getKey().get())
                .sorted(Comparator.comparing(Progress::name))
                .toList();
    }

    /** Whole, before any of it is sent, so that a failure cannot pass for a short export. The file goes when it is closed. */
    public FileChannel write(String operator, String name) throws IOException {
        Download download = Download.named(name);
        if (!slots.tryAcquire()) {
            throw new Refusal(Refusal.Kind.THROTTLED, "This node is writing " + MAX_RUNNING + " exports already");
        }
        try {
            return write(operator, name, download);
        } finally {
            slots.release();
        }
    }

    private FileChannel write(String operator, String name, Download download) throws IOException {
        AtomicLong rows = new AtomicLong();
        Supplier<Progress> progress = () -> new Progress(name, operator, rows.get());
        FileChannel file = FileChannel.open(
                Files.createTempFile("gms-export", ""),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        running.put(progress, audit.actor());
        try {
            OutputStream out = new BufferedOutputStream(Channels.newOutputStream(file));
            download.write((table, sink) -> export.rows(table, sink.andThen(row -> rows.incrementAndGet())), out);
            out.flush();
            audit.record(Change.Action.EXPORTED.of(name + ", rows " + rows.get()));
            return file.position(0);
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
        } finally {
            running.remove(progress);
        }
    }
}
