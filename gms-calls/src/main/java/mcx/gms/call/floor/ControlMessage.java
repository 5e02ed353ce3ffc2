package mcx.gms.call.floor;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import mcx.gms.mikey.Bytes;

/**
 * A message of floor control, or of call control in a pre-established session. Each is one RTCP APP packet (TS 24.380 8.1).
 *
 * @param fields by their IDs, in the order of writing
 */
public record ControlMessage(Type type, boolean wantsAck, Map<Integer, Bytes> fields) {
    private static final int APP = 204;
    private static final int HEADER_LENGTH = 12;
    private static final int ACK_BIT = 0x10;
    private static final int PADDING_BIT = 0x20;

    /** From this ID on, a field's length has two octets. */
    private static final int FIRST_LONG_FIELD = 192;

    /** The messages that a broadcast has. */
    public enum Type {
        REQUEST("MCPT", 0),
        GRANTED("MCPT", 1),
        TAKEN("MCPT", 2),
        DENY("MCPT", 3),
        RELEASE("MCPT", 4),
        IDLE("MCPT", 5),
        REVOKE("MCPT", 6),
        ACK("MCPT", 10),
        CONNECT("MCPC", 0),
        DISCONNECT("MCPC", 1),
        ACKNOWLEDGE("MCPC", 2);

        private final int application;
        final int subtype;

        Type(String application, int subtype) {
            this.application = Bytes.utf8(application).toInt();
            this.subtype = subtype;
        }
    }

    public static ControlMessage of(Type type) {
        return new ControlMessage(type, false, Map.of());
    }

    /** The messages in a datagram. Packets of other kinds are passed over, and a broken one ends the list (8.1.4). */
    public static List<ControlMessage> parse(byte[] datagram) {
        List<ControlMessage> messages = new ArrayList<>();
        ByteBuffer all = ByteBuffer.wrap(datagram);
        for (int at = 0; datagram.length - at >= 4; ) {
            int length = 4 * (1 + all.getChar(at + 2));
            if ((datagram[at] & 0xC0) != 0x80 || length > datagram.length - at) {
                break;
            }
            if ((datagram[at + 1] & 0xFF) == APP && length >= HEADER_LENGTH) {
                read(all.slice(at, length)).ifPresent(messages::add);
            }
            at += length;
        }
        return messages;
    }

    private static Optional<ControlMessage> read(ByteBuffer packet) {
        int first = packet.get(0);
        int end = packet.limit() - ((first & PADDING_BIT) == 0 ? 0 : packet.get(packet.limit() - 1) & 0xFF);
        Map<Integer, Bytes> fields = new LinkedHashMap<>();
        for (int at = HEADER_LENGTH; end - at >= 4; ) {
            int id = packet.get(at) & 0xFF;
            int start = at + (id < FIRST_LONG_FIELD ? 2 : 3);
            byte[] value = new byte[id < FIRST_LONG_FIELD ? packet.get(at + 1) & 0xFF : packet.getChar(at + 1)];
            if (start + value.length > end) {
                return Optional.empty();
            }
            packet.get(start, value);
            fields.putIfAbsent(id, Bytes.of(value));
            at = aligned(start + value.length);
        }
        return Stream.of(Type.values())
                .filter(type -> type.application == packet.getInt(8) && type.subtype == (first & 0x0F))
                .findFirst()
                .map(type -> new ControlMessage(type, (first & ACK_BIT) != 0, fields));
    }

    /** A value of more than 255 octets does not fit a field, and is left out. */
    public ControlMessage with(int id, Bytes value) {
        Map<Integer, Bytes> more = new LinkedHashMap<>(fields);
        if (value.length() <= 0xFF) {
            more.put(id, value);
        }
        return new ControlMessage(type, wantsAck, more);
    }

    /** With a number of two octets. */
    public ControlMessage with(int id, int number) {
        return with(id, Bytes.number(number, 2));
    }

    public ControlMessage askingForAck() {
        return new ControlMessage(type, true, fields);
    }

    public Optional<Bytes> field(int id) {
        return Optional.ofNullable(fields.get(id));
    }

    /** The number in the first two octets of a field. */
    public Optional<Integer> number(int id) {
        return field(id)
                .filter(value -> value.length() >= 2)
                .map(value -> value.slice(0, 2).toInt());
    }

    public byte[] toBytes(int ssrc) {
        int length = HEADER_LENGTH
                + fields.values().stream()
                        .mapToInt(value -> aligned(2 + value.length()))
                        .sum();
        ByteBuffer packet = ByteBuffer.allocate(length)
                .put((byte) (0x80 | (wantsAck ? ACK_BIT : 0) | type.subtype))
                .put((byte) APP)
                .putShort((short) (length / 4 - 1))
                .putInt(ssrc)
                .putInt(type.application);
        fields.forEach((id, value) -> {
            packet.put(id.byteValue()).put((byte) value.length()).put(value.toArray());
            packet.position(aligned(packet.position()));
        });
        return packet.array();
    }

    private static int aligned(int offset) {
        return (offset + 3) & ~3;
    }
}
