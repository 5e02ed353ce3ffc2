package mcx.gms.it;

import java.nio.file.Path;
import mcx.gms.it.rig.Certificates;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Scenario;
import org.junit.jupiter.api.extension.Extension;

/** The server that most tests use, started when JUnit loads this extension. Its SIP timers run five times as fast as usual. */
final class SharedServer implements Extension {

    static final String OPTION = "--demo";

    private static final Installation SERVER = start();

    private SharedServer() {}

    static Installation get() {
        return SERVER;
    }

    private static Installation start() {
        Installation server = new Installation("shared").forManyKeys();
        if (System.getProperty("it.test", "").contains("Benchmark")) {
            server.optimized();
        }
        Path peer = Certificates.generate(server.file("partner.p12"), Scenario.PARTNER);
        server.configure(
                        "gms.sip.t1-millis=100",
                        "gms.auth.participating-functions=" + Scenario.OUTSIDE_FUNCTION,
                        "gms.calls.per-client=2",
                        "gms.calls.talk-seconds=120",
                        "gms.calls.silence-seconds=60",
                        "gms.calls.min-session-seconds=2",
                        "gms.calls.media-networks=127.0.0.0/24",
                        "gms.partners=mock",
                        "gms.partners.mock.group-ids=sip:*@mock.example.net",
                        "gms.partners.mock.controlling-psi=sip:cf@mock.example.net",
                        "gms.partners.mock.sip-route=sip:127.0.0.1:" + server.sparePort(),
                        "gms.groups.omit-durations-for=sip:mcop-*@example.com",
                        "gms.auth.group-servers=" + Scenario.PARTNER,
                        "gms.groups.administrators=" + Scenario.ADMINISTRATOR,
                        "gms.tls.trust-store=" + peer,
                        "gms.tls.trust-store-password=" + Certificates.PASSWORD)
                .start(OPTION);
        System.setProperty("wildfly.home", server.data("wildfly").toString());
        System.setProperty("wildfly.management.port", String.valueOf(server.managementPort()));
        return server;
    }
}
