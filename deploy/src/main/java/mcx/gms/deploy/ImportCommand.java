package mcx.gms.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import mcx.gms.fleet.Fleet;
import mcx.gms.server.Tokens;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code gms import}. The changes go to the standard output, and progress, notes and problems to the standard error. */
@Command(name = "import", description = "Import groups, members and users from CSV or XLSX files, all or nothing.")
final class ImportCommand implements Callable<Integer> {
    private static final Duration LONGEST = Duration.ofHours(2);
    private static final long PROGRESS_NANOS = Duration.ofSeconds(2).toNanos();

    @Mixin
    AdminApi api = new AdminApi();

    @Option(names = "--dry-run", description = "Show the changes, and make none.")
    boolean dryRun;

    @Option(
            names = "--replace-members",
            description = "From each group that has a member row, remove the members that have none.")
    boolean replaceMembers;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "Of CSV files that are neither Unicode nor Windows-1252.")
    String encoding = "";

    @Parameters(paramLabel = "FILE", arity = "1..*")
    List<Path> files = List.of();

    private Map<String, Object> job = Map.of();
    private long shown = System.nanoTime();

    @Override
    public Integer call() throws IOException {
        await(upload());
        Map<?, ?> report = (Map<?, ?>) requireNonNull(job.get("report"));
        LocaleEncoding.noteOn(report.toString()).ifPresent(note -> System.err.println("note: " + note));
        items(report, "notes").forEach(note -> System.err.println("note: " + printable(note)));
        if ("INVALID".equals(job.get("state"))) {
            throw new Failure(problems(report));
        }
        items(report, "changes").forEach(change -> System.out.println(line((Map<?, ?>) change)));
        long all = ((Number) requireNonNull(report.get("changeCount"))).longValue();
        long unshown = all - items(report, "changes").count();
        if (unshown > 0) {
            System.out.println("... and " + unshown + " more");
        }
        ((Map<?, ?>) requireNonNull(report.get("counts")))
                .forEach((action, count) -> System.out.println(words(action) + ": " + count));
        if (all > 0 && !dryRun) {
            await(api.request("imports/" + job.get("id") + "/apply").POST(HttpRequest.BodyPublishers.noBody()));
        }
        System.out.println(all == 0 ? "Nothing to change" : dryRun ? "Nothing has changed (--dry-run)" : "Imported");
        return 0;
    }

    private HttpRequest.Builder upload() throws IOException {
        String boundary = Tokens.next();
        List<HttpRequest.BodyPublisher> parts = new ArrayList<>();
        for (Path file : files) {
            if (!Files.isRegularFile(file)) {
                throw new Failure("There is no file " + file);
            }
            parts.add(HttpRequest.BodyPublishers.ofString(
                    "--" + boundary + "\r\nContent-Disposition: form-data; name=\"file\"; filename=\""
                            + String.valueOf(file.getFileName()).replaceAll("[\"\\\\\\p{Cc}]", "_") + "\"\r\n\r\n"));
            parts.add(HttpRequest.BodyPublishers.ofFile(file));
            parts.add(HttpRequest.BodyPublishers.ofString("\r\n"));
        }
        parts.add(HttpRequest.BodyPublishers.ofString("--" + boundary + "--\r\n"));
        if (parts.stream().mapToLong(HttpRequest.BodyPublisher::contentLength).sum() > Fleet.MAX_BYTES) {
            throw new Failure("The files of one import have at most " + Fleet.MAX_BYTES + " bytes. Split them");
        }
        return api.request(
                        "imports?replaceMembers=" + replaceMembers + "&encoding=" + URLEncoder.encode(encoding, UTF_8))
                .header("Content-Type", "multipart/form-data; boundary=" + boundary)
                .POST(HttpRequest.BodyPublishers.concat(parts.toArray(HttpRequest.BodyPublisher[]::new)));
    }

    /** Sends a request that sets the job to work, and waits until it rests. */
    private void await(HttpRequest.Builder start) throws IOException {
        job = api.json(start);
        HttpRequest.Builder status = api.request("imports/" + job.get("id"));
        if (!Polling.until(LONGEST, () -> rests(status))) {
            throw new Failure("The import is still at work. The console shows how it ends");
        }
        if (job.containsKey("failure")) {
            throw new Failure(printable(job.get("failure")));
        }
    }

    private boolean rests(HttpRequest.Builder status) {
        try {
            job = api.json(status);
        } catch (IOException | Failure e) {
            throw new Failure(e.getMessage()
                    + "\nThe import may still go on. The console, or else the audit trail, shows how it ends");
        }
        boolean working = String.valueOf(job.get("state")).endsWith("ING");
        if (working && System.nanoTime() - shown > PROGRESS_NANOS) {
            shown = System.nanoTime();
            System.err.println(words(job.get("state"))
                    + ("READING".equals(job.get("state"))
                            ? ""
                            : ": " + job.get("done") + " of " + job.get("rows") + " rows"));
        }
        return !working;
    }

    private static String problems(Map<?, ?> report) {
        return items(report, "problems")
                .map(item -> (Map<?, ?>) item)
                .map(problem -> printable(problem.get("source")
                        + (String.valueOf(problem.get("row")).equals("0") ? "" : ", row " + problem.get("row"))
                        + ("".equals(problem.get("column")) ? "" : ", column " + problem.get("column"))
                        + ": " + problem.get("cause")))
                .collect(joining("\n", "", "\nNothing is imported. Problems: " + report.get("problemCount")));
    }

    private static String line(Map<?, ?> change) {
        return Stream.of(words(change.get("action")), change.get("group"), change.get("user"), change.get("detail"))
                .map(ImportCommand::printable)
                .filter(part -> !part.isEmpty())
                .collect(joining("  "));
    }

    private static Stream<?> items(Map<?, ?> object, String name) {
        return ((List<?>) requireNonNull(object.get(name))).stream();
    }

    private static String words(@Nullable Object constant) {
        return String.valueOf(constant).toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    private static String printable(@Nullable Object text) {
        return String.valueOf(text).replaceAll("\\p{Cc}", "?");
    }
}
