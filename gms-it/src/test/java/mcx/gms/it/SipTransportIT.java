package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ServerSocketFactory;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Certificates;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Request;
import mcx.gms.it.rig.SipAgent;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Routing, framing, and the answers to requests that are broken or not served. */
class SipTransportIT extends WireTest {
    private final GroupXml group = GroupXml.of(alice);

    @BeforeEach
    void createGroup() {
        create(group);
    }

    private Request valid(Call call) {
        return subscribe(call).token(token(alice)).resources(group.byGroupId());
    }

    @Test
    void aProvisionalResponseDoesNotEndANotify() {
        Call call = call(alice).answering(100);

        valid(call).send().expect(200);

        await().until(() -> call.retransmissions() >= 2);
        assertThat(call.waiting()).hasSize(1);
    }

    @Test
    void notifyFollowsTheRecordRoute() {
        SipAgent proxy = udp();
        String routes = "<sip:" + proxy.hostPort() + ";lr;odi=a1>,<sip:pcscf.invalid;lr>";
        SipAgent radio = udp();

        Message accepted = valid(radio.call(alice, PROXY))
                .header("Route", "<sip:127.0.0.1:" + SERVER.sipPort() + ";lr>")
                .header("Record-Route", routes)
                .send();

        assertThat(accepted.expect(200).header("Record-Route")).isEqualTo(routes);
        Message notify = proxy.strays().next();
        assertThat(notify.startLine()).startsWith("NOTIFY sip:radio@" + radio.hostPort());
        assertThat(notify.header("Route")).isEqualTo(routes);
    }

    @Test
    void aStrictRouterBecomesTheRequestUri() {
        SipAgent proxy = udp();
        valid(call(alice))
                .header("Record-Route", "<sip:" + proxy.hostPort() + ">")
                .send()
                .expect(200);

        Message notify = proxy.strays().next();
        assertThat(notify.startLine()).isEqualTo("NOTIFY sip:" + proxy.hostPort() + " SIP/2.0");
        assertThat(notify.header("Route")).startsWith("<sip:radio@");
    }

    @Test
    void aRefreshMovesTheDialogToItsNewContact() {
        Call call = watching(alice, group.byGroupId());
        SipAgent moved = udp();

        subscribe(call)
                .header("Contact", "<sip:localhost:" + moved.hostPort().split(":")[1] + ">")
                .send()
                .expect(200);

        assertThat(moved.strays().next().header("Call-ID")).isEqualTo(call.id());
    }

    @Test
    void aClientBehindANatIsReachedWhereItSendsFrom() {
        Call call = call(alice);

        valid(call)
                .header("Via", "SIP/2.0/UDP 127.0.0.9:9;rport;branch=z9hG4bK" + call.id())
                .header("Contact", "<sip:127.0.0.9:9>")
                .send()
                .expect(200);

        assertThat(call.next().startLine()).startsWith("NOTIFY sip:127.0.0.9:9");
    }

    @Test
    void aLargeNotifyGoesOverTcpAndFallsBackToUdp() {
        String[] many = Stream.generate(() -> GroupXml.of(alice))
                .limit(12)
                .peek(this::create)
                .map(GroupXml::byGroupId)
                .toArray(String[]::new);
        Call both = udp().accepting(ServerSocketFactory.getDefault()).call(alice, PROXY);
        Call udpOnly = call(alice);

        valid(both).resources(many).send().expect(200);
        valid(udpOnly).resources(many).send().expect(200);

        Message overTcp = both.next();
        assertThat(overTcp.changes()).hasSize(12);
        assertThat(overTcp.header("Via")).startsWith("SIP/2.0/TCP");
        assertThat(udpOnly.next().header("Via")).startsWith("SIP/2.0/UDP");
    }

    @Test
    void theServerOpensTlsToAPeerThatItTrusts() {
        SipAgent peer = udp().accepting(Certificates.context(SERVER, Optional.of(SERVER.file("partner.p12")))
                .getServerSocketFactory());

        valid(call(alice))
                .header("Contact", "<sips:" + peer.hostPort() + ">")
                .send()
                .expect(200);

        assertThat(peer.strays().next().header("Via")).startsWith("SIP/2.0/TLS");

        valid(keep(SipAgent.tls(SERVER)).call(alice, PROXY))
                .header("Contact", "<sip:" + peer.hostPort() + ">")
                .send()
                .expect(200);
        assertThat(peer.strays().next().header("Via"))
                .as("no step down from TLS")
                .startsWith("SIP/2.0/TLS");
    }

    @Test
    void aRetransmittedSubscribeMakesOneSubscription() {
        Call call = call(alice);
        String request = valid(call).toString();

        assertThat(call.exchange(request).expect(200).header("To"))
                .isEqualTo(call.exchange(request).expect(200).header("To"));
        assertThat(SERVER.sql("select count(*) from subscription where call_id = ?", call.id()))
                .isEqualTo("1");
    }

    @Test
    void aStreamIsCutIntoMessagesWhereverItsPacketsEnd() {
        SipAgent agent = tcp();
        Call first = agent.call(alice, PROXY);
        Call second = agent.call(alice, PROXY);
        String stream = "\r\n\r\n" + valid(first)
                + valid(second).toString().replace("Content-Length:", "l:").replace("Call-ID:", "i:");

        stream.chars().forEach(c -> agent.write(String.valueOf((char) c)));

        first.response().expect(200);
        second.response().expect(200);
    }

    @Test
    void optionsGets200OtherMethods405AndOtherEvents489() {
        Message options = call(alice).request("OPTIONS").send().expect(200);
        assertThat(options.header("Allow")).contains("SUBSCRIBE");
        assertThat(options.header("Allow-Events")).contains("xcap-diff");

        for (String method : List.of("PRACK", "REFER", "INFO", "FETCH")) {
            assertThat(call(alice).request(method).send().expect(405, method).header("Allow"))
                    .contains("SUBSCRIBE");
        }
        assertThat(valid(call(alice))
                        .header("Event", "dialog")
                        .send()
                        .expect(489, "dialog")
                        .header("Allow-Events"))
                .contains("xcap-diff");
        valid(call(alice)).without("Event").send().expect(489);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UDP", "TCP"})
    void aBrokenRequestGetsItsCauseAndTheServerGoesOn(String transport) {
        SipAgent agent = keep(SipAgent.over(transport, SERVER));
        Call call = agent.call(alice, PROXY);

        valid(call).header("Expires", "soon").send().expect(400, "Expires");
        valid(call).header("CSeq", "x SUBSCRIBE").send().expect(400, "CSeq");
        valid(call).header("CSeq", "9 PUBLISH").send().expect(400, "CSEQ");
        valid(call).header("From", "<sip:a@b>").send().expect(400, "tag");
        valid(call).header("Contact", "<tel:+1555>").send().expect(400, "Contact");
        valid(call).header("Contact", "<sip:127.0.0.1;transport=sctp>").send().expect(400, "UDP, TCP or TLS");
        valid(call).header("Record-Route", "<tel:+1555>").send().expect(400, "Record-Route");
        call.request("OPTIONS")
                .header("Replaces", "a;to-tag=1;from-tag=2")
                .send()
                .expect(200);
        valid(call).header("Subject", "a\0b").send().expect(400, "NUL");
        valid(call).without("To").send().expect(400, "To");
        valid(call).without("Contact").send().expect(400, "Contact");
        valid(call).uri("<no uri>").send().expect(400, "first line");
        valid(call).uri("sip:someone@example.org").send().expect(404, PROXY);
        valid(call).header("Require", "eventlist").send().expect(420);
        valid(call).header("Accept", "text/plain").send().expect(406);
        valid(call).token("nonsense").send().expect(403, "access token");
        valid(call).without(Request.LIST_TYPE).send().expect(400, Request.LIST_TYPE);
        subscribe(call).part("text/plain", "hello").send().expect(415);
        valid(call).part(Request.LIST_TYPE, "<resource-lists").send().expect(400, "Line 1");
        valid(call).part(Request.LIST_TYPE, "<!DOCTYPE a><a/>").send().expect(400, "DOCTYPE");
        valid(call)
                .header("Content-Type", "multipart/mixed;boundary=other")
                .send()
                .expect(400, "boundary");
        call.exchange(valid(call).toString().replaceFirst("SIP/2.0", "SIP/3.0")).expect(505);

        valid(call).send().expect(200);
        assertThat(SERVER.log()).doesNotContain(token(alice).split("\\.")[2]);
    }

    @Test
    void aDatagramThatIsNoMessageOrIsCutShortDoesNoHarm() {
        SipAgent agent = udp();
        agent.write("\1\2\3 not SIP \r\n\r\n");
        agent.write("\r\n\r\n");

        valid(agent.call(alice, PROXY)).header("Content-Length", 60_000).send().expect(400, "Content-Length");
    }

    @Test
    void anOversizedMessageGets513AndItsConnectionGoesOn() {
        Call call = tcp().call(alice, PROXY);

        valid(call).part("text/plain", "x".repeat(300_000)).send().expect(513, "262144");

        valid(call).send().expect(200);
    }

    @Test
    void aConnectionIsClosedIfItsMessageHasNoLengthOrNeverEnds() {
        SipAgent stalled = tcp();
        stalled.write("SUBSCRIBE sip:gms-pro");
        SipAgent unframed = tcp();

        valid(unframed.call(alice, PROXY)).header("Content-Length", "-1").send().expect(400, "Content-Length");

        unframed.awaitDisconnection();
        stalled.awaitDisconnection();
    }

    @Test
    void nothingIsRelayed() {
        SipAgent third = udp();
        String there = "sip:victim@" + third.hostPort();
        String ownRoute = "<sip:127.0.0.1:" + SERVER.sipPort() + ";lr;proxy=true>,<" + there + ";lr>";
        SipAgent sender = udp();
        for (String method : List.of(
                "SUBSCRIBE",
                "OPTIONS",
                "PUBLISH",
                "MESSAGE",
                "INVITE",
                "BYE",
                "INFO",
                "UPDATE",
                "PRACK",
                "CANCEL",
                "ACK")) {
            for (String route : List.of(ownRoute, "<" + there + ";lr>")) {
                Call call = sender.call(alice, there);
                sender.write(call.request(method)
                        .header("To", "<" + there + ">;tag=1_2_3_4")
                        .header("Route", route)
                        .header("Event", "xcap-diff")
                        .toString());
                if (!method.equals("ACK")) {
                    assertThat(call.response().header("Via")).doesNotContain(",");
                }
            }
        }

        // The first thing to reach the third party is the one that it asks for.
        valid(call(alice)).header("Contact", "<" + there + ">").send().expect(200);
        assertThat(third.strays().next().startLine()).startsWith("NOTIFY");
    }
}
