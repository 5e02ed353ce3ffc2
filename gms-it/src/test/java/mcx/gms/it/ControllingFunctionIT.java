package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Instant;
import java.util.Map;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.OutsideFunction;
import mcx.gms.it.rig.PartnerGroup;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Xml;
import org.junit.jupiter.api.Test;

/** Both ends of the protocol between a participating and a controlling function, each against a simulated peer. */
class ControllingFunctionIT extends WireTest {
    private final OutsideFunction outside = new OutsideFunction(udp());
    private final PartnerGroup foreign = new PartnerGroup(keep(SipAgent.udp(SERVER, "127.0.0.1", SERVER.sparePort())));

    @Test
    void anOutsideFunctionAffiliatesItsUsersClients() {
        GroupXml group = GroupXml.of(alice, bob);
        create(group);
        outside.publish(group.id(), bob, "other", "b1").send().expect(200);
        Call call = outside.call();
        outside.request(call, "SUBSCRIBE", group.id(), alice)
                .part(OutsideFunction.FILTER_TYPE, Radio.filter(alice))
                .send()
                .expect(200);
        assertThat(call.next().xml().elements("tuple")).isEmpty();

        outside.publish(group.id(), alice, "p1", "a1", "a2").send().expect(200);
        Xml both = call.next().xml();
        assertThat(both.values("affiliation", "client")).containsExactly("a1", "a2");
        assertThat(both.values("affiliation", "expires"))
                .allMatch(time -> Instant.parse(time).isAfter(Instant.parse("2160-01-01T00:00:00Z")));
        assertThat(both.texts("p-id")).containsExactly("p1");
        outside.publish(group.id(), alice, "p2", "a2").send().expect(200);
        assertThat(call.next().xml().values("affiliation", "client")).containsExactly("a2");
        outside.publish(group.id(), bob, "gone", "b1")
                .header("Expires", 0)
                .send()
                .expect(200);
        assertThat(radio(owner).logOn().fetch(group.id()).xml().values("tuple", "id"))
                .containsExactly(alice);

        replace(group.members(bob));
        Message last = call.next();
        assertThat(last.xml().elements("tuple")).isEmpty();
        assertThat(last.header("Subscription-State")).endsWith("rejected");
    }

    @Test
    void aPartnersGroupIsAffiliatedToAndLeftOverTheSameProtocol() {
        Radio radio = radio(alice).logOn();
        Call call = radio.watch(alice);

        radio.publish(radio, "mine", foreign.id()).send().expect(200);
        radio.expect(call, foreign.id(), "affiliating");
        Message publish = foreign.next("PUBLISH");
        assertThat(publish.header("Expires")).isEqualTo("4294967295");
        assertThat(publish.body())
                .contains("client=\"" + radio.client(), "<tuple id=\"" + alice)
                .containsPattern("mcptt-calling-user-id.*" + alice);
        Message subscribe = foreign.next("SUBSCRIBE");
        assertThat(subscribe.body()).contains("tuple[@id=\"" + alice);
        foreign.tell(subscribe, alice, "an earlier one");
        foreign.tell(subscribe, alice, PartnerGroup.publishId(publish), radio.client());
        Message confirmed = call.next();
        assertThat(radio.groupsIn(confirmed)).isEqualTo(Map.of(foreign.id(), "affiliated"));
        assertThat(confirmed.xml().texts("p-id")).containsExactly("mine");

        radio.publish().send().expect(200);
        assertThat(foreign.next("PUBLISH").header("Expires")).isEqualTo("0");
        radio.expect(call, foreign.id(), "deaffiliating", "");
        await().until(() -> SERVER.sql("select 1 from uplink where subject like ?", alice + "%")
                .isEmpty());
        foreign.function().notify(subscribe, "active;expires=1").send().expect(481);
    }
}
