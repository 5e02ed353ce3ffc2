package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import javax.net.ServerSocketFactory;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Certificates;
import mcx.gms.it.rig.DnsServer;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Request;
import mcx.gms.it.rig.Scenario;
import mcx.gms.it.rig.SipAgent;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A server that listens on {@code ::1} alone. */
@BesideTheOthers
@ExtendWith(SharedServer.class)
class Ipv6IT extends Scenario {
    private static final String USER = "sip:user1@example.com";
    private static final String GROUP = "org.openmobilealliance.groups/global/byGroupID/sip:fire-north@example.com";

    private static Installation server;

    @BeforeAll
    static void start() {
        server = new Installation("ipv6").seeded().overIpv6();
        Installation.succeed(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=peer",
                "-ext",
                "SAN=ip:::1",
                "-keystore",
                server.file("peer.p12").toString(),
                "-storepass",
                Certificates.PASSWORD);
        server.configure(
                        "gms.sip.bind-address=[::1]",
                        "gms.http.bind-address=::1",
                        "gms.http.management-address=0:0:0:0:0:0:0:1",
                        "gms.sip.trusted-peers=[::1]/128",
                        "gms.tls.trust-store=" + server.file("peer.p12"),
                        "gms.tls.trust-store-password=" + Certificates.PASSWORD,
                        "gms.calls.media-networks=::/127")
                .start("--demo");
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @Override
    protected Installation server() {
        return server;
    }

    private Request valid(Call call) {
        return subscribe(call).token(token(USER)).resources(GROUP);
    }

    @Test
    void checkPassesWithItsCall() {
        Installation.Result check = server.gms("check", "--port-offset", "" + server.offset());

        assertThat(check.output()).containsSubsequence("affiliated", "ok      hear", "audit trail", "All steps passed");
    }

    @Test
    void theAddressesThatArePrintedAnswer() throws Exception {
        String http = "http://[::1]:" + server.httpPort() + "/";
        String https = "https://[::1]:" + server.httpsPort() + "/";
        String management = "http://[::1]:" + server.managementPort() + "/";
        HttpClient client = HttpClient.newBuilder()
                .sslContext(Certificates.context(server, Optional.empty()))
                .build();

        assertThat(server.console()).contains(http, https, management, "[::1]:" + server.sipPort() + " (UDP, TCP)");
        for (String url : List.of(http + GROUP, https + GROUP, management + "health/ready")) {
            HttpRequest get = HttpRequest.newBuilder(URI.create(url))
                    .header("Authorization", "Bearer " + token(USER))
                    .build();
            assertThat(client.send(get, HttpResponse.BodyHandlers.discarding()).statusCode())
                    .as(url)
                    .isEqualTo(200);
        }
        assertThat(List.of(server.httpPort(), server.sipPort(), server.managementPort()))
                .as("nothing listens on IPv4")
                .allMatch(Installation::isFree);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UDP", "TCP", "TLS"})
    void aSubscriptionIsNotifiedAndRefreshedAtItsContact(String transport) {
        String own = "[::1]:" + (transport.equals("TLS") ? server.sipsPort() : server.sipPort());
        Call call = keep(server.agent(transport)).call(USER, PROXY);

        String contact = valid(call).send().expect(200).header("Contact");

        Message notify = call.next();
        assertThat(contact).startsWith("<sip:" + own);
        assertThat(notify.header("Via")).startsWith("SIP/2.0/" + transport + " " + own + ";");
        assertThat(notify.header("Contact")).startsWith("<sip:" + own);
        assertThat(notify.toString()).contains("http://[::1]:" + server.httpPort() + "/");
        subscribe(call)
                .uri(contact.replaceAll("<|>.*", ""))
                .header("Expires", 0)
                .send()
                .expect(200);
        assertThat(call.next().header("Subscription-State")).startsWith("terminated");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UDP", "TCP"})
    void aRefusalHasItsCause(String transport) {
        Call call = keep(server.agent(transport)).call(USER, PROXY);

        assertThat(valid(call)
                        .token("nonsense")
                        .send()
                        .expect(403, "access token")
                        .header("Warning"))
                .startsWith("399 [::1] \"");
        assertThat(call.request("REFER").send().expect(405).header("Warning")).startsWith("399 [::1] \"");
        valid(call).uri("sip:[::1]").send().expect(200);
    }

    @Test
    void aHopIsKnownHoweverItsAddressIsWritten() {
        SipAgent radio = tcp();
        Call call = radio.call(USER, PROXY);

        valid(call)
                .header("Contact", "<sip:[0:0::0001]:" + radio.port() + ">")
                .send()
                .expect(200);

        assertThat(call.next().header("Via")).as("its connection is used").startsWith("SIP/2.0/TCP");
    }

    @Test
    void aMessageFindsItsWayBackToARadio() {
        Radio radio = radio(alice).logOn();

        dispatcher().recommend(alice, "sip:fire-north@example.com").send().expect(200);

        Message message = radio.agent().strays().next();
        assertThat(message.startLine()).startsWith("MESSAGE");
        assertThat(message.header("Route")).startsWith("<sip:" + radio.agent().hostPort() + ";");
    }

    @Test
    void aNotifyFailsOverBetweenProxiesThatDnsNames() {
        SipAgent busy = udp().accepting(ServerSocketFactory.getDefault());
        SipAgent standby = udp().accepting(ServerSocketFactory.getDefault());
        busy.strays().answering(503);
        DnsServer.Zone core = DnsServer.shared()
                .newZone()
                .add(
                        "@ 60 NAPTR 1 1 s SIP+D2T \"\" _sip._tcp",
                        "_sip._tcp 60 SRV 1 0 " + busy.port() + " cscf",
                        "_sip._tcp 60 SRV 2 0 " + standby.port() + " cscf",
                        "cscf 60 AAAA ::1");

        valid(call(USER))
                .header("Record-Route", "<sip:" + core.name() + ";lr>")
                .send()
                .expect(200);

        Message refused = busy.strays().next();
        Message notify = standby.strays().next();
        assertThat(notify.header("CSeq")).isEqualTo(refused.header("CSeq"));
        assertThat(notify.header("Via")).startsWith("SIP/2.0/TCP").isNotEqualTo(refused.header("Via"));
    }

    @Test
    void theServerOpensTlsToAnAddressThatACertificateHas() {
        SipAgent peer = udp().accepting(Certificates.context(server, Optional.of(server.file("peer.p12")))
                .getServerSocketFactory());

        valid(call(USER))
                .header("Contact", "<sips:" + peer.hostPort() + ">")
                .send()
                .expect(200);

        assertThat(peer.strays().next().header("Via")).startsWith("SIP/2.0/TLS [::1]:");
    }

    @Test
    void maddrTakesThePlaceOfTheHost() {
        SipAgent there = udp();
        String contact = "sip:radio@radio.test:" + there.port() + ";maddr=[::1]";

        valid(call(USER)).header("Contact", "<" + contact + ">").send().expect(200);

        assertThat(there.strays().next().startLine()).isEqualTo("NOTIFY " + contact + " SIP/2.0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Request-URI", "Contact", "Record-Route"})
    void aSipsDialogGetsASipsContact(String place) {
        SipAgent radio = keep(server.agent("TLS"));
        Call call = radio.call(USER, PROXY);
        Request request = place.equals("Request-URI")
                ? valid(call).uri("sips:[::1]")
                : valid(call).header(place, "<sips:" + radio.hostPort() + ";lr>");
        String secure = "<sips:[::1]:" + server.sipsPort() + ">";

        assertThat(request.send().expect(200).header("Contact")).isEqualTo(secure);
        assertThat(call.next().header("Contact")).isEqualTo(secure);
    }
}
