package mcx.gms.it.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.ArrayList;
import java.util.List;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterEach;

/** What the tests with two servers are written in. Each has a group at either agency, and a temporary group of the two. */
public abstract class PartnerScenario<S extends ServerUnderTest> {
    protected static final String CHECK = "group-regroup-check";
    protected static final String NOTIFICATION = "group-regroup-notification";
    protected static final String REMOVAL = "DELETE ";

    protected final Agency<S> police;
    protected final Agency<S> company;

    /** The police's HTTP requests to the company pass through it. */
    protected final Saboteur wire;

    protected final String officer;
    protected final String guard;
    protected final GroupXml patrol;
    protected final GroupXml security;
    protected final GroupXml fair;

    private final List<SipAgent> agents = new ArrayList<>();

    protected PartnerScenario(Agency<S> police, Agency<S> company, Saboteur wire) {
        this.police = police;
        this.company = company;
        this.wire = wire;
        officer = police.newUser();
        guard = company.newUser();
        patrol = police.create(police.unsaved(officer));
        security = company.create(company.unsaved(guard));
        fair = Gmop.combining(police.unsaved(), patrol.id(), security.id());
    }

    @AfterEach
    protected void closeAgentsAndCheckTheFault() {
        agents.forEach(SipAgent::close);
        assertThat(wire.isSpent()).as("the fault was injected").isTrue();
    }

    /** Once the police's server has nothing left to do, there is no trace of the temporary group on either server. */
    protected void assertGone() {
        eventually(() -> assertThat(police.unfinished()).isZero());
        police.read(fair).expect(404);
        assertThat(List.of(police.marks(patrol), company.marks(security))).containsOnly(List.of());
    }

    protected static void eventually(ThrowingRunnable assertion) {
        await().untilAsserted(assertion);
    }

    protected SipAgent agent(Agency<S> agency) {
        SipAgent agent = agency.server().agent("UDP");
        agents.add(agent);
        return agent;
    }

    /** A subscription whose first NOTIFY is still to be taken. */
    protected Call watch(Agency<S> agency, String user, String... uris) {
        Call call = agent(agency).call(user, Scenario.PROXY);
        subscribe(call, agency, user, uris).expect(200);
        return call;
    }

    protected Message subscribe(Call call, Agency<S> agency, String user, String... uris) {
        return Scenario.subscribe(call)
                .token(agency.token(user))
                .resources(uris)
                .send();
    }
}
