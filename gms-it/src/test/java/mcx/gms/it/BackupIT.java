package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Cluster;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.ManualPage;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Postgres;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.SipAgent;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Backup and restore, by the very scripts in the manual. They need psql. */
@Tag("interop")
@Order(Site.CLUSTER + 7)
class BackupIT extends ClusterTest {
    private final Postgres database = cluster.database;

    @Test
    void aRestoreBringsBackDocumentsAffiliationsAndDialogs() throws IOException {
        Installation node = cluster.anyNode();
        await().until(() -> put(node, "First").status() / 100 == 2);
        Call call = watching(call(node));
        Radio radio = new Radio(keep(SipAgent.udp(node)), alice, cluster.token(alice)).logOn();
        radio.publish(group.id()).send().expect(200);
        String saved = write(node, "Saved");
        GroupXml busy = GroupXml.of(alice);
        String author = newUser("author");
        cluster.as(author, node).put(busy.in(author), busy).expect(201);

        CompletableFuture<Installation.Result> backup = meanwhile(() -> follow("Backup"));
        await().until(() -> cluster.as(author, node)
                                .put(busy.in(author), busy.named("" + System.nanoTime()))
                                .expect(200)
                                .status()
                        == 200
                && backup.isDone());
        assertThat(backup.join().status()).as(backup.join().output()).isZero();

        String unsaved = write(node, "After the backup");
        long sequence = awaitNotify(call, unsaved).sequence();
        Call unknown = watching(call(node));
        cluster.nodes().forEach(Installation::close);
        database.crash();
        Installation.succeed("rm", "-rf", database.directory().toString());

        Installation.Result restore = follow("Restore");
        assertThat(restore.status()).as(restore.output()).isZero();
        database.start();
        node.start();

        Message notify = awaitNotify(call, saved);
        assertThat(notify.changes()).containsExactly(">" + saved);
        assertThat(notify.sequence()).isGreaterThan(sequence);
        assertThat(read(node).expect(200).etag()).isEqualTo(saved);
        cluster.as(author, node).get(busy.in(author)).expect(200);
        assertThat(radio.groupsIn(radio.fetch(alice))).containsEntry(group.id(), "affiliated");
        Cluster.refresh(call).send().expect(200);
        Cluster.refresh(unknown).send().expect(481);
        awaitNotify(call, write(node, "After the restore"));
    }

    private static Message awaitNotify(Call call, String etag) {
        return Stream.generate(call::next)
                .filter(notify -> notify.changes().get(0).endsWith(">" + etag))
                .findFirst()
                .orElseThrow();
    }

    /** Runs the first script under that heading. */
    private Installation.Result follow(String heading) {
        String script = ManualPage.of("docs/guides/backup.md")
                .text()
                .split("## " + heading + "\n", 2)[1]
                .split("```(sh)?\n", 3)[1];
        return Installation.execute(
                Map.of(
                        "PGDATA",
                        database.directory().toString(),
                        "PGHOST",
                        "127.0.0.1",
                        "PGPORT",
                        "" + database.port(),
                        "PGUSER",
                        Postgres.USER,
                        "PGPASSWORD",
                        Postgres.PASSWORD,
                        "PGDATABASE",
                        "postgres",
                        "BACKUP",
                        database.directory().resolveSibling("backup").toString(),
                        "POSTGRES",
                        String.join(" ", Postgres.command("postgres"))),
                "sh",
                "-c",
                script);
    }
}
