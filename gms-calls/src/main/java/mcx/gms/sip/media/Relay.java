package mcx.gms.sip.media;

import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Copies the talker's RTP or SRTP to each listener, unchanged and in order. */
final class Relay {
    /** Two seconds of speech. The caller is answered when the first listener has, so most of the others come a little late. */
    private static final int BACKLOG_PACKETS = 100;

    private static final int RTP_HEADER_BYTES = 12;
    private static final int DRAIN_BATCHES = 16;

    final DatagramChannel socket;
    private final PacketRateLimit rateLimit;
    private final List<UdpBearer> listeners = new ArrayList<>();

    /** The whole talk so far, or nothing once that is too much. */
    private final List<byte[]> backlog = new ArrayList<>();

    private @Nullable UdpBearer talker;
    private long relayed;

    Relay(DatagramChannel socket, int packetsPerSecond) {
        this.socket = socket;
        this.rateLimit = new PacketRateLimit(packetsPerSecond);
    }

    /** What has arrived before this call belongs to the old state, even if it has not been read yet. */
    synchronized void takeFrom(@Nullable UdpBearer next) {
        int batches = 0;
        while (pump() && batches < DRAIN_BATCHES) {
            batches++;
        }
        talker = next;
    }

    synchronized void add(UdpBearer listener) {
        backlog.forEach(packet -> listener.sendSpeech(ByteBuffer.wrap(packet)));
        listeners.add(listener);
    }

    synchronized void remove(UdpBearer listener) {
        listeners.remove(listener);
    }

    synchronized void dropBacklog() {
        backlog.clear();
    }

    synchronized long relayed() {
        return relayed;
    }

    /** Returns whether more may be waiting. */
    synchronized boolean pump() {
        return Datagrams.receive(socket, this::pass);
    }

    private void pass(SocketAddress source, ByteBuffer packet) {
        if (talker == null || !talker.speaksFrom(source) || !isRtp(packet) || !rateLimit.take()) {
            return;
        }
        if (++relayed <= BACKLOG_PACKETS) {
            backlog.add(Datagrams.copy(packet));
        } else {
            backlog.clear();
        }
        for (UdpBearer listener : listeners) {
            listener.sendSpeech(packet.position(0));
        }
    }

    /** The second octet tells it from RTCP on the same port (RFC 5761 4). */
    private static boolean isRtp(ByteBuffer packet) {
        return packet.limit() >= RTP_HEADER_BYTES && (packet.get(0) & 0xC0) == 0x80 && (packet.get(1) & 0xE0) != 0xC0;
    }
}
