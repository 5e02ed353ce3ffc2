package mcx.gms.sip.container;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Map.entry;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.servlet.sip.SipServletRequest;
import mcx.gms.sip.container.stack.StackRequest;

/**
 * The start line and the headers of a SIP message, however they are spelt (RFC 3261 7.3): folded or not, with compact
 * names, in any case, as lists or as repeated lines. Reading never fails. A line that is no header is passed over,
 * and a NUL or a carriage return inside a line counts as a space.
 */
public final class SipHead {

    /** The registry of SIP header fields has these. */
    private static final Map<String, String> COMPACT = Map.ofEntries(
            entry("a", "accept-contact"),
            entry("b", "referred-by"),
            entry("c", "content-type"),
            entry("d", "request-disposition"),
            entry("e", "content-encoding"),
            entry("f", "from"),
            entry("i", "call-id"),
            entry("j", "reject-contact"),
            entry("k", "supported"),
            entry("l", "content-length"),
            entry("m", "contact"),
            entry("o", "event"),
            entry("r", "refer-to"),
            entry("s", "subject"),
            entry("t", "to"),
            entry("u", "allow-events"),
            entry("v", "via"),
            entry("x", "session-expires"),
            entry("y", "identity"));

    /** A comma in a display name of these starts no other value. */
    private static final Set<String> NO_LISTS = Set.of("from", "to");

    /** Tokens and media types, whose case means nothing. An event type is not among them (RFC 6665 8.2.1). */
    private static final Set<String> CASELESS =
            Set.of("accept", "content-type", "require", "subscription-state", "supported");

    private static final Set<String> DURATIONS = Set.of("expires", "min-expires", "min-se", "session-expires");

    private static final Pattern LEADING_ZEROS = Pattern.compile("^0+(?=\\d)");
    private static final Pattern SEQUENCE = Pattern.compile("(\\d{1,10}) .*");
    private static final Pattern STATUS_LINE = Pattern.compile("(?i:SIP)/2\\.0[ \t]++([1-6]\\d\\d)(?![^ \t])");
    private static final Pattern FOLD = Pattern.compile("\r?\n[ \t]++");

    private final String startLine;
    private final Map<String, List<String>> byName = new HashMap<>(32);
    private final Map<String, List<HeaderValue>> read = new ConcurrentHashMap<>();

    private SipHead(String startLine, String text, int start) {
        this.startLine = startLine;
        while (start < text.length() && !text.startsWith("\r\n", start) && text.charAt(start) != '\n') {
            int firstEnd = endOfLine(text, start);
            int end = firstEnd;
            while (end + 1 < text.length() && isSpace(text.charAt(end + 1))) {
                end = endOfLine(text, end + 1);
            }
            String line = text.substring(start, end);
            add(end == firstEnd ? line : FOLD.matcher(line).replaceAll(" "));
            start = end + 1;
        }
    }

    /** Reads a message up to its first empty line. */
    public static SipHead parse(String message) {
        int start = 0;
        while (start < message.length() && message.charAt(start) <= ' ') {
            start++;
        }
        int end = endOfLine(message, start);
        return new SipHead(trim(message, start, end), message, end + 1);
    }

    /** The same for bytes, which are UTF-8. */
    public static SipHead parse(byte[] message) {
        return parse(new String(message, UTF_8));
    }

    /** The head of a request that the servlet has got. */
    public static SipHead of(SipServletRequest request) {
        return StackRequest.headOf(request);
    }

    /** Reads headers that have no start line, as those of a body part. */
    public static SipHead ofHeaders(String headers) {
        return new SipHead("", headers, 0);
    }

    public String startLine() {
        return startLine;
    }

    /** Empty for a response. */
    public String method() {
        int space = startLine.indexOf(' ');
        return space < 0 || isResponse() ? "" : startLine.substring(0, space);
    }

    /** Empty unless the first line is that of a request. */
    public String requestUri() {
        int start = method().length();
        int end = startLine.lastIndexOf(' ');
        return start == 0 || end <= start ? "" : trim(startLine, start, end);
    }

    public boolean isResponse() {
        return startLine.regionMatches(true, 0, "SIP/", 0, 4);
    }

    /** Empty for a request, and for a response whose first line is malformed. */
    public Optional<Integer> status() {
        Matcher status = STATUS_LINE.matcher(startLine);
        return status.lookingAt() ? Optional.of(Integer.valueOf(status.group(1))) : Optional.empty();
    }

    /** What follows a response's status. */
    public String reason() {
        Matcher status = STATUS_LINE.matcher(startLine);
        return status.lookingAt() ? trim(startLine, status.end(), startLine.length()) : "";
    }

    /** What follows the colon in each line of a header, which is asked for by its long name. */
    public List<String> lines(String name) {
        return List.copyOf(byName.getOrDefault(name.toLowerCase(Locale.ROOT), List.of()));
    }

    /** The first line of a header that is no list, as Call-ID. */
    public Optional<String> line(String name) {
        return Optional.ofNullable(byName.get(name.toLowerCase(Locale.ROOT))).map(lines -> lines.get(0));
    }

    /** The values of a header, in their order. Lines are split at the commas between values. */
    public List<HeaderValue> values(String name) {
        String key = name.toLowerCase(Locale.ROOT);
        return byName.containsKey(key) ? read.computeIfAbsent(key, this::split) : List.of();
    }

    /** The first value of a header. */
    public Optional<HeaderValue> value(String name) {
        List<HeaderValue> values = values(name);
        return values.isEmpty() ? Optional.empty() : Optional.of(values.get(0));
    }

    /** The plain form of each value. */
    public List<String> texts(String name) {
        return values(name).stream().map(HeaderValue::toString).toList();
    }

    /** The tag in From or To. */
    public Optional<String> tag(String party) {
        return value(party).flatMap(value -> value.written("tag"));
    }

    /** The branch in the first Via, or the empty string. */
    public String branch() {
        return value("Via").flatMap(via -> via.parameter("branch")).orElse("");
    }

    /** The number in CSeq. */
    public Optional<Long> sequence() {
        return value("CSeq")
                .map(value -> SEQUENCE.matcher(value.value()))
                .filter(Matcher::matches)
                .map(found -> Long.valueOf(found.group(1)));
    }

    private List<HeaderValue> split(String name) {
        List<HeaderValue> values = new ArrayList<>();
        for (String line : lines(name)) {
            values.addAll(NO_LISTS.contains(name) ? List.of(HeaderValue.parse(line)) : HeaderValue.listOf(line));
        }
        values.replaceAll(value -> value.withValue(plain(name, value)));
        return List.copyOf(values);
    }

    private static String plain(String name, HeaderValue value) {
        if (DURATIONS.contains(name)) {
            return value.number().map(String::valueOf).orElse(value.value());
        }
        if (name.equals("cseq")) {
            return LEADING_ZEROS.matcher(value.value()).replaceFirst("");
        }
        return CASELESS.contains(name) ? value.token() : value.value();
    }

    private void add(String line) {
        int colon = line.indexOf(':');
        if (colon > 0) {
            String name = trim(line, 0, colon).toLowerCase(Locale.ROOT);
            byName.computeIfAbsent(COMPACT.getOrDefault(name, name), first -> new ArrayList<>(1))
                    .add(trim(line, colon + 1, line.length()).replace('\0', ' ').replace('\r', ' '));
        }
    }

    private static int endOfLine(String text, int start) {
        int end = text.indexOf('\n', start);
        return end < 0 ? text.length() : end;
    }

    /** Unlike {@link String#strip}, it leaves what is white space only to Unicode. */
    static String trim(String text, int start, int end) {
        while (start < end && (isSpace(text.charAt(start)) || text.charAt(start) == '\r')) {
            start++;
        }
        while (end > start && (isSpace(text.charAt(end - 1)) || text.charAt(end - 1) == '\r')) {
            end--;
        }
        return text.substring(start, end);
    }

    static boolean isSpace(char c) {
        return c == ' ' || c == '\t';
    }
}
