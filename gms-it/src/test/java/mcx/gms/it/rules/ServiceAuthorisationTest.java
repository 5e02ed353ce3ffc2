package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.quick.WithSettings;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Request;
import org.junit.jupiter.api.Test;

/** The rules of logging on and off. */
@WithSettings("gms.limits.clients-per-user=3")
class ServiceAuthorisationTest extends QuickTest {

    @Test
    void loggingOffEndsThatClientsAffiliations() {
        String group = groupOf(alice);
        Radio staying = radio(alice).logOn();
        Radio leaving = radio(alice);
        Message accepted = leaving.settings().send().expect(200);
        assertThat(accepted.body()).contains("multiple-devices-ind");
        staying.publish(group).send().expect(200);
        leaving.publish(group).send().expect(200);
        Call call = staying.watch(alice);

        leaving.request(leaving.call(), "PUBLISH")
                .header("Event", "poc-settings")
                .header("Expires", 0)
                .header("SIP-If-Match", accepted.header("SIP-ETag"))
                .send()
                .expect(200);

        leaving.expect(call, group, "deaffiliating");
        Message after = call.next();
        assertThat(after.xml().values("tuple", "id")).containsExactly(staying.client());
        assertThat(staying.groupsIn(after)).isEqualTo(Map.of(group, "affiliated"));
        leaving.publish(group).send().expect(404, "141");
        leaving.settings()
                .header("SIP-If-Match", accepted.header("SIP-ETag"))
                .send()
                .expect(412);
    }

    @Test
    void aRegistrationLapsesUnlessItIsRenewed() {
        String group = groupOf(alice, bob);
        Radio renewed = radio(bob);
        Radio lapsing = radio(alice);
        renewed.thirdPartyRegister(udp(), 60, renewed.credentials()).send().expect(200);
        renewed.thirdPartyRegister(udp(), 600, "").send().expect(200);
        lapsing.thirdPartyRegister(udp(), 90, "")
                .without("message/sip")
                .part(Request.INFO_TYPE, lapsing.credentials())
                .send()
                .expect(200);
        lapsing.publish(group).send().expect(200);
        Call call = lapsing.watch(alice);
        awaitQuiet(call);

        skip(Duration.ofSeconds(90));

        lapsing.expect(call, group, "deaffiliating", "");

        renewed.publish(group).send().expect(200);
    }

    @Test
    void theProfilesImplicitAffiliationsComeWithTheLogon() {
        String group = groupOf(alice);
        server().sql(
                        "insert into user_profile (mcptt_id, implicit_affiliations) values (?, array[?, ?])",
                        alice,
                        group,
                        groupOf(bob));
        Call call = dispatcher().watch(alice);

        Radio radio = radio(alice).logOn();

        radio.expect(call, group, "affiliating");
        assertThat(radio.groupsIn(call.next())).isEqualTo(Map.of(group, "affiliated"));
    }

    @Test
    void aPublishOfSettingsBringsTheImplicitAffiliationsBack() {
        String implicit = groupOf(alice);
        String chosen = groupOf(alice);
        server().sql(
                        "insert into user_profile (mcptt_id, implicit_affiliations) values (?, array[?])",
                        alice,
                        implicit);
        Radio radio = radio(alice);
        String tag = radio.settings().send().expect(200).header("SIP-ETag");
        radio.publish(chosen).send().expect(200);

        radio.request(radio.call(), "PUBLISH")
                .header("Event", "poc-settings")
                .header("SIP-If-Match", tag)
                .send()
                .expect(200);
        assertThat(radio.groupsIn(radio.fetch(alice))).as("after a refresh").containsOnlyKeys(chosen);
        radio.settings().info("mcptt-client-id", radio.client()).send().expect(200);

        assertThat(radio.groupsIn(radio.fetch(alice))).isEqualTo(Map.of(implicit, "affiliated", chosen, "affiliated"));
    }

    @Test
    void theNextUserOfARadioTakesThePlaceOfTheLast() {
        String group = groupOf(alice, bob);
        Radio shared = radio(alice).logOn();
        shared.publish(group).send().expect(200);

        shared.settings()
                .info("mcptt-access-token", token(bob), "mcptt-client-id", shared.client())
                .send()
                .expect(200);

        assertThat(dispatcher().fetch(alice).xml().elements("tuple")).isEmpty();
        shared.publish(group).send().expect(403, bob);
    }

    @Test
    void noAffiliationSlipsPastALogOff() {
        String group = groupOf(alice);
        Radio radio = radio(alice);
        for (int round = 0; round < 30; round++) {
            radio.logOn();

            atOnce(2, i -> (i == 0 ? radio.publish(group) : radio.settings().header("Expires", 0)).send());

            assertThat(server().sql("select client_id from affiliation where group_id = ?", group))
                    .isEmpty();
        }
    }

    @Test
    void aDeviceIsKnownByItsContactWhateverItsClientId() {
        String group = groupOf(alice);
        Radio first = radio(alice).logOn();
        first.publish(group).send().expect(200);

        first.settings()
                .info("mcptt-access-token", token(bob), "mcptt-client-id", "urn:uuid:" + UUID.randomUUID())
                .send()
                .expect(200);

        assertThat(server().sql("select client_id from affiliation where group_id = ?", group))
                .isEmpty();
        first.publish(group).send().expect(403);
        first.request(first.call(), "PUBLISH")
                .header("Event", "poc-settings")
                .header("Expires", 60)
                .send()
                .expect(400, "needs a body");
    }

    @Test
    void theClientsOfOneUserAreLimited() {
        Stream.generate(() -> radio(alice)).limit(3).forEach(Radio::logOn);

        radio(alice).settings().send().expect(486, "164");
    }
}
