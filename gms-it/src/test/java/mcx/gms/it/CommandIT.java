package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import mcx.gms.it.rig.Installation;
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
