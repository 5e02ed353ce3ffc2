package mcx.gms.it.quick;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import mcx.gms.it.rig.Issuer;
import mcx.gms.it.rig.Scenario;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInfo;

/** The base of the tests of rules and timers. Each class has a server, a database and a clock of its own, and runs beside other classes. */
public abstract class QuickTest extends Scenario {
    protected static final Issuer ISSUER = InProcessServer.ISSUER;

    private static final Map<Class<?>, InProcessServer> SERVERS = new ConcurrentHashMap<>();

    @BeforeAll
    static void startServer(TestInfo test) {
        InProcessServer server = new InProcessServer(new TestClock());
        SERVERS.put(test.getTestClass().orElseThrow(), server);
        server.configure(
                "gms.demo=true",
                "gms.auth.group-servers=" + PARTNER,
                "gms.auth.participating-functions=" + OUTSIDE_FUNCTION,
                "gms.groups.administrators=" + ADMINISTRATOR,
                "gms.partners=mock",
                "gms.partners.mock.group-ids=sip:*@mock.example.net",
                "gms.partners.mock.controlling-psi=sip:cf@mock.example.net",
                "gms.partners.mock.sip-route=sip:127.0.0.1:" + server.sparePort());
        test.getTestClass()
                .map(type -> type.getAnnotation(WithSettings.class))
                .ifPresent(more -> server.configure(more.value()));
        server.start();
    }

    @AfterAll
    static void stopServer(TestInfo test) {
        SERVERS.remove(test.getTestClass().orElseThrow()).close();
    }

    @Override
    protected InProcessServer server() {
        return SERVERS.get(getClass());
    }

    /** See {@link TestClock#skip}. */
    protected void skip(Duration time) {
        server().clock().skip(time);
    }
}
