package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Management;
import mcx.gms.it.rig.Metrics;
import mcx.gms.it.rig.Unchecked;
import org.jboss.arquillian.container.test.api.Deployer;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.test.api.ArquillianResource;
import org.jboss.as.arquillian.container.ManagementClient;
import org.jboss.as.controller.client.helpers.Operations;
import org.jboss.dmr.ModelNode;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.junit.jupiter.api.Test;

/** The EAR as WildFly's management sees it. */
class RedeployIT extends WireTest {

    @ArquillianResource
    Deployer deployer;

    @ArquillianResource
    ManagementClient wildFly;

    @Deployment(name = "again", managed = false, testable = false)
    static EnterpriseArchive ear() {
        return ShrinkWrap.create(EnterpriseArchive.class, "gms-again.ear")
                .merge(ShrinkWrap.createFromZipFile(
                        EnterpriseArchive.class,
                        Installation.PROJECT.resolve("gms-ear/target/gms.ear").toFile()));
    }

    @Test
    void undeployingFreesPortsAndThreadsAndRedeployingGoesOn() {
        GroupXml group = GroupXml.of(alice);
        String before = create(group);
        Call call = watching(alice, group.byGroupId());
        awaitQuiet(call);
        assertThat(ownThreads()).contains("gms-notifier");
        assertThat(manage("read-resource", "socket-binding-group", "standard-sockets", "socket-binding", "gms-sip")
                        .get("bound-port")
                        .asInt())
                .isEqualTo(SERVER.sipPort());

        manage("undeploy", "deployment", "gms.ear");
        try {
            assertAllFreed();
            deployer.deploy("again");
            String after = replace(group.named("Redeployed"));
            assertThat(call.next().changes()).containsExactly(before + ">" + after);
            subscribe(call).send().expect(200);
            deployer.undeploy("again");
            assertAllFreed();
        } finally {
            manage("deploy", "deployment", "gms.ear");
        }
    }

    @Test
    void noSessionOutlivesItsRequest() {
        GroupXml group = GroupXml.of(alice);
        create(group);
        for (int i = 0; i < 20; i++) {
            subscribe(watching(alice, group.byGroupId())).send().expect(200);
            subscribe(call(alice)).send().expect(400);
        }

        assertThat(SERVER.metric("gms_sip_transactions"))
                .as("answers kept for retransmissions")
                .isPositive();
        await().until(() -> SERVER.metric("gms_sip_sessions") == 0);
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        String pid = Unchecked.get(
                () -> Files.readAllLines(SERVER.data("wildfly.pid")).get(0));
        String heap = Installation.execute(jcmd, pid, "GC.class_histogram").output();
        assertThat(
                        heap.lines()
                                .filter(
                                        line -> line.matches(
                                                ".*\\.(stack\\.SentResponses|SIPServerTransactionImpl|SIPDialog|Sip(Application)?SessionImpl)")))
                .singleElement()
                .asString()
                .contains("SentResponses");
    }

    private void assertAllFreed() {
        assertThat(new Management(SERVER).isReady()).isFalse();
        assertThat(Metrics.of(SERVER).text()).doesNotContain("\ngms_");
        assertThat(List.of(SERVER.sipPort(), SERVER.sipsPort())).allMatch(Installation::isFree);
        await().untilAsserted(() -> assertThat(ownThreads()).isEmpty());
    }

    private List<String> ownThreads() {
        return manage("dump-all-threads", "core-service", "platform-mbean", "type", "threading").asList().stream()
                .map(thread -> thread.get("thread-name").asString())
                .filter(name -> name.matches("(?i).*(gms|sip|EventScanner|MSS-|globalEventExecutor).*"))
                .toList();
    }

    private ModelNode manage(String name, String... address) {
        ModelNode operation = Operations.createOperation(name, Operations.createAddress(address));
        operation.get("include-runtime").set(true);
        operation.get("locked-monitors").set(false);
        operation.get("locked-synchronizers").set(false);
        ModelNode outcome = Unchecked.get(() -> wildFly.getControllerClient().execute(operation));
        assertThat(Operations.isSuccessfulOutcome(outcome)).as("%s", outcome).isTrue();
        return Operations.readResult(outcome);
    }
}
