package mcx.gms.persistence;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import mcx.gms.errand.ErrandStore;

/** Errands. A claim clears the due time, so a request that comes during the run is seen at its end. */
@Singleton
final class PostgresErrandStore implements ErrandStore {
    private final Database database;
    private volatile Runnable listener = () -> {};

    @Inject
    PostgresErrandStore(Database database) {
        this.database = database;
    }

    @Override
    public void schedule(String kind, String subject, Instant time) {
        database.update("""
                insert into errand (kind, subject, due_at) values (?, ?, ?)
                on conflict (kind, subject) do update set due_at = least(errand.due_at, excluded.due_at)""", kind, subject, time);
        database.afterCommit(listener);
    }

    @Override
    public void hasten(String kind, Instant now) {
        hasten(kind, "", now);
    }

    @Override
    public void hasten(String kind, String prefix, Instant now) {
        database.update(
                "update errand set due_at = least(due_at, ?) where kind = ? and starts_with(subject, ?)",
                now,
                kind,
                prefix);
    }

    @Override
    public List<Run> claim(int limit, Instant now, Instant leaseEnd) {
        return database.query(
                """
                with due as materialized (
                    select kind, subject from errand where coalesce(lease_until, due_at) <= ?
                    order by coalesce(lease_until, due_at) limit ? for update skip locked)
                update errand e set due_at = null, lease = lease + 1, lease_until = ?
                from due where (e.kind, e.subject) = (due.kind, due.subject)
                returning e.*""",
                row -> new Run(
                        row.getString("kind"), row.getString("subject"), row.getLong("lease"), row.getInt("failures")),
                now,
                limit,
                leaseEnd);
    }

    /** A row that a writer holds is passed over, so that this never waits. The next call gets it. */
    @Override
    public void extend(Collection<Run> runs, Instant leaseEnd) {
        database.update(
                """
                update errand set lease_until = ? where (kind, subject) in (
                    select kind, subject from errand
                    where (kind, subject, lease) in (select * from unnest(?, ?, ?)) and lease_until is not null
                    for update skip locked)""",
                leaseEnd,
                Database.texts(runs, Run::kind),
                Database.texts(runs, Run::subject),
                runs.stream().mapToLong(Run::lease).toArray());
    }

    @Override
    public void finish(Run run, Optional<Instant> again, int failures) {
        database.update("""
                update errand set lease_until = null, due_at = least(due_at, ?::timestamptz), failures = ?
                where (kind, subject, lease) = (?, ?, ?)""", again, failures, run.kind(), run.subject(), run.lease());
        database.update(
                "delete from errand where (kind, subject) = (?, ?) and due_at is null and lease_until is null",
                run.kind(),
                run.subject());
    }

    @Override
    public void onScheduled(Runnable scheduled) {
        listener = scheduled;
    }
}
