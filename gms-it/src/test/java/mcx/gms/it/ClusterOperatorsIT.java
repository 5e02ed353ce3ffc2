package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Browsing;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Management;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** All nodes agree on the operators in the database, and each keeps its own for when that is away. */
@Order(Site.CLUSTER)
class ClusterOperatorsIT extends ClusterTest {
    private final Installation a = cluster.a;
    private final Installation b = cluster.b;

    @BeforeEach
    void startBothNodes() {
        cluster.revive();
    }

    private static Browsing signedIn(Installation node, String operator, String password) {
        Browsing browser = new Browsing(new Xcap(node));
        browser.post("sign-in", "operator", operator, "password", password).expect(303);
        return browser;
    }

    @Test
    void aChangeOnOneNodeCountsAtOnceOnTheOther() {
        Admin admin = Admin.first(a);
        String password = admin.addOperator("roving", "{'role':'admin'}");
        Admin script = Admin.of(b, "roving", password);
        Browsing browser = signedIn(b, "roving", password);
        script.send("GET", "operators").expect(200);
        browser.get("operators").expect(200);

        admin.send("PUT", "operators/roving", "{'role':'viewer'}").expect(200);
        script.send("GET", "operators").expect(403, "gms-admin");
        browser.get("groups").expect(303);

        Browsing again = signedIn(b, "roving", password);
        admin.send("DELETE", "operators/roving").expect(204);
        script.send("GET", "groups").expect(401);
        again.get("groups").expect(303);
    }

    @Test
    void whileTheDatabaseIsAwayAFilesOperatorStillSeesTheOverview() {
        String password = Admin.first(a).addOperator("patient", "{'role':'viewer'}");
        Browsing waiting = signedIn(a, "patient", password);
        Browsing leaving = signedIn(a, "patient", password);
        String csrf = leaving.csrf();
        String spare = a.gms("operator", "spare").output().strip();

        cluster.database.crash();
        await().until(() -> !new Management(a).isReady());

        signedIn(a, "spare", spare).get("").expect(200, "spare");
        assertThat(a.log()).contains("spare SIGNED_IN");
        waiting.get("").expect(503, "kept in a file");
        Admin.of(a, "patient", password).send("GET", "groups").expectRetryAfter(503);
        leaving.post("sign-out", "csrf", csrf).expect(303);

        cluster.database.start();
        await().untilAsserted(() -> waiting.get("groups").expect(200, "patient"));
        leaving.get("groups").expect(303);
    }
}
