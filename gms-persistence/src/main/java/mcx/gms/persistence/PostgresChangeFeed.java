package mcx.gms.persistence;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import mcx.gms.configuration.ProfileStore;
import mcx.gms.server.Wakeup;
import mcx.gms.subscription.ChangeFeed;
import mcx.gms.xcap.DocumentSet;

/** The change feed as a table. The node that writes a change wakes its own notifier; any node can take it over. */
@Singleton
final class PostgresChangeFeed implements ChangeFeed {
    private static final int MAX_CHANGES = 200;

    /** About what one round should mark, so that it ends well within a lease. */
    private static final int WATCHERS = 10_000;

    private record Change(List<String> topics, long membersOf, List<String> readersOf) {}

    private final Database database;
    private final Wakeup wakeup;

    /** How many changes the next round takes. Only the notifier's thread uses it. */
    private int batch = 1;

    @Inject
    PostgresChangeFeed(Database database, Wakeup wakeup) {
        this.database = database;
        this.wakeup = wakeup;
    }

    @Override
    public void announce(Set<String> topics) {
        database.update("insert into change (topics) values (?)", (Object) topics.toArray(String[]::new));
        database.afterCommit(wakeup::signal);
    }

    @Override
    public void announce(Set<String> topics, long document) {
        database.update(
                "insert into change (topics, members_of) values (?, ?)", topics.toArray(String[]::new), document);
        database.afterCommit(wakeup::signal);
    }

    @Override
    public boolean markWatchersDue(Instant now) {
        int taken = batch;
        List<Change> changes = database.query(
                """
            delete from change where id = any(array(select id from change order by id limit ? for update skip locked))
            returning topics, members_of, coalesce(readers_of, '{}')""",
                row -> new Change(Database.strings(row.getArray(1)), row.getLong(2), Database.strings(row.getArray(3))),
                taken);
        if (!changes.isEmpty()) {
            // If this round fails, the next starts small.
            batch = 1;
            int marked = mark(changes, now);
            batch = Math.max(
                    1, Math.min(Math.min(MAX_CHANGES, 4 * changes.size()), changes.size() * WATCHERS / (marked + 1)));
        }
        return changes.size() == taken;
    }

    /**
     * Members and readers are looked at only if somebody watches the documents or the configuration of a user. Rows that look due already
     * are locked too: another node may be claiming one at this moment.
     */
    private int mark(List<Change> changes, Instant now) {
        return database.query(
                        """
            with listed as materialized (
                select id, xui, group_id from unnest(?::text[]) as given(group_id) left join document using (group_id)
                where exists(select from subscription_topic where topic > ? and topic < ?)),
            readers(reader) as (
                select member from group_member where document_id = any(array(select id from listed))
                union select reader from group_reader where document_id = any(array(select id from listed))
                union select member from partner_member where group_id = any(array(select group_id from listed))
                union select xui from listed where xui is not null),
            topics as (
                select ? || array(select ? || reader from readers) || array(
                    select ? || member from group_member
                    where document_id = any(?) and exists(select from subscription_topic where topic > ? and topic < ?)) as changed),
            watchers as materialized (
                select id from subscription
                where id = any(array(select subscription_id from subscription_topic, topics where topic = any(changed)))
                order by id for no key update)
            update subscription set due_at = coalesce(due_at, ?) where id = any(array(select id from watchers))
            returning 1""",
                        row -> true,
                        distinct(changes, Change::readersOf),
                        ProfileStore.USER_TOPIC,
                        ProfileStore.USER_TOPIC + "~",
                        distinct(changes, Change::topics),
                        ProfileStore.USER_TOPIC,
                        DocumentSet.USER_TOPIC,
                        changes.stream().mapToLong(Change::membersOf).toArray(),
                        DocumentSet.USER_TOPIC,
                        DocumentSet.USER_TOPIC + "~",
                        now)
                .size();
    }

    private static String[] distinct(List<Change> changes, Function<Change, List<String>> part) {
        return changes.stream().map(part).flatMap(List::stream).distinct().toArray(String[]::new);
    }
}
