package mcx.gms.sip.container;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One value of a SIP header: an address or a token, and its parameters (RFC 3261 25.1). Reading never fails, and decodes
 * no escape, since {@code %} is a plain character of a token.
 */
public final class HeaderValue {

    /** The longest duration there is (RFC 3261 20.19). */
    private static final long LARGEST = 0xFFFF_FFFFL;

    /** Its name is in small letters, and its value as it was written: with its quotes, or empty. */
    private record Parameter(String name, String written) {
        @Override
        public String toString() {
            return written.isEmpty() ? name : name + "=" + written;
        }
    }

    private final String displayName;
    private final String value;
    private final boolean bracketed;
    private final List<Parameter> parameters;
    private @Nullable String plain;

    private HeaderValue(String displayName, String value, boolean bracketed, List<Parameter> parameters) {
        this.displayName = displayName;
        this.value = value;
        this.bracketed = bracketed;
        this.parameters = parameters;
    }

    /** Reads a text as one value, whatever commas it has. */
    public static HeaderValue parse(String text) {
        List<String> pieces = split(text, ';');
        List<Parameter> parameters = new ArrayList<>(pieces.size() - 1);
        for (String piece : pieces.subList(1, pieces.size())) {
            int equals = piece.indexOf('=');
            String name = equals < 0 ? piece : SipHead.trim(piece, 0, equals);
            if (!name.isEmpty()) {
                parameters.add(new Parameter(
                        name.toLowerCase(Locale.ROOT),
                        equals < 0 ? "" : SipHead.trim(piece, equals + 1, piece.length())));
            }
        }
        String first = pieces.get(0);
        int open = find(first, '<', 0);
        return open < first.length() && first.endsWith(">")
                ? new HeaderValue(
                        SipHead.trim(first, 0, open),
                        SipHead.trim(first, open + 1, first.length() - 1),
                        true,
                        parameters)
                : new HeaderValue("", withoutSpareSpace(first), false, parameters);
    }

    /** The values in one line of a header. Empty ones are left out. */
    public static List<HeaderValue> listOf(String line) {
        List<HeaderValue> values = new ArrayList<>(1);
        for (String piece : split(line, ',')) {
            if (!piece.isEmpty()) {
                values.add(parse(piece));
            }
        }
        return values;
    }

    /** What stands before the parameters: the URI of an address, a token, a media type, a number, or {@code *}. */
    public String value() {
        return value;
    }

    /** The {@link #value} in small letters, which is how tokens and media types are compared. */
    public String token() {
        return value.toLowerCase(Locale.ROOT);
    }

    /** The URI in a header that has no parameters of its own, as P-Asserted-Identity: any belong to the URI. */
    public String uri() {
        return bracketed ? value : toString();
    }

    /** Whether the value stood in angle brackets. */
    public boolean isBracketed() {
        return bracketed;
    }

    /** Whether each quote and angle bracket that it opens is closed. */
    public boolean isClosed() {
        String text = toString();
        return find(text + '\n', '\n', 0) == text.length();
    }

    /** The {@link #value} as a number, if it is all digits. One above 4294967295 counts as that. */
    public Optional<Long> number() {
        return bracketed ? Optional.empty() : numberOf(value);
    }

    /** The same for a parameter. */
    public Optional<Long> number(String parameter) {
        return parameter(parameter).flatMap(HeaderValue::numberOf);
    }

    public boolean has(String parameter) {
        return written(parameter).isPresent();
    }

    /** A parameter's value without its quotes. It is the empty string if the parameter has none. */
    public Optional<String> parameter(String name) {
        return written(name).map(HeaderValue::unquoted);
    }

    /** The same for a parameter that may be repeated. */
    public List<String> parameters(String name) {
        return parameters.stream()
                .filter(parameter -> parameter.name().equalsIgnoreCase(name))
                .map(parameter -> unquoted(parameter.written()))
                .toList();
    }

    /** A parameter's value as it was written, for a message that repeats it. */
    public Optional<String> written(String name) {
        for (Parameter parameter : parameters) {
            if (parameter.name().equalsIgnoreCase(name)) {
                return Optional.of(parameter.written());
            }
        }
        return Optional.empty();
    }

    /** This value with a parameter set: in its place if it is there, and else at the end. */
    public HeaderValue with(String name, String written) {
        Predicate<Parameter> same = parameter -> parameter.name().equals(name);
        List<Parameter> changed = new ArrayList<>(parameters);
        changed.replaceAll(parameter -> same.test(parameter) ? new Parameter(name, written) : parameter);
        if (changed.stream().noneMatch(same)) {
            changed.add(new Parameter(name, written));
        }
        return new HeaderValue(displayName, value, bracketed, changed);
    }

    HeaderValue withValue(String other) {
        return other.equals(value) ? this : new HeaderValue(displayName, other, bracketed, parameters);
    }

    /** The plain form, which means to its sender what the sender wrote. */
    @Override
    public String toString() {
        String text = plain;
        if (text == null) {
            StringBuilder written = new StringBuilder(displayName).append(displayName.isEmpty() ? "" : " ");
            written.append(bracketed ? "<" + value + ">" : value);
            parameters.forEach(parameter -> written.append(';').append(parameter));
            text = written.toString();
            plain = text;
        }
        return text;
    }

    private static Optional<Long> numberOf(String digits) {
        long number = 0;
        for (int i = 0; i < digits.length(); i++) {
            char digit = digits.charAt(i);
            if (digit < '0' || digit > '9') {
                return Optional.empty();
            }
            number = Math.min(LARGEST, number * 10 + digit - '0');
        }
        return digits.isEmpty() ? Optional.empty() : Optional.of(number);
    }

    private static List<String> split(String text, char separator) {
        List<String> pieces = new ArrayList<>(4);
        for (int start = 0; start <= text.length(); ) {
            int end = find(text, separator, start);
            pieces.add(SipHead.trim(text, start, end));
            start = end + 1;
        }
        return pieces;
    }

    /** Where a character is next found outside quotes and angle brackets, or else the text's length. */
    private static int find(String text, char wanted, int start) {
        char closing = 0;
        for (int i = start; i < text.length(); i++) {
            char c = text.charAt(i);
            if (closing == '"' && c == '\\') {
                i++;
            } else if (closing != 0) {
                closing = c == closing ? 0 : closing;
            } else if (c == wanted) {
                return i;
            } else if (c == '"' || c == '<') {
                closing = c == '<' ? '>' : '"';
            }
        }
        return text.length();
    }

    /** Outside quotes, white space is one space, and none beside a slash, a colon or an equals sign. */
    private static String withoutSpareSpace(String text) {
        int quote = find(text, '"', 0);
        StringBuilder kept = new StringBuilder(text.length());
        for (int i = 0; i < quote; i++) {
            char c = text.charAt(i);
            if (!SipHead.isSpace(c)) {
                kept.append(c);
            } else if (!SipHead.isSpace(text.charAt(i + 1))
                    && "/:=".indexOf(text.charAt(i + 1)) < 0
                    && "/:=".indexOf(kept.charAt(kept.length() - 1)) < 0) {
                kept.append(' ');
            }
        }
        return kept.append(text, quote, text.length()).toString();
    }

    private static String unquoted(String written) {
        if (written.length() < 2 || written.charAt(0) != '"' || !written.endsWith("\"")) {
            return written;
        }
        StringBuilder text = new StringBuilder(written.length());
        for (int i = 1; i < written.length() - 1; i++) {
            text.append(written.charAt(written.charAt(i) == '\\' ? ++i : i));
        }
        return text.toString();
    }
}
