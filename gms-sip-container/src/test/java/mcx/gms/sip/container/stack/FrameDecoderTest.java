package mcx.gms.sip.container.stack;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cutting streams and datagrams into messages. */
class FrameDecoderTest {

    @Property(seed = "1", tries = 300)
    void messagesComeOutWholeHoweverTheStreamIsCut(
            @ForAll @Size(max = 4)
                    List<@Chars({'a', '\r', '\n', 'l', ':', '1'}) @StringLength(max = 300) String> bodies,
            @ForAll @IntRange(min = 1, max = 90) int chunk) {
        EmbeddedChannel channel = new EmbeddedChannel(new FrameDecoder(200, Duration.ofMinutes(1), true));
        ByteBuf stream = Unpooled.copiedBuffer(
                bodies.stream().map(body -> "\r\n" + head(body) + body).collect(joining()), ISO_8859_1);

        while (stream.isReadable()) {
            channel.writeInbound(stream.readBytes(Math.min(chunk, stream.readableBytes())));
        }

        for (String body : bodies) {
            Frame frame = channel.readInbound();
            boolean fits = head(body).length() + body.length() <= 200;
            assertThat(frame.head()).isEqualTo(head(body));
            assertThat(frame.body().toString(ISO_8859_1)).isEqualTo(fits ? body : "");
            assertThat(frame.fault().map(Rejection::status)).isEqualTo(fits ? Optional.empty() : Optional.of(513));
        }
        assertThat(channel.finish()).as("nothing else was read or written").isFalse();
    }

    @Test
    void aRequestCanBeAnsweredThoughGarbageFollowsIt() {
        EmbeddedChannel channel = new EmbeddedChannel(new FrameDecoder(200, Duration.ofMinutes(1), true));
        channel.freezeTime();

        channel.writeInbound(Unpooled.copiedBuffer(head("") + "no message\r\n\r\n", ISO_8859_1));

        assertThat(channel.isOpen()).isTrue();
        channel.advanceTimeBy(2, TimeUnit.SECONDS);
        channel.runPendingTasks();
        assertThat(channel.isOpen()).isFalse();
    }

    @Test
    void aPingGetsAPong() {
        EmbeddedChannel channel = new EmbeddedChannel(new FrameDecoder(200, Duration.ofMinutes(1), true));

        channel.writeInbound(Unpooled.copiedBuffer("\r\n\r\n", ISO_8859_1));

        assertThat(channel.<ByteBuf>readOutbound().toString(ISO_8859_1)).isEqualTo("\r\n");
    }

    @ParameterizedTest
    @CsvSource({
        "'', abcd",
        "'l: 2|', ab",
        "'Content-Length : 4|', abcd",
        "'l: 5|', 400",
        "'l: 1|l: 1|', 400",
        "'l: x|', 400"
    })
    void aDatagramsBodyEndsWhereItsLengthSays(String header, String expected) {
        ByteBuf datagram =
                Unpooled.copiedBuffer(("OPTIONS sip:h SIP/2.0|" + header + "|abcd").replace("|", "\r\n"), ISO_8859_1);

        Frame frame = Frame.ofDatagram(datagram, 200).orElseThrow();

        assertThat(frame.fault()
                        .map(fault -> "" + fault.status())
                        .orElse(frame.body().toString(ISO_8859_1)))
                .isEqualTo(expected);
    }

    private static String head(String body) {
        return "OPTIONS sip:h SIP/2.0\r\nl: " + body.length() + "\r\n\r\n";
    }
}
