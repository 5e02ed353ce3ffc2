package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Cluster;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Request;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Sql;
import mcx.gms.it.rig.Unchecked;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.parallel.ResourceLock;

/** The base of the tests with two nodes on one database. Each test has a group with one member. */
@ResourceLock(BesideTheOthers.SPARE_CORE)
abstract class ClusterTest {
    static Cluster cluster;

    final String owner = newUser("owner");
    final String alice = newUser("alice");
    final GroupXml group = GroupXml.of(alice);

    private final List<AutoCloseable> resources = new CopyOnWriteArrayList<>();

    @BeforeAll
    static void setUp() {
        cluster = Site.of(Cluster.class, Cluster::new);
    }

    @AfterEach
    void cleanUp() {
        resources.forEach(resource -> Unchecked.run(resource::close));
        cluster.network.heal();
        cluster.database.start();
    }

    static String newUser(String name) {
        return "sip:" + name + "-" + UUID.randomUUID().toString().substring(0, 8) + "@example.com";
    }

    /** It is closed when the test ends. */
    <T extends AutoCloseable> T keep(T resource) {
        resources.add(resource);
        return resource;
    }

    Message put(Installation node, String name) {
        return cluster.as(owner, node).put(group.in(owner), group.named(name));
    }

    /** Creates or renames the group, and returns its entity tag. */
    String write(Installation node, String name) {
        Message response = put(node, name);
        assertThat(response.status()).as("%s", response).isIn(200, 201);
        return response.etag();
    }

    Message read(Installation node) {
        return cluster.as(alice, node).get(group.byGroupId());
    }

    Call call(Installation node) {
        return keep(SipAgent.udp(node)).call(alice, Cluster.PROXY);
    }

    Request subscribe(Call call) {
        return cluster.subscribe(call, alice, group.byGroupId());
    }

    /** Subscribes to the group, and takes the first NOTIFY. */
    Call watching(Call call) {
        subscribe(call).send().expect(200);
        call.next();
        cluster.awaitQuiet(alice);
        return call;
    }

    static boolean isFrom(Installation node, Message notify) {
        return notify.header("Via").contains(":" + node.sipPort() + ";");
    }

    static <T> CompletableFuture<T> meanwhile(Supplier<T> work) {
        return CompletableFuture.supplyAsync(work, task -> new Thread(task).start())
                .orTimeout(3, TimeUnit.MINUTES);
    }

    /** Until the transaction ends, writers of the group wait. */
    Sql.Held lockGroup() {
        return keep(cluster.database.sql().hold("select 1 from document where group_id = ? for update", group.id()));
    }

    static void awaitBlockedWriter() {
        await().until(() -> !cluster.sql("select 1 from pg_stat_activity where wait_event_type = 'Lock'")
                .isEmpty());
    }

    /** Prints the seconds since that {@link System#nanoTime}, and returns them. */
    static double report(String what, long since) {
        double seconds = (System.nanoTime() - since) / 1e9;
        System.out.printf(Locale.ROOT, "%s after %.1f s%n", what, seconds);
        return seconds;
    }
}
