package mcx.gms.sip.container.stack;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The header lines that a response repeats, cut out of a message that has not been parsed. They also tell one
 * transaction from another.
 */
record EchoedHeaders(List<String> vias, List<String> others, List<String> chargingVectors) {

    private static final Pattern TAG = Pattern.compile(";\\s*(?i:tag)\\s*=");
    private static final Pattern FOLD = Pattern.compile("\r?\n[ \t]+");

    /** There is none for an ACK, or for what has no Via. */
    static Optional<EchoedHeaders> of(String head) {
        if (head.startsWith("ACK ")) {
            return Optional.empty();
        }
        EchoedHeaders echo = new EchoedHeaders(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        String unfolded = head.contains("\n ") || head.contains("\n\t")
                ? FOLD.matcher(head).replaceAll(" ")
                : head;
        unfolded.lines().skip(1).forEach(line -> {
            switch (name(line)) {
                case "via", "v" -> echo.vias.add(line);
                case "from", "f", "to", "t", "call-id", "i", "cseq" -> echo.others.add(line);
                case "p-charging-vector" -> echo.chargingVectors.add(line);
                default -> {}
            }
        });
        return Optional.of(echo).filter(found -> !found.vias.isEmpty());
    }

    /** The same for a request and its retransmissions. */
    String key() {
        return vias.get(0) + others;
    }

    boolean isInDialog() {
        return others.stream()
                .anyMatch(
                        line -> name(line).startsWith("t") && TAG.matcher(line).find());
    }

    /** With a tag in To, which is the same for a retransmission (RFC 3261 8.2.7). */
    String text() {
        StringBuilder text = new StringBuilder();
        vias.forEach(line -> text.append(line).append("\r\n"));
        for (String line : others) {
            boolean untagged = name(line).startsWith("t") && !TAG.matcher(line).find();
            text.append(line)
                    .append(untagged ? ";tag=" + Integer.toHexString(hashCode()) : "")
                    .append("\r\n");
        }
        return text.toString();
    }

    private static String name(String line) {
        return line.substring(0, Math.max(0, line.indexOf(':'))).stripTrailing().toLowerCase(Locale.ROOT);
    }
}
