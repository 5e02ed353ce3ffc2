package mcx.gms.sip.media;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import mcx.gms.call.media.SrtcpKey;
import mcx.gms.mikey.Bytes;
import org.jitsi.srtp.SrtcpCryptoContext;
import org.jitsi.srtp.SrtpErrorStatus;
import org.jitsi.srtp.SrtpPolicy;
import org.jitsi.srtp.crypto.Aes;
import org.jitsi.utils.ByteArrayBuffer;
import org.jitsi.utils.logging2.LoggerImpl;

/** SRTCP with AEAD_AES_128_GCM on one hop (RFC 7714 9, TS 33.180 9.4). The library knows no MKI, which is the last four octets. */
final class Srtcp {
    private static final SrtpPolicy POLICY =
            new SrtpPolicy(SrtpPolicy.AESGCM_ENCRYPTION, 16, SrtpPolicy.NULL_AUTHENTICATION, 0, 16, 12);
    private static final LoggerImpl LOG = new LoggerImpl(Srtcp.class.getName());
    private static final int MKI_BYTES = 4;

    /** The header, the tag, the index and the MKI. */
    private static final int MIN_BYTES = 8 + 16 + 4 + MKI_BYTES;

    /** A peer may take a new SSRC for each call over one session. */
    private static final int SOURCES_KEPT = 16;

    /** A source, and the highest index that it had used before this hop. The context knows only of repeats on this one. */
    private record Incoming(SrtcpCryptoContext context, int usedBefore) {}

    final SrtcpKey key;
    private final int ssrc;
    private final SrtcpCryptoContext outgoing;
    private final Map<Integer, Incoming> incoming = new LinkedHashMap<>();

    static {
        // Else the library times every provider that it can find, for some seconds.
        Aes.setFactoryClassName("SunJCE");
    }

    /** @param ssrc of all that is sent, and never used with this key before */
    Srtcp(SrtcpKey key, int ssrc) {
        this.key = key;
        this.ssrc = ssrc;
        outgoing = context(ssrc);
    }

    /** Loads the ciphers, so that the first call need not. */
    static void load() {
        new Srtcp(new SrtcpKey(0, Bytes.random(16), Bytes.random(12)), 0).seal(new byte[12]);
    }

    byte[] seal(byte[] clear) {
        Packet packet = new Packet(clear, clear.length);
        try {
            if (outgoing.transformPacket(packet) != SrtpErrorStatus.OK) {
                throw new GeneralSecurityException("SRTCP has failed");
            }
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
        return ByteBuffer.allocate(packet.length + MKI_BYTES)
                .put(packet.buffer, 0, packet.length)
                .putInt(key.id())
                .array();
    }

    /** Empty for a packet that is forged, repeated, under another key, or one of the server's own sent back. */
    Optional<byte[]> open(byte[] sealed) {
        ByteBuffer fields = ByteBuffer.wrap(sealed);
        if (sealed.length < MIN_BYTES
                || fields.getInt(sealed.length - MKI_BYTES) != key.id()
                || fields.getInt(4) == ssrc) {
            return Optional.empty();
        }
        int source = fields.getInt(4);
        int index = fields.getInt(sealed.length - MKI_BYTES - Integer.BYTES) & Integer.MAX_VALUE;
        Incoming from = Optional.ofNullable(incoming.get(source))
                .orElseGet(() -> new Incoming(context(source), KeyUses.highestIndex(key, source)));
        Packet packet = new Packet(sealed, sealed.length - MKI_BYTES);
        try {
            if (index <= from.usedBefore() || from.context().reverseTransformPacket(packet) != SrtpErrorStatus.OK) {
                return Optional.empty();
            }
        } catch (GeneralSecurityException e) {
            return Optional.empty();
        }
        incoming.put(source, from);
        KeyUses.received(key, source, index);
        if (incoming.size() > SOURCES_KEPT) {
            incoming.remove(incoming.keySet().iterator().next());
        }
        return Optional.of(Arrays.copyOf(packet.buffer, packet.length));
    }

    private SrtcpCryptoContext context(int source) {
        try {
            return new SrtcpCryptoContext(
                    source, key.masterKey().toArray(), key.masterSalt().toArray(), POLICY, LOG);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A copy of a packet, which the library changes in place. */
    private static final class Packet implements ByteArrayBuffer {
        private byte[] buffer;
        private int length;

        Packet(byte[] bytes, int length) {
            this.buffer = Arrays.copyOf(bytes, length);
            this.length = length;
        }

        @Override
        public byte[] getBuffer() {
            return buffer;
        }

        @Override
        public int getOffset() {
            return 0;
        }

        @Override
        public int getLength() {
            return length;
        }

        @Override
        public void setLength(int newLength) {
            length = newLength;
        }

        @Override
        public void setOffset(int offset) {
            throw new UnsupportedOperationException("A packet starts its buffer");
        }

        @Override
        public boolean isInvalid() {
            return false;
        }

        @Override
        public void readRegionToBuff(int from, int count, byte[] target) {
            System.arraycopy(buffer, from, target, 0, count);
        }

        @Override
        public void grow(int more) {
            buffer = Arrays.copyOf(buffer, Math.max(buffer.length, length + more));
        }

        @Override
        public void append(byte[] data, int count) {
            grow(count);
            System.arraycopy(data, 0, buffer, length, count);
            length += count;
        }

        @Override
        public void shrink(int less) {
            length -= less;
        }
    }
}
