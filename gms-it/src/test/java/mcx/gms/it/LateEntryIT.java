package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.stream.Stream;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Control;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Handset;
import mcx.gms.it.rig.Leg;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Talkgroups;
import org.junit.jupiter.api.Test;

/** Members who affiliate during a call (TS 24.379 10.1.1.4.6). */
class LateEntryIT extends CallTest {
    @Test
    void whoeverAffiliatesIsInvitedAndToldWhoTalks() {
        String group = talkgroup(alice, bob, carol, dave);
        SERVER.sql("insert into user_profile (mcptt_id, implicit_affiliations) values (?, array[?])", dave, group);
        Handset talker = handset(alice, group);
        handset(bob, group);
        Handset ready = handset(bob);
        ready.dial(ready.session()).answer().expect(200);
        Leg call = talker.call(group);

        Handset talkersOther = handset(alice, group);
        Handset implicit = handset(radio(dave));
        implicit.radio().logOn();
        List<Handset> late = List.of(handset(carol, group), implicit, ready.affiliate(group));

        late.forEach(each -> assertThat(each.next(Control.Kind.TAKEN).text(4)).isEqualTo(alice));
        List<String> speech = call.talk(5);
        late.forEach(each -> each.hears(speech));
        call.release();
        implicit.invited().next("BYE");
        ready.next(Control.Kind.DISCONNECT);
        assertThat(List.of(talkersOther.invitations(), ready.invitations())).containsOnly(List.of());
    }

    @Test
    void whoHasDeclinedOrHungUpIsInvitedAgainOnlyOnAffiliatingAnew() {
        String group = talkgroup(alice, bob, carol, dave);
        Handset talker = handset(alice, group);
        handset(bob, group);
        Handset declining = handset(carol, group).answering(603);
        Handset leaving = handset(carol, group);
        Leg call = talker.call(group);
        declining.invited().next("ACK");
        Leg left = leaving.invited();
        left.next("ACK");
        left.hangUp().expect(200);
        Handset joining = handset(carol, group);
        Leg joined = joining.dial(joining.broadcast(group));
        joined.answer().expect(200, "123 ");
        joined.hangUp().expect(200);

        leaving.affiliate(group);
        awaitReview(group);
        int joinersInvitations = joining.invitations().size();
        assertThat(List.of(declining, leaving))
                .allMatch(each -> each.invitations().size() == 1);
        assertThat(joining.invitations()).allSatisfy(overtaken -> overtaken.next("BYE"));

        declining.answering(200).affiliate().affiliate(group).next(Control.Kind.TAKEN);
        declining.hears(call.talk(5));
        assertThat(joining.invitations()).hasSize(joinersInvitations);
    }

    @Test
    void aPatchTakesInWhoeverAffiliatesToAConstituent() {
        String north = talkgroup(alice, bob);
        String south = talkgroup(carol);
        String temporary = temporary(north, south).id();
        handset(bob, north);
        Leg call = handset(alice, north).call(temporary);

        Handset late = handset(carol, south);

        assertThat(late.invited().invite().body())
                .containsSubsequence("mcptt-calling-group-id", temporary, "associated-group-id", south);
        late.hears(call.talk(5));
    }

    @Test
    void aFullCallTakesNobodyInAndTheOperatorSeesWhy() {
        String group = saved(Talkgroups.open(GroupXml.of(alice, bob, carol))
                .with("<gi:on-network-max-participant-count>2</gi:on-network-max-participant-count>"));
        handset(bob, group);
        handset(alice, group).call(group);

        Handset late = handset(carol, group);

        awaitNote(carol, "122 too many participants");
        assertThat(late.invitations()).isEmpty();
    }

    @Test
    void oneUserGetsOnlySoManyInvitationsAndTheOthersGetTheirs() {
        String group = talkgroup(alice, bob, carol, dave);
        handset(bob, group);
        handset(alice, group).call(group);
        List<Handset> flapping =
                Stream.generate(() -> handset(carol).answering(486)).limit(4).toList();

        for (int round = 0; round < 2; round++) {
            flapping.forEach(each -> each.affiliate().affiliate(group));
            flapping.forEach(each -> each.invited().next("ACK"));
        }
        flapping.forEach(each -> each.affiliate().affiliate(group));

        awaitNote(carol, "8 late invitations");
        awaitReview(group);
        assertThat(flapping).allMatch(each -> each.invitations().size() == 2);
    }

    /** The rows stand for affiliations that a suspension has not taken yet. */
    @Test
    void anOutsideFunctionIsInvitedForItsUsersButNotForASuspendedOne() {
        String suspended = carol.replace("example.com", "mock.example.net");
        String visitor = stranger.replace("example.com", "mock.example.net");
        String group = talkgroup(alice, bob, dave, suspended, visitor);
        Admin.first(SERVER).send("POST", "users/" + suspended + "/suspend").expect(200);
        Handset function = handset(new Radio(keep(SipAgent.udp(SERVER, "127.0.0.1", SERVER.sparePort())), visitor, ""));
        handset(bob, group);
        Leg call = handset(alice, group).call(group);

        SERVER.sql(
                "insert into affiliation select ?, unnest(array[?, ?]), 'urn:c', 'sip:pf@mock.example.net', now()",
                group,
                suspended,
                visitor);

        function.next(Control.Kind.TAKEN);
        function.hears(call.talk(5));
        awaitReview(group);
        assertThat(function.invitations())
                .singleElement()
                .satisfies(leg -> assertThat(leg.invite().body()).contains(visitor));
    }

    /** Returns when the call has been held against all that has been written so far. */
    private void awaitReview(String group) {
        handset(dave, group).next(Control.Kind.TAKEN);
    }

    private static void awaitNote(String user, String cause) {
        await().untilAsserted(() -> assertThat(Admin.first(SERVER).list("users/" + user + "/refusals", "cause"))
                .asString()
                .contains(cause));
    }
}
