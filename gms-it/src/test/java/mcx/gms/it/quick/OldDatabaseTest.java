package mcx.gms.it.quick;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import mcx.gms.it.rig.CoreRegister;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.ServerUnderTest;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Sql;
import mcx.gms.it.upgrade.OldDataChecks;
import mcx.gms.it.upgrade.Recording;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Starts on the rows that commit ee19b4a has written, so it runs every later migration on them. The rows include Flyway's
 * checksums, so it also fails if a released migration is edited. The clock is set to the day of the rows.
 */
class OldDatabaseTest extends OldDataChecks {
    private final InProcessServer server = new InProcessServer(new TestClock());
    private SipAgent agent;

    @BeforeAll
    void startOnTheOldRows() throws IOException {
        Sql database = server.database();
        Flyway.configure()
                .dataSource(database.url(), database.user(), database.password())
                .locations("classpath:mcx/gms/persistence/migration")
                .target("8")
                .load()
                .migrate();
        database.run(read("rows.sql"));
        Recording recording = Recording.parse(read("recording.json"));
        server.clock().skip(Duration.between(Instant.now(), Instant.parse(recording.at())));
        agent = SipAgent.on(SipNetwork.INSTANCE, "UDP", recording.port(), server.sipPort());
        resume(recording, agent);
        server.configure(SETTING, "gms.keys.master-key-file=" + server.file("old.keys", read("master.keys")))
                .start();
    }

    @AfterAll
    void stop() {
        server.close();
        if (agent != null) {
            agent.close();
        }
    }

    @Test
    void aClientKeepsItsOwnRegistrationWhileAnotherDeviceComesAndGoes() {
        String registered = " from binding where registered_until is not null";
        String until = server.sql("select registered_until" + registered);
        CoreRegister other =
                new CoreRegister(agent, new Radio(agent, "", "")).of(server.sql("select public_identity" + registered));

        other.register(60);
        other.register(0);

        assertThat(server.sql("select registered_until" + registered))
                .isNotEmpty()
                .isEqualTo(until);
    }

    @Test
    void theGroupsGetTheNamesThatProfilesShow() {
        await().atMost(Duration.ofSeconds(30))
                .until(() -> server.sql("select id from document where group_id is not null and title = ''")
                        .isEmpty());
        assertThat(server.sql("select title from document where group_id = 'sip:harbour@example.com'"))
                .isEqualTo("Hafen Süd & Łódź");
    }

    @Override
    protected ServerUnderTest server() {
        return server;
    }

    private static String read(String name) throws IOException {
        try (InputStream in = OldDatabaseTest.class.getResourceAsStream("/old-data/" + name)) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
