package mcx.gms.persistence;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Tokens;
import mcx.gms.server.Wakeup;
import mcx.gms.subscription.Claim;
import mcx.gms.subscription.Dialog;
import mcx.gms.subscription.EventType;
import mcx.gms.subscription.Outcome;
import mcx.gms.subscription.Subscription;
import mcx.gms.subscription.SubscriptionStore;

/**
 * Subscriptions. A statement that waits for several rows locks them in the order of their IDs.
 *
 * <p>A subscriber that is connected straight to a node may accept no connection from another. That node is the row's
 * holder, and the others leave its NOTIFYs to it for a while. Once one of them has got through, the row has no holder.
 */
@Singleton
final class PostgresSubscriptionStore implements SubscriptionStore {
    private static final Duration HOLDERS_HEAD_START = Duration.ofSeconds(2);
    private static final long BATCH_BYTES = 8 << 20;

    private final String node = Tokens.next();
    private final Database database;
    private final NewSubscriptions additions;
    private final Wakeup notifier;

    @Inject
    PostgresSubscriptionStore(Database database, Wakeup notifier) {
        this.notifier = notifier;
        this.database = database;
        this.additions = new NewSubscriptions(database);
    }

    @Override
    public Optional<Claim> add(Subscription subscription, Set<String> topics, int limit, Instant leaseEnd) {
        return additions.add(
                new NewSubscriptions.Request(subscription, topics, limit, leaseEnd, holder(subscription.dialog())));
    }

    private Optional<String> holder(Dialog dialog) {
        return Optional.of(node).filter(own -> dialog.routeSet().isEmpty() && !dialog.cameOverUdp());
    }

    @Override
    public List<Locked> lock(Dialog.Id dialog) {
        return lock(List.of(dialog), "");
    }

    @Override
    public List<Locked> lockFree(List<Dialog.Id> dialogs) {
        return lock(dialogs, " skip locked");
    }

    private List<Locked> lock(List<Dialog.Id> dialogs, String waiting) {
        List<?> entities = database.entities()
                .createNativeQuery(
                        "select * from subscription where local_tag = any(?1) for no key update" + waiting,
                        SubscriptionEntity.class)
                .setParameter(1, Database.texts(dialogs, Dialog.Id::localTag))
                .getResultList();
        return entities.stream()
                .<Locked>map(entity -> new LockedEntity((SubscriptionEntity) entity))
                .toList();
    }

    private final class LockedEntity implements Locked {

        private final SubscriptionEntity entity;

        LockedEntity(SubscriptionEntity entity) {
            this.entity = entity;
        }

        @Override
        public Subscription subscription() {
            return entity.subscription();
        }

        @Override
        public Optional<Claim> refresh(Subscription refreshed, Optional<Set<String>> topics, Instant leaseEnd) {
            entity.update(refreshed, holder(refreshed.dialog()));
            if (topics.isPresent()) {
                database.update("delete from subscription_topic where subscription_id = ?", entity.id());
                database.update(
                        "insert into subscription_topic select ?, unnest(?)",
                        entity.id(),
                        topics.get().toArray(String[]::new));
            }
            return entity.lease(leaseEnd) ? Optional.of(entity.claim()) : Optional.empty();
        }
    }

    @Override
    public Optional<McpttId> expire(long id, Instant now) {
        return database.first(
                "update subscription set expires_at = ? where id = ? and expires_at > ? returning subscriber",
                row -> new McpttId(row.getString(1)),
                now,
                id,
                now);
    }

    @Override
    public void expireAllOf(Collection<McpttId> subscribers, Instant now) {
        database.update("""
                update subscription set expires_at = least(expires_at, ?) where id = any(array(
                    select id from subscription where subscriber = any(?) order by id for no key update))""", now, Database.texts(subscribers, McpttId::uri));
        database.afterCommit(notifier::signal);
    }

    /** A lease that ran out leaves it unknown whether its NOTIFY arrived, so the next one has the full state. */
    @Override
    public List<Claim> claim(int limit, Collection<McpttId> except, Instant now, Instant leaseEnd) {
        return database.query(
                """
                with due as materialized (
                    select id, full_state or lease_until is not null as whole,
                        octet_length(interest) + octet_length(notified) as size
                    from subscription
                    where coalesce(lease_until, least(due_at, expires_at)) <= ?
                        and (holder is null or holder = ? or lease_until is not null or least(due_at, expires_at) <= ?)
                        and subscriber <> all(?)
                    order by coalesce(lease_until, least(due_at, expires_at))
                    limit ? for no key update skip locked),
                taken as (select *, sum(size) over (rows unbounded preceding) - size as ahead from due)
                update subscription s
                set lease_until = ?, local_sequence = local_sequence + 1, due_at = null, full_state = false
                from taken where s.id = taken.id and ahead < ?
                returning s.*, taken.whole""",
                PostgresSubscriptionStore::claim,
                now,
                node,
                now.minus(HOLDERS_HEAD_START),
                Database.texts(except, McpttId::uri),
                limit,
                leaseEnd,
                BATCH_BYTES);
    }

    @Override
    public void extend(Collection<Claim> claims, Instant leaseEnd) {
        if (!claims.isEmpty()) {
            database.update(
                    """
                    update subscription s set lease_until = ?
                    from unnest(?, ?) as held(id, sequence)
                    where s.id = held.id and local_sequence = held.sequence and lease_until is not null""",
                    leaseEnd,
                    lockAll(claims),
                    claims.stream().mapToLong(Claim::sequence).toArray());
        }
    }

    @Override
    public void settle(Collection<Outcome> outcomes, Instant now) {
        if (outcomes.isEmpty()) {
            return;
        }
        // One statement by itself takes its rows in the order given.
        if (outcomes.stream().map(Outcome::getClass).distinct().count() > 1) {
            lockAll(outcomes.stream().map(Outcome::claim).toList());
        }
        inform(only(Outcome.Informed.class, outcomes), now);
        defer(only(Outcome.Deferred.class, outcomes));
        end(only(Outcome.Ended.class, outcomes));
    }

    private void inform(List<Outcome.Informed> outcomes, Instant now) {
        if (!outcomes.isEmpty()) {
            database.update(
                    """
                    update subscription s
                    set lease_until = null, failures = 0, notified = o.notified,
                        holder = case when holder = ? or not o.sent then holder end,
                        local_sequence = local_sequence - (not o.sent)::int,
                        due_at = coalesce(due_at, case when o.again then ?::timestamptz end)
                    from unnest(?, ?, ?, ?, ?) as o(id, sequence, notified, sent, again)
                    where s.id = o.id and local_sequence = o.sequence""",
                    node,
                    now,
                    ids(outcomes),
                    sequences(outcomes),
                    outcomes.stream().map(Outcome.Informed::notified).toArray(String[]::new),
                    outcomes.stream().map(Outcome.Informed::sent).toArray(Boolean[]::new),
                    outcomes.stream().map(Outcome.Informed::again).toArray(Boolean[]::new));
        }
    }

    private void defer(List<Outcome.Deferred> outcomes) {
        if (!outcomes.isEmpty()) {
            database.update(
                    """
                    update subscription s
                    set lease_until = null, failures = failures + 1, full_state = true, due_at = o.retry::timestamptz
                    from unnest(?, ?, ?) as o(id, sequence, retry)
                    where s.id = o.id and local_sequence = o.sequence""",
                    ids(outcomes),
                    sequences(outcomes),
                    outcomes.stream().map(outcome -> outcome.retry().toString()).toArray(String[]::new));
        }
    }

    /** A subscriber that has refreshed since the claim is alive after all. Its refresh has left the full state due. */
    private void end(List<Outcome.Ended> outcomes) {
        if (!outcomes.isEmpty()) {
            database.update(
                    """
                    with o as (select * from unnest(?, ?, ?) as o(id, sequence, remote)),
                         spared as (
                            update subscription s set lease_until = null from o
                            where s.id = o.id and local_sequence = o.sequence and remote_sequence <> o.remote)
                    delete from subscription s using o
                    where s.id = o.id and local_sequence = o.sequence and remote_sequence = o.remote""",
                    ids(outcomes),
                    sequences(outcomes),
                    outcomes.stream()
                            .mapToLong(outcome -> outcome.claim().subscription().remoteSequence())
                            .toArray());
        }
    }

    private long[] lockAll(Collection<Claim> claims) {
        long[] ids = claims.stream().mapToLong(Claim::id).toArray();
        database.update(
                "select count(*) from (select from subscription where id = any(?) order by id for no key update) locked",
                (Object) ids);
        return ids;
    }

    private static <T extends Outcome> List<T> only(Class<T> kind, Collection<Outcome> outcomes) {
        return outcomes.stream()
                .filter(kind::isInstance)
                .map(kind::cast)
                .sorted(Comparator.comparingLong(outcome -> outcome.claim().id()))
                .toList();
    }

    private static long[] ids(List<? extends Outcome> outcomes) {
        return outcomes.stream().mapToLong(outcome -> outcome.claim().id()).toArray();
    }

    private static long[] sequences(List<? extends Outcome> outcomes) {
        return outcomes.stream()
                .mapToLong(outcome -> outcome.claim().sequence())
                .toArray();
    }

    static Dialog dialog(ResultSet row) throws SQLException {
        return new Dialog(
                new Dialog.Id(row.getString("call_id"), row.getString("local_tag"), row.getString("remote_tag")),
                row.getString("local_party"),
                row.getString("remote_party"),
                row.getString("remote_target"),
                row.getString("route_set").lines().toList(),
                row.getString("flow"));
    }

    private static Claim claim(ResultSet row) throws SQLException {
        Subscription subscription = new Subscription(
                dialog(row),
                new EventType(row.getString("event"), row.getString("event_id")),
                new McpttId(row.getString("subscriber")),
                row.getString("interest"),
                row.getLong("remote_sequence"),
                Database.instant(row, "expires_at"),
                row.getBoolean("dormant"),
                Optional.ofNullable(row.getObject("client_key", Integer.class)));
        return new Claim(
                row.getLong("id"),
                row.getLong("local_sequence"),
                subscription,
                row.getString("notified"),
                row.getBoolean("whole") ? Claim.Scope.FULL_STATE : Claim.Scope.CHANGES,
                row.getInt("failures"));
    }
}
