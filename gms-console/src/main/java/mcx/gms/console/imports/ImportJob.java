package mcx.gms.console.imports;

import java.util.List;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import mcx.gms.audit.Actor;
import mcx.gms.console.sheets.Upload;
import mcx.gms.fleet.Findings;
import mcx.gms.fleet.Fleet;
import mcx.gms.fleet.FleetImport;
import mcx.gms.server.Refusal;
import mcx.gms.server.Tokens;

/**
 * One import. It is read and checked, and then waits with its preview until an operator applies it. Meanwhile it holds
 * only its files, which take much less memory than their rows.
 */
public final class ImportJob {
    private static final Logger LOG = Logger.getLogger(ImportJob.class.getName());

    /** Only a job that is {@code DONE} has changed anything. */
    public enum State {
        READING,
        CHECKING,
        /** Its preview is there. */
        READY,
        /** Its report lists problems. */
        INVALID,
        APPLYING,
        DONE,
        FAILED;

        public boolean isWorking() {
            return this == READING || this == CHECKING || this == APPLYING;
        }
    }

    /**
     * What there is to see of it.
     *
     * @param done of the rows, in the present state
     * @param failure why it has failed
     */
    public record Status(
            String id,
            State state,
            String operator,
            List<String> files,
            boolean replaceMembers,
            int rows,
            int done,
            Optional<Findings.Report> report,
            Optional<String> failure) {}

    private final String id = Tokens.next();
    private final FleetImport importer;
    private final Actor operator;
    private final List<String> names;
    private final FleetImport.Unlisted unlisted;
    private final Findings findings = new Findings();
    private List<Upload> files;
    private State state = State.READING;
    private Optional<Findings.Report> report = Optional.empty();
    private Optional<String> failure = Optional.empty();
    private volatile int rows;
    private volatile int done;

    ImportJob(FleetImport importer, Actor operator, List<Upload> files, FleetImport.Unlisted unlisted) {
        this.importer = importer;
        this.operator = operator;
        this.files = files;
        this.names = files.stream().map(Upload::name).toList();
        this.unlisted = unlisted;
    }

    public synchronized Status status() {
        return new Status(
                id,
                state,
                operator.name(),
                names,
                unlisted == FleetImport.Unlisted.REMOVED,
                rows,
                done,
                report,
                failure);
    }

    Actor operator() {
        return operator;
    }

    synchronized long bytesHeld() {
        return files.stream().mapToLong(Upload::size).sum();
    }

    /** Rows that cannot be read would make others look wrong, so groups are checked only once all rows can. */
    void preview() {
        attempt(() -> {
            Fleet fleet = read(findings);
            rows = fleet.size();
            if (!findings.hasProblems()) {
                enter(State.CHECKING);
                importer.preview(fleet, unlisted, findings, this::advance);
            }
            synchronized (this) {
                report = Optional.of(findings.report());
                enter(findings.hasProblems() ? State.INVALID : State.READY);
            }
        });
    }

    /** Gives the work of applying it, once. */
    synchronized Runnable applying(Actor approver) {
        if (state != State.READY) {
            throw new Refusal(Refusal.Kind.CONFLICT, "The import is " + state + ", not " + State.READY);
        }
        done = 0;
        enter(State.APPLYING);
        return () -> attempt(() -> {
            importer.apply(approver, read(new Findings()), unlisted, findings, this::advance);
            enter(State.DONE);
        });
    }

    private Fleet read(Findings into) {
        Fleet fleet = new Fleet(into);
        files().forEach(file -> file.readInto(fleet::add, into));
        return fleet;
    }

    private synchronized List<Upload> files() {
        return files;
    }

    private void advance(int rowsDone) {
        if (Thread.currentThread().isInterrupted()) {
            throw new Refusal(Refusal.Kind.UNAVAILABLE, "The server is stopping");
        }
        done = rowsDone;
    }

    private void attempt(Runnable work) {
        try {
            work.run();
        } catch (Refusal refusal) {
            fail(refusal.explanation());
        } catch (RuntimeException e) {
            LOG.log(Level.SEVERE, "An import failed", e);
            fail("The server failed; its log has the cause");
        }
    }

    private synchronized void fail(String cause) {
        failure = Optional.of(cause);
        enter(State.FAILED);
    }

    private synchronized void enter(State next) {
        state = next;
        if (next != State.READY && !next.isWorking()) {
            files = List.of();
        }
    }
}
