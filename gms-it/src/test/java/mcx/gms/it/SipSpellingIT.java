package mcx.gms.it;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.net.Socket;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mcx.gms.it.rig.Datagrams;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Handset;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Leg;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Request;
import mcx.gms.it.rig.Scenario;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Speller;
import mcx.gms.it.rig.Talkgroups;
import mcx.gms.it.rig.Unchecked;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;

/** Every legal spelling of a request has the outcome of the plain one, and every other text gets an answer. */
@PropertyDefaults(tries = 40, shrinking = ShrinkingMode.OFF)
class SipSpellingIT extends Scenario {

    /** Too long for an index of the database, even when that packs it. */
    private static final String LONG_WORD = new BigInteger(30_000, new Random(1)).toString(Character.MAX_RADIX);

    private static final List<String> DAMAGE = Stream.concat(
                    Stream.of("% %z %00 \" \\ < > ; , : = @ ? / [ ] * ( -1 0 4294967296 ;tag= ;expires= sip: tel: &#0;"
                            .split(" ")),
                    Stream.of("", " ", "\t", "\0", "\r", "\n", "\r\n ", "\u00ff", "9".repeat(30), LONG_WORD))
            .toList();

    private final Deque<AutoCloseable> opened = new ArrayDeque<>();
    private final GroupXml group = Talkgroups.open(GroupXml.of(alice, bob));
    private final String secondIdentity = newUser("second");
    private Datagrams peer;
    private Radio radio;

    @Override
    protected Installation server() {
        return SharedServer.get();
    }

    @Override
    protected SipAgent keep(SipAgent agent) {
        return open(agent);
    }

    @BeforeProperty
    void setUp() {
        create(group);
        peer = open(new Datagrams(server()));
        radio = radio(alice);
    }

    @AfterProperty
    void tearDown() throws Exception {
        for (AutoCloseable last : opened) {
            last.close();
        }
    }

    /** The second NOTIFY comes only if the respelt answer to the first was understood. */
    @Property(seed = "1")
    void aSubscription(@ForAll Random random) {
        Speller speller = new Speller(random);
        String event = "xcap-diff;id=" + speller.token();
        Request subscribe = subscribe(radio.agent().call(alice, PROXY))
                .header("Event", event)
                .header("Accept", "text/plain,application/xcap-diff+xml")
                .header("Contact", "<sip:radio@[2001:db8::1]:5060;transport=udp>")
                .header("Record-Route", "<sip:" + peer.hostPort() + ";lr>,<sip:pcscf.invalid;lr>")
                .token(token(alice))
                .resources(group.byGroupId());

        Message accepted = exchange(speller, anew(speller, subscribe));

        assertThat(accepted.header("Expires")).isEqualTo("600");
        assertThat(accepted.header("Record-Route")).containsIgnoringCase("pcscf.invalid;lr");
        Message first = notified(speller, accepted, "active");
        assertThat(first.header("Event")).isEqualTo(event);
        assertThat(tag(first, "To")).isEqualTo(tag(accepted, "From"));
        assertThat(first.changes()).hasSize(1);
        subscribe
                .header("To", "<" + PROXY + ">;tag=" + tag(accepted, "To"))
                .header("CSeq", "2 SUBSCRIBE")
                .header("Expires", 0);
        exchange(speller, subscribe);
        notified(speller, accepted, "terminated");
    }

    @Property(seed = "2")
    void aPublication(@ForAll Random random) {
        Speller speller = new Speller(random);

        Message loggedOn = exchange(speller, anew(speller, radio.settings()));
        exchange(speller, anew(speller, radio.publish(group.id())));

        assertThat(loggedOn.header("Expires")).isEqualTo("4294967295");
        assertThat(radio.groupsIn(radio.fetch(alice))).containsOnlyKeys(group.id());
        Request logOff = radio.request(radio.call(), "PUBLISH")
                .header("Event", "poc-settings")
                .header("Expires", 0)
                .header("SIP-If-Match", loggedOn.header("SIP-ETag"));
        exchange(speller, anew(speller, logOff));
        radio.publish(group.id()).send().expect(404, "141");
    }

    /** The core's registration goes on, so only the enclosed REGISTER tells that this client leaves. */
    @Property(seed = "3")
    void aRegistration(@ForAll Random random) {
        Speller speller = new Speller(random);

        Message accepted = exchange(speller, anew(speller, register(700)));

        assertThat(accepted.header("Expires")).isEqualTo("900");
        radio.publish(group.id())
                .header("P-Asserted-Identity", "<" + secondIdentity + ">")
                .send()
                .expect(200);
        exchange(speller, anew(speller, register(0)));
        radio.publish(group.id()).send().expect(404, "141");
    }

    @Property(seed = "4", tries = 20)
    void aCall(@ForAll Random random) {
        Speller speller = new Speller(random);
        try (Handset caller = new Handset(radio.logOn()).affiliate(group.id());
                Handset listener = new Handset(radio(bob).logOn()).affiliate(group.id())) {
            Request invite = caller.broadcast(group.id())
                    .header("Contact", "<sip:radio@" + peer.hostPort() + ">")
                    .header("Supported", "100rel,timer")
                    .header("Require", "timer")
                    .header("Session-Expires", "900;refresher=uas");

            Message answer = exchange(speller, anew(speller, invite));

            assertThat(answer.header("Session-Expires")).isEqualTo("900;refresher=uas");
            Leg leg = listener.invited();
            Message sent = Message.of(invite.toString().getBytes(UTF_8));
            Map<String, String> dialog = Map.of(
                    "From", sent.header("From"),
                    "To", sent.header("To") + ";tag=" + tag(answer, "To"),
                    "Call-ID", sent.header("Call-ID"));
            Request ack = radio.call().request("ACK").header("Via", peer.via(speller.token()));
            Request bye = radio.call().request("BYE").header("CSeq", "2 BYE");
            dialog.forEach(ack::header);
            dialog.forEach(bye::header);
            peer.send(speller.respell(ack).getBytes(UTF_8));
            exchange(speller, bye);
            leg.next("BYE");
            listener.radio().logOff();
        }
    }

    /**
     * The first lines stay whole. They keep the message framed, and whatever the server sends because of it on this
     * test's sockets. The call is to no group, so no media flow.
     */
    @Property(seed = "5", tries = 1000)
    void aDamagedRequestGetsAnAnswerThatIsNoFailure(@ForAll Random random) throws IOException {
        Message plain = Message.of(anyRequest(random).toString().getBytes(UTF_8));
        List<String> lines = new ArrayList<>(plain.headerLines());
        lines.removeIf(line -> line.startsWith("Content-Length"));
        lines.replaceAll(line -> line.replace("SIP/2.0/UDP", "SIP/2.0/TCP"));
        String startLine = plain.startLine();
        String body = plain.body();
        for (int left = 1 + random.nextInt(2); left > 0; left--) {
            int line = 1 + random.nextInt(lines.size() - 1);
            switch (random.nextInt(10)) {
                case 0 -> startLine = damaged(startLine, random).replace('\n', ' ');
                case 1 -> body = damaged(body, random);
                case 2 -> lines.remove(line);
                case 3 -> lines.add(damaged(lines.get(line), random));
                case 4 -> lines.set(0, "Via: " + damaged(lines.get(0).substring("Via: ".length()), random));
                default -> lines.set(line, damaged(lines.get(line), random));
            }
        }
        String headers = (String.join("\r\n", lines) + "\r\n").replaceAll("\n(\r?\n)+", "\n");
        String text = startLine + "\r\nRecord-Route: <sip:" + radio.agent().hostPort() + ";lr>\r\nContent-Length: "
                + body.length() + "\r\n" + headers + "\r\n" + body;

        assertThat(statusOverTcp(text)).as(text).isNotIn(0, 500, 503);
    }

    private Request anyRequest(Random random) {
        return switch (random.nextInt(7)) {
            case 0 -> radio.settings();
            case 1 -> radio.publish(group.id());
            case 2 -> register(700);
            case 3 -> radio.subscribe(radio.call(), alice).header("Expires", 0);
            case 4 ->
                radio.request(
                                radio.call(),
                                List.of("NOTIFY", "BYE", "CANCEL", "MESSAGE").get(random.nextInt(4)))
                        .header("To", "<" + Radio.FUNCTION + ">;tag=a")
                        .header("Event", "presence")
                        .header("Subscription-State", "active;expires=60");
            case 5 -> {
                try (Handset caller = new Handset(radio)) {
                    yield caller.broadcast("sip:no-group@example.com").header("Session-Expires", 900);
                }
            }
            default ->
                subscribe(radio.agent().call(alice, PROXY))
                        .header("Event", "xcap-diff;id=1")
                        .header("Expires", 0)
                        .header("P-Charging-Vector", "icid-value=1;orig-ioi=a")
                        .token(token(alice))
                        .resources(group.byGroupId());
        };
    }

    /** Ends are where parsers slip, so they get a third of the damage. */
    private static String damaged(String text, Random random) {
        int start = random.nextInt(3) == 0
                ? Math.max(0, text.length() - random.nextInt(2))
                : random.nextInt(text.length() + 1);
        int end = Math.min(text.length(), start + List.of(0, 0, 1, 5, 500).get(random.nextInt(5)));
        return text.substring(0, start) + DAMAGE.get(random.nextInt(DAMAGE.size())) + text.substring(end);
    }

    /** Silence is 0. */
    private int statusOverTcp(String request) throws IOException {
        try (Socket socket = new Socket("127.0.0.1", server().sipPort())) {
            socket.setSoTimeout(15_000);
            socket.getOutputStream().write(request.getBytes(ISO_8859_1));
            InputStream in = new BufferedInputStream(socket.getInputStream());
            return Stream.generate(() -> Unchecked.get(() -> Message.read(in).orElseThrow()))
                    .filter(message -> message.isResponse() && message.status() >= 200)
                    .findFirst()
                    .orElseThrow()
                    .status();
        } catch (RuntimeException closedOrTimedOut) {
            return 0;
        }
    }

    private Request register(int seconds) {
        String inner = "REGISTER sip:ims.example.com SIP/2.0\r\nTo: <" + radio.publicIdentity()
                + ">\r\nContact: <sip:ue@192.0.2.1>;+sip.instance=\"<" + radio.client() + ">\";expires=" + seconds
                + ";+g.3gpp.mcptt;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\"\r\nContent-Type: "
                + Request.INFO_TYPE + "\r\nContent-Length: "
                + radio.credentials().length() + "\r\n\r\n"
                + radio.credentials();
        String ok =
                "SIP/2.0 200 OK\r\nP-Associated-URI: <" + radio.publicIdentity() + ">,<" + secondIdentity + ">\r\n\r\n";
        return radio.thirdPartyRegister(radio.agent(), 900, "")
                .without("message/sip")
                .part(
                        "multipart/mixed;boundary=cut-here",
                        Stream.of(inner, ok)
                                .map(message -> "--cut-here\r\nContent-Type: message/sip\r\n\r\n" + message + "\r\n")
                                .collect(Collectors.joining("", "", "--cut-here--\r\n")));
    }

    /** Gives a request identifiers with the rarer characters. The seed repeats, but the server must not see a repeat. */
    private static Request anew(Speller speller, Request request) {
        return request.header("From", "<sip:sender@[2001:db8::1]>;tag=" + speller.token())
                .header("Call-ID", UUID.randomUUID() + speller.callId());
    }

    private Message exchange(Speller speller, Request request) {
        String branch = speller.token();
        request.header(
                "Via", peer.via(branch) + ",SIP/2.0/TCP [2001:db8::1]:5060;received=2001:db8::2;branch=z9hG4bKa");
        Message plain = Message.of(request.toString().getBytes(UTF_8));
        String text = speller.respell(request);
        peer.send(text.getBytes(UTF_8));
        Message response = peer.next(message -> message.isResponse()
                && message.status() >= 200
                && message.header("Via").contains(branch));

        assertThat(response.status()).as("%s%n%n%s", text, response).isEqualTo(200);
        assertThat(response.header("Call-ID")).isEqualTo(plain.header("Call-ID"));
        assertThat(response.header("CSeq")).isEqualTo(plain.header("CSeq"));
        assertThat(response.header("Via")).contains("2001:db8::2");
        assertThat(tag(response, "From")).isEqualTo(tag(plain, "From"));
        return response;
    }

    private Message notified(Speller speller, Message accepted, String state) {
        Message notify = peer.next(message -> message.header("Call-ID").equals(accepted.header("Call-ID"))
                && message.header("Subscription-State").startsWith(state));
        String answer = Stream.of("Via", "Call-ID", "CSeq")
                .map(name -> name + ": " + notify.header(name) + "\r\n")
                .collect(Collectors.joining(
                        "",
                        "SIP/2.0 200 OK\r\nFrom: <" + PROXY + ">;tag=" + tag(notify, "From") + "\r\nTo: <" + alice
                                + ">;tag=" + tag(notify, "To") + "\r\n",
                        "\r\n"));
        peer.send(speller.respell(answer).getBytes(UTF_8));
        return notify;
    }

    private static String tag(Message message, String header) {
        return message.header(header)
                .replaceAll("\"(\\\\.|[^\"])*\"", "")
                .replaceFirst("(?i).*;\\s*tag\\s*=\\s*([^;\\s]+).*", "$1");
    }

    private <T extends AutoCloseable> T open(T resource) {
        opened.push(resource);
        return resource;
    }
}
