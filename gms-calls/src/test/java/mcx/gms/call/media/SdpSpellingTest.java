package mcx.gms.call.media;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** However a core writes an offer, it is read as its plain form. */
class SdpSpellingTest {
    private static final Format FORMAT = new Format(104, "octet-align=1; mode-set=0,1,2");
    private static final String PLAIN = """
            v=0
            c=IN IP6 2001:db8::a
            m=audio 4000 RTP/AVP 104
            b=AS:49
            a=rtpmap:104 AMR-WB/16000
            a=fmtp:104 octet-align=1; mode-set=0,1,2
            a=ptime:20
            a=maxptime:240
            a=sendonly
            m=application 4010 udp MCPTT
            a=fmtp:MCPTT mc_implicit_request
            """;
    private static final List<String> SESSION_EXTRAS =
            List.of("i=Löschzug m=audio", "a=tool:x", "a=group:BUNDLE 1", "z=2882844526 -1h", "a=rtcp-xr", "k=prompt");
    private static final List<String> AUDIO_EXTRAS = List.of(
            "a=rtcp:4001 IN IP4 192.0.2.7",
            "a=rtcp-mux",
            "a=rtpmap:10 AMR-WB/16000/2",
            "a=fmtp:10 crc=1",
            "a=rtpmap:105 telephone-event/16000",
            "a=fmtp:105 0-15",
            "a=curr:qos local sendrecv",
            "a=des:qos optional remote inactive",
            "a=candidate:1 1 UDP 2130706431 192.0.2.8 9 typ host",
            "b=X-YZ:128");
    private static final List<String> OTHER_STREAMS = List.of(
            "m=video 5000/2 RTP/AVPF 104\nc=IN IP4 camera.example.com\nb=AS:900\na=rtpmap:104 H264/90000\na=inactive",
            "m=audio 0 RTP/AVP 104\na=rtpmap:104 AMR-WB/16000",
            "m=audio 5002 RTP/AVP 8\na=ptime:30",
            "m=application 9 TCP/BFCP *",
            "m=application 0 udp MCPTT",
            "m=message 7654 TCP/MSRP *");

    @Property(seed = "1", tries = 2000)
    void anOfferMeansTheSameInEverySpelling(@ForAll long seed) {
        String text = new Spelling(new Random(seed)).offer();

        assertThat(meaning(text)).as(text).isEqualTo(meaning(PLAIN));
        assertThat(parse(text).answer(SdpTest.OWN, FORMAT, true).split("\r\nm=", -1))
                .as("an answer for each stream of %s", text)
                .hasSameSizeAs(text.split("\nm=", -1));
    }

    private static List<Object> meaning(String text) {
        Sdp offer = parse(text);
        return List.of(
                offer.audio(),
                offer.floor(),
                offer.sends(),
                offer.receives(),
                offer.requestsFloor(),
                offer.format().layout(),
                offer.format().modes(),
                offer.passOn(SdpTest.OWN, "2001:db8::9", FORMAT, false).replaceFirst("o=.*", ""));
    }

    private static Sdp parse(String text) {
        return Sdp.parse(text, any -> true);
    }

    private record Spelling(Random random) {
        String offer() {
            List<String> session = some(SESSION_EXTRAS);
            List<String> audio = some(AUDIO_EXTRAS);
            List<String> floor = new ArrayList<>(List.of("a=" + cased("fmtp:MCPTT ")
                    + one("", "mc_queueing;", "mc_priority=5; ") + cased("mc_implicit_request")));
            if (random.nextBoolean()) {
                session.add(connection());
            } else {
                session.add(one("c=IN IP4 0.0.0.0", "c=IN IP4 192.0.2.1", "c=IN IP4 host.example.com", "a=x"));
                audio.add(connection());
                floor.add(connection());
            }
            if (random.nextBoolean()) {
                session.add("a=" + cased("sendonly"));
            } else {
                session.add(one("a=inactive", "a=sendrecv", "a=recvonly", "a=x"));
                audio.add("a=" + cased("sendonly"));
            }
            audio.addAll(List.of(
                    "b=" + cased("AS:49"),
                    "a=" + cased("rtpmap:" + one("", " ") + "104 AMR-WB/16000" + one("", "/1")),
                    "a=" + cased("fmtp:104 " + parameters()),
                    "a=" + cased("ptime:" + one("", " ") + "20"),
                    "a=" + cased("maxptime:240")));
            List<String> streams = some(OTHER_STREAMS);
            streams.add("m=" + cased("audio 4000" + one("", "/1") + " RTP/AVP ") + one("", "0 8 ", "10 ") + "104"
                    + one("", " 105") + "\n" + shuffled(audio, "\n"));
            streams.add("m=" + cased("application 4010 udp MCPTT") + "\n" + shuffled(floor, "\n"));
            String text = "v=0\no=root 1 1 IN IP4 sbc.example.com\n" + one("s=-", "s= ") + "\nt=0 0\n"
                    + shuffled(session, "\n") + "\n" + shuffled(streams, "\n");
            return text.lines().map(this::spaced).collect(joining(one("\n", "\r\n"))) + one("", "\r\n", "\r\n\r\n");
        }

        private String connection() {
            return "c="
                    + cased("IN IP6 "
                            + one("2001:db8::a", "2001:0db8:0:0:0:0:0:000a", "[2001:db8::a]", "2001:db8::0.0.0.10"));
        }

        private String parameters() {
            List<String> all = some(List.of("crc=0", "max-red=0", "channels=1", "x-octet-align=0"));
            all.add(one("octet-align=1", "octet-align = 1"));
            all.add("mode-set=" + shuffled(new ArrayList<>(List.of("0", "1", "2")), one(",", ", ")));
            return shuffled(all, one(";", "; ")) + one("", ";");
        }

        private String spaced(String line) {
            return Stream.of(line.split(" ")).collect(joining(one(" ", " ", "  ", "\t"))) + one("", "", " ");
        }

        private String cased(String text) {
            return one(text, text.toLowerCase(Locale.ROOT), text.toUpperCase(Locale.ROOT));
        }

        private String shuffled(List<String> items, String separator) {
            Collections.shuffle(items, random);
            return String.join(separator, items);
        }

        private List<String> some(List<String> items) {
            return new ArrayList<>(
                    items.stream().filter(any -> random.nextBoolean()).toList());
        }

        private String one(String... choices) {
            return choices[random.nextInt(choices.length)];
        }
    }
}
