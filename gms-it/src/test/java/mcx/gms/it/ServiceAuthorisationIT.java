package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Radio;
import org.junit.jupiter.api.Test;

/** Logging on and off, by PUBLISH and by third-party REGISTER. */
class ServiceAuthorisationIT extends WireTest {

    @Test
    void aBadTokenOrAnUnassertedSenderIsRefused() {
        Radio radio = radio(alice);
        String wrongScope =
                ISSUER.token(alice, claims -> claims.claim("scope", "3gpp:mc:ptt_group_management_service"));

        new Radio(udp(), alice, wrongScope)
                .settings()
                .send()
                .expect(403, "101 service authorisation failed: The access token lacks the scope");
        radio.settings().without("P-Asserted-Identity").send().expect(403, "101");
        radio.settings().token(token(alice)).send().expect(400, "mcptt-client-id");
        radio.settings().info("mcptt-client-id", radio.client()).send().expect(404, "141");
        radio.thirdPartyRegister(udp(), 600, radio.credentials().replace("<mcpttString>e", "<mcpttString>x"))
                .send()
                .expect(403, "101");

        radio.publish(groupOf(alice)).send().expect(404, "141");
    }

    @Test
    void aThirdPartyRegisterBindsAndADeregistrationUnbinds() {
        String group = groupOf(alice);
        Radio radio = radio(alice);
        assertThat(radio.thirdPartyRegister(udp(), 600, radio.credentials())
                        .send()
                        .expect(200)
                        .header("Expires"))
                .isEqualTo("600");
        radio.settings().info("mcptt-client-id", radio.client()).send().expect(200);
        radio.publish(group).send().expect(200);
        Call call = radio.watch(alice);
        radio(bob)
                .thirdPartyRegister(udp(), 0, "")
                .header("To", "<" + radio.publicIdentity() + ">")
                .header("Expires", 600)
                .send()
                .expect(200);
        assertThat(radio.groupsIn(radio.fetch(alice)))
                .as("another device of that identity has left")
                .hasSize(1);

        radio.thirdPartyRegister(udp(), 0, "").without("message/sip").send().expect(200);

        radio.expect(call, group, "deaffiliating", "");
        radio.publish(group).send().expect(404, "141");
    }
}
