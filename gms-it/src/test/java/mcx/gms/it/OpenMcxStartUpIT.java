package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Csk;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.Login;
import mcx.gms.it.rig.OpenMcxClient;
import mcx.gms.it.rig.Radio;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The openMCX client from power-on to affiliated, with the server's own documents, login and KMS. */
class OpenMcxStartUpIT extends WireTest {

    private static final String CMS_PROXY = "sip:cms-proxy@example.com";

    private final GroupXml group = GroupXml.of(alice);
    private final Csk key = new Csk(alice);
    private final OpenMcxClient client = new OpenMcxClient(SERVER, tcp(), alice, keysOf(alice));

    @BeforeEach
    void registerAndLogIn() {
        create(group);
        client.register(udp());
        client.logIn(Login.newPassword(SERVER, alice));
    }

    /** Versions that have no setting for the GMS's proxy send everything to the participating function. */
    @ParameterizedTest
    @ValueSource(strings = {PROXY, Radio.FUNCTION})
    void itReadsItsDocumentsAndThenLogsOn(String gms) {
        assertThat(client.groupsInProfile()).containsExactly(group.id());
        client.fetch(OpenMcxClient.groupAddress(group.id()));
        assertThat(client.mustProtectXml()).isFalse();
        client.fetchKeySets();

        client.authorise(key);
        assertThat(client.follow(client.subscribeToConfiguration(Radio.FUNCTION)))
                .hasSize(3);
        Call status = getKeysAndAffiliate(gms);

        client.renewToken();
        assertThat(status.waiting()).isEmpty();
        assertThat(radio(owner).logOn().fetch(group.id()).xml().values("tuple", "id"))
                .containsExactly(alice);
    }

    @ParameterizedTest
    @ValueSource(strings = {CMS_PROXY, Radio.FUNCTION})
    void itMayWaitForTheNotifyOfItsConfiguration(String cms) {
        client.fetchKeySets();
        assertThat(client.follow(client.subscribeToConfiguration(cms))).hasSize(3);
        assertThat(client.groupsInProfile()).containsExactly(group.id());

        client.authorise(key);
        getKeysAndAffiliate(PROXY);
    }

    @Test
    void itMayWaitForANotifyThatIsProtected() {
        client.fetchKeySets();
        client.protectXmlWith(key);
        Call configuration = client.subscribeToConfiguration(CMS_PROXY);
        assertThat(client.follow(configuration)).hasSize(3);

        client.authorise(key);
        takeNewGroup(configuration, getKeysAndAffiliate(PROXY));
    }

    @Test
    void aGroupThatAnOperatorGivesItAppearsAtOnce() {
        client.authorise(key);
        Call configuration = client.subscribeToConfiguration(Radio.FUNCTION);
        client.follow(configuration);

        takeNewGroup(configuration, client.subscribeToAffiliations());
    }

    private Call getKeysAndAffiliate(String gms) {
        Call status = client.subscribeToAffiliations();
        assertThat(client.follow(client.subscribeToGroup(gms, group.id()))).hasSize(1);
        assertThat(client.subscribeToKeys(gms, group))
                .extracting(KeyRing.Key::group)
                .contains(group.id());
        client.affiliate(status, group.id());
        return status;
    }

    private void takeNewGroup(Call configuration, Call status) {
        GroupXml other = GroupXml.of(bob).named("Ship fire");
        create(other);

        Admin.first(SERVER)
                .send("PUT", "groups/" + other.id() + "/members/" + alice, "{}")
                .expect(204);

        assertThat(client.follow(configuration)).contains(client.profileAddress());
        assertThat(client.groupsInProfile()).containsExactlyInAnyOrder(group.id(), other.id());
        assertThat(client.fetch(OpenMcxClient.groupAddress(other.id())).xml().one("list-service/display-name"))
                .isEqualTo("Ship fire");
        client.affiliate(status, other.id());
    }
}
