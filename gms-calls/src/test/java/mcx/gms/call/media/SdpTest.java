package mcx.gms.call.media;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.lang.reflect.Proxy;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import mcx.gms.server.Refusal;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SdpTest {
    private static final String OFFER = """
            v=0
            o=- 1 1 IN IP6 2001:db8::1
            s=-
            c=IN IP6 2001:db8::1
            t=0 0
            a=sendonly
            m=video 5000 RTP/AVP 99
            m=audio 3456 RTP/SAVP 96 97 98
            a=rtpmap:96 AMR/8000
            a=rtpmap:97 amr-wb/16000/1
            a=fmtp:97 mode-set=0,2; max-red=0
            a=rtpmap:98 AMR-WB/16000
            a=fmtp:98 octet-align=1
            m=application 3457 UDP MCPTT
            c=IN IP4 192.0.2.1
            a=fmtp:MCPTT mc_queueing;mc_implicit_request
            """;

    /** The ports 61000 and 61001 of 192.0.2.9. */
    static final Sockets OWN = (Sockets) Proxy.newProxyInstance(
            Sockets.class.getClassLoader(),
            new Class<?>[] {Sockets.class},
            (proxy, method, arguments) -> Map.of("address", "192.0.2.9", "audioPort", 61_000, "floorPort", 61_001)
                    .get(method.getName()));

    @Test
    void anAnswerHasEachStreamOfTheOfferInItsPlace() {
        Sdp offer = parse(OFFER);

        assertThat(List.of(offer.audio(), offer.floor()))
                .containsExactly(new InetSocketAddress("2001:db8::1", 3456), new InetSocketAddress("192.0.2.1", 3457));
        assertThat(List.of(offer.requestsFloor(), offer.streamNumbers())).containsExactly(true, 0x0203);
        assertThat(offer.answer(OWN, offer.format(), true).replace("\r", "")).endsWith("""
                c=IN IP4 192.0.2.9
                t=0 0
                m=video 0 RTP/AVP 99
                m=audio 61000 RTP/SAVP 97
                i=speech
                a=rtpmap:97 AMR-WB/16000
                a=fmtp:97 mode-set=0,2; max-red=0
                a=recvonly
                m=application 61001 udp MCPTT
                a=fmtp:MCPTT mc_implicit_request
                """);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        97 | octet-align=0; mode-set=8 | true
        98 | max-red=0;Octet-Align=1   | true
        97 | octet-align=1             | false
        98 | octet-align=1; crc=1      | false
        96 | ''                        | false
        98 | octet-align = 1           | true
        98 | octet-align               | true
        97 | robust-sorting=1          | false
        98 | octet-align=1;interleaving=4 | false
        97 | channels=1                | true
        97 | channels=2                | false
        """)
    void aFormatFitsOnlyIfItsPacketsCanPassUnchanged(int payloadType, String parameters, boolean fits) {
        Throwable refusal = catchThrowable(() -> parse(OFFER).require(new Format(payloadType, parameters)));

        assertThat(refusal == null).isEqualTo(fits);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        v=0                  | v=1                       | v=0
        audio 3456           | audio 0                   | no audio stream
        audio 3456           | audio 70000               | malformed line
        RTP/SAVP             | UDP/TLS/RTP/SAVPF         | no audio stream
        UDP MCPTT            | TCP MCPTT                 | no floor control
        c=IN IP6 2001:db8::1 | b=AS:38                   | no c= line for its audio
        192.0.2.1            | media.example.com         | must give an IP address
        192.0.2.1            | 224.2.1.1/127/3           | no multicast
        /16000               | /16000/2                  | one channel
        application 3457     | application 0             | no floor control
        192.0.2.1            | 224.2.1.1/16              | cannot send
        192.0.2.1            | 127.0.0.1                 | cannot send
        """)
    void aRefusalNamesItsCause(String from, String to, String cause) {
        assertThatThrownBy(() -> parse(OFFER.replace(from, to)))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining(cause);
    }

    @Test
    void anOptionImpliesOctetAlignment() {
        assertThat(new Format(97, "crc=1").isLike(new Format(97, "octet-align=1;CRC=1")))
                .isTrue();
    }

    /** The offer's session has {@code a=sendonly}, and only its audio uses the session's address. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        a=sendonly           | a=SendRecv            | true  | true  | true  | max-red=0~m=application 61001
        a=sendonly           | a=recvonly            | false | true  | true  | a=sendonly
        a=sendonly           | a=inactive            | false | false | true  | a=inactive
        a=rtpmap:96 AMR/8000 | a=sendrecv            | true  | true  | true  | max-red=0~m=application 61001
        a=rtpmap:96 AMR/8000 | a=inactive            | false | false | true  | a=inactive
        a=rtpmap:96 AMR/8000 | c=IN IP4 0.0.0.0~a=sendrecv | true | false | true | max-red=0~m=application 61001
        a=rtpmap:96 AMR/8000 | c=IN IP6 ::~a=recvonly      | false | false | true | a=sendonly
        a=rtpmap:96 AMR/8000 | c=IN IP6 x.invalid~a=sendrecv | true | false | true | c=IN IP4 192.0.2.9
        audio 3456           | audio 0               | false | false | true  | m=audio 0 RTP/SAVP 96~m=application 61001
        192.0.2.1            | 0.0.0.0               | true  | false | false | m=application 61001
        application 3457     | application 0         | true  | false | false | m=application 0 UDP MCPTT
        """)
    void aHoldStopsWhatItNamesAndKeepsTheAddresses(
            String from, String to, boolean sends, boolean receives, boolean control, String answered) {
        Sdp first = parse(OFFER);

        Sdp hold = Sdp.parse(OFFER.replace(from, to.replace('~', '\n')), Sdp.Turn.LATER, any -> Optional.empty())
                .following(first);

        assertThat(List.of(hold.sends(), hold.receives(), hold.receivesControl()))
                .containsExactly(sends, receives, control);
        assertThat(List.of(hold.audio(), hold.floor())).containsExactly(first.audio(), first.floor());
        assertThat(hold.answer(OWN, hold.formatLike(first.format()), false)).contains(answered.replace("~", "\r\n"));
    }

    @Test
    void whatSizesABearerIsAnsweredAndPassedOn() {
        Sdp offer = parse(OFFER.replace("t=0 0", "b=AS:51\nb=X-YZ:1\nt=3 4\na=maxptime:240")
                .replace(
                        "a=rtpmap:96",
                        "b=AS:49\nb=RS:0\nb=RR:1837\nb=TIAS:24400\na=ptime:20\na=maxprate:50.0\na=rtpmap:96")
                .replace("a=fmtp:MCPTT", "b=AS:2\na=fmtp:MCPTT"));
        String lines = """
                b=AS:%d
                t=%s
                %sm=audio 61000 RTP/SAVP 97
                i=speech
                b=AS:%d
                b=RS:0
                b=RR:1837
                b=TIAS:24400
                a=rtpmap:97 AMR-WB/16000
                a=fmtp:97 mode-set=0,2; max-red=0
                a=ptime:20
                a=maxptime:240
                a=maxprate:50.0
                %sm=application 61001 udp MCPTT
                b=AS:2
                """;

        assertThat(offer.answer(OWN, offer.format(), false).replace("\r", ""))
                .endsWith(lines.formatted(51, "3 4", "m=video 0 RTP/AVP 99\n", 49, "a=recvonly\n"));
        assertThat(offer.passOn(OWN, "2001:db8::9", offer.format(), false).replace("\r", ""))
                .endsWith("c=IN IP6 2001:db8::9\n" + lines.formatted(51, "0 0", "", 49, ""));
        assertThat(offer.passOn(OWN, false).replace("\r", ""))
                .as("with the shorter header of IPv4")
                .endsWith(lines.formatted(43, "0 0", "", 41, ""));
    }

    @Test
    void aLaterDescriptionKeepsItsOriginWhereverItsMediaMove() {
        assertThat(Sdp.succeeding(
                        "o=- 7 1 IN IP4 192.0.2.9\r\nc=IN IP4 192.0.2.9", "o=- 8 1 IN IP6 ::1\r\nc=IN IP6 ::1"))
                .isEqualTo("o=- 7 2 IN IP4 192.0.2.9\r\nc=IN IP6 ::1");
    }

    @Property(seed = "1", tries = 3000)
    void aDamagedOfferIsRefusedOrGetsAnAnswerThatCanBeRead(
            @ForAll @IntRange(max = 330) int at,
            @ForAll @IntRange(max = 12) int cut,
            @ForAll @StringLength(max = 4) @Chars({'\n', '\r', ' ', '\0', '9', '0', 'm', '=', '/', ':', '%', 'é'})
                    String insert) {
        Sdp offer;
        try {
            offer = parse(OFFER.substring(0, at) + insert + OFFER.substring(Math.min(OFFER.length(), at + cut)));
        } catch (Refusal refusal) {
            assertThat(refusal.kind()).isEqualTo(Refusal.Kind.UNSUPPORTED_CONTENT);
            return;
        }

        String answer = offer.answer(OWN, offer.format(), false);

        assertThat(answer).matches("([a-z]=[ -~]+\r\n)+");
        assertThat(parse(answer).streamNumbers()).isEqualTo(offer.streamNumbers());
        parse(offer.passOn(OWN, false)).formatLike(offer.format());
    }

    private static Sdp parse(String text) {
        return Sdp.parse(text, address -> !address.isLoopbackAddress());
    }
}
