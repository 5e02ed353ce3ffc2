package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Issuer;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The {@code gms} command. */
class CommandIT extends WireTest {

    @Test
    void whatMavenHasJustBuiltIsNotBuiltAgain() {
        assertThat(SERVER.console()).startsWith("Starting in");
    }

    @Test
    void aTokenOpensTheDemoGroupsOfItsHolder() {
        Xcap user1 = new Xcap(SERVER)
                .bearer(SERVER.gms("token", "sip:user1@example.com").output().strip());

        user1.get("org.openmobilealliance.groups/global/byGroupID/sip:fire-north@example.com")
                .expect(200);
        user1.get("org.openmobilealliance.groups/global/byGroupID/sip:police-traffic@example.com")
                .expect(403);
        assertThat(SERVER.gms("token", "user1"))
                .isEqualTo(new Installation.Result(1, "gms: 'user1' is not a SIP or tel URI\n"));
    }

    @Test
    void checkShowsEachStepAndCleansUp() {
        Installation.Result check = SERVER.gms("check", "--port-offset", "" + SERVER.offset());

        assertThat(check.output())
                .containsSubsequence(
                        "create",
                        "subscribe",
                        "change",
                        "NOTIFY",
                        "read",
                        "affiliated",
                        "delete",
                        "ok      broadcast",
                        "ok      hear",
                        "ok      release",
                        "ok      suspend a member",
                        "ok      be refused",
                        "ok      resume",
                        "ok      find the log-off in the audit trail",
                        "All steps passed");
        assertThat(check.status()).isZero();
        await().until(() -> SERVER.sql(
                        "select 1 from document where xui like 'sip:check-%' union select 1 from subscription where subscriber like 'sip:check-%'"
                                + " union select 1 from suspension where mcptt_id like 'sip:check-%'")
                .isEmpty());
    }

    @Test
    void checkWithAUsersTokenSuspendsOnlyAUserOfItsOwn(@TempDir Path folder) throws IOException {
        Path token = Files.writeString(folder.resolve("token"), token(alice));

        assertThat(SERVER.gms("check", "--port-offset", "" + SERVER.offset(), "--token-file", token.toString())
                        .output())
                .contains("ok      suspend a member", "All steps passed");
        assertThat(SERVER.sql("select 1 from audit where action = 'SUSPENDED' and mcptt_id = ?", alice))
                .isEmpty();
    }

    @Test
    void checkFailsWithoutAServerOrWithABadToken(@TempDir Path folder) throws IOException {
        assertThat(SERVER.gms("check", "--port-offset", "" + (SERVER.offset() + 5))
                        .status())
                .isEqualTo(1);

        Path token = Files.writeString(
                folder.resolve("token"), Issuer.withNewKey("other").token(alice));
        Installation.Result refused =
                SERVER.gms("check", "--port-offset", "" + SERVER.offset(), "--token-file", token.toString());
        assertThat(refused.status()).isEqualTo(1);
        assertThat(refused.output()).contains("FAILED  create", "401");
    }

    @Test
    void wrongAndUnknownSettingsStopTheStartByName(@TempDir Path folder) throws IOException {
        Path file = Files.write(
                folder.resolve("gms.properties"),
                "\uFEFFgms.sip.workers=many\r\ngms.db.urll=x\r\n".getBytes(StandardCharsets.UTF_16LE));

        Installation.Result run = SERVER.gms("run", "--config", file.toString());

        assertThat(run.status()).isEqualTo(1);
        assertThat(run.output())
                .contains("gms.sip.workers: 'many' is not a whole number", "gms.db.urll: no such setting");
    }

    @Test
    void aDirectoryOrAPortThatIsInUseStopsTheStart() {
        assertThat(SERVER.gms("run").output()).contains("Another gms is running");
        assertThat(new Installation("clash")
                        .gms("run", "--port-offset", "" + SERVER.offset())
                        .output())
                .contains("Cannot listen on port " + SERVER.httpPort());
    }

    @Test
    void managementReportsReadinessAndMetrics() {
        Xcap management = new Xcap(javax.net.SocketFactory.getDefault(), SERVER.managementPort(), "/", List.of());

        management.get("health/ready").expect(200);
        management.get("metrics").expect(200);
    }
}
