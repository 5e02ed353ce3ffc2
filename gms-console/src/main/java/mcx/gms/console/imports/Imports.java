package mcx.gms.console.imports;

import jakarta.annotation.PreDestroy;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.Part;
import jakarta.ws.rs.core.HttpHeaders;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.console.sheets.Upload;
import mcx.gms.fleet.Fleet;
import mcx.gms.fleet.FleetImport;
import mcx.gms.server.Refusal;
import mcx.gms.xcap.Body;

/** The latest imports of this node. One works at a time, and the others wait their turn. */
@Singleton
public final class Imports {
    private static final int MAX_JOBS = 16;
    private static final int MAX_FILES = 16;
    private static final long MAX_BYTES_HELD = 2L * Fleet.MAX_BYTES;

    /** HTTP libraries name one of these whatever a file holds, so its bytes are the better witness. */
    private static final Set<Charset> LIBRARY_DEFAULTS =
            Set.of(StandardCharsets.UTF_8, StandardCharsets.ISO_8859_1, StandardCharsets.US_ASCII);

    private final Map<String, ImportJob> jobs = new LinkedHashMap<>();
    private final ExecutorService thread = Executors.newSingleThreadExecutor(work -> new Thread(work, "gms-import"));
    private final FleetImport importer;
    private final Audit audit;

    @Inject
    Imports(FleetImport importer, Audit audit) {
        this.importer = importer;
        this.audit = audit;
    }

    /**
     * Starts the preview of a request's files: the parts of a form, or else its body.
     *
     * @param encoding the name of the encoding of text files, or the empty string
     */
    public ImportJob.Status start(Actor operator, HttpServletRequest request, boolean replaceMembers, String encoding)
            throws IOException {
        List<Upload> files = files(request, charset(encoding));
        if (files.isEmpty() || files.size() > MAX_FILES) {
            throw Refusal.malformed("An import has 1 to " + MAX_FILES + " files. This upload has " + files.size());
        }
        ImportJob job = new ImportJob(
                importer, operator, files, replaceMembers ? FleetImport.Unlisted.REMOVED : FleetImport.Unlisted.KEPT);
        ImportJob.Status status = job.status();
        add(job);
        thread.execute(() -> audit.runAs(operator, job::preview));
        return status;
    }

    public ImportJob.Status apply(Actor operator, String id) {
        ImportJob job = job(id);
        thread.execute(job.applying(operator));
        return job.status();
    }

    public ImportJob.Status status(String id) {
        return job(id).status();
    }

    /** Newest first. */
    public synchronized List<ImportJob.Status> latest() {
        List<ImportJob.Status> all = new ArrayList<>(jobs.values().stream()
                .filter(this::isSeen)
                .map(ImportJob::status)
                .toList());
        Collections.reverse(all);
        return all;
    }

    @PreDestroy
    void stop() {
        thread.shutdownNow();
    }

    private synchronized ImportJob job(String id) {
        return Optional.ofNullable(jobs.get(id))
                .filter(this::isSeen)
                .orElseThrow(() -> Refusal.notFound("This node has no such import, or has forgotten it"));
    }

    private boolean isSeen(ImportJob job) {
        return audit.actor().oversees(job.operator());
    }

    /** Forgets the oldest of those that are not working, until there is room. Those of the same agency go first. */
    private synchronized void add(ImportJob job) {
        while (jobs.size() >= MAX_JOBS
                || jobs.values().stream().mapToLong(ImportJob::bytesHeld).sum() + job.bytesHeld() > MAX_BYTES_HELD) {
            jobs.remove(jobs.values().stream()
                    .sorted(Comparator.comparing(other ->
                            !other.operator().agency().equals(job.operator().agency())))
                    .map(ImportJob::status)
                    .filter(status -> !status.state().isWorking())
                    .findFirst()
                    .orElseThrow(() -> new Refusal(Refusal.Kind.THROTTLED, "Too many imports are under way"))
                    .id());
        }
        jobs.put(job.status().id(), job);
    }

    private static List<Upload> files(HttpServletRequest request, Optional<Charset> encoding) throws IOException {
        String type = Objects.toString(request.getHeader(HttpHeaders.CONTENT_TYPE), "");
        if (!type.toLowerCase(Locale.ROOT).startsWith("multipart/form-data")) {
            byte[] bytes = request.getInputStream().readAllBytes();
            Optional<Charset> stated = encoding.or(() ->
                    Body.charset(type).flatMap(Imports::charset).filter(named -> !LIBRARY_DEFAULTS.contains(named)));
            return bytes.length == 0 ? List.of() : List.of(new Upload("upload", bytes, stated));
        }
        List<Upload> files = new ArrayList<>();
        try {
            for (Part part : request.getParts()) {
                String name = Objects.toString(part.getSubmittedFileName(), "").replaceAll("\\p{Cc}", "?");
                if (!name.isEmpty()) {
                    try (InputStream in = part.getInputStream()) {
                        files.add(new Upload(
                                name.substring(0, Math.min(name.length(), 200)), in.readAllBytes(), encoding));
                    }
                }
            }
        } catch (ServletException | IOException | RuntimeException e) {
            // Undertow has no exception of its own for a malformed form.
            throw Refusal.malformed(
                    "The body has no part, is cut short, or is not the multipart form that its Content-Type says");
        }
        return files;
    }

    private static Optional<Charset> charset(String name) {
        try {
            return name.isBlank() ? Optional.empty() : Optional.of(Charset.forName(name.strip()));
        } catch (IllegalArgumentException unknown) {
            throw Refusal.malformed(Refusal.quote(name) + " is not an encoding. Try one like windows-1250");
        }
    }
}
