package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Postgres;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.SipAgent;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** The primary is lost, and its synchronous standby is promoted. */
@Order(Site.CLUSTER + 6)
class FailoverIT extends ClusterTest {

    @Test
    void aNodeFindsThePromotedStandbyAndNothingAcknowledgedIsLost() throws IOException {
        Postgres primary = cluster.database;
        Postgres standby = keep(startStandby(primary));
        // If the test fails, the next one needs a primary that does not wait for a standby.
        keep(() -> Files.deleteIfExists(primary.directory().resolve("postgresql.auto.conf")));
        keep(primary);
        Installation node = cluster.anyNode();
        await().until(() -> put(node, "Before").status() / 100 == 2);
        Call call = watching(call(node));
        Radio radio = new Radio(keep(SipAgent.udp(node)), alice, cluster.token(alice));
        // Setting up the standby has restarted the primary, and a request may still get 503 for that.
        await().until(() -> radio.settings().send(), response -> response.status() != 503)
                .expect(200);
        await().until(() -> radio.publish(group.id()).send(), response -> response.status() != 503)
                .expect(200);
        String before = write(node, "Acknowledged");
        long sequence = call.next().sequence();

        primary.crash();

        assertThat(standby.sql().run("select pg_promote()")).isEqualTo("t");
        long promoted = System.nanoTime();

        assertThat(await().until(() -> read(node), response -> response.status() != 503)
                        .expect(200)
                        .etag())
                .isEqualTo(before);
        report("Standby promoted: the node serves", promoted);
        assertThat(radio.groupsIn(radio.fetch(alice))).containsEntry(group.id(), "affiliated");
        String after = write(node, "After");
        Message notify = Stream.generate(call::next)
                .filter(each -> each.body().contains(after))
                .findFirst()
                .orElseThrow();
        assertThat(notify.sequence()).isGreaterThan(sequence);

        standby.close();
        Installation.succeed("rm", "-rf", primary.directory().toString());
        Files.move(standby.directory(), primary.directory());
    }

    private static Postgres startStandby(Postgres primary) throws IOException {
        Path directory = primary.directory().resolveSibling("standby");
        primary.close();
        Installation.succeed("cp", "-a", primary.directory().toString(), directory.toString());
        Files.createFile(directory.resolve("standby.signal"));
        Files.writeString(
                directory.resolve("postgresql.auto.conf"),
                "primary_conninfo = 'host=127.0.0.1 port=%d user=%s password=%s'%n"
                        .formatted(primary.port(), Postgres.USER, Postgres.PASSWORD));
        Files.writeString(primary.directory().resolve("postgresql.auto.conf"), "synchronous_standby_names = '*'\n");
        primary.start();
        Postgres standby = new Postgres(directory, cluster.standbyPort).start();
        await().until(() ->
                primary.sql().run("select sync_state from pg_stat_replication").equals("sync"));
        return standby;
    }
}
