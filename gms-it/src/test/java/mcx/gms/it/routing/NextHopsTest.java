package mcx.gms.it.routing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.net.ServerSocketFactory;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Ports;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.sip.container.FinalResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** RFC 3263: finding targets, and failing over between them. */
class NextHopsTest extends RoutingScenario {
    @Test
    void naptrChoosesTheTransportByOrderAndPreference() {
        SipAgent udp = hop();
        SipAgent tcp = hop().accepting(ServerSocketFactory.getDefault());
        zone.add(
                "@ 60 NAPTR 1 1 s SIP+D2S \"\" _sip._sctp",
                "@ 60 NAPTR 30 1 s SIP+D2U \"\" _sip._udp",
                "@ 60 NAPTR 20 9 s SIP+D2U \"\" _sip._udp",
                "@ 60 NAPTR 20 5 S sip+d2t \"\" streams",
                srv("_sip._udp", 1, udp.port()),
                srv("streams", 1, tcp.port()));

        assertThat(status(uri)).isEqualTo(200);

        assertThat(tcp.strays().next().header("Via")).startsWith("SIP/2.0/TCP");
        assertThat(zone.questions()).containsExactly("NAPTR @", "SRV streams", "A host");
    }

    @Test
    void aTransportInTheUriSkipsNaptrAndAPortSkipsSrv() {
        SipAgent named = hop();
        SipAgent numbered = hop();
        zone.add(srv("_sip._udp", 1, named.port()), "@ 60 CNAME host");

        assertThat(status(uri + ":" + numbered.port())).isEqualTo(200);
        assertThat(status(uri + ";transport=UDP")).isEqualTo(200);

        assertThat(List.of(named, numbered)).allSatisfy(hop -> hop.strays().next());
        assertThat(zone.questions()).containsExactly("A @", "SRV _sip._udp", "A host");
    }

    @Test
    void withoutNaptrSrvIsAskedForEachTransport() {
        SipAgent tcp = hop().accepting(ServerSocketFactory.getDefault());
        zone.add("_sip._udp 60 SRV 0 0 0 .", srv("_sip._tcp", 1, tcp.port()));

        assertThat(status(uri)).isEqualTo(200);

        assertThat(tcp.strays().next().header("Via")).startsWith("SIP/2.0/TCP");
    }

    @ParameterizedTest
    @ValueSource(strings = {"has no others", "fails the others", "ignores NAPTR"})
    void anAddressRecordAloneLeadsToPort5060(String server) {
        keep(SipAgent.hop("127.0.0.63", 5060));
        zone.add("@ 60 A 127.0.0.63");
        zone.fail(server.startsWith("fails") ? "(NAPTR|SRV) .*" : "");
        zone.ignore(server.startsWith("ignores") ? "NAPTR .*" : "");

        assertThat(status(uri)).isEqualTo(200);
    }

    @Test
    void aNameInTheHostsFileNeedsNoDns() {
        assertThat(status("sip:localhost:" + hop().port())).isEqualTo(200);
    }

    @Test
    void whatLeadsNowhereGets503() {
        zone.add("_sip._udp 60 SRV 0 0 0 .", "@ 60 A 127.0.0.1");

        assertThat(List.of(uri, "sip:unknown." + zone.name(), "sip:a..b", "sip:" + "a".repeat(64), "sip:[::1]:9"))
                .allSatisfy(target -> assertThat(status(target)).isEqualTo(503));
        assertThat(zone.questions()).doesNotContain("A @");
    }

    @Test
    void maddrIsLookedUpInPlaceOfTheHost() {
        zone.add(srv("_sip._udp", 1, hop().port()));

        assertThat(status("sip:radio@other." + zone.name() + ";maddr=" + zone.name()))
                .isEqualTo(200);
        assertThat(zone.questions()).noneMatch(question -> question.contains("other"));
    }

    @Test
    void aRequestGoesOnAfterARefusedConnectionSilenceAnd503AndTheNextAvoidsThem() {
        SipAgent silent = hop();
        SipAgent busy = hop();
        SipAgent well = hop();
        silent.strays().answering(Call.SILENCE);
        busy.strays().answering(503);
        zone.add(
                "@ 60 NAPTR 1 1 s SIP+D2T \"\" _sip._tcp",
                "@ 60 NAPTR 2 1 s SIP+D2U \"\" _sip._udp",
                srv("_sip._tcp", 1, Ports.next()),
                srv("_sip._udp", 3, well.port()),
                srv("_sip._udp", 2, busy.port()),
                srv("_sip._udp", 1, silent.port()));

        assertThat(status(uri)).isEqualTo(200);

        List<Message> copies =
                Stream.of(silent, busy, well).map(hop -> hop.strays().next()).toList();
        assertThat(copies).extracting(copy -> copy.header("Via")).doesNotHaveDuplicates();
        assertThat(copies)
                .extracting(copy -> copy.header("Call-ID"))
                .containsOnly(copies.get(0).header("Call-ID"));
        assertThat(statuses(20, uri)).containsOnly(200);
        assertThat(List.of(silent, busy))
                .allSatisfy(hop -> assertThat(hop.strays().waiting()).isEmpty());
    }

    @ParameterizedTest
    @CsvSource({"500, 500", "408, 408", "100, 408"})
    void noOtherResponseIsAFailure(int answer, int result) {
        SipAgent first = hop();
        first.strays().answering(answer);
        zone.add(srv("_sip._udp", 1, first.port()), srv("_sip._udp", 2, hop().port()));

        assertThat(status(uri)).isEqualTo(result);
    }

    @Test
    void aTargetThatHasFailedIsStillTriedIfThereIsNoOther() {
        SipAgent only = hop();
        zone.add(srv("_sip._udp", 1, only.port()));
        only.strays().answering(503);
        assertThat(status(uri)).isEqualTo(503);

        only.strays().answering(200);

        assertThat(status(uri)).isEqualTo(200);
    }

    @Test
    void requestsComeBackAfterRetryAfter() {
        ScriptedHop first = keep(new ScriptedHop());
        zone.add(srv("_sip._udp", 1, first.port()), srv("_sip._udp", 2, hop().port()));
        CompletableFuture<FinalResponse> refused = send(uri, "");
        first.answer(first.expect("NOTIFY"), 503, "Retry-After: 0 (restarting)");
        assertThat(refused.join().status()).isEqualTo(200);

        CompletableFuture<FinalResponse> next = send(uri, "");
        first.answer(first.expect("NOTIFY"), 202, "Warning: 399 [::1]:5060 \"back, again\", 399 b \"too\"");

        assertThat(next.join().status()).isEqualTo(202);
        assertThat(next.join().headers().apply("Warning"))
                .containsExactly("399 [::1]:5060 \"back, again\"", "399 b \"too\"");
    }

    @Test
    void aSilentRadioDoesNotTurnRequestsAwayFromItsProxy() {
        SipAgent proxy = hop();
        zone.add(srv("_sip._udp", 1, proxy.port()), srv("_sip._udp", 2, hop().port()));
        proxy.strays().answering(Call.SILENCE);
        CompletableFuture<FinalResponse> toTheRadio = send(uri, "");
        proxy.strays().next();
        proxy.strays().answering(202);
        assertThat(status(uri)).isEqualTo(202);

        assertThat(toTheRadio.join().status()).isEqualTo(200);

        assertThat(status(uri)).isEqualTo(202);
    }

    @Test
    void aNamedSenderIsAnsweredWhereItSentFromUntilThatFails() {
        SipAgent sender = hop();
        zone.add(srv("_sip._udp", 1, hop().port()));
        String flow = "UDP 127.0.0.1 " + sender.port() + " " + zone.name() + ":5060";
        sender.strays().answering(202);
        assertThat(send(uri, flow).join().status()).isEqualTo(202);
        assertThat(zone.questions()).isEmpty();

        sender.strays().answering(503);

        assertThat(send(uri, flow).join().status()).isEqualTo(200);
    }

    @Test
    void oneRequestGoesToAtMostEightTargetsOfAnAnswerThatNeedsTcp() {
        List<SipAgent> busy = Stream.generate(this::hop).limit(60).toList();
        busy.forEach(hop -> {
            hop.strays().answering(503);
            zone.add(srv("_sip._udp", 1, hop.port()));
        });

        assertThat(status(uri + ";transport=udp")).isEqualTo(503);

        await().until(() ->
                busy.stream().mapToInt(hop -> hop.strays().waiting().size()).sum() == 8);
        assertThat(zone.questions()).containsExactly("SRV _sip._udp", "SRV _sip._udp", "A host");
    }

    @Test
    void ackAndCancelStayWithTheTargetOfTheirInvite() throws InterruptedException {
        ScriptedHop busy = keep(new ScriptedHop());
        ScriptedHop ringing = keep(new ScriptedHop());
        zone.add(srv("_sip._udp", 1, busy.port()), srv("_sip._udp", 2, ringing.port()));
        BlockingQueue<FinalResponse> responses = new LinkedBlockingQueue<>();
        Runnable cancel = container.invite(request("INVITE", "a", uri, ""), responses::add);

        Message refused = busy.expect("INVITE");
        busy.answer(refused, 503, "Retry-After: 0");
        assertThat(busy.expect("ACK").header("Via")).isEqualTo(refused.header("Via"));
        Message invite = ringing.expect("INVITE");
        ringing.answer(invite, 180);
        cancel.run();

        assertThat(ringing.expect("CANCEL").header("Via"))
                .isEqualTo(invite.header("Via"))
                .isNotEqualTo(refused.header("Via"));
        ringing.answer(invite, 200);
        assertThat(responses.take().status()).as("the 503 is not reported").isEqualTo(200);
        container.acknowledge(request("ACK", "a", uri, ""));
        ringing.expect("ACK");
    }

    @Test
    void aCertificateMustHaveTheNameOfTheUriAndNotThatOfTheSrvTarget() {
        SipAgent peer = hop().accepting(tls.getServerSocketFactory());
        CERTIFIED.add("@ 60 A 127.0.0.1", "_sips._tcp 60 SRV 1 0 " + peer.port() + " host." + zone.name() + ".");
        zone.add(
                "_sips._tcp 60 SRV 1 0 " + peer.port() + " " + CERTIFIED.name() + ".",
                srv("_sip._udp", 1, peer.port()));

        assertThat(status("sips:" + CERTIFIED.name())).isEqualTo(200);
        assertThat(status("sips:" + zone.name())).isEqualTo(503);
        assertThat(status("sips:" + zone.name() + ";maddr=" + CERTIFIED.name())).isEqualTo(503);

        Message notify = peer.strays().next();
        assertThat(notify.header("Via")).startsWith("SIP/2.0/TLS");
        assertThat(notify.header("Contact")).startsWith("<sips:127.0.0.1:");
    }

    @Test
    void anAnswerIsKeptForItsTtlAndThenForAsLongAsNoOtherComes() {
        SipAgent moved = hop();
        moved.strays().answering(202);
        zone.add(srv("_sip._udp", 1, hop().port()).replace(" 60 ", " 1 "));
        String udp = uri + ";transport=udp";
        assertThat(statuses(50, udp)).containsOnly(200);
        assertThat(zone.questions()).containsOnlyOnce("A host");

        zone.clear().add(srv("_sip._udp", 1, moved.port()).replace(" 60 ", " 1 "));
        await().until(() -> status(udp) == 202);

        zone.ignore(".*");
        int asked = zone.questions().size();
        await().until(() -> {
            assertThat(status(udp)).isEqualTo(202);
            return zone.questions().size() > asked + 1;
        });
    }

    @Test
    void namesThatGetNoAnswerDoNotHoldUpTheRest() {
        int port = hop().port();
        zone.ignore("A slow.*");
        List<CompletableFuture<FinalResponse>> slow = IntStream.range(0, 600)
                .mapToObj(i -> send("sip:slow" + i + "." + zone.name() + ":" + port, ""))
                .toList();

        assertThat(status("sip:host." + zone.name() + ":" + port)).isEqualTo(200);

        assertThat(slow.stream().filter(request -> !request.isDone()).count()).isBetween(1L, 512L);
        assertThat(slow).extracting(request -> request.join().status()).containsOnly(503);
    }
}
