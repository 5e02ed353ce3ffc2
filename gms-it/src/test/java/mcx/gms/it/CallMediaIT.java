package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import mcx.gms.it.rig.Control;
import mcx.gms.it.rig.Handset;
import mcx.gms.it.rig.Leg;
import mcx.gms.it.rig.Message;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The offers and answers of a call: holds, modes of the codec, and bandwidths. */
class CallMediaIT extends CallTest {
    private static final String ADDRESS = "c=IN IP4 127.0.0.1";

    private final String group = talkgroup(alice, bob, carol, dave);
    private final Handset talker = handset(alice, group);
    private final Handset listener = handset(bob, group);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        c=IN IP4 127.0.0.1 | c=IN IP4 0.0.0.0
        c=IN IP4 127.0.0.1 | c=IN IP6 ::
        i=speech           | c=IN IP6 hold.invalid
        s=-                | a=sendonly
        m=audio \\d+       | m=audio 0
        """)
    void aListenerOnHoldGetsNoSpeechUntilItResumes(String line, String hold) {
        Handset other = handset(carol, group);
        Leg call = talker.call(group);
        Leg heard = listener.invited();
        heard.next("ACK");

        offer(heard, listener.sdp("").replaceFirst(line, hold)).expect(200);
        other.hears(call.talk(5));
        Message resumed = offer(heard, listener.sdp("")).expect(200);

        assertThat(resumed.body()).doesNotContain("only", "inactive", "m=audio 0");
        listener.hears(call.talk(5));
    }

    @Test
    void aTalkerWhoWithdrawsItsAddressIsStillHeardAndAnInactiveOneIsNot() {
        Leg call = talker.call(group);

        offer(call, talker.sdp("").replace(ADDRESS, "c=IN IP4 0.0.0.0")).expect(200);
        listener.hears(call.talk(5));
        offer(call, talker.sdp("").replace("i=speech", "a=inactive")).expect(200);
        call.talk(5);
        call.release();

        listener.invited().next("BYE");
        assertThat(listener.heard()).hasSize(5);
    }

    @Test
    void aListenerWhoAnswersWithoutAnAddressIsToldOfTheTalkerOnceItHasOne() {
        listener.describing(sdp -> sdp.replace(ADDRESS, "c=IN IP4 0.0.0.0"));
        Leg call = talker.call(group);
        Leg heard = listener.invited();
        assertThat(listener.controls()).isEmpty();

        offer(heard, listener.describing(sdp -> sdp).sdp("")).expect(200);

        assertThat(listener.next(Control.Kind.TAKEN).text(4)).isEqualTo(alice);
        listener.hears(call.talk(5));
    }

    @Test
    void aListenerMayMoveInItsAnswerToARefresh() {
        Leg call = talker.call(group);
        Leg heard = listener.invited();
        heard.next("ACK");
        Handset moved = handset(radio(bob));
        listener.describing(any -> moved.sdp(""));

        heard.exchange(heard.request("UPDATE").header("Session-Expires", 8)).expect(200);
        heard.next("ACK");
        heard.exchange(heard.request("UPDATE")).expect(200);

        moved.hears(call.talk(5));
    }

    @Test
    void whatSizesABearerReachesTheListenersAndComesBack() {
        talker.describing(sdp -> sdp.replace("i=speech", "b=AS:41\r\nb=RR:0\r\na=ptime:20\r\na=maxptime:240"));

        Leg call = talker.call(group);

        assertThat(List.of(call.answer(), listener.invited().invite()))
                .allSatisfy(message -> assertThat(message.body())
                        .containsSubsequence(
                                "m=audio", "b=AS:41", "b=RR:0", "a=ptime:20", "a=maxptime:240", "m=application"));
    }

    @Test
    void theFirstListenersModesBindATalkerWhoHasNamedNone() {
        listener.describing(modes("0,1,2"));
        Handset later = handset(carol, group).answering(180);

        Leg call = talker.call(group);
        later.invited().reply(200);

        assertThat(call.answer().body()).contains("mode-set=0,1,2;");
        List<String> speech = call.talk(5);
        Stream.of(listener, later).forEach(each -> each.hears(speech));
    }

    @Test
    void theTalkerIsAskedToKeepToTheModesOfALaterListener() {
        Handset narrow = handset(carol, group).answering(180).describing(modes("0,1,2"));
        Leg call = talker.call(group);
        listener.hears(call.talk(5));
        talker.describing(modes("0,1,2"));

        narrow.invited().reply(200);

        assertThat(call.next("INVITE").body()).contains("mode-set=0,1,2;");
        narrow.next(Control.Kind.TAKEN);
        List<String> speech = call.talk(5);
        Stream.of(listener, narrow).forEach(each -> each.hears(speech));
        assertThat(handset(dave, group).invited().invite().body()).contains("mode-set=0,1,2;");
    }

    @Test
    void aListenerLeavesIfTheTalkerDoesNotKeepToItsModes() {
        Handset narrow = handset(carol, group).answering(180).describing(modes("0,1,2"));
        Leg call = talker.call(group);
        Leg unfit = narrow.invited();

        unfit.reply(200);
        listener.hears(call.talk(5));

        assertThat(unfit.next("BYE").header("Reason")).contains("cause=488", "mode-set");
        listener.hears(call.talk(5));
        assertThat(narrow.heard()).isEmpty();
    }

    @Test
    void modesThatTheTalkerHasNamedAreNeverNarrowed() {
        talker.describing(modes("0,1,2,8"));
        Handset narrow = handset(carol, group).describing(modes("0,1,2"));
        Handset ready = handset(dave, group).describing(modes("0,1"));
        ready.dial(ready.session()).answer().expect(200);
        ready.describing(sdp -> sdp);

        Leg call = talker.call(group);
        Leg heard = listener.invited();
        heard.next("ACK");

        assertThat(call.answer().body()).contains("mode-set=0,1,2,8;");
        assertThat(narrow.invited().next("BYE").header("Reason")).contains("cause=488", "mode-set");
        assertThat(ready.invited().invite().body()).contains("mode-set=0,1,2,8;");
        narrow.dial(narrow.broadcast(group)).answer().expect(488, "mode-set");
        offer(heard, narrow.sdp("")).expect(488, "mode-set");
        offer(call, talker.sdp("").replace("0,1,2,8", "0,7")).expect(488, "mode-set");
        listener.hears(call.talk(5));
    }

    @Test
    void anAnswerWithAnotherPayloadTypeIsToldWhatDiffers() {
        listener.describing(sdp -> sdp.replaceAll("([ :])97\\b", "$198"));

        talker.dial(talker.broadcast(group)).answer().expect(480);

        assertThat(listener.invited().next("BYE").header("Reason"))
                .containsSubsequence("cause=488", "payload type 97", "payload type 98");
    }

    private static UnaryOperator<String> modes(String modeSet) {
        return sdp -> sdp.replace("a=fmtp:97 ", "a=fmtp:97 mode-set=" + modeSet + "; ");
    }

    private static Message offer(Leg leg, String sdp) {
        return leg.exchange(leg.request("INVITE").part(Handset.SDP_TYPE, sdp));
    }
}
