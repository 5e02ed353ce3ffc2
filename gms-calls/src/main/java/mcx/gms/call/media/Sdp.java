package mcx.gms.call.media;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.config.Network;
import mcx.gms.server.Refusal;

/** A peer's offer or answer with AMR-WB speech and MCPTT floor control (RFC 4566, RFC 3264, TS 24.380 14). Immutable. */
public final class Sdp {
    public static final String MEDIA_TYPE = "application/sdp";

    private static final int MAX_LENGTH = 8192;
    private static final Pattern MEDIA = Pattern.compile("m=([!-~]++) ++(\\d{1,5})(?:/\\d++)? ++([!-~]++) ++([ -~]++)");
    private static final Pattern CONNECTION = Pattern.compile("c=IN ++IP[46] ++(\\S++)");
    private static final Pattern AMR_WB = Pattern.compile("(?i)AMR-WB/16000(/1)?");
    private static final Pattern IMPLICIT = Pattern.compile("(?i)\\bmc_implicit_request\\b");
    private static final Pattern ORIGIN = Pattern.compile("o=- (\\d++) (\\d++) ");
    private static final String BOTH_WAYS = "a=sendrecv";
    private static final Map<String, String> OPPOSITES =
            Map.of("a=sendonly", "a=recvonly", "a=recvonly", "a=sendonly", "a=inactive", "a=inactive");

    /** An {@code m=} line, and the lines that apply to it: its own, and then the session's. */
    private record Section(String media, int port, String protocol, List<String> formats, List<String> lines) {
        Stream<String> attributes(String name, String format) {
            String start = "a=" + name + ":" + format + " ";
            return lines.stream()
                    .filter(line -> line.startsWith(start))
                    .map(line -> line.substring(start.length()).strip());
        }

        Optional<String> attribute(String name, String format) {
            return attributes(name, format).findFirst();
        }

        String direction() {
            return lines.stream()
                    .filter(line -> OPPOSITES.containsKey(line) || line.equals(BOTH_WAYS))
                    .findFirst()
                    .orElse(BOTH_WAYS);
        }

        List<Format> speech() {
            boolean usable = media.equals("audio") && port > 0 && protocol.matches("RTP/S?AVPF?");
            return formats.stream()
                    .filter(type -> usable && type.matches("\\d{1,2}|1[01]\\d|12[0-7]"))
                    .filter(type -> attribute("rtpmap", type)
                            .filter(AMR_WB.asMatchPredicate())
                            .isPresent())
                    .map(type -> new Format(
                            Integer.parseInt(type),
                            attribute("fmtp", type).orElse("").replaceAll("[^ -~]", "")))
                    .toList();
        }

        boolean isFloorControl() {
            return media.equals("application")
                    && port > 0
                    && protocol.equalsIgnoreCase("udp")
                    && formats.contains("MCPTT");
        }
    }

    private final List<Section> streams;
    private final Section audio;
    private final Section floor;
    private final List<Format> formats;
    private final InetSocketAddress audioAddress;
    private final InetSocketAddress floorAddress;

    private Sdp(List<Section> streams, Predicate<InetAddress> reachable) {
        this.streams = streams;
        audio = streams.stream()
                .filter(stream -> !stream.speech().isEmpty())
                .findFirst()
                .orElseThrow(() -> unusable("has no audio stream with AMR-WB/16000 over RTP"));
        floor = streams.stream()
                .filter(Section::isFloorControl)
                .findFirst()
                .orElseThrow(() -> unusable("has no floor control: m=application <port> udp MCPTT"));
        formats = audio.speech();
        audioAddress = address(audio, reachable);
        floorAddress = address(floor, reachable);
    }

    /** Reads an offer or an answer, whose addresses must be {@code reachable} for the server. */
    public static Sdp parse(String text, Predicate<InetAddress> reachable) {
        if (text.length() > MAX_LENGTH) {
            throw unusable("has more than " + MAX_LENGTH + " characters");
        }
        List<List<String>> sections = new ArrayList<>(List.of(new ArrayList<>()));
        text.lines().map(String::strip).filter(line -> !line.isEmpty()).forEach(line -> {
            if (line.startsWith("m=")) {
                sections.add(new ArrayList<>());
            }
            sections.get(sections.size() - 1).add(line);
        });
        List<String> session = sections.remove(0);
        if (session.indexOf("v=0") != 0) {
            throw unusable("does not start with v=0");
        }
        return new Sdp(sections.stream().map(lines -> stream(lines, session)).toList(), reachable);
    }

    public InetSocketAddress audio() {
        return audioAddress;
    }

    public InetSocketAddress floor() {
        return floorAddress;
    }

    /** The format that the peer prefers. */
    public Format format() {
        return formats.get(0);
    }

    public void require(Format format) {
        if (formats.stream().noneMatch(format::isLike)) {
            throw unusable("lacks the format in use, which is not converted: payload type " + format.payloadType() + " "
                    + format.parameters());
        }
    }

    /** Whether it asks for the floor (TS 24.380 14.2.5). */
    public boolean requestsFloor() {
        return floor.attributes("fmtp", "MCPTT").anyMatch(IMPLICIT.asPredicate());
    }

    /** Whether speech may be sent to the peer (RFC 3264 6.1). */
    public boolean receives() {
        return audio.direction().equals(BOTH_WAYS) || audio.direction().equals("a=recvonly");
    }

    /** The numbers of the audio's and the floor control's {@code m=} lines, from 1, in an octet each. */
    public int streamNumbers() {
        return (streams.indexOf(audio) + 1) << 8 | (streams.indexOf(floor) + 1);
    }

    /** Answers this offer, and declines its other streams. */
    public String answer(Sockets own, Format format, boolean takesRequest) {
        String direction = audio.direction().equals(BOTH_WAYS) ? "" : OPPOSITES.get(audio.direction()) + "\r\n";
        StringBuilder text = new StringBuilder(session(own));
        for (int i = 0; i < streams.size(); i++) {
            Section stream = streams.get(i);
            if (i == streams.indexOf(audio)) {
                text.append(speech(own, format)).append(direction);
            } else if (i == streams.indexOf(floor)) {
                text.append(floorControl(own, takesRequest));
            } else {
                text.append("m=%s 0 %s %s\r\n"
                        .formatted(
                                stream.media(),
                                stream.protocol(),
                                stream.formats().get(0)));
            }
        }
        return text.toString();
    }

    /** An offer of this talker's speech, with its profile and in its format. */
    public String passOn(Sockets own, boolean requestsFloor) {
        return session(own) + speech(own, format()) + floorControl(own, requestsFloor);
    }

    /** One of the server's descriptions as the next after another: of the same origin, and a version on if it differs (RFC 3264 8). */
    public static String succeeding(String last, String next) {
        MatchResult origin = ORIGIN.matcher(last).results().findFirst().orElseThrow();
        return ORIGIN.matcher(next).replaceFirst(origin.group()).equals(last)
                ? last
                : ORIGIN.matcher(next)
                        .replaceFirst("o=- " + origin.group(1) + " " + (Long.parseLong(origin.group(2)) + 1) + " ");
    }

    private static String session(Sockets own) {
        String address = (own.address().contains(":") ? "IN IP6 " : "IN IP4 ") + own.address();
        return "v=0\r\no=- " + ThreadLocalRandom.current().nextLong(1L << 62) + " 1 " + address + "\r\ns=-\r\nc="
                + address + "\r\nt=0 0\r\n";
    }

    private String speech(Sockets own, Format format) {
        int type = format.payloadType();
        return "m=audio " + own.audioPort() + " " + audio.protocol() + " " + type + "\r\ni=speech\r\na=rtpmap:" + type
                + " AMR-WB/16000\r\n"
                + (format.parameters().isEmpty() ? "" : "a=fmtp:" + type + " " + format.parameters() + "\r\n");
    }

    private static String floorControl(Sockets own, boolean implicitRequest) {
        return "m=application " + own.floorPort() + " udp MCPTT\r\n"
                + (implicitRequest ? "a=fmtp:MCPTT mc_implicit_request\r\n" : "");
    }

    private static Section stream(List<String> lines, List<String> session) {
        Matcher media = MEDIA.matcher(lines.get(0));
        if (!media.matches() || Integer.parseInt(media.group(2)) > 0xFFFF) {
            throw unusable("has the malformed line " + Refusal.quote(lines.get(0)));
        }
        lines.addAll(session);
        return new Section(
                media.group(1),
                Integer.parseInt(media.group(2)),
                media.group(3),
                List.of(media.group(4).split(" +")),
                lines);
    }

    /** A name is never looked up. */
    private static InetSocketAddress address(Section stream, Predicate<InetAddress> reachable) {
        String text = stream.lines().stream()
                .map(CONNECTION::matcher)
                .filter(Matcher::matches)
                .map(found -> found.group(1))
                .findFirst()
                .orElseThrow(() -> unusable("has no c= line for its " + stream.media() + " stream"));
        InetAddress address;
        try {
            address = Network.parse(text).base();
        } catch (IllegalArgumentException e) {
            throw unusable("must give an IP address, not " + Refusal.quote(text));
        }
        if (address.isAnyLocalAddress() || address.isMulticastAddress() || !reachable.test(address)) {
            throw unusable("names " + address.getHostAddress() + ", to which this server cannot send media");
        }
        return new InetSocketAddress(address, stream.port());
    }

    private static Refusal unusable(String cause) {
        return new Refusal(Refusal.Kind.UNSUPPORTED_CONTENT, "The SDP " + cause);
    }
}
