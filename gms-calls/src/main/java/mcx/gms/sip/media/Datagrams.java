package mcx.gms.sip.media;

import java.io.IOException;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.function.BiConsumer;
import java.util.logging.Logger;

/** Sockets on which a failure is the loss of one datagram. */
final class Datagrams {
    static final int MAX_BYTES = 1500;

    /** What is taken from one socket at a time. */
    static final int BATCH = 64;

    private static final Logger LOG = Logger.getLogger(Datagrams.class.getName());

    /** One octet more than is taken, so that a datagram that was cut short is noticed. */
    private static final ThreadLocal<ByteBuffer> BUFFER =
            ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(MAX_BYTES + 1));

    private Datagrams() {}

    /** Hands over up to a batch of waiting datagrams, each valid during that call. Returns whether more may be waiting. */
    static boolean receive(DatagramChannel socket, BiConsumer<SocketAddress, ByteBuffer> receiver) {
        ByteBuffer buffer = BUFFER.get();
        try {
            for (int i = 0; i < BATCH; i++) {
                SocketAddress source = socket.receive(buffer.clear());
                if (source == null) {
                    return false;
                }
                if (buffer.position() <= MAX_BYTES) {
                    receiver.accept(source, buffer.flip());
                }
            }
            return true;
        } catch (IOException e) {
            LOG.fine(() -> "A media port cannot be read: " + e);
            return false;
        }
    }

    static void send(DatagramChannel socket, ByteBuffer datagram, SocketAddress target) {
        try {
            socket.send(datagram, target);
        } catch (IOException e) {
            LOG.fine(() -> "A datagram for " + target + " is lost: " + e);
        }
    }

    static byte[] copy(ByteBuffer datagram) {
        byte[] bytes = new byte[datagram.limit()];
        datagram.get(0, bytes);
        return bytes;
    }

    static void close(DatagramChannel socket) {
        try {
            socket.close();
        } catch (IOException e) {
            LOG.fine(() -> "A media port cannot be closed: " + e);
        }
    }
}
