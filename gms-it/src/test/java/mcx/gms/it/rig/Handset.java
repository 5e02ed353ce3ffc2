package mcx.gms.it.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A radio that makes and takes calls, with a port for speech and one for floor control. It accepts what comes, unless told otherwise. */
public final class Handset implements AutoCloseable {
    public static final String SDP_TYPE = "application/sdp";

    private final Radio radio;
    private final List<Thread> readers = new ArrayList<>();
    private final Inbox<String> speech = new Inbox<>();
    private final Inbox<Control> control = new Inbox<>();
    private final Inbox<Leg> invitations = new Inbox<>();
    private final Map<String, Leg> legs = new ConcurrentHashMap<>();
    private final DatagramSocket audio;
    private final DatagramSocket floor;
    private volatile int answer = 200;
    private volatile UnaryOperator<String> description = UnaryOperator.identity();
    private volatile int reasonCode;
    private volatile FloorCipher cipher;
    private volatile boolean hearsClear;
    private byte[] lastSent;
    private int sequence;

    public Handset(Radio radio) {
        this.radio = radio;
        audio = open(packet -> speech.add(HexFormat.of().formatHex(bytes(packet))));
        floor = open(this::controlArrived);
        radio.agent().intercept(this::sipArrived);
    }

    public Radio radio() {
        return radio;
    }

    public String user() {
        return radio.user();
    }

    public Handset affiliate(String... groups) {
        radio.publish(groups).send().expect(200);
        return this;
    }

    /** Logs on with a key upload, and protects its floor control from then on. */
    public Handset logOnWith(Csk key, KeyRing keys, String function) {
        radio.settings()
                .part("application/mikey", key.upload(keys, function))
                .send()
                .expect(200);
        cipher = key.floorCipher();
        return this;
    }

    /** Expects floor control in the clear, and goes on protecting its own. */
    public Handset hearingClear() {
        hearsClear = true;
        return this;
    }

    /** To an INVITE: 180 only rings, and {@link Call#SILENCE} says nothing. */
    public Handset answering(int status) {
        answer = status;
        return this;
    }

    /** To a Connect: the Reason Code, or -1 for no answer. */
    public Handset acknowledging(int code) {
        reasonCode = code;
        return this;
    }

    /** Changes its offers and answers from now on. */
    public Handset describing(UnaryOperator<String> change) {
        description = change;
        return this;
    }

    public String sdp(String floorParameters) {
        return description.apply(plainSdp(floorParameters));
    }

    private String plainSdp(String floorParameters) {
        return """
                v=0
                o=- 1 1 IN IP4 127.0.0.1
                s=-
                c=IN IP4 127.0.0.1
                t=0 0
                m=audio %d RTP/AVP 0 97
                i=speech
                a=rtpmap:97 AMR-WB/16000/1
                a=fmtp:97 mode-change-capability=2; max-red=0
                m=application %d udp MCPTT
                a=fmtp:MCPTT mc_queueing%s
                """.formatted(audio.getLocalPort(), floor.getLocalPort(), floorParameters)
                .replace("\n", "\r\n");
    }

    /** An INVITE with SDP alone, which sets up a pre-established session. */
    public Request session() {
        return radio.request(radio.call(), "INVITE")
                .header(
                        "Accept-Contact",
                        "*;+g.3gpp.mcptt;require;explicit,*;+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt\";require;explicit")
                .header("Supported", "timer")
                .part(SDP_TYPE, sdp(""));
    }

    /** An INVITE with an implicit floor request. Further parameters of mcptt-info are names and values in turn. */
    public Request broadcast(String group, String... parameters) {
        String[] all = Stream.concat(
                        Stream.of("mcptt-request-uri", group, "mcptt-client-id", radio.client()), Stream.of(parameters))
                .toArray(String[]::new);
        return session()
                .part(SDP_TYPE, sdp(";mc_implicit_request"))
                .info(all)
                .editing(xml -> xml.replace(
                        "<mcptt-Params>",
                        "<mcptt-Params><session-type>prearranged</session-type><broadcast-ind>true</broadcast-ind>"));
    }

    public Leg dial(Request invite) {
        String text = invite.toString();
        Message sent = Unchecked.get(() -> Message.read(new ByteArrayInputStream(text.getBytes(UTF_8))))
                .orElseThrow();
        Leg leg = new Leg(this, sent, false, radio.agent()::write);
        legs.put(sent.header("Call-ID"), leg);
        radio.agent().write(text);
        return leg;
    }

    /** A broadcast that has been answered, and whose floor has been granted. */
    public Leg call(String group, String... parameters) {
        Leg leg = dial(broadcast(group, parameters));
        int port = port(leg.answer().expect(200), "application");
        next(Control.Kind.GRANTED, granted -> granted.port() == port);
        return leg;
    }

    /** The next INVITE from the server. */
    public Leg invited() {
        return invitations.take("an INVITE for " + user(), any -> true);
    }

    public List<Leg> invitations() {
        return invitations.all();
    }

    public Control next(Control.Kind kind) {
        return next(kind, any -> true);
    }

    /** Passes over repeats that belong to an earlier call. */
    public Control next(Control.Kind kind, Predicate<Control> wanted) {
        return control.take(kind + " for " + user(), message -> message.is(kind) && wanted.test(message));
    }

    public List<Control> controls() {
        return control.all();
    }

    /** Sends to the ports in the server's SDP. */
    public void send(Message server, Control message) {
        send(message, port(server, "application"));
    }

    public void send(Message server, Control.Kind kind) {
        send(server, Control.of(kind, false, ""));
    }

    /** Sends these octets to the floor control port as they are. */
    public void sendRaw(Message server, byte[] datagram) {
        sendRaw(server, "application", datagram);
    }

    public void sendRaw(Message server, String media, byte[] datagram) {
        transmit(media.equals("audio") ? audio : floor, datagram, port(server, media));
    }

    public synchronized byte[] lastSent() {
        return lastSent;
    }

    /** Sends RTP packets with random content, and returns them. */
    public List<String> talk(Message server, int packets) {
        return IntStream.range(0, packets)
                .mapToObj(i -> {
                    byte[] frame = new byte[33];
                    ThreadLocalRandom.current().nextBytes(frame);
                    byte[] packet = Octets.join(
                            Octets.hex("8061%04x%08x0000beef".formatted(++sequence & 0xFFFF, 320 * sequence)), frame);
                    transmit(audio, packet, port(server, "audio"));
                    return HexFormat.of().formatHex(packet);
                })
                .toList();
    }

    /** Expects these as the next packets, in this order. */
    public void hears(List<String> packets) {
        assertThat(packets.stream().map(each -> speech.take("speech for " + user(), any -> true)))
                .containsExactlyElementsOf(packets);
    }

    public List<String> heard() {
        return speech.all();
    }

    public static int port(Message server, String media) {
        return Integer.parseInt(server.body().replaceFirst("(?s).*m=" + media + " (\\d+) .*", "$1"));
    }

    /** Hangs up, so that no call outlives its test. */
    @Override
    public void close() {
        legs.values().forEach(Leg::abandon);
        audio.close();
        floor.close();
        readers.forEach(reader -> Unchecked.run(reader::join));
    }

    private boolean sipArrived(Message message, Consumer<String> back) {
        String id = message.header("Call-ID");
        if (legs.containsKey(id)) {
            legs.get(id).arrived(message, back);
        } else if (message.startLine().startsWith("INVITE")) {
            Leg leg = new Leg(this, message, true, back);
            legs.put(id, leg);
            leg.reply(answer);
            invitations.add(leg);
        }
        return legs.containsKey(id);
    }

    private void controlArrived(DatagramPacket packet) {
        Control message = new Control(
                HexFormat.of().formatHex(cipher == null || hearsClear ? bytes(packet) : cipher.open(bytes(packet))),
                packet.getPort());
        if (reasonCode >= 0 && (message.is(Control.Kind.CONNECT) || message.is(Control.Kind.DISCONNECT))) {
            send(Control.of(Control.Kind.ACKNOWLEDGE, false, "0602%04x".formatted(reasonCode)), packet.getPort());
        }
        control.add(message);
    }

    private synchronized void send(Control message, int port) {
        lastSent = cipher == null ? message.bytes() : cipher.seal(message.bytes());
        transmit(floor, lastSent, port);
    }

    private static void transmit(DatagramSocket socket, byte[] bytes, int port) {
        Unchecked.run(
                () -> socket.send(new DatagramPacket(bytes, bytes.length, InetAddress.getLoopbackAddress(), port)));
    }

    private static byte[] bytes(DatagramPacket packet) {
        return Arrays.copyOf(packet.getData(), packet.getLength());
    }

    private DatagramSocket open(Consumer<DatagramPacket> receiver) {
        DatagramSocket socket = Unchecked.get(() -> new DatagramSocket(Ports.next(), InetAddress.getLoopbackAddress()));
        Thread reader = new Thread(() -> {
            try {
                while (true) {
                    DatagramPacket packet = new DatagramPacket(new byte[2048], 2048);
                    socket.receive(packet);
                    receiver.accept(packet);
                }
            } catch (IOException closed) {
                socket.close();
            }
        });
        reader.setDaemon(true);
        reader.start();
        readers.add(reader);
        return socket;
    }
}
