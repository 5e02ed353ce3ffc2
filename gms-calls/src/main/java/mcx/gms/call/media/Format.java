package mcx.gms.call.media;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * AMR-WB under one payload type (RFC 4867 8.3).
 *
 * @param parameters those of its {@code fmtp} line
 */
public record Format(int payloadType, String parameters) {
    private static final String MODE_SET = "mode-set";
    private static final List<Integer> ALL_MODES =
            IntStream.rangeClosed(0, 8).boxed().toList();

    /** Whether a packet in the one format is valid in the other as it stands. The relay changes nothing. */
    public boolean isLike(Format other) {
        return layout().equals(other.layout());
    }

    /** Its {@code mode-set}, in order. Without one, a party takes and may send every mode. */
    public Optional<List<Integer>> modeSet() {
        return parameter(MODE_SET)
                .map(list -> List.of(list.split(",")))
                .map(named -> ALL_MODES.stream()
                        .filter(mode -> named.contains(mode.toString()))
                        .toList())
                .filter(modes -> !modes.isEmpty());
    }

    public List<Integer> modes() {
        return modeSet().orElse(ALL_MODES);
    }

    /** Whether it has every mode that a talker with the other format may send. */
    public boolean covers(Format talk) {
        return modes().containsAll(talk.modes());
    }

    public Format withModeSet(List<Integer> modes) {
        String named = modes.stream().map(String::valueOf).collect(joining(",", MODE_SET + "=", ""));
        Stream<String> others = written().filter(parameter -> !isNamed(parameter, MODE_SET));
        return new Format(payloadType, Stream.concat(Stream.of(named), others).collect(joining("; ")));
    }

    /** This format as the answer to an offer of it, whose {@code mode-set} must come back as it is (8.3.1). */
    public Format answering(Format offered) {
        return offered.modeSet()
                .filter(modes -> !modeSet().equals(Optional.of(modes)))
                .map(this::withModeSet)
                .orElse(this);
    }

    /** All that decides the layout of a packet, in words. Each of the options implies octet alignment (8.1). */
    String layout() {
        String options = Stream.concat(
                        Stream.of("crc", "robust-sorting").filter(this::isOn).map(name -> ", " + name + "=1"),
                        parameter("interleaving").map(frames -> ", interleaving=" + frames).stream())
                .collect(joining());
        return "payload type " + payloadType + ", octet-align=" + (isOn("octet-align") || !options.isEmpty() ? 1 : 0)
                + options
                + parameter("channels")
                        .filter(count -> !count.equals("1"))
                        .map(count -> ", channels=" + count)
                        .orElse("");
    }

    /** Some clients write a flag without its value. */
    private boolean isOn(String name) {
        return parameter(name)
                .filter(value -> value.equals("1") || value.isEmpty())
                .isPresent();
    }

    private Optional<String> parameter(String name) {
        return written()
                .filter(parameter -> isNamed(parameter, name))
                .map(parameter -> parameter.replaceFirst("^[^=]*+=?", "").replaceAll("[ \"]", ""))
                .findFirst();
    }

    private Stream<String> written() {
        return Stream.of(parameters.split(";")).map(String::strip).filter(parameter -> !parameter.isEmpty());
    }

    private static boolean isNamed(String parameter, String name) {
        return parameter.split("=", 2)[0].strip().equalsIgnoreCase(name);
    }
}
