package mcx.gms.it.quick;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import mcx.gms.it.rig.Agency;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.PartnerScenario;
import mcx.gms.it.rig.Ports;
import mcx.gms.it.rig.Saboteur;
import mcx.gms.kms.KmsClient;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.parallel.ResourceLock;

/** The base of the tests of rules between two servers. They share a clock, and each knows the other's KMS. */
@ResourceLock("the two agencies")
public abstract class QuickPartnerTest extends PartnerScenario<InProcessServer> {
    /** How long a mark is left alone before its temporary group is asked for. */
    protected static final Duration AUDIT = Duration.ofSeconds(60);

    private static final Duration KMS_REFRESH = Duration.ofHours(1);
    private static final String OTHER_KMS = "other-kms.xml";

    private static List<Agency<InProcessServer>> agencies;
    private static Saboteur saboteur;

    protected QuickPartnerTest() {
        super(agencies.get(0), agencies.get(1), saboteur);
    }

    @BeforeAll
    static void startServers() {
        TestClock clock = new TestClock();
        Agency<InProcessServer> police = new Agency<>(Agency.POLICE, new InProcessServer(clock));
        Agency<InProcessServer> company = new Agency<>(Agency.COMPANY, new InProcessServer(clock));
        int port = Ports.next();
        agencies = List.of(police, company);
        saboteur = new Saboteur(port, company.server().httpPort());
        start(police, company, port);
        start(company, police, police.server().httpPort());

        police.server().file(OTHER_KMS, certificateOf(company));
        company.server().file(OTHER_KMS, certificateOf(police));
        for (Agency<InProcessServer> agency : agencies) {
            await().until(() -> agency.server().bean(KmsClient.class).material().isPresent());
        }
        clock.skip(KMS_REFRESH);
        for (Agency<InProcessServer> agency : agencies) {
            await().until(() -> agency.server()
                            .bean(KmsClient.class)
                            .material()
                            .orElseThrow()
                            .others()
                            .size()
                    == 1);
        }
    }

    private static void start(Agency<InProcessServer> own, Agency<InProcessServer> partner, int xcapPort) {
        InProcessServer server = own.server();
        server.configure(own.settings(partner, partner.server().sipPort()).toArray(String[]::new))
                .configure(
                        "gms.regroup.audit-seconds=" + AUDIT.toSeconds(),
                        "gms.kms.refresh-seconds=" + KMS_REFRESH.toSeconds(),
                        "gms.kms.trial-externals=" + server.file(OTHER_KMS, ""),
                        "gms.partners.other.xcap-root=http://127.0.0.1:" + xcapPort,
                        "gms.partners.other.token-file=" + server.file("partner.token", partner.token(own.gms())))
                .start();
        own.addDispatcher();
    }

    private static String certificateOf(Agency<InProcessServer> agency) {
        return agency.as(agency.gms())
                .send("POST", KeyRing.KMS_PATH + "init", new byte[0])
                .expect(200)
                .body();
    }

    @AfterAll
    static void stopServers() {
        agencies.forEach(agency -> agency.server().close());
        saboteur.close();
    }

    /** See {@link TestClock#skip}. */
    protected void skip(Duration time) {
        police.server().clock().skip(time);
    }
}
