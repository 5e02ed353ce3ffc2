package mcx.gms.it;

import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Issuer;
import mcx.gms.it.rig.Scenario;
import org.jboss.arquillian.container.test.api.RunAsClient;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.junit.jupiter.api.extension.ExtendWith;

/** The base of the tests that talk to the deployed EAR. They share one server. */
@ExtendWith({SharedServer.class, ArquillianExtension.class})
@RunAsClient
abstract class WireTest extends Scenario {
    static final Installation SERVER = SharedServer.get();
    static final Issuer ISSUER = Issuer.trial(SERVER);

    @Override
    protected Installation server() {
        return SERVER;
    }
}
