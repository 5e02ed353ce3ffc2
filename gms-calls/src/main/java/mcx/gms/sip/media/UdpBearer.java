package mcx.gms.sip.media;

import static java.util.Objects.requireNonNull;

import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import mcx.gms.call.floor.ControlMessage;
import mcx.gms.call.media.Bearer;
import mcx.gms.call.media.Sdp;
import mcx.gms.call.media.SrtcpKey;
import org.jspecify.annotations.Nullable;

/** One peer of a {@link PortPair}. */
final class UdpBearer implements Bearer {
    /** A radio sends a few in a whole call. */
    private static final int CONTROL_PER_SECOND = 50;

    private static final int MESSAGES_PER_DATAGRAM = 8;

    /** What the peer's SDP says of its ports, as one value for the reader's thread. */
    private record Ends(
            InetSocketAddress audio,
            boolean sends,
            boolean receives,
            InetSocketAddress floor,
            boolean receivesControl) {
        Ends(Sdp peer) {
            this(peer.audio(), peer.sends(), peer.receives(), peer.floor(), peer.receivesControl());
        }
    }

    private final PortPair ports;
    private final Consumer<ControlMessage> receiver;
    private final PacketRateLimit rateLimit = new PacketRateLimit(CONTROL_PER_SECOND);
    private volatile Ends ends;
    private int ssrc = ThreadLocalRandom.current().nextInt();
    private @Nullable Srtcp cipher;
    private boolean protecting;
    private boolean closed;

    UdpBearer(PortPair ports, Sdp peer, Consumer<ControlMessage> receiver) {
        this.ports = ports;
        this.receiver = receiver;
        ends = new Ends(peer);
    }

    @Override
    public void protect(Optional<SrtcpKey> key, boolean required) {
        protecting = required;
        if (key.isPresent() && (cipher == null || !cipher.key.equals(key.get()))) {
            ssrc = KeyUses.nextSsrc(key.get());
            cipher = new Srtcp(key.get(), ssrc);
        }
    }

    @Override
    public void send(ControlMessage message) {
        if (!ends.receivesControl()) {
            return;
        }
        byte[] packet = message.toBytes(ssrc);
        Datagrams.send(
                ports.control,
                ByteBuffer.wrap(protecting ? requireNonNull(cipher).seal(packet) : packet),
                ends.floor());
    }

    @Override
    public void moveTo(Sdp peer) {
        Ends earlier = ends;
        ends = new Ends(peer);
        if (!earlier.floor().equals(peer.floor())) {
            ports.route(peer.floor(), this);
            ports.unroute(earlier.floor(), this);
        }
    }

    @Override
    public void close() {
        closed = true;
        ports.unroute(ends.floor(), this);
    }

    /** Whether speech from this address is the peer's. */
    boolean speaksFrom(SocketAddress source) {
        Ends now = ends;
        return now.sends() && now.audio().equals(source);
    }

    /** From the port that this peer knows, which for a pre-established session is not the call's. */
    void sendSpeech(ByteBuffer packet) {
        Ends now = ends;
        if (now.receives()) {
            Datagrams.send(ports.relay.socket, packet, now.audio());
        }
    }

    /** On the reader's thread. */
    void arrived(ByteBuffer datagram) {
        if (rateLimit.take()) {
            byte[] bytes = Datagrams.copy(datagram);
            ports.thread.execute(() -> deliver(bytes));
        }
    }

    private void deliver(byte[] datagram) {
        Optional<byte[]> clear = Optional.ofNullable(cipher)
                .flatMap(srtcp -> srtcp.open(datagram))
                .or(() -> protecting ? Optional.empty() : Optional.of(datagram));
        clear.map(ControlMessage::parse).orElse(List.of()).stream()
                .limit(MESSAGES_PER_DATAGRAM)
                .takeWhile(message -> !closed)
                .forEach(receiver);
    }
}
