package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import javax.management.JMException;
import javax.management.MBeanServerConnection;
import javax.management.ObjectName;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXServiceURL;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.Management;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Request;
import org.jboss.dmr.ModelNode;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The server as WildFly's console and a JMX client see it. */
class ManagementIT extends WireTest {
    private final Management console = new Management(SERVER);

    private JMXConnector connector;
    private MBeanServerConnection jmx;

    @BeforeEach
    void connect() throws IOException {
        connector = JMXConnectorFactory.connect(
                new JMXServiceURL("service:jmx:remote+http://127.0.0.1:" + SERVER.managementPort()));
        jmx = connector.getMBeanServerConnection();
    }

    @AfterEach
    void disconnect() throws IOException {
        connector.close();
    }

    @Test
    void theConsoleHasTheDeploymentItsDatasourceAndEachSettingButThePasswords() {
        ModelNode settings = console.execute(
                "/subsystem=microprofile-config-smallrye/config-source=gms", "read-attribute", "name", "properties");

        assertThat(settings.get("gms.sip.t1-millis").asString()).as("given").isEqualTo("100");
        assertThat(settings.get("gms.sip.workers").asString()).as("a default").isEqualTo("32");
        assertThat(settings.keys())
                .contains("gms.auth.jwks-url", "gms.partners.mock.sip-route")
                .noneMatch(name -> name.contains("password"));
        assertThat(console.execute("/deployment=gms.ear", "read-attribute", "name", "status")
                        .asString())
                .isEqualTo("OK");
        assertThat(console.execute("/subsystem=datasources/data-source=GmsDS", "test-connection-in-pool")
                        .get(0)
                        .asBoolean())
                .isTrue();
    }

    @Test
    void aLogLevelTakesEffectAtOnce() {
        String logged = "A request cannot be sent";
        Radio dispatcher = dispatcher();
        new Radio(tcp(), bob, token(bob)).logOn().agent().close();
        Request undeliverable = dispatcher.recommend(bob, groupOf(bob));
        dispatcher.recommend(bob, groupOf(bob)).send().expect(480);
        assertThat(SERVER.log()).doesNotContain(logged);

        console.execute("/subsystem=logging/logger=mcx.gms", "write-attribute", "name", "level", "value", "DEBUG");
        try {
            undeliverable.send().expect(480);
            assertThat(SERVER.log()).contains(logged);
        } finally {
            console.execute("/subsystem=logging/logger=mcx.gms", "write-attribute", "name", "level", "value", "INFO");
        }
    }

    @Test
    void countersAndFiguresAreAttributes() throws Exception {
        ObjectName puts = new ObjectName("mcx.gms:type=Requests,protocol=http,method=PUT");
        double before = (Double) jmx.getAttribute(puts, "success");

        groupOf(alice);

        assertThat(jmx.getAttribute(puts, "success")).isEqualTo(before + 1);
        ObjectName figures = new ObjectName("mcx.gms:type=Figures");
        await().untilAsserted(() -> assertThat((Double) jmx.getAttribute(figures, "gms_groups"))
                .isPositive()
                .isEqualTo(SERVER.metric("gms_groups")));
    }

    @Test
    void anOperatorRegroupsRekeysAndTearsDownAndTheTrailSaysSo() throws Exception {
        GroupXml north = GroupXml.of(alice);
        create(north);
        Call keys = subscribed(alice, KeyRing.address(north, "mgktp:GKTPs"));
        KeyRing.Key old = keysOf(alice).next(keys).get(0);

        invoke("rekey", north.id());
        assertThat(keysOf(alice).next(keys)).anyMatch(key -> key.id() != old.id() && !key.revoked());

        String temporary = (String) invoke("regroup", north.id() + ", " + groupOf(bob));
        assertThat(Gmop.marksIn(as(owner).get(north.byGroupId()))).containsExactly(temporary);
        assertThatThrownBy(() -> invoke("tearDown", north.id())).hasMessageContaining("is not a temporary group");
        invoke("tearDown", temporary);
        assertThat(Gmop.marksIn(as(owner).get(north.byGroupId()))).isEmpty();
        assertThat(SERVER.sql(
                        "select string_agg(distinct route || ' ' || actor, ',') from audit where group_id = ?",
                        temporary))
                .isEqualTo("JMX $local");
    }

    @Test
    void anOperatorAffiliatesDeaffiliatesAndLogsOff() throws Exception {
        String group = groupOf(alice);
        Radio radio = radio(alice).logOn();
        Call watch = radio.watch(alice);

        invoke("affiliate", alice, group);
        radio.expect(watch, group, "affiliating", "affiliated");
        invoke("deaffiliate", alice, group);
        radio.expect(watch, group, "deaffiliating", "");
        invoke("logOff", alice, radio.client());

        radio.publish(group).send().expect(404, "141");
        assertThatThrownBy(() -> invoke("affiliate", "user 7", group))
                .hasMessageContaining("'user 7' is not a SIP or tel URI");
        assertThat(jmx.getMBeanInfo(new ObjectName("mcx.gms:type=Operations")).getOperations())
                .filteredOn(operation -> operation.getName().equals("logOff"))
                .flatExtracting(operation -> List.of(operation.getSignature()))
                .extracting("name")
                .containsExactly("user", "client");
    }

    @Test
    void anOperatorSuspendsAndResumes() throws Exception {
        invoke("suspend", alice);
        radio(alice).settings().send().expect(403, "is suspended");
        invoke("resume", alice);
        radio(alice).logOn();
    }

    private Object invoke(String operation, String... arguments) throws IOException, JMException {
        return jmx.invoke(
                new ObjectName("mcx.gms:type=Operations"),
                operation,
                Arrays.copyOf(arguments, arguments.length, Object[].class),
                Collections.nCopies(arguments.length, String.class.getName()).toArray(String[]::new));
    }
}
