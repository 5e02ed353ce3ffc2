package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Handset;
import mcx.gms.it.rig.Leg;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Request;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Talkgroups;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The checks on an INVITE, in their order. */
class CallChecksIT extends CallTest {
    private static final String DISABLED = "<gi:on-network-disabled/>";
    private static final String PRECONFIGURED =
            "<gi:preconfigured-group-use-only>true</gi:preconfigured-group-use-only>";

    /** Each request also has the faults that come later. */
    @Test
    void theParticipatingFunctionChecksFirst() {
        String foreign = "sip:tg@unknown.example.net";
        Handset unknown = handset(radio(newUser("unknown")));
        UnaryOperator<Request> badCodec = invite -> invite.without("Accept-Contact")
                .part(Handset.SDP_TYPE, unknown.sdp("").replace("AMR-WB/16000", "AMR/8000"));
        refused(unknown, badCodec.apply(unknown.broadcast(foreign)), 404, "141 ");
        unknown.radio().logOn();
        Admin.first(SERVER)
                .send("PUT", "users/" + unknown.user() + "/profile", "{'callsBarred':true}")
                .expect(200);
        refused(unknown, badCodec.apply(unknown.broadcast(foreign)), 403, "109 ");

        String[] groups = {talkgroup(alice, bob), talkgroup(alice, bob)};
        Handset caller = handset(alice, groups);
        handset(bob, groups);
        Leg first = caller.call(groups[0]);
        caller.call(groups[1]);
        refused(caller, badCodec.apply(caller.broadcast(foreign)), 488, "AMR-WB");
        refused(caller, caller.broadcast(foreign).without("Accept-Contact"), 486, "103 ");
        first.release();
        refused(caller, caller.broadcast(foreign).without("Accept-Contact"), 404, "142 ");
        refused(
                caller,
                caller.broadcast(GroupXml.of().id()).header("Accept-Contact", "*;+g.3gpp.mcptt"),
                403,
                "Accept-Contact");
        refused(caller, caller.broadcast(GroupXml.of().id()), 404, "113 ");
    }

    /** Each version of the group loses its first fault. */
    @Test
    void theControllingFunctionChecksTheGroup() {
        GroupXml chat = GroupXml.of(bob).with(Talkgroups.UNPROTECTED);
        String id = saved(chat.with(PRECONFIGURED).with(DISABLED));
        Handset caller = handset(alice);
        refused(caller, caller.broadcast(id), 403, "115 ");
        replace(chat.with(PRECONFIGURED));
        refused(caller, caller.broadcast(id), 403, "116 ");
        replace(chat.members(alice, bob).with(PRECONFIGURED));
        refused(caller, caller.broadcast(id), 404, "118 ");
        GroupXml group = chat.members(alice, bob, carol).with(Talkgroups.PREARRANGED);
        replace(group.with(PRECONFIGURED));
        refused(caller, caller.broadcast(id).editing(xml -> xml.replace("prearranged", "chat")), 404, "117 ");
        refused(caller, caller.broadcast(id), 403, "167 ");
        replace(group);
        handset(alice, id);
        refused(caller, caller.broadcast(id), 403, "120 ");
        caller.affiliate(id);
        refused(caller, caller.broadcast(id), 403, "119 ");
        replace(Talkgroups.allowing(group, Talkgroups.START));
        refused(caller, caller.broadcast(id), 480, "No affiliated member");
        Handset listener = handset(bob, id).answering(603);
        refused(caller, caller.broadcast(id), 480, "No affiliated member");
        listener.answering(200);
        caller.call(id);
        Handset joiner = handset(carol, id);
        refused(joiner, joiner.broadcast(id), 403, "121 ");
    }

    @Test
    void aTemporaryGroupTakesItsMembersAndRulesFromItsConstituents() {
        String north = saved(Talkgroups.open(GroupXml.of(alice, carol)), carol, "on-network-recvonly");
        String south = saved(GroupXml.of(bob).with(Talkgroups.UNPROTECTED));
        String temporary = temporary(north, south).id();
        Handset caller = handset(alice);
        Handset withoutRight = handset(bob, south);
        Handset receiver = handset(carol, north);
        Handset outsider = handset(stranger);

        refused(outsider, outsider.broadcast(temporary), 403, "116 ");
        refused(caller, caller.broadcast(temporary, "associated-group-id", south), 403, "116 ");
        refused(caller, caller.broadcast(temporary, "associated-group-id", north), 403, "120 ");
        refused(withoutRight, withoutRight.broadcast(temporary), 403, "119 ");
        refused(receiver, receiver.broadcast(temporary), 403, "119 ");
        caller.affiliate(north).call(temporary);
    }

    /** With the default settings a group is in one temporary group at most, so the links are written by hand. */
    @Test
    void aGroupInTwoTemporaryGroupsIsRegrouped() {
        String group = "sip:tg-" + UUID.randomUUID() + "@mock.example.net";
        Handset caller = handset(alice);
        for (int i = 0; i < 2; i++) {
            SERVER.sql(
                    "insert into constituent values (?, ?, now())",
                    temporary(groupOf(alice), groupOf(bob)).id(),
                    group);
        }

        refused(caller, caller.broadcast(group), 403, "148 ");
    }

    @Test
    void aRedirectionIsFollowedOnlyToAPartner() {
        Handset host = handset(new Radio(keep(SipAgent.udp(SERVER, "127.0.0.1", SERVER.sparePort())), bob, ""))
                .answering(180);
        Handset caller = handset(alice);
        Leg call = caller.dial(caller.broadcast("sip:first@mock.example.net"));

        Leg first = host.invited();
        assertThat(first.invite().header("P-Asserted-Identity")).isEqualTo("<" + Radio.FUNCTION + ">");
        assertThat(first.invite().body())
                .containsSubsequence(
                        "mc_implicit_request",
                        "sip:first@",
                        "mcptt-calling-user-id",
                        alice,
                        caller.radio().client());
        first.redirect("sip:cf@mock.example.net", "sip:second@mock.example.net");
        Leg second = host.invited();
        assertThat(second.invite().body()).contains("sip:second@");
        second.redirect("sip:cf@127.0.0.1", "sip:third@mock.example.net");

        call.answer().expect(404, "142 ");
        host.answering(503);
        refused(caller, caller.broadcast("sip:first@mock.example.net"), 480, "has answered 503");
    }

    @Test
    void otherKindsOfCallAreRefusedAsNotOffered() {
        String group = talkgroup(alice);
        String chat = groupOf(alice);
        Handset caller = handset(alice, group, chat);

        refused(
                caller,
                caller.broadcast(bob).editing(xml -> xml.replace("prearranged", "private")),
                403,
                "100 function not allowed due to this server not offering calls of the type 'private'");
        refused(
                caller,
                caller.broadcast(chat).editing(xml -> xml.replace("prearranged", "chat")),
                403,
                "not offering chat calls");
        refused(
                caller,
                caller.broadcast(group).editing(xml -> xml.replace(">true<", ">false<")),
                403,
                "not offering group calls without broadcast-ind");
        refused(caller, caller.broadcast(group, "emergency-ind", "true"), 403, "not offering calls with emergency-ind");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        <anyExt><call-to-functional-alias-ind>true</call-to-functional-alias-ind></anyExt> | call-to-functional-alias-ind
        <anyExt><ambient-listening-type>remote-init</ambient-listening-type></anyExt>      | ambient-listening-type
        <anyExt><adhoc-emergency-ind>true</adhoc-emergency-ind></anyExt>                   | adhoc-emergency-ind
        <anyExt><imminentperil-ind>1</imminentperil-ind></anyExt>                          | imminentperil-ind
        <anyExt><request-type>transfer-private-call-request</request-type></anyExt>        | request-type
        <emergency-ind type="Normal"><mcpttBoolean>True</mcpttBoolean></emergency-ind>     | emergency-ind
        <emergency-ind>false</emergency-ind><emergency-ind>yes</emergency-ind>             | emergency-ind
        """)
    void whatIsNotServedIsNamedWhereverItIsAskedForAndChangesNothing(String parameter, String name) {
        String group = talkgroup(alice, bob);
        Handset caller = handset(alice, group);
        Handset listener = handset(bob, group);
        Handset moved = handset(radio(bob));
        Leg session = listener.dial(listener.session());
        session.answer().expect(200);
        UnaryOperator<Request> asking =
                request -> request.editing(xml -> xml.replace("</mcptt-Params>", parameter + "</mcptt-Params>"));

        refused(caller, asking.apply(caller.broadcast(group)), 403, name);
        refused(listener, asking.apply(listener.session().info()), 403, name);
        Leg call = caller.call(group);
        for (String method : List.of("INVITE", "UPDATE")) {
            call.exchange(asking.apply(call.request(method).info())).expect(403, name);
            session.exchange(asking.apply(session.request(method).info().part(Handset.SDP_TYPE, moved.sdp(""))))
                    .expect(403, name);
        }

        listener.hears(call.talk(5));
        assertThat(listener.invitations()).isEmpty();
    }

    @Test
    void aDialogStaysWhatItWasSetUpAs() {
        String group = talkgroup(alice, bob);
        Handset caller = handset(alice, group);
        Handset listener = handset(bob, group);
        Leg session = caller.dial(caller.session());
        session.answer().expect(200);
        Leg call = caller.call(group);
        Leg heard = listener.invited();
        heard.next("ACK");

        for (Leg leg : List.of(call, heard)) {
            Function<String[], Message> asking =
                    info -> leg.exchange(leg.request("UPDATE").info(info));
            asking.apply(new String[] {"session-type", "private"}).expect(403, "'private'");
            asking.apply(new String[] {"session-type", "chat"}).expect(403, "chat calls");
            asking.apply(new String[] {"broadcast-ind", "false"}).expect(403, "without broadcast-ind");
            asking.apply(new String[] {"mcptt-request-uri", carol}).expect(403, carol);
            asking.apply(new String[] {
                        "session-type", "prearranged", "mcptt-request-uri", group, "emergency-ind", "false"
                    })
                    .expect(200);
        }
        session.exchange(session.request("INVITE").info("session-type", "prearranged", "mcptt-request-uri", group))
                .expect(403, "pre-established session");
        session.exchange(session.request("REFER").header("Refer-To", "<" + group + ">"))
                .expect(405, "REFER");
        refused(caller, caller.session().resources(bob), 403, "list of users");
        refused(caller, caller.session().info("broadcast-ind", "true"), 400, "session-type");
        refused(caller, caller.session().header("Replaces", "a;to-tag=b;from-tag=c"), 403, "Replaces");

        session.exchange(session.request("UPDATE")).expect(200);
        listener.hears(call.talk(5));
    }

    @Test
    void anInviteToACallsOwnUriJoinsThatCallOrNone() {
        String group = talkgroup(alice, bob, carol);
        String other = talkgroup(alice, bob);
        Handset caller = handset(alice, group, other);
        Handset listener = handset(bob, group, other);
        handset(carol, group);
        Leg call = caller.call(group);
        String identity = call.answer().header("Contact").replaceAll("<|>.*", "");

        refused(listener, listener.session().uri(identity), 400, "mcptt-info");
        refused(listener, listener.broadcast(other).uri(identity), 404, "no such call");
        listener.dial(listener.broadcast(group).uri(identity)).answer().expect(200, "123 ");
        call.release();

        refused(listener, listener.broadcast(group).uri(identity), 404, "no such call");
    }

    @Test
    void aBrokenInviteGetsItsCause() {
        String group = talkgroup(alice);
        Handset caller = handset(alice, group);
        BiFunction<String, String, Request> offering = (from, to) ->
                caller.broadcast(group).part(Handset.SDP_TYPE, caller.sdp("").replace(from, to));

        refused(caller, caller.broadcast(group).without(Handset.SDP_TYPE), 488, "SDP offer");
        refused(caller, offering.apply("udp MCPTT", "udp BFCP"), 488, "floor control");
        refused(caller, offering.apply("c=IN IP4 127.0.0.1", "c=IN IP4 localhost"), 488, "IP address");
        refused(caller, offering.apply("c=IN IP4 127.0.0.1", "c=IN IP6 ::1"), 488, "have only IPv4");
        refused(caller, caller.broadcast(group).without("Contact"), 400, "Contact");
        refused(caller, caller.broadcast(group).header("Require", "100rel"), 420, "extension");
        refused(caller, caller.broadcast("no uri"), 400, "no uri");
        refused(caller, caller.broadcast(group).uri("sip:someone@example.org"), 404, "Request-URI");
    }

    private static void refused(Handset caller, Request invite, int status, String cause) {
        caller.dial(invite).answer().expect(status, cause);
    }
}
