package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.quick.WithSettings;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Xcap;
import mcx.gms.it.rig.Xml;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The participating function's rules. */
@WithSettings("gms.limits.clients-per-user=3")
class AffiliationTest extends QuickTest {

    @Test
    void aSlowSubscriberStillSeesEveryStepWithItsPublishId() {
        Radio radio = radio(alice).logOn();
        String group = groupOf(alice);
        Call call = radio.call().answering(Call.SILENCE);
        radio.subscribe(call, alice).send().expect(200);

        radio.publish(radio, "in", group).send().expect(200);
        radio.publish(radio, "same", group).send().expect(200);
        radio.publish(radio, "out").send().expect(200);
        call.release();

        assertThat(Stream.generate(call::next)
                        .limit(6)
                        .map(notify -> radio.groupsIn(notify).values() + ""
                                + notify.xml().texts("p-id")))
                .containsExactly(
                        "[][]",
                        "[affiliating][in]",
                        "[affiliated][in]",
                        "[affiliated][same]",
                        "[deaffiliating][out]",
                        "[][out]");
    }

    @Test
    void aGroupThatDoesNotAdmitTheUserJustGoesAway() {
        Radio radio = radio(alice).logOn();
        GroupXml disabled = GroupXml.of(alice).with("<gi:on-network-disabled/>");
        create(disabled);
        GroupXml video = GroupXml.of(alice);
        as(owner)
                .put(video.in(owner), Xcap.GROUP_TYPE, video.toString().replace("icsi.mcptt", "icsi.mcvideo"))
                .expect(201);
        String good = groupOf(alice);
        Call call = radio.watch(alice);

        radio.publish(groupOf(bob), disabled.id(), video.id(), GroupXml.of().id(), good)
                .send()
                .expect(200);

        assertThat(radio.groupsIn(call.next())).hasSize(5);
        assertThat(radio.groupsIn(call.next())).isEqualTo(Map.of(good, "affiliated"));
    }

    @Test
    void clientsHaveTheirOwnGroupsAndShareN2() {
        server().sql("insert into user_profile (mcptt_id, max_affiliations) values (?, 2)", alice);
        Radio handheld = radio(alice).logOn();
        Radio vehicle = radio(alice).logOn();
        List<String> groups = List.of(groupOf(alice), groupOf(alice), groupOf(alice));
        Call filtered = vehicle.call();
        vehicle.subscribe(filtered, alice)
                .part("application/simple-filter+xml", Radio.filter(vehicle.client()))
                .send()
                .expect(200);
        filtered.next();

        handheld.publish(groups.get(0)).send().expect(200);
        vehicle.publish(groups.get(1), groups.get(2), groups.get(0)).send().expect(200);

        Message own = filtered.next();
        assertThat(own.xml().values("tuple", "id")).containsExactly(vehicle.client());
        assertThat(vehicle.groupsIn(own)).containsOnlyKeys(groups.get(0), groups.get(1));
        Message all = vehicle.fetch(alice);
        assertThat(all.xml().values("tuple", "id"))
                .as("the subscriber's own comes first")
                .containsExactly(vehicle.client(), handheld.client());
        assertThat(handheld.groupsIn(all)).containsOnlyKeys(groups.get(0));
    }

    @Test
    void actingOnAnotherUserNeedsEachRight() {
        Radio radio = radio(alice).logOn();
        Radio target = radio(bob).logOn();
        String group = groupOf(bob);

        radio.subscribe(radio.call(), bob).send().expect(403, "allow-request-affiliated-groups");
        radio.publish(target, "p", group).send().expect(403, "allow-request-to-affiliate-other-users");
        radio.recommend(bob, group).send().expect(403, "allow-recommend-to-affiliate-other-users");

        Radio dispatcher = dispatcher();
        Call call = dispatcher.watch(bob);
        server().sql("delete from user_profile where mcptt_id = ?", dispatcher.user());
        target.publish(group).send().expect(200);
        Message last = call.next();
        assertThat(last.header("Subscription-State")).isEqualTo("terminated;reason=rejected");
        assertThat(last.bytes()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"member removed", "disabled", "deleted", "renamed"})
    void aChangeToTheGroupDeaffiliatesInItsOwnTransaction(String change) {
        GroupXml group = GroupXml.of(alice);
        create(group);
        Radio radio = radio(alice).logOn();
        radio.publish(group.id()).send().expect(200);
        Call call = radio.watch(alice);

        switch (change) {
            case "member removed" -> as(owner).delete(group.entryOf(alice)).expect(200);
            case "disabled" -> replace(group.with("<gi:on-network-disabled/>"));
            case "deleted" -> as(owner).delete(group.byGroupId()).expect(200);
            default -> as(owner).put(group.in(owner), GroupXml.of(alice)).expect(200);
        }

        assertThat(server().sql("select count(*) from affiliation where group_id = ?", group.id()))
                .isEqualTo("0");
        radio.expect(call, group.id(), "deaffiliating", "");
    }

    @Test
    void whatIsRefusedOrIgnoredUsesUpNothing() {
        String group = groupOf(alice);
        server().sql("insert into user_profile (mcptt_id, max_affiliations) values (?, 1)", alice);
        Radio radio = radio(alice).logOn();
        for (int i = 0; i < 4; i++) {
            radio.publish(radio(alice), "p").send().expect(200);
        }
        String tag = radio.publish(group)
                .part(Radio.PIDF_TYPE, Radio.pidf(bob, radio.client(), "group", "p", group))
                .send()
                .expect(200)
                .header("SIP-ETag");

        radio.publish("sip:disbanded@example.com", group)
                .header("SIP-If-Match", tag)
                .send()
                .expect(200);

        assertThat(radio.groupsIn(radio.fetch(alice))).containsExactly(Map.entry(group, "affiliated"));
        dispatcher().publish(radio(group), "p", group).send().expect(403, "is a group");
        radio.publish()
                .header("P-Asserted-Identity", "<" + OUTSIDE_FUNCTION + ">")
                .info("mcptt-request-uri", alice, "mcptt-calling-user-id", alice)
                .send()
                .expect(403, "own domain");
    }

    @Test
    void noAffiliationSlipsPastTheRemovalOfItsMember() {
        List<Radio> radios =
                Stream.generate(() -> radio(newUser("racer")).logOn()).limit(8).toList();
        for (int round = 0; round < 10; round++) {
            GroupXml group = GroupXml.of(radios.stream().map(Radio::user).toArray(String[]::new));
            create(group);

            atOnce(9, i -> i < 8 ? radios.get(i).publish(group.id()).send().expect(200) : replace(group.members(bob)));

            assertThat(server().sql("select count(*) from affiliation where group_id = ?", group.id()))
                    .isEqualTo("0");
        }
    }

    @Test
    void aUserWhomTheGroupAllowsSeesWhoIsAffiliated() {
        GroupXml group = GroupXml.of(alice, bob);
        create(group.granting(
                "on-network-allow-getting-affiliation-list",
                "<cp:identity><cp:one id='" + alice + "'/></cp:identity>"));
        Radio member = radio(bob).logOn();
        member.subscribe(member.call(), group.id()).send().expect(403, "on-network-allow-getting-affiliation-list");
        Call call = radio(alice).logOn().watch(group.id());

        member.publish(group.id()).send().expect(200);

        Xml list = call.next().xml();
        assertThat(list.values("presence", "entity")).containsExactly(group.id());
        assertThat(list.values("tuple", "id")).containsExactly(bob);
        assertThat(list.values("affiliation", "client")).containsExactly(member.client());
        replace(group);
        Message last = call.next();
        assertThat(last.header("Subscription-State")).endsWith("rejected");
        assertThat(last.body()).doesNotContain(bob);
    }
}
