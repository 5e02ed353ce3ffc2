package mcx.gms.it;

import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.PartnerScenario;
import org.junit.jupiter.api.parallel.ResourceLock;

/** The base of the tests with two real servers. */
@ResourceLock(BesideTheOthers.SPARE_CORE)
abstract class PartnerTest extends PartnerScenario<Installation> {

    PartnerTest() {
        this(Site.of(TwoAgencies.class, TwoAgencies::new));
    }

    private PartnerTest(TwoAgencies both) {
        super(both.police, both.company, both.wire);
    }
}
