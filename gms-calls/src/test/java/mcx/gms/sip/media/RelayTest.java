package mcx.gms.sip.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import mcx.gms.call.CallThread;
import mcx.gms.call.media.Bearer;
import mcx.gms.call.media.Sdp;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The relay's limits, on real sockets. The test is its reader. */
class RelayTest {
    private final List<DatagramChannel> sockets = new ArrayList<>();

    @AfterEach
    void closeSockets() {
        sockets.forEach(Datagrams::close);
    }

    @Test
    void whatIsNoRtpOrTooLongOrTooMuchIsDropped() throws IOException {
        PortPair ports = ports(10);
        DatagramChannel talker = open();
        DatagramChannel listener = open();
        ports.relayFrom(bearer(ports, talker));
        ports.relayTo(bearer(ports, listener));

        for (byte[] packet : List.of(new byte[45], rtp(-1, 11), rtp(-2, 1501))) {
            talker.send(ByteBuffer.wrap(packet), ports.relay.socket.getLocalAddress());
        }
        talk(talker, ports, 0, 60);

        await(ports, 10);
        assertThat(firstHeard(listener)).isZero();
        assertThat(ports.relayed()).isLessThan(60);
    }

    @Test
    void aListenerWhoComesAfterTheBacklogHearsOnlyWhatFollows() throws IOException {
        PortPair ports = ports(1000);
        DatagramChannel talker = open();
        DatagramChannel early = open();
        DatagramChannel late = open();
        ports.relayFrom(bearer(ports, talker));

        talk(talker, ports, 0, 100);
        await(ports, 100);
        ports.relayTo(bearer(ports, early));
        talk(talker, ports, 100, 101);
        await(ports, 101);
        ports.relayTo(bearer(ports, late));
        talk(talker, ports, 101, 102);
        await(ports, 102);

        assertThat(List.of(firstHeard(early), firstHeard(late))).containsExactly(0, 101);
    }

    @Test
    void speechCrossesBetweenTheFamiliesOnPortsThatHaveBoth() throws IOException {
        DatagramChannel audio = open("::");
        audio.configureBlocking(false);
        PortPair ports = new PortPair("::1", 0, new Relay(audio, 100), open("::"), new CallThread(), () -> {});
        DatagramChannel talker = open("::1");
        List<DatagramChannel> listeners = List.of(open("::1"), open());
        ports.relayFrom(bearer(ports, talker));
        listeners.forEach(listener -> ports.relayTo(bearer(ports, listener)));

        talker.send(
                ByteBuffer.wrap(rtp(7, 45)),
                new InetSocketAddress("::1", audio.socket().getLocalPort()));
        await(ports, 1);

        for (DatagramChannel listener : listeners) {
            assertThat(firstHeard(listener)).isEqualTo(7);
            InetAddress address = listener.socket().getLocalAddress();
            assertThat(ports.address(address)).isEqualTo(address instanceof Inet4Address ? "127.0.0.1" : "::1");
        }
    }

    private PortPair ports(int packetsPerSecond) throws IOException {
        DatagramChannel audio = open();
        audio.configureBlocking(false);
        return new PortPair("127.0.0.1", 0, new Relay(audio, packetsPerSecond), open(), new CallThread(), () -> {});
    }

    private static Bearer bearer(PortPair ports, DatagramChannel peer) {
        String sdp =
                "v=0\nc=IN IP%2$d %3$s\nm=audio %1$d RTP/AVP 97\na=rtpmap:97 AMR-WB/16000\nm=application %1$d udp MCPTT";
        InetAddress address = peer.socket().getLocalAddress();
        String filled = sdp.formatted(
                peer.socket().getLocalPort(), address instanceof Inet4Address ? 4 : 6, address.getHostAddress());
        return ports.connect(Sdp.parse(filled, any -> true), message -> {});
    }

    private static void talk(DatagramChannel talker, PortPair ports, int from, int to) throws IOException {
        for (int number = from; number < to; number++) {
            talker.send(ByteBuffer.wrap(rtp(number, 45)), ports.relay.socket.getLocalAddress());
        }
    }

    private static void await(PortPair ports, int packets) {
        assertTimeoutPreemptively(Duration.ofSeconds(30), () -> {
            while ((ports.relay.pump() || ports.relayed() < packets) && !Thread.interrupted()) {
                Thread.onSpinWait();
            }
        });
    }

    private static int firstHeard(DatagramChannel listener) throws IOException {
        DatagramPacket packet = new DatagramPacket(new byte[2000], 2000);
        listener.socket().setSoTimeout(30_000);
        listener.socket().receive(packet);
        return packet.getData()[0] == 0 ? -1 : packet.getData()[3];
    }

    private static byte[] rtp(int number, int length) {
        return ByteBuffer.allocate(length)
                .putShort((short) 0x8061)
                .putShort((short) number)
                .array();
    }

    private DatagramChannel open() throws IOException {
        return open("127.0.0.1");
    }

    private DatagramChannel open(String address) throws IOException {
        DatagramChannel socket = DatagramChannel.open(
                        address.contains(":") ? StandardProtocolFamily.INET6 : StandardProtocolFamily.INET)
                .bind(new InetSocketAddress(address, 0));
        sockets.add(socket);
        return socket;
    }
}
