package mcx.gms.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Datagrams;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Management;
import mcx.gms.it.rig.Metrics;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** While the database is away the nodes say so, and afterwards they go on unaided. */
@Order(Site.CLUSTER + 3)
class DatabaseOutageIT extends ClusterTest {

    @ParameterizedTest
    @ValueSource(strings = {"crashed", "silent"})
    void nodesAreNotReadyAndAskForARetry(String how) {
        cluster.revive();
        String before = write(cluster.a, "Before");
        Call call = watching(call(cluster.a));
        List<Management> nodes = cluster.nodes().stream().map(Management::new).toList();

        long start = System.nanoTime();
        if (how.equals("crashed")) {
            cluster.database.crash();
        } else {
            cluster.network.silence();
        }

        await().until(() -> nodes.stream().noneMatch(Management::isReady));
        assertThat(report("Database " + how + ": both nodes not ready", start)).isLessThan(20);
        for (Installation node : cluster.nodes()) {
            Metrics metrics = Metrics.of(node);
            assertThat(metrics.get("gms_database_up")).isZero();
            assertThat(metrics.find("gms_groups")).isEmpty();
            read(node).expectRetryAfter(503);
            put(node, "Refused").expectRetryAfter(503);
            subscribe(call(node)).send().expectRetryAfter(503);
            try (Datagrams otherPort = new Datagrams(node)) {
                Call namedInVia = call(node);
                otherPort.send(subscribe(namedInVia).toString().getBytes(UTF_8));
                namedInVia.response().expectRetryAfter(503);
            }
        }

        cluster.network.heal();
        cluster.database.start();
        start = System.nanoTime();
        await().until(() -> cluster.nodes().stream()
                .allMatch(node -> new Management(node).isReady() && read(node).status() == 200));
        report("Database back: both nodes serve", start);
        String after = await().until(() -> put(cluster.b, "After"), response -> response.status() != 503)
                .expect(200)
                .etag();
        assertThat(call.next().changes()).singleElement().isIn(before + ">" + after, ">" + after);
    }
}
