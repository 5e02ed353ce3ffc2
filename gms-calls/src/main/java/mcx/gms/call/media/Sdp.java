package mcx.gms.call.media;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import mcx.gms.call.media.MediaDescription.Direction;
import mcx.gms.server.Refusal;

/** A peer's offer or answer with AMR-WB speech and MCPTT floor control (RFC 8866, RFC 3264, TS 24.380 14). Immutable. */
public final class Sdp {
    public static final String MEDIA_TYPE = "application/sdp";

    private static final int MAX_LENGTH = 8192;
    private static final Pattern SPACE = Pattern.compile("[ \t]++");
    private static final Pattern IMPLICIT = Pattern.compile("(?i)\\bmc_implicit_request\\b");
    private static final Pattern ORIGIN = Pattern.compile("o=- (\\d++) (\\d++) (.*+)");
    private static final Pattern TIME = Pattern.compile("t=\\d{1,20} \\d{1,20}");
    private static final String UNBOUNDED = "t=0 0";

    /** By how much the header of IPv6 is longer than that of IPv4. */
    private static final int IPV6_EXTRA_BITS = 160;

    /** Where a description stands in its dialog. */
    public enum Turn {
        /** The first offer or its answer, which must have both streams. */
        FIRST,
        /** A later one, which may switch either off with port 0 (RFC 3264 8.2). */
        LATER
    }

    private final List<MediaDescription> streams;
    private final MediaDescription audio;
    private final MediaDescription floor;
    private final List<Format> formats;
    private final Destination audioAt;
    private final Destination floorAt;

    private Sdp(
            List<MediaDescription> streams,
            MediaDescription audio,
            MediaDescription floor,
            Destination audioAt,
            Destination floorAt) {
        this.streams = streams;
        this.audio = audio;
        this.floor = floor;
        this.audioAt = audioAt;
        this.floorAt = floorAt;
        formats = audio.speech();
    }

    /** Reads a first offer or answer, whose addresses must be {@code reachable} for the server. */
    public static Sdp parse(String text, Predicate<InetAddress> reachable) {
        return parse(
                text,
                Turn.FIRST,
                address -> reachable.test(address) ? Optional.empty() : Optional.of("it is out of reach"));
    }

    /**
     * Reads an offer or an answer.
     *
     * @param obstacle why the server cannot send to an address
     */
    public static Sdp parse(String text, Turn turn, Function<InetAddress, Optional<String>> obstacle) {
        List<MediaDescription> streams = streams(text);
        Predicate<MediaDescription> off = stream -> turn == Turn.LATER && stream.port() == 0;
        MediaDescription audio = first(streams, stream -> !stream.speech().isEmpty())
                .or(() -> first(streams, off.and(MediaDescription::isAudio)))
                .orElseThrow(() -> unusable("has no audio stream with AMR-WB/16000 in one channel over RTP"));
        MediaDescription floor = first(streams, stream -> stream.isFloorControl() && stream.port() > 0)
                .or(() -> first(streams, off.and(MediaDescription::isFloorControl)))
                .orElseThrow(() -> unusable("has no floor control: m=application <port> udp MCPTT"));
        return new Sdp(streams, audio, floor, Destination.of(audio, obstacle), Destination.of(floor, obstacle));
    }

    /** This description, with the addresses of the peer's last one where it names none. */
    public Sdp following(Sdp earlier) {
        return new Sdp(streams, audio, floor, audioAt.following(earlier.audioAt), floorAt.following(earlier.floorAt));
    }

    /** Where speech comes from, and goes if the peer {@link #receives}. */
    public InetSocketAddress audio() {
        return audioAt.address();
    }

    /** Where floor control comes from, and goes if the peer {@link #receivesControl}. */
    public InetSocketAddress floor() {
        return floorAt.address();
    }

    /** The format that the peer prefers in its first description. */
    public Format format() {
        return formats.get(0);
    }

    /** Refuses a description that has no {@link #formatLike} this. */
    public void require(Format format) {
        formatLike(format);
    }

    /** Of the peer's formats, the one whose packets are laid out as in this. With speech switched off, any will do. */
    public Format formatLike(Format format) {
        return audio.port() == 0
                ? format
                : formats.stream()
                        .filter(format::isLike)
                        .findFirst()
                        .orElseThrow(() -> unusable("lacks the format in use, which is not converted: "
                                + format.layout() + ". It has " + format().layout()));
    }

    /** Whether it has the format, and binds the peer to its modes. */
    public boolean keepsTo(Format format) {
        return formats.stream().anyMatch(own -> format.isLike(own) && format.covers(own));
    }

    /** Whether it asks for the floor (TS 24.380 14.2.5). */
    public boolean requestsFloor() {
        return floor.attributes("fmtp", "MCPTT").anyMatch(IMPLICIT.asPredicate());
    }

    /** Whether speech may be sent to the peer (RFC 3264 6.1). */
    public boolean receives() {
        return audioAt.open() && (audio.direction() == Direction.SENDRECV || audio.direction() == Direction.RECVONLY);
    }

    /** Whether speech may come from the peer. */
    public boolean sends() {
        return audio.port() > 0 && (audio.direction() == Direction.SENDRECV || audio.direction() == Direction.SENDONLY);
    }

    /** Floor control is RTCP, which flows whatever the direction (RFC 3264 5.1). */
    public boolean receivesControl() {
        return floorAt.open();
    }

    /** The numbers of the audio's and the floor control's {@code m=} lines, from 1, in an octet each. */
    public int streamNumbers() {
        return (streams.indexOf(audio) + 1) << 8 | (streams.indexOf(floor) + 1);
    }

    /** Answers this offer, and declines its other streams. */
    public String answer(Sockets own, Format format, boolean takesRequest) {
        String address = audioAt.host().or(floorAt::host).map(own::address).orElseGet(own::address);
        String floorAddress = floorAt.host().map(own::address).orElse(address);
        String time = audio.session().stream()
                .filter(TIME.asMatchPredicate())
                .findFirst()
                .orElse(UNBOUNDED);
        StringBuilder text = new StringBuilder(session(address, 0, time));
        for (int i = 0; i < streams.size(); i++) {
            MediaDescription stream = streams.get(i);
            if (stream.port() > 0 && i == streams.indexOf(audio)) {
                text.append(speech(own, format, 0)).append(audio.direction().answer());
            } else if (stream.port() > 0 && i == streams.indexOf(floor)) {
                text.append(floorControl(own, floorAddress.equals(address) ? "" : floorAddress, takesRequest));
            } else {
                text.append(stream.declined());
            }
        }
        return text.toString();
    }

    /** An offer of this talker's speech, with its profile and in its format. */
    public String passOn(Sockets own, boolean requestsFloor) {
        return passOn(own, own.address(), format(), requestsFloor);
    }

    /** The same at one of the server's addresses. {@code b=AS} counts the IP header, so it changes with the family. */
    public String passOn(Sockets own, String address, Format format, boolean requestsFloor) {
        int extra = (int) Math.ceil(IPV6_EXTRA_BITS / audio.packetTime());
        int more = audioAt.host()
                .map(talker -> (address.contains(":") ? extra : 0) - (talker instanceof Inet4Address ? 0 : extra))
                .orElse(0);
        return session(address, more, UNBOUNDED) + speech(own, format, more) + floorControl(own, "", requestsFloor);
    }

    /** One of the server's descriptions as the next after another: of the same origin, and a version on if it differs (RFC 3264 8). */
    public static String succeeding(String last, String next) {
        MatchResult origin = ORIGIN.matcher(last).results().findFirst().orElseThrow();
        return ORIGIN.matcher(next).replaceFirst(origin.group()).equals(last)
                ? last
                : ORIGIN.matcher(next)
                        .replaceFirst("o=- " + origin.group(1) + " " + (Long.parseLong(origin.group(2)) + 1) + " "
                                + origin.group(3));
    }

    private String session(String address, int moreBandwidth, String time) {
        return "v=0\r\no=- " + ThreadLocalRandom.current().nextLong(1L << 62) + " 1 " + typed(address) + "\r\ns=-\r\nc="
                + typed(address) + "\r\n" + MediaDescription.bandwidths(audio.session(), moreBandwidth) + time + "\r\n";
    }

    private String speech(Sockets own, Format format, int moreBandwidth) {
        int type = format.payloadType();
        return "m=audio " + own.audioPort() + " " + audio.protocol().toUpperCase(Locale.ROOT) + " " + type
                + "\r\ni=speech\r\n" + MediaDescription.bandwidths(audio.own(), moreBandwidth)
                + "a=rtpmap:" + type + " AMR-WB/16000\r\n"
                + (format.parameters().isEmpty() ? "" : "a=fmtp:" + type + " " + format.parameters() + "\r\n")
                + audio.timing();
    }

    /** @param address empty if it is the session's */
    private String floorControl(Sockets own, String address, boolean implicitRequest) {
        return "m=application " + own.floorPort() + " udp MCPTT\r\n"
                + (address.isEmpty() ? "" : "c=" + typed(address) + "\r\n")
                + MediaDescription.bandwidths(floor.own(), 0)
                + (implicitRequest ? "a=fmtp:MCPTT mc_implicit_request\r\n" : "");
    }

    private static String typed(String address) {
        return (address.contains(":") ? "IN IP6 " : "IN IP4 ") + address;
    }

    private static List<MediaDescription> streams(String text) {
        if (text.length() > MAX_LENGTH) {
            throw unusable("has more than " + MAX_LENGTH + " characters");
        }
        List<List<String>> sections = new ArrayList<>(List.of(new ArrayList<>()));
        text.lines()
                .map(line -> SPACE.matcher(line.strip()).replaceAll(" "))
                .filter(line -> !line.isEmpty())
                .forEach(line -> {
                    if (line.startsWith("m=")) {
                        sections.add(new ArrayList<>());
                    }
                    sections.get(sections.size() - 1).add(line);
                });
        List<String> session = sections.remove(0);
        if (session.indexOf("v=0") != 0) {
            throw unusable("does not start with v=0");
        }
        return sections.stream()
                .map(lines -> MediaDescription.parse(lines, session))
                .toList();
    }

    private static Optional<MediaDescription> first(
            List<MediaDescription> streams, Predicate<MediaDescription> wanted) {
        return streams.stream().filter(wanted).findFirst();
    }

    static Refusal unusable(String cause) {
        return new Refusal(Refusal.Kind.UNSUPPORTED_CONTENT, "The SDP " + cause);
    }
}
