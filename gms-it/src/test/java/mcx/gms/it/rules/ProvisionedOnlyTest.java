package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.function.Supplier;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.quick.WithSettings;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.OutsideFunction;
import mcx.gms.it.rig.Radio;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A server that admits only users with a profile. */
@WithSettings("gms.auth.provisioned-only=true")
class ProvisionedOnlyTest extends QuickTest {
    private static final String ASSERTED = "X-3GPP-Asserted-Identity";
    private static final String UNKNOWN = "is not provisioned (gms.auth.provisioned-only)";

    private final String visitor = newUser("visitor").replace("example.com", "partner.example.net");
    private final GroupXml group = GroupXml.of(alice, visitor);

    @BeforeEach
    void createGroup() {
        as(ADMINISTRATOR).put(group.in(owner), group).expect(201);
    }

    @Test
    void aUserIsServedFromTheMomentThatItHasAProfile() {
        Radio radio = radio(alice);
        List<Supplier<Message>> ways = List.of(
                () -> as(alice).get(group.byGroupId()),
                () -> as(PARTNER).with(ASSERTED, alice).get(group.byGroupId()),
                () -> as(alice).send("POST", KeyRing.KMS_PATH + "keyprov", new byte[0]),
                () -> radio.settings().send(),
                () -> radio.thirdPartyRegister(udp(), 600, radio.credentials()).send(),
                () -> subscribe(call(alice))
                        .token(token(alice))
                        .resources(group.byGroupId())
                        .send());

        ways.forEach(way -> way.get().expect(403, UNKNOWN));
        server().sql("insert into user_profile (mcptt_id) values (?)", alice);
        ways.forEach(way -> way.get().expect(200));
    }

    @Test
    void aUserWhoseProfileIsDeletedInSqlLosesTheService() {
        server().sql("insert into user_profile (mcptt_id) values (?)", alice);
        Radio radio = radio(alice).logOn();
        Call hers = watching(alice, group.byGroupId());

        server().sql("delete from user_profile where mcptt_id = ?", alice);

        await().until(() -> as(alice).get(group.byGroupId()).status() == 403);
        radio.publish(group.id()).send().expect(403, UNKNOWN);
        subscribe(hers).send().expect(403, UNKNOWN);
        as(ADMINISTRATOR).put(group.in(owner), group.named("News")).expect(200);
        Message last = hers.next();
        assertThat(last.header("Subscription-State")).isEqualTo("terminated;reason=rejected");
        assertThat(last.body()).isEmpty();
        radio.logOff();
    }

    @Test
    void serversAndTheUsersWhomPartnersAssertNeedNoProfile() {
        as(MCS_SERVER).get(group.byGroupId()).expect(200);
        assertThat(subscribed(MCS_SERVER, group.byGroupId()).next().body()).contains("new-etag");
        as(PARTNER).with(ASSERTED, visitor).get(group.byGroupId()).expect(200);
        new OutsideFunction(udp())
                .publish(group.id(), visitor, "1", "urn:client")
                .send()
                .expect(200);
        Call forwarded = udp().call(PARTNER, "sip:gms@example.com");
        subscribe(forwarded)
                .header("P-Asserted-Identity", "<" + PARTNER + ">")
                .info("mcptt-calling-user-id", visitor)
                .resources(group.byGroupId())
                .send()
                .expect(200);
        assertThat(forwarded.next().body()).contains("new-etag");

        as(visitor).get(group.byGroupId()).expect(403, UNKNOWN);
        as(visitor).with(ASSERTED, visitor).get(group.byGroupId()).expect(403, UNKNOWN);
    }
}
