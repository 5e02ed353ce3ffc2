package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.HexFormat;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.Supplier;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Control;
import mcx.gms.it.rig.Handset;
import mcx.gms.it.rig.Leg;
import mcx.gms.it.rig.Management;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Request;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.Test;

/** The transactions, dialogs and session timers of calls. */
class CallSignallingIT extends CallTest {
    private final String group = talkgroup(alice, bob);
    private final Handset talker = handset(alice, group);
    private final Handset listener = handset(bob, group);

    @Test
    void aCancelEndsTheCallAndItsInvitations() {
        listener.answering(180);
        Leg call = talker.dial(talker.broadcast(group));
        Leg ringing = listener.invited();

        call.cancel().expect(200);

        call.answer().expect(487);
        assertThat(ringing.next("CANCEL").header("Via"))
                .isEqualTo(ringing.invite().header("Via"));
        assertThat(ringing.next("ACK").header("To")).endsWith(";tag=handset");
    }

    @Test
    void messagesAreRepeatedUntilTheyAreAnsweredAndRepeatsChangeNothing() {
        listener.answering(Call.SILENCE);
        talker.radio().agent().disturb(() -> 2);
        Leg call = talker.dial(talker.broadcast(group)).acknowledging(false);
        Leg heard = listener.invited();
        await().until(() -> heard.retransmissions() > 0);
        talker.radio().agent().disturb(() -> 1);

        heard.reply(200);
        call.answer().expect(200);
        int before = call.retransmissions();
        talker.next(Control.Kind.GRANTED);
        talker.send(call.answer(), Control.Kind.RELEASE);
        heard.next("BYE");
        await().pollInterval(Duration.ofMillis(20)).until(() -> call.retransmissions() > before);

        assertThat(call.all()).as("no BYE before the ACK").allMatch(Message::isResponse);
        call.acknowledging(true).next("BYE");
        assertThat(listener.invitations()).hasSize(1);
    }

    @Test
    void aSessionThatItsCallerDoesNotRefreshEnds() {
        assertThat(talker.dial(talker.broadcast(group).header("Session-Expires", 1))
                        .answer()
                        .expect(422)
                        .header("Min-SE"))
                .isEqualTo("2");
        Leg call = talker.dial(
                talker.broadcast(group).header("Session-Expires", 600).header("Require", "timer"));
        assertThat(call.answer().expect(200).header("Session-Expires")).isEqualTo("600;refresher=uac");
        assertThat(call.answer().header("Require")).isEqualTo("timer");

        Message refreshed = call.exchange(
                call.request("UPDATE").header("Supported", "timer").header("Session-Expires", 2));

        assertThat(refreshed.expect(200).header("Session-Expires")).isEqualTo("2;refresher=uac");
        assertThat(call.next("BYE").header("Reason")).contains("refreshed");
        listener.invited().next("BYE");
    }

    @Test
    void theServerRefreshesForACallerWhoCannot() {
        Leg call = talker.dial(talker.broadcast(group).without("Supported").header("Session-Expires", 8));

        assertThat(call.answer().expect(200).header("Session-Expires")).isEqualTo("8;refresher=uas");
        Message refresh = call.next("INVITE");
        assertThat(refresh.body()).isEqualTo(call.answer().body());
        assertThat(call.next("ACK").sequence()).isEqualTo(refresh.sequence());
    }

    @Test
    void aListenerOnHoldIsSentNoSpeech() {
        Leg call = talker.call(group);
        Leg heard = listener.invited();
        heard.next("ACK");
        String origin = heard.invite().body().replaceFirst("(?s).*(o=- \\d+) .*", "$1");
        Function<String, String> offering = direction -> heard.exchange(heard.request("INVITE")
                        .part(Handset.SDP_TYPE, listener.sdp("").replace("i=speech", direction)))
                .expect(200)
                .body();

        assertThat(offering.apply("a=sendrecv")).contains(origin + " 1 ");
        assertThat(offering.apply("a=inactive")).contains(origin + " 2 ", "a=inactive");
        call.talk(5);
        talker.send(call.answer(), Control.of(Control.Kind.RELEASE, true, ""));

        assertThat(heard.next("BYE").header("Reason")).startsWith("Q.850;cause=16;");
        assertThat(listener.heard()).isEmpty();
    }

    @Test
    void acceptContactMayBeCompact() {
        Request invite = talker.broadcast(group)
                .without("Accept-Contact")
                .header("a", "*;+g.3gpp.mcptt,*;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"");

        talker.dial(invite).answer().expect(200);
    }

    @Test
    void headersAreReadInAnySpelling() {
        Request invite = talker.broadcast(group)
                .without("Supported")
                .header(
                        "Accept-Contact",
                        "* ; +G.3GPP.MCPTT ; +g.3gpp.icsi-ref = \"urn%3aurn-7%3a3gpp-service.ims.icsi.mcptt\"")
                .header("k", "path , TIMER")
                .header("x", "0600 ; x=\";refresher=uas\" ; Refresher = UAC");
        Request untagged = talker.broadcast(group)
                .header(
                        "Accept-Contact",
                        "*;x=\"g.3gpp.mcptt\";+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"");

        talker.dial(untagged).answer().expect(403, "Accept-Contact");
        assertThat(talker.dial(invite).answer().expect(200).header("Session-Expires"))
                .isEqualTo("600;refresher=uac");
    }

    @Test
    void rtcpOnTheSpeechPortIsNotRelayed() {
        Leg call = talker.call(group);

        talker.sendRaw(call.answer(), "audio", HexFormat.of().parseHex("80c80006" + "00".repeat(24)));

        listener.hears(call.talk(3));
    }

    @Test
    void theOperatorSeesWhyAListenerHasNotHeard() {
        listener.answering(486);

        talker.dial(talker.broadcast(group)).answer().expect(480);

        await().untilAsserted(
                        () -> assertThat(Admin.first(SERVER).list("users/" + bob + "/refusals", "request", "cause"))
                                .singleElement()
                                .asString()
                                .contains("A call on " + group, "486"));
    }

    @Test
    void aReInviteMayMoveThePortsAndNothingElse() {
        Leg call = talker.call(group);
        Leg heard = listener.invited();
        Handset newPorts = handset(radio(bob));
        heard.next("ACK");

        heard.exchange(heard.request("INVITE")
                        .part(Handset.SDP_TYPE, newPorts.sdp("").replace("max-red=0", "octet-align=1")))
                .expect(488, "format");
        call.exchange(call.request("INVITE").info("emergency-ind", "true")).expect(403, "not offering");
        heard.exchange(heard.request("INVITE").part(Handset.SDP_TYPE, newPorts.sdp("")))
                .expect(200);

        newPorts.hears(call.talk(5));
        heard.exchange(heard.request("BYE").header("CSeq", "2 BYE")).expect(500, "CSeq");
        call.exchange(call.request("BYE").header("To", "<" + Radio.FUNCTION + ">;tag=guessed"))
                .expect(481);
        call(alice)
                .request("SUBSCRIBE")
                .uri(call.answer().header("Contact").replaceAll("<|>.*", ""))
                .header("Event", "conference")
                .send()
                .expect(480, "105 ");
        call.release();
        heard.next("BYE");
        assertThat(listener.heard()).isEmpty();
    }

    @Test
    void mediaGoesOnlyToTheConfiguredNetworks() {
        Request invite = talker.broadcast(group)
                .part(Handset.SDP_TYPE, talker.sdp("").replace("c=IN IP4 127.0.0.1", "c=IN IP4 127.0.1.1"));

        talker.dial(invite).answer().expect(488, "127.0.1.1");
    }

    @Test
    void aLiveCallShowsInTheConsole() {
        Xcap console = Admin.first(SERVER).http().under("/gms-admin/");
        Supplier<String> calls =
                () -> console.get("").expect(200).body().replaceFirst("(?s).*Live calls(.*?)</section>.*", "$1");

        Leg call = talker.call(group);
        assertThat(calls.get()).containsSubsequence(group, alice, "<td>1</td>");

        call.release();
        assertThat(calls.get()).contains("Nobody is talking");
    }

    @Test
    void aSuspendedNodeTakesNoCallAndLetsItsCallsEnd() {
        Leg call = talker.call(group);
        Management node = new Management(SERVER);
        CompletableFuture<Void> drained = CompletableFuture.runAsync(node::suspend);
        try {
            await().until(() -> call(alice).request("OPTIONS").send().status() == 503);
            listener.dial(listener.broadcast(group)).answer().expect(503);
            listener.hears(call.talk(5));
            assertThat(drained).isNotDone();

            call.hangUp().expect(200);

            drained.join();
        } finally {
            node.resume();
        }
    }
}
