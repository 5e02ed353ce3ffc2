package mcx.gms.it;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Datagrams;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Request;
import mcx.gms.it.rig.SipAgent;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Requests that are legal but rare, and their broken neighbours. {@link SipSpellingIT} tries spellings at random. */
class SipGrammarIT extends WireTest {

    private final GroupXml group = GroupXml.of(alice);

    @BeforeEach
    void createGroup() {
        create(group);
    }

    private Request valid(Call call) {
        return subscribe(call).token(token(alice)).resources(group.byGroupId());
    }

    @ParameterizedTest
    @ValueSource(strings = {"a%zzb", "a%41", "a%", "a/b==", "!'`~*+"})
    void aTagIsNeverDecoded(String tag) {
        Call call = call(alice);
        String from = "<" + alice + ">;tag=" + tag;

        assertThat(valid(call).header("From", from).send().expect(200).header("From"))
                .isEqualTo(from);

        assertThat(call.next().header("To")).isEqualTo(from);
        subscribe(call).header("From", "<" + alice + ">;tag=aA").send().expect(481);
        subscribe(call).header("From", from).send().expect(200);
    }

    @Test
    void anAssertedIdentityIsReadInAnySpellingOrItsFaultIsNamed() {
        subscribe(call(alice))
                .resources(group.byGroupId())
                .header("P-Asserted-Identity ", "tel:0815 , \"a, <b>\" <" + MCS_SERVER + ">")
                .send()
                .expect(200);

        Message refusal = subscribe(call(alice))
                .resources(group.byGroupId())
                .header("P-Asserted-Identity", "<tel:0815>")
                .send();
        assertThat(refusal.expect(403, "phone-context").header("Warning")).doesNotContain("trusted");
        radio(alice)
                .settings()
                .header("P-Asserted-Identity", "<tel:0815>")
                .send()
                .expect(403, "no asserted identity is usable")
                .expect(403, "phone-context");
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            sips:gms-proxy@example.com:5061, 200
            sip:gms-proxy@EXAMPLE.com.,      200
            sip:[::ffff:127.0.0.1],          200
            sip:any@[::FFFF:7f00:1]:5060,    200
            sip:[::2],                       404
            sip:GMS-proxy@example.com,       404
            tel:+12025550100,                404
            urn:service:sos,                 416
            sip:gms-proxy%@example.com,      400
            """)
    void aRequestUriIsComparedByWhatItNames(String uri, int status) {
        valid(call(alice)).uri(uri).send().expect(status);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UDP", "TCP"})
    void aRequestThatComesByTwoWaysIsServedOnce(String transport) {
        Call call = keep(SipAgent.over(transport, SERVER)).call(alice, PROXY);
        String request = valid(call).toString();
        String accepted = call.exchange(request).expect(200).header("To");

        call.exchange(request.replace("z9hG4bK", "z9hG4bKother")).expect(482, "another way");

        assertThat(call.exchange(request).expect(200).header("To")).isEqualTo(accepted);
        assertThat(SERVER.sql("select count(*) from subscription where call_id = ?", call.id()))
                .isEqualTo("1");
    }

    /** A proxy that has got a refusal may try again with a new branch (RFC 3263 4.3). */
    @Test
    void aRefusedRequestMayComeAgainByAnotherWay() {
        Call call = call(alice);
        valid(call).token("nonsense").send().expect(403);

        valid(call).header("CSeq", "1 SUBSCRIBE").send().expect(200);
    }

    @ParameterizedTest
    @ValueSource(strings = {";branch=z9hG4bK", ";branch=older", ""})
    void requestsAreToldApartWhateverTheirBranch(String branch) {
        SipAgent agent = udp();
        List<Call> calls = List.of(agent.call(alice, PROXY), agent.call(alice, PROXY));

        calls.forEach(call -> agent.write(valid(call)
                .header("Via", "SIP/2.0/UDP " + agent.hostPort() + branch)
                .toString()));

        calls.forEach(call -> call.response().expect(200));
    }

    @Test
    void aRefusalGoesToThePortInTheViaUnlessThatHasRport() {
        try (Datagrams sender = new Datagrams(SERVER);
                Datagrams named = new Datagrams(SERVER)) {
            Request refused = call(alice).request("INFO");

            sender.send(refused.header("Via", named.via("1")).toString().getBytes(UTF_8));
            sender.send(refused.header("Via", named.via("2;rport")).toString().getBytes(UTF_8));

            assertThat(sender.response().expect(405).header("Via"))
                    .isEqualTo(named.via("2;rport=" + sender.hostPort().split(":")[1] + ";received=127.0.0.1"));
            assertThat(named.response().expect(405).header("Via")).startsWith(named.via("1"));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"2001:db8::2", "[2001:db8::2]", "::ffff:192.0.2.1"})
    void ipv6ReferencesComeBackAsTheyWere(String received) {
        Call call = call(alice);
        String below = "SIP/2.0/UDP [2001:db8::1]:5060;received=" + received + ";branch=z9hG4bKa";

        Message response = call.request("OPTIONS")
                .header("Via", "SIP/2.0/UDP [2001:db8::3];rport;received=" + received + ";branch=z9hG4bKb," + below)
                .header("From", "<sip:a@[2001:db8::1]:5060>;tag=1")
                .header("Route", "<sip:[::1];lr>")
                .send();

        assertThat(response.expect(200).header("Via")).endsWith(";received=127.0.0.1;branch=z9hG4bKb," + below);
        assertThat(response.header("From")).isEqualTo("<sip:a@[2001:db8::1]:5060>;tag=1");
    }

    @Test
    void aRequestThatCanBeReadInTwoWaysIsRefused() {
        Call call = call(alice);

        valid(call).header("expires", 0).send().expect(400, "Expires");
        valid(call).header("o", "presence").send().expect(400, "Event");
        valid(call).header("t", "<sip:other@example.com>").send().expect(400, "To");
        valid(call).header("Subject", "a\rEvent: presence").send().expect(400, "carriage return");
        valid(call).header("expires", 600).send().expect(200);
    }

    @Test
    void aNotifyOutsideADialogIsAnswered() {
        call(alice)
                .request("NOTIFY")
                .header("Event", "presence")
                .header("Subscription-State", "active")
                .send()
                .expect(481);
    }

    @Test
    void theClosestMediaRangeSaysWhatIsAccepted() {
        valid(call(alice))
                .header("Accept", "*/*, application/xcap-diff+xml;q=0.0")
                .send()
                .expect(406);
        valid(call(alice))
                .header("Accept", "*/*;q=0, application/*;q=0.1")
                .send()
                .expect(200);
    }

    @Test
    void aPackedBodyIsUnpackedWithinTheLimit() throws IOException {
        Request large = valid(call(alice)).part("text/plain", " ".repeat(300_000));

        packed(valid(call(alice)), "Content-Encoding", "gzip").expect(200);
        packed(valid(call(alice)), "e", "deflate, gzip").expect(200);
        packed(large, "e", "gzip").expect(413, "262144 bytes when unpacked");
        valid(call(alice)).header("e", "gzip").send().expect(400, "gzip");
        assertThat(valid(call(alice)).header("e", "br").send().expect(415, "br").header("Accept-Encoding"))
                .isEqualToIgnoringWhitespace("gzip, deflate, identity");
    }

    @Test
    void anOptionalBodyThatIsNotUnderstoodIsPassedOver() {
        Call call = watching(alice, group.byGroupId());

        subscribe(call).part("text/plain", "a").send().expect(415);
        subscribe(call)
                .part("text/plain", "a")
                .header("Content-Disposition", "render;handling=optional")
                .send()
                .expect(200);
    }

    private Message packed(Request request, String header, String codings) throws IOException {
        byte[] body = Message.of(request.toString().getBytes(UTF_8)).bytes();
        for (String coding : codings.split(", ")) {
            ByteArrayOutputStream bytes = new ByteArrayOutputStream();
            try (OutputStream packer =
                    coding.equals("gzip") ? new GZIPOutputStream(bytes) : new DeflaterOutputStream(bytes)) {
                packer.write(body);
            }
            body = bytes.toByteArray();
        }
        try (Datagrams sender = new Datagrams(SERVER)) {
            String text = request.header("Via", sender.via("1"))
                    .header(header, codings)
                    .header("Content-Length", body.length)
                    .toString();
            String head = text.substring(0, text.indexOf("\r\n\r\n") + 4);
            sender.send((head + new String(body, ISO_8859_1)).getBytes(ISO_8859_1));
            return sender.response();
        }
    }
}
