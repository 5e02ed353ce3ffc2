package mcx.gms.call.media;

import static java.util.stream.Collectors.toSet;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * AMR-WB under one payload type (RFC 4867 8.3).
 *
 * @param parameters those of its {@code fmtp} line
 */
public record Format(int payloadType, String parameters) {
    /** The parameters that change the layout of a packet. */
    private static final Pattern LAYOUT =
            Pattern.compile("(?i)(?:^|;)\\s*+((?:octet-align|crc|robust-sorting)=1|interleaving=\\d++)\\s*+(?=;|$)");

    /** Whether a packet in the one format is valid in the other as it stands. The relay changes nothing. */
    public boolean isLike(Format other) {
        return payloadType == other.payloadType && layout().equals(other.layout());
    }

    private Set<String> layout() {
        return LAYOUT.matcher(parameters)
                .results()
                .map(found -> found.group(1).toLowerCase(Locale.ROOT))
                .collect(toSet());
    }
}
