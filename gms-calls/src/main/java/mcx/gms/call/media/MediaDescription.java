package mcx.gms.call.media;

import static java.util.stream.Collectors.joining;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.server.Refusal;

/**
 * An {@code m=} line with its own lines, and the session's, which apply where it has none of their kind (RFC 8866 5.14).
 * Names are compared without regard to case.
 */
record MediaDescription(
        String media, int port, String protocol, List<String> formats, List<String> own, List<String> session) {
    private static final Pattern MEDIA = Pattern.compile("m= ?([!-~]++) (\\d{1,5})(?:/\\d++)? ([!-~]++) ([ -~]++)");
    private static final Pattern CONNECTION = Pattern.compile("(?i)c= ?IN IP[46] (\\S++)");
    private static final Pattern DIRECTION = Pattern.compile("(?i)a=(sendrecv|sendonly|recvonly|inactive)");
    private static final Pattern BANDWIDTH = Pattern.compile("(?i)b=(AS|CT|RS|RR|TIAS) ?: ?(\\d{1,10})");
    private static final Pattern AMR_WB = Pattern.compile("(?i)AMR-WB/16000(/1)?");
    private static final List<String> TIMING = List.of("ptime", "maxptime", "maxprate");

    /** What a party does with a stream (RFC 3264 5.1). */
    enum Direction {
        SENDRECV,
        SENDONLY,
        RECVONLY,
        INACTIVE;

        /** The line that answers it, which for both ways is none. */
        String answer() {
            return switch (this) {
                case SENDRECV -> "";
                case SENDONLY -> "a=recvonly\r\n";
                case RECVONLY -> "a=sendonly\r\n";
                case INACTIVE -> "a=inactive\r\n";
            };
        }
    }

    /** @param lines with single spaces, and the {@code m=} line first */
    static MediaDescription parse(List<String> lines, List<String> session) {
        Matcher media = MEDIA.matcher(lines.get(0));
        if (!media.matches() || Integer.parseInt(media.group(2)) > 0xFFFF) {
            throw Sdp.unusable("has the malformed line " + Refusal.quote(lines.get(0)));
        }
        return new MediaDescription(
                media.group(1),
                Integer.parseInt(media.group(2)),
                media.group(3),
                List.of(media.group(4).split(" ")),
                lines,
                session);
    }

    boolean isAudio() {
        return media.equalsIgnoreCase("audio");
    }

    boolean isFloorControl() {
        return media.equalsIgnoreCase("application")
                && protocol.equalsIgnoreCase("udp")
                && formats.stream().anyMatch("MCPTT"::equalsIgnoreCase);
    }

    /** Its AMR-WB formats of one channel, the preferred one first. */
    List<Format> speech() {
        if (!isAudio() || port == 0 || !protocol.matches("(?i)RTP/S?AVPF?")) {
            return List.of();
        }
        return formats.stream()
                .distinct()
                .filter(type -> type.matches("\\d{1,2}|1[01]\\d|12[0-7]"))
                .filter(type -> attributes("rtpmap", type).limit(1).anyMatch(AMR_WB.asMatchPredicate()))
                .map(type -> new Format(
                        Integer.parseInt(type),
                        attributes("fmtp", type).findFirst().orElse("").replaceAll("[^ -~]", "")))
                .toList();
    }

    /** The values of an attribute for one format. */
    Stream<String> attributes(String name, String format) {
        return after(attributes(name), format + " ");
    }

    Direction direction() {
        return first(DIRECTION)
                .map(name -> Direction.valueOf(name.toUpperCase(Locale.ROOT)))
                .orElse(Direction.SENDRECV);
    }

    /** The address in its {@code c=} line, as it is written. */
    String connection() {
        return first(CONNECTION).orElseThrow(() -> Sdp.unusable("has no c= line for its " + media + " stream"));
    }

    /** The milliseconds of speech in a packet. */
    double packetTime() {
        return Math.max(20, number("ptime").map(Double::valueOf).orElse(0.0));
    }

    /** Its lines on the length and the rate of packets. */
    String timing() {
        return TIMING.stream()
                .flatMap(name -> number(name).map(value -> "a=" + name + ":" + value + "\r\n").stream())
                .collect(joining());
    }

    /** The line that declines it (RFC 3264 6). */
    String declined() {
        return "m=" + media + " 0 " + protocol + " " + formats.get(0) + "\r\n";
    }

    /** The {@code b=} lines among these, one of each kind, with {@code more} kbit/s added to {@code b=AS}. */
    static String bandwidths(List<String> lines, int more) {
        StringBuilder text = new StringBuilder();
        Set<String> kinds = new HashSet<>();
        matches(lines.stream(), BANDWIDTH).forEach(found -> {
            String kind = found.group(1).toUpperCase(Locale.ROOT);
            long value = Long.parseLong(found.group(2));
            if (kinds.add(kind)) {
                boolean adjusted = kind.equals("AS") && value > Math.abs(more);
                text.append("b=" + kind + ":" + (adjusted ? value + more : value) + "\r\n");
            }
        });
        return text.toString();
    }

    private Optional<String> number(String name) {
        return attributes(name)
                .filter(value -> value.matches("\\d{1,5}(\\.\\d{1,6})?"))
                .findFirst();
    }

    private Stream<String> attributes(String name) {
        return after(lines(), "a=" + name + ":");
    }

    private Optional<String> first(Pattern line) {
        return matches(lines(), line).map(found -> found.group(1)).findFirst();
    }

    private Stream<String> lines() {
        return Stream.concat(own.stream(), session.stream());
    }

    private static Stream<Matcher> matches(Stream<String> lines, Pattern line) {
        return lines.map(line::matcher).filter(Matcher::matches);
    }

    private static Stream<String> after(Stream<String> texts, String start) {
        return texts.filter(text -> text.regionMatches(true, 0, start, 0, start.length()))
                .map(text -> text.substring(start.length()).strip());
    }
}
