package mcx.gms.persistence;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import mcx.gms.server.Availability;
import mcx.gms.server.Gauge;
import mcx.gms.server.Refusal;

/** The figures of the whole cluster, which every node reads from the database. */
@Singleton
final class ClusterGauges {
    /** A figure is kept for this many times as long as it took to count, so counting leaves the database to its work. */
    private static final int THRIFT = 100;

    private static final long LONGEST_KEPT_NANOS = Duration.ofSeconds(30).toNanos();

    /** A count that is quicker than this is not kept at all. */
    private static final long CHEAP_NANOS = Duration.ofMillis(20).toNanos();

    private static final String WAKE_AT = "coalesce(lease_until, least(due_at, expires_at))";

    private final Database database;
    private final Availability availability;
    private final Clock clock;
    private long firstChange;
    private Instant firstChangeSeen = Instant.EPOCH;

    @Inject
    ClusterGauges(Database database, Availability availability, Clock clock) {
        this.database = database;
        this.availability = availability;
        this.clock = clock;
    }

    @Produces
    @Singleton
    Gauge groups() {
        return count("gms_groups", "Groups, temporary ones included", "select count(group_id) from document");
    }

    @Produces
    @Singleton
    Gauge users() {
        return count("gms_users_logged_on", "Users who are logged on", "select count(distinct mcptt_id) from binding");
    }

    @Produces
    @Singleton
    Gauge subscriptions() {
        return count("gms_subscriptions", "Subscriptions", "select count(*) from subscription");
    }

    @Produces
    @Singleton
    Gauge backlog() {
        return figure(
                "gms_notifications_waiting",
                "NOTIFYs that are due and not yet sent",
                () -> number("select count(*) from subscription where " + WAKE_AT + " <= ?", clock.instant()));
    }

    @Produces
    @Singleton
    Gauge backlogAge() {
        return figure(
                "gms_notification_age_seconds",
                "Seconds for which the oldest unsent NOTIFY has waited",
                () -> Math.max(
                        ageOfFirstChange(),
                        number(
                                "select extract(epoch from ?::timestamptz - min(" + WAKE_AT + ")) from subscription",
                                clock.instant())));
    }

    @Produces
    @Singleton
    Gauge affiliations() {
        return count(
                "gms_affiliations",
                "Affiliations of clients to this server's groups",
                "select count(*) from affiliation");
    }

    @Produces
    @Singleton
    Gauge regroups() {
        return count(
                "gms_regroups",
                "Temporary groups, and partners' temporary groups with a constituent here",
                "select count(distinct temporary_id) from constituent");
    }

    @Produces
    @Singleton
    Gauge unfinishedRegroups() {
        return queue(
                "gms_regroups_unfinished",
                "Temporary groups that are being formed, or whose marks at partners are still to be removed",
                "select count(*) from regroup");
    }

    @Produces
    @Singleton
    Gauge keys() {
        return count(
                "gms_group_keys",
                "Group keys in force",
                "select count(*) from group_key where via = '' and not revoked");
    }

    @Produces
    @Singleton
    Gauge keyOrders() {
        return queue(
                "gms_key_orders_waiting",
                "Subscribers who wait for key payloads",
                "select count(*) from payload_order");
    }

    @Produces
    @Singleton
    Gauge failingErrands() {
        return count(
                "gms_errands_failing",
                "Jobs whose last try failed, mostly for want of a partner",
                "select count(*) from errand where failures > 0");
    }

    /** A change has no time of its own, so its age counts from when this node first saw it at the head of the queue. */
    private synchronized double ageOfFirstChange() {
        long first = (long) number("select min(id) from change");
        if (first == 0 || first != firstChange) {
            firstChange = first;
            firstChangeSeen = clock.instant();
            return 0;
        }
        return Duration.between(firstChangeSeen, clock.instant()).toMillis() / 1e3;
    }

    private Gauge count(String name, String description, String sql) {
        return figure(name, description, () -> number(sql));
    }

    /** A table that is empty most of the time is counted afresh at each reading. */
    private Gauge queue(String name, String description, String sql) {
        return Gauge.of(name, description, () -> number(sql));
    }

    private Gauge figure(String name, String description, Supplier<Double> source) {
        return Gauge.of(name, description, new Kept(source));
    }

    /** Null reads as 0. In an outage no figure waits for its own time limit, or {@code /metrics} would take minutes. */
    private double number(String sql, Object... arguments) {
        if (availability.isDatabaseAway()) {
            throw new Refusal(Refusal.Kind.UNAVAILABLE, "The database is not available");
        }
        return database.first(sql, row -> row.getDouble(1), arguments).orElseThrow();
    }

    /** Keeps a costly figure for a while, and also a refusal that was slow to come. */
    private final class Kept implements DoubleSupplier {
        private final Supplier<Double> source;
        private Supplier<Double> last;
        private long staleAt = System.nanoTime();

        Kept(Supplier<Double> source) {
            this.source = source;
            this.last = source;
        }

        @Override
        public synchronized double getAsDouble() {
            long start = System.nanoTime();
            if (start - staleAt >= 0 || availability.isDatabaseAway()) {
                last = Refusal.postponed(source);
                long cost = System.nanoTime() - start;
                staleAt = start + (cost < CHEAP_NANOS ? 0 : Math.min(THRIFT * cost, LONGEST_KEPT_NANOS));
            }
            return last.get();
        }
    }
}
