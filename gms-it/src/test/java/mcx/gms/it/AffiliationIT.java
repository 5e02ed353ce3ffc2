package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Request;
import org.junit.jupiter.api.Test;

/** The participating function: the conformance test, and its SIP. */
class AffiliationIT extends WireTest {

    /** The SIP steps of table 5.3.3.2-1 of TS 36.579-2, by their numbers. */
    @Test
    void theConformanceTestPassesInOrder() {
        Radio ue = dispatcher();
        Radio target = radio(bob).logOn();
        String groupA = groupOf(ue.user());
        String groupD = groupOf(ue.user(), bob);
        ue.publish(groupA).send().expect(200);

        Call own = ue.call(); // 2 to 4
        ue.subscribe(own, ue.user()).send().expect(200);
        assertThat(ue.groupsIn(own.next())).isEqualTo(Map.of(groupA, "affiliated"));
        ue.publish(groupA, groupD).send().expect(200); // 6 to 9
        ue.expect(own, groupD, "affiliating", "affiliated");

        Call other = ue.call(); // 12, 13
        ue.subscribe(other, bob).send().expect(200);
        assertThat(other.next().xml().values("tuple", "id")).containsExactly(target.client());
        ue.publish(target, "mandatory-1", groupD).send().expect(200); // 15 to 18
        target.expect(other, groupD, "affiliating", "affiliated");
        ue.publish(target, "mandatory-2").send().expect(200); // 21 to 23
        target.expect(other, groupD, "deaffiliating", "");

        ue.recommend(bob, groupD).send().expect(200); // 26 to 29
        assertThat(target.agent().strays().next().body()).contains(groupD);
        target.publish(groupD).send().expect(200);
        target.expect(other, groupD, "affiliating", "affiliated");
        ue.subscribe(other, bob)
                .without(Request.INFO_TYPE)
                .header("Expires", 0)
                .send()
                .expect(200); // 32, 33
        assertThat(other.next().header("Subscription-State")).startsWith("terminated");

        ue.publish(groupA).send().expect(200); // 35 to 37
        ue.expect(own, groupD, "deaffiliating", "");
        Radio second = dispatcher(); // 39, 40
        second.recommend(ue.user(), groupD).send().expect(200);
        Message command = ue.agent().strays().next();
        assertThat(command.startLine()).isEqualTo("MESSAGE " + ue.publicIdentity() + " SIP/2.0");
        assertThat(command.header("P-Asserted-Service")).isEqualTo("urn:urn-7:3gpp-service.ims.icsi.mcptt");
        assertThat(command.body())
                .contains(Radio.COMMAND_TYPE, "<group>" + groupD)
                .containsPattern("mcptt-calling-user-id.*" + second.user());
        ue.publish(groupA, groupD).send().expect(200); // 43 to 46
        ue.expect(own, groupD, "affiliating", "affiliated");
    }

    @Test
    void aPublicationHasEntityTagsAndLastsForGood() {
        Radio radio = radio(alice).logOn();
        String group = groupOf(alice);
        for (Request brief : List.of(
                radio.publish(group).header("Expires", Radio.ENDLESS - 1),
                radio.publish(group).without("Expires"))) {
            assertThat(brief.send().expect(423, "Expires").header("Min-Expires"))
                    .isEqualTo("4294967295");
        }
        Message first = radio.publish(group).send().expect(200);
        assertThat(first.header("Expires")).isEqualTo("4294967295");
        Function<String, Request> bodiless = tag -> radio.publish(group)
                .without(Radio.PIDF_TYPE)
                .without(Request.INFO_TYPE)
                .header("SIP-If-Match", tag);

        String refreshed =
                bodiless.apply(first.header("SIP-ETag")).send().expect(200).header("SIP-ETag");
        bodiless.apply(first.header("SIP-ETag")).send().expect(412, "SIP-If-Match");
        radio(bob)
                .logOn()
                .publish(group)
                .header("SIP-If-Match", refreshed)
                .send()
                .expect(412);
        dispatcher().publish(radio, "mandatory", group).send().expect(200);
        assertThat(radio.groupsIn(radio.fetch(alice))).isEqualTo(Map.of(group, "affiliated"));

        bodiless.apply(refreshed).header("Expires", 0).send().expect(200);
        assertThat(radio.groupsIn(radio.fetch(alice))).isEmpty();
    }

    @Test
    void theTargetsAnswerToANegotiatedRequestIsRelayed() {
        Radio dispatcher = dispatcher();
        Radio target = new Radio(tcp(), bob, token(bob)).logOn();

        target.agent().strays().answering(603);
        dispatcher.recommend(bob, groupOf(bob)).send().expect(603);
        target.agent().close();
        dispatcher.recommend(bob, groupOf(bob)).send().expect(480, "cannot be reached");
        dispatcher.recommend(stranger, groupOf(bob)).send().expect(404, "not logged on");
        dispatcher.recommend(bob, "group 7").send().expect(400, "SIP or tel URI");
        dispatcher.recommend(bob, "").without(Radio.COMMAND_TYPE).send().expect(400, Radio.COMMAND_TYPE);
    }

    @Test
    void badRequestsChangeNothing() {
        Radio radio = radio(alice);
        String group = groupOf(alice, bob);
        radio.publish(group).send().expect(404, "141 user unknown");
        radio.subscribe(radio.call(), alice).send().expect(404, "141");
        radio.logOn();
        Call call = radio.watch(alice);

        radio.publish(group).without(Request.INFO_TYPE).send().expect(415, Request.INFO_TYPE);
        radio.publish(group).without(Radio.PIDF_TYPE).send().expect(400, Radio.PIDF_TYPE);
        radio.publish(group).part(Radio.PIDF_TYPE, "<presence").send().expect(400, "Line 1");
        radio.publish(group).part(Radio.PIDF_TYPE, "<presence/>").send().expect(400, "root of the PIDF");
        radio.publish("no uri").send().expect(400, "SIP or tel URI");
        radio.publish(group).header("Event", "reg").send().expect(489);
        radio.publish(group)
                .part(Radio.PIDF_TYPE, Radio.pidf(bob, radio.client(), "group", "p", group))
                .send()
                .expect(200, "Nothing has changed");
        radio.subscribe(radio.call(), alice)
                .part("application/simple-filter+xml", Radio.filter("x").replace("@id", "@x"))
                .send()
                .expect(488, "filter");

        radio.publish(radio, "the first to count", group).send().expect(200);
        assertThat(call.next().xml().texts("p-id")).containsExactly("the first to count");
        assertThat(SERVER.sql("select count(*) from affiliation where mcptt_id = ?", bob))
                .isEqualTo("0");
    }
}
