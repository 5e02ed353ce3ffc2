package mcx.gms.call.floor;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import mcx.gms.mikey.Bytes;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ControlMessageTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        a request with a priority     | 80cc0003 00000001 4d435054 00020500                   | REQUEST[0]
        a release that wants an ack   | 94cc0002 00000001 4d435054                            | RELEASE![]
        call control                  | 82cc0003 00000001 4d435043 06020000                   | ACKNOWLEDGE[6]
        two in one datagram           | 80cc0002 00000001 4d435054 84cc0002 00000001 4d435054 | REQUEST[] RELEASE[]
        after a receiver report       | 80c90001 00000001 84cc0002 00000001 4d435054          | RELEASE[]
        a field with a long length    | 80cc0005 00000001 4d435054 c8000201 02000000 00020500 | REQUEST[200, 0]
        RTCP padding                  | a4cc0003 00000001 4d435054 00000004                   | RELEASE[]
        an unknown subtype            | 88cc0002 00000001 4d435054                            | ''
        another application           | 80cc0002 00000001 506f4331                            | ''
        a length beyond the datagram  | 80cc0003 00000001 4d435054                            | ''
        a field beyond the packet     | 80cc0003 00000001 4d435054 06100000                   | ''
        another version               | 40cc0002 00000001 4d435054                            | ''
        """)
    void reads(String what, String hex, String expected) {
        assertThat(ControlMessage.parse(Bytes.hex(hex.replace(" ", "")).toArray()).stream()
                        .map(message -> message.type()
                                + (message.wantsAck() ? "!" : "")
                                + message.fields().keySet())
                        .collect(joining(" ")))
                .as(what)
                .isEqualTo(expected);
    }

    @Test
    void padsEachFieldAndLeavesOutOneThatIsTooLong() {
        ControlMessage taken = ControlMessage.of(ControlMessage.Type.TAKEN)
                .with(4, Bytes.utf8("abc"))
                .with(6, Bytes.random(256))
                .with(5, 0);

        assertThat(Bytes.of(taken.toBytes(7)).toHex())
                .isEqualToIgnoringCase("82cc0005" + "00000007" + "4d435054" + "0403616263000000" + "05020000");
    }

    @Property(seed = "1")
    void readsWhatItWrites(
            @ForAll ControlMessage.Type type,
            @ForAll boolean wantsAck,
            @ForAll @Size(max = 6) Map<@IntRange(max = 191) Integer, @StringLength(max = 60) String> fields) {
        ControlMessage message = new ControlMessage(
                type,
                wantsAck,
                fields.entrySet().stream()
                        .collect(Collectors.toMap(Map.Entry::getKey, field -> Bytes.utf8(field.getValue()))));

        assertThat(ControlMessage.parse(message.toBytes(1))).containsExactly(message);
    }

    @Property(seed = "1", tries = 3000)
    void damageNeverYieldsMoreThanWasSent(
            @ForAll @IntRange(max = 27) int at, @ForAll byte octet, @ForAll @IntRange(max = 32) int length) {
        byte[] datagram = ControlMessage.of(ControlMessage.Type.REQUEST)
                .with(6, Bytes.utf8("sip:a@b"))
                .with(0, 1)
                .toBytes(1);
        datagram[at] = octet;

        List<ControlMessage> read = ControlMessage.parse(Arrays.copyOf(datagram, length));

        assertThat(read.stream().mapToInt(message -> message.toBytes(1).length).sum())
                .isLessThanOrEqualTo(length);
    }
}
