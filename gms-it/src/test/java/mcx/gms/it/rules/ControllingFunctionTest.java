package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.OutsideFunction;
import mcx.gms.it.rig.PartnerGroup;
import mcx.gms.it.rig.Radio;
import org.junit.jupiter.api.Test;

/** Refusals and timers between a participating and a controlling function. */
class ControllingFunctionTest extends QuickTest {
    private final OutsideFunction outside = new OutsideFunction(udp());
    private final PartnerGroup foreign = new PartnerGroup(keep(server().peer()));

    @Test
    void theControllingFunctionRefusesWhatTheGroupDoesNotAdmit() {
        String group = groupOf(alice);
        Call call = outside.call();

        outside.publish(group, alice, "p", "c").header("Expires", 3600).send().expect(423);
        outside.publish(group, bob, "p", "c").send().expect(403, "116");
        outside.publish(GroupXml.of().id(), alice, "p", "c").send().expect(403, "113");
        outside.publish(group, alice, "p", "c")
                .header("P-Asserted-Identity", "<sip:mcptt@unknown.example.net>")
                .send()
                .expect(404, "141");
        outside.publish(group, alice, "p", "c")
                .part(Radio.PIDF_TYPE, Radio.pidf(group, bob, "client", "p", "c"))
                .send()
                .expect(200, "Nothing has changed");
        outside.request(call, "SUBSCRIBE", group, alice).send().expect(403, "filter");
        outside.request(call, "SUBSCRIBE", group, bob)
                .part(OutsideFunction.FILTER_TYPE, Radio.filter(bob))
                .send()
                .expect(403, "116");

        assertThat(server().sql("select count(*) from affiliation where group_id = ?", group))
                .isEqualTo("0");
    }

    @Test
    void aPartnerThatRefusesEndsTheAttempt() {
        foreign.function().answering(403);
        Radio radio = radio(alice).logOn();
        Call call = radio.watch(alice);

        radio.publish(foreign.id()).send().expect(200);

        radio.expect(call, foreign.id(), "affiliating", "");
    }

    @Test
    void aPartnerThatIsSilentEndsTheAttempt() {
        foreign.function().answering(Call.SILENCE);
        Radio radio = radio(alice).logOn();
        Call call = radio.watch(alice);
        radio.publish(foreign.id()).send().expect(200);
        radio.expect(call, foreign.id(), "affiliating");
        foreign.next("PUBLISH");

        server().sip().timeOut();

        radio.expect(call, foreign.id(), "");
    }

    @Test
    void aPartnerThatAcceptsAndGivesNoVerdictEndsTheAttemptToo() {
        Radio radio = radio(alice).logOn();
        Call call = radio.watch(alice);

        radio.publish(radio, "mine", foreign.id()).send().expect(200);

        radio.expect(call, foreign.id(), "affiliating");
        foreign.next("PUBLISH");
        foreign.next("SUBSCRIBE");
        awaitQuiet(call);
        skip(Duration.ofSeconds(64));
        Message verdict = call.next();
        assertThat(radio.groupsIn(verdict)).isEmpty();
        assertThat(verdict.xml().texts("p-id")).containsExactly("mine");
    }

    @Test
    void aLostSubscriptionIsMadeAgainAndARemovalIsPassedOn() {
        Radio radio = radio(alice).logOn();
        Call call = radio.watch(alice);
        radio.publish(foreign.id()).send().expect(200);
        String publishId = PartnerGroup.publishId(foreign.next("PUBLISH"));
        Message first = foreign.next("SUBSCRIBE");
        foreign.tell(first, alice, publishId, radio.client());
        radio.expect(call, foreign.id(), "affiliating", "affiliated");

        foreign.function().notify(first, "terminated;reason=deactivated").send().expect(200);
        foreign.tell(foreign.next("SUBSCRIBE"), alice, "");

        radio.expect(call, foreign.id(), "");
    }
}
