package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import mcx.gms.it.quick.InProcessServer;
import mcx.gms.it.quick.TestClock;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Scenario;
import mcx.gms.it.rig.ServerUnderTest;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What the settings do to the configuration documents, at a start and across one. */
class ConfigurationSettingsTest extends Scenario {
    private final InProcessServer server = new InProcessServer(new TestClock());

    @AfterEach
    void stop() {
        server.close();
    }

    @Override
    protected ServerUnderTest server() {
        return server;
    }

    private void restart(String setting) {
        server.close();
        server.configure(setting).start();
    }

    @Test
    void theyAreOffUntilAskedForAndThenKnowEveryGroup() {
        server.start();
        GroupXml group =
                GroupXml.of(bob).granting(ConfigurationScenario.LIST_RIGHT, ConfigurationScenario.naming(alice));
        create(group);
        new Xcap(server).get(ConfigurationScenario.INITIAL).expect(403);
        as(alice).get(ConfigurationScenario.profileOf(alice)).expect(404, "gms.cms.enabled");
        subscribe(udp().call(alice, ConfigurationScenario.CMS))
                .token(token(alice))
                .resources(ConfigurationScenario.SERVICE)
                .send()
                .expect(404);
        assertThat(as(alice).get("xcap-caps/global/index").body()).doesNotContain("org.3gpp.mcptt.");

        restart("gms.cms.enabled=true");
        assertThat(as(alice).get(ConfigurationScenario.profileOf(alice)).xml().texts("uri-entry"))
                .contains(group.id());

        Call call = watching(alice, ConfigurationScenario.SERVICE);
        awaitQuiet(call);
        restart("gms.limits.clients-per-user=3");
        Message service = as(alice).get(ConfigurationScenario.SERVICE);
        assertThat(service.xml().texts("max-simultaneous-authorizations")).containsExactly("3");
        assertThat(call.next().xml().values("document", "new-etag")).containsExactly(service.etag());
    }

    @Test
    void groupsOfAnEarlierReleaseGetTheirNamesAndReaders() {
        server.configure("gms.cms.enabled=true").start();
        IntStream.range(0, 101)
                .forEach(i -> create(GroupXml.of(bob)
                        .granting(ConfigurationScenario.LIST_RIGHT, ConfigurationScenario.naming(alice))));
        GroupXml patch = Gmop.combining(GroupXml.of().named("Flood"), groupOf(alice), groupOf(bob));
        Gmop.form(as(owner), owner, patch).expect(200);
        server.sql("update document set title = '', constituents = '{}'");
        server.sql("delete from group_reader");
        Supplier<List<String>> names = () ->
                as(alice).get(ConfigurationScenario.profileOf(alice)).xml().texts("display-name");
        assertThat(names.get()).doesNotContain("Harbour patrol", patch.id());

        server.sql("insert into errand (kind, subject, due_at) values ('listing', '0', 'epoch')");
        await().atMost(Duration.ofSeconds(30)).until(() -> names.get().contains("Flood"));
        assertThat(Collections.frequency(names.get(), "Harbour patrol")).isEqualTo(102);
    }

    @Test
    void aLowerLimitDoesNotRefuseARefreshThatKeepsItsList() {
        server.start();
        Call call = watching(
                alice,
                GroupXml.of().id(groupOf(alice)).byGroupId(),
                GroupXml.of().id(groupOf(alice)).byGroupId());
        awaitQuiet(call);

        restart("gms.limits.entries-per-subscribe=1");

        subscribe(call).send().expect(200);
    }
}
