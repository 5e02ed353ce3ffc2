package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Login;
import mcx.gms.it.rig.McopClient;
import mcx.gms.it.rig.Message;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The MCOP client from power-on to affiliated, with the server's own documents and login. */
class McopStartUpIT extends WireTest {

    private final Admin admin = Admin.first(SERVER);
    private final McopClient client = new McopClient("http://127.0.0.1:" + SERVER.httpPort() + "/", udp(), udp());
    private String password;

    @BeforeEach
    void provision() {
        admin.send("PUT", "users/" + alice + "/profile", "{'compatibility':'mcop'}")
                .expect(200);
        password = Login.newPassword(SERVER, alice);
    }

    private Map<String, String> powerOn() {
        Message status = client.powerOn(alice, password);
        return client.radio().groupsIn(status);
    }

    @Test
    void itFindsItsGroupsAndAffiliatesAndDoesSoAgainAfterARestart() {
        String patrol = groupOf(alice);
        String harbour = groupOf(alice, bob);
        groupOf(bob);

        assertThat(powerOn()).as("the record names no implicit group").isEmpty();
        assertThat(client.groups()).containsOnlyKeys(patrol, harbour);
        assertThat(client.profile().at("ImplicitAffiliations/entry/display-name"))
                .as("by that name it would affiliate itself at its next login")
                .isEmpty();
        client.affiliate(harbour);

        client.powerOff();
        client.radio().expect(client.status(), harbour, "deaffiliating", "");
        assertThat(powerOn()).isEmpty();
        client.affiliate(patrol);
    }

    @Test
    void theServerAffiliatesItToItsImplicitGroup() {
        groupOf(alice);
        String home = groupOf(alice);
        admin.send("PUT", "users/" + alice + "/profile", "{'implicitGroups':['" + home + "']}")
                .expect(200);

        assertThat(powerOn()).isEqualTo(Map.of(home, "affiliated"));
        assertThat(client.profile().at("ImplicitAffiliations/entry/uri-entry")).containsExactly(home);
    }

    @Test
    void itCanReadGroupsThatOtherClientsHaveWritten() {
        GroupXml timed = GroupXml.of(alice).with("<gi:on-network-hang-timer>PT5S</gi:on-network-hang-timer>");
        GroupXml urgent = GroupXml.of(alice).granting("allow-MCPTT-emergency-call", "<is-list-member/>");
        GroupXml nameless = GroupXml.of(alice);
        create(timed);
        create(urgent);
        create(nameless);
        as(owner)
                .delete(nameless.byGroupId() + "/~~/group/list-service/display-name")
                .expect(200);

        powerOn();
        assertThat(client.groups()).containsOnlyKeys(timed.id(), urgent.id(), nameless.id());
        assertThat(client.groups().get(urgent.id()).texts("allow-MCPTT-emergency-call"))
                .containsExactly("true");
    }

    /** The client is told at once, but reads a profile only when it starts. */
    @Test
    void aGroupThatAnOperatorGivesItIsThereAfterARestart() {
        String group = groupOf(bob);
        powerOn();
        assertThat(client.groups()).isEmpty();

        admin.send("PUT", "groups/" + group + "/members/" + alice, "{}").expect(204);
        assertThat(client.configuration().next().xml().values("document", "sel"))
                .contains("org.3gpp.mcptt.user-profile/users/" + alice + "/mcptt-user-profile-1.xml");

        client.powerOff();
        powerOn();
        client.affiliate(group);
    }
}
