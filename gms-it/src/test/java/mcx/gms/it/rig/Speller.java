package mcx.gms.it.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Map.entry;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a plain SIP message in another of the ways that RFC 3261 25.1 allows, so that it means the same. */
public final class Speller {

    private static final Map<String, String> COMPACT = Map.ofEntries(
            entry("Accept-Contact", "a"),
            entry("Call-ID", "i"),
            entry("Contact", "m"),
            entry("Content-Encoding", "e"),
            entry("Content-Length", "l"),
            entry("Content-Type", "c"),
            entry("Event", "o"),
            entry("From", "f"),
            entry("Session-Expires", "x"),
            entry("Supported", "k"),
            entry("To", "t"),
            entry("Via", "v"));
    private static final Set<String> BARE_OR_NAMED = Set.of("From", "To", "Contact", "P-Asserted-Identity");
    private static final Set<String> EXTENSIBLE =
            Set.of("From", "To", "Contact", "Via", "Event", "Accept-Contact", "Record-Route");
    private static final Set<String> CASELESS = Set.of("Via", "Content-Type", "Accept", "Supported", "Require");
    private static final Set<String> NUMBERS =
            Set.of("CSeq", "Expires", "Content-Length", "Max-Forwards", "Session-Expires");
    private static final String TOKEN = "aZ09-.!%%*_+`'~";
    private static final List<String> NAMES = List.of(
            "\"Löschzug 1\" ",
            "\"a \\\"b\\\" <sip:c@d>, e;tag=f \\\\\"",
            "Fire  Brigade\t",
            "a%z!'`~ ",
            "\"\"",
            "\"\\\0\"");
    private static final List<String> EXTENSIONS = List.of(
            "x-flag",
            "x%='a%",
            "x-host=[2001:db8::1]",
            "x-text=\";tag=1;branch=2;expires=0;id=3;isfocus, <sip:a@b>\"",
            "x-pair=\"\\\"\\\\\"");
    private static final List<String> OTHER_HEADERS = List.of(
            "Subject:",
            "s: l: 0, \"open",
            "X-%!'`~.+*_: ;branch=z9hG4bKother;tag=9 <",
            "User-Agent: Funkgerät (a (nested) \\) comment)",
            "Date: Sat, 13 Nov 2010 23:29:00 GMT",
            "e: Identity",
            "Route: <sip:[2001:db8::9]:5060;lr>");
    private static final Pattern SIP_URI = Pattern.compile("(sips?):(?:([^@]*)@)?([^;]*)(.*)");
    private static final String BOUNDARY = "cut-here";
    private static final Pattern ENCLOSED =
            Pattern.compile("(?s)(?<=message/sip\r\n\r\n).*?(?=\r\n--" + BOUNDARY + ")");

    private final Random random;

    public Speller(Random random) {
        this.random = random;
    }

    /** A token with the rarer characters, for a tag, a branch or an event's ID. */
    public String token() {
        return Long.toHexString(random.nextLong()) + characters(TOKEN);
    }

    public String callId() {
        return token() + characters("()<>:\\\"/[]?{}") + pick("", "@" + token());
    }

    /** Respells a message, the headers of its parts, and the messages in those. */
    public String respell(Object plain) {
        Message message = Message.of(plain.toString().getBytes(UTF_8));
        Map<String, List<String>> headers = new LinkedHashMap<>();
        for (String line : message.headerLines()) {
            String[] nameAndValue = line.split(": ", 2);
            headers.computeIfAbsent(longName(nameAndValue[0]), name -> new ArrayList<>())
                    .add(nameAndValue[1]);
        }
        String body =
                ENCLOSED.matcher(message.body()).replaceAll(found -> Matcher.quoteReplacement(respell(found.group())));
        if (message.header("Content-Type").endsWith(BOUNDARY)) {
            String boundary = pick(BOUNDARY, "a'b+_.-", "a (b),/:=? c");
            headers.put(
                    "Content-Type",
                    List.of("multipart/mixed;boundary=" + (boundary.contains(" ") ? '"' + boundary + '"' : boundary)));
            body = parts(body, boundary);
        }
        headers.put("Content-Length", List.of(String.valueOf(body.getBytes(UTF_8).length)));
        return startLine(message) + "\r\n" + lines(headers) + "\r\n" + body;
    }

    private String startLine(Message message) {
        String[] words = message.startLine().split(" ", 3);
        return message.isResponse()
                ? anyCase(words[0]) + " " + words[1] + " " + pick("", "OK", "Schön ;branch=a %41")
                : words[0] + " " + uri(words[1], true) + " " + anyCase(words[2]);
    }

    private String parts(String body, String boundary) {
        return pick("", "A preamble\r\n")
                + Pattern.compile("--" + BOUNDARY + "(?:\r\nContent-Type: (.*))?")
                        .matcher(body)
                        .replaceAll(part -> Matcher.quoteReplacement("--" + boundary
                                + (part.group(1) == null
                                        ? ""
                                        : pick("", " \t") + "\r\n" + partHeaders(part.group(1)))));
    }

    private String partHeaders(String type) {
        return pick("", "Content-Transfer-Encoding: 8BIT\r\n", "content-disposition : render ; handling = Required\r\n")
                + name("Content-Type")
                + value("Content-Type", type + pick("", ";charset=UTF-8", ";charset=\"utf\\-8\""));
    }

    /** Headers of different names come in any order. Values of one name keep theirs, as a list or in lines of their own. */
    private String lines(Map<String, List<String>> headers) {
        List<List<String>> byName = new ArrayList<>();
        headers.forEach((name, given) -> {
            List<String> lines = new ArrayList<>();
            for (String value :
                    given.stream().flatMap(line -> split(name, line)).toList()) {
                if (lines.isEmpty() || random.nextBoolean()) {
                    lines.add(name(name) + value(name, value));
                } else {
                    lines.add(lines.remove(lines.size() - 1) + around(",") + value(name, value));
                }
            }
            byName.add(lines);
        });
        OTHER_HEADERS.stream().filter(any -> sometimes()).forEach(line -> byName.add(new ArrayList<>(List.of(line))));
        List<List<String>> turns = new ArrayList<>();
        byName.forEach(lines -> turns.addAll(Collections.nCopies(lines.size(), lines)));
        Collections.shuffle(turns, random);
        return turns.stream().map(lines -> lines.remove(0) + "\r\n").collect(Collectors.joining());
    }

    private static Stream<String> split(String name, String line) {
        return name.equals("Call-ID") || name.equals("Content-Type") ? Stream.of(line) : Stream.of(line.split(","));
    }

    private String name(String name) {
        return anyCase(sometimes() ? COMPACT.getOrDefault(name, name) : name)
                + pick("", "", " ", "\t ")
                + around(":").stripLeading();
    }

    private String value(String name, String plain) {
        if (name.equals("Call-ID")) {
            return plain;
        }
        String[] pieces = plain.split(";(?![^<]*>(?!\"))");
        List<String> parameters = new ArrayList<>(List.of(pieces).subList(1, pieces.length));
        if (EXTENSIBLE.contains(name)) {
            EXTENSIONS.stream().filter(any -> sometimes()).forEach(parameters::add);
        }
        Collections.shuffle(parameters, random);
        StringBuilder text = new StringBuilder(first(name, pieces[0]));
        for (String parameter : parameters) {
            String[] pair = parameter.split("=", 2);
            text.append(around(";")).append(anyCase(pair[0]));
            if (pair.length == 2) {
                text.append(around("="))
                        .append(pair[0].equals("expires") ? zeros() : "")
                        .append(pair[1]);
            }
        }
        return text.toString();
    }

    private String first(String name, String plain) {
        if (plain.matches("<.*>|sip:.*")) {
            String uri = plain.replaceAll("[<>]", "");
            boolean bare = BARE_OR_NAMED.contains(name) && !uri.contains(";") && sometimes();
            return bare ? uri(uri, false) : (sometimes() ? pick(NAMES) : "") + "<" + uri(uri, true) + ">";
        }
        if (CASELESS.contains(name)) {
            return Pattern.compile("[/ ]|:(?=\\d+$)")
                    .matcher(anyCase(plain))
                    .replaceAll(found -> found.group().equals(" ") ? space() : around(found.group()));
        }
        return NUMBERS.contains(name) ? zeros() + plain.replace(" ", space()) : plain;
    }

    /** RFC 3261 19.1.4: only the user part has a case, and an unreserved character equals its escape. */
    private String uri(String plain, boolean extensible) {
        Matcher uri = SIP_URI.matcher(plain);
        if (!uri.matches()) {
            return plain;
        }
        String user = uri.group(2) == null
                ? ""
                : Pattern.compile("[\\w.-]")
                        .matcher(uri.group(2) + "@")
                        .replaceAll(found -> random.nextInt(8) > 0
                                ? found.group()
                                : anyCase("%%%x".formatted((int) found.group().charAt(0))));
        return anyCase(uri.group(1)) + ":" + user + anyCase(uri.group(3) + uri.group(4))
                + (extensible && sometimes() ? pick(";x-flag", ";x=%41[]/:&+$'") : "");
    }

    private static String longName(String name) {
        return COMPACT.entrySet().stream()
                .filter(names -> names.getValue().equals(name))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(name);
    }

    private String anyCase(String text) {
        return pick(text, text, text.toLowerCase(Locale.ROOT), text.toUpperCase(Locale.ROOT));
    }

    private String around(String separator) {
        return (sometimes() ? space() : "") + separator + (sometimes() ? space() : "");
    }

    private String space() {
        return pick(" ", " ", "\t", "   ", "\r\n ", " \r\n\t ");
    }

    private String zeros() {
        return pick("", "", "0", "0".repeat(45));
    }

    private String characters(String alphabet) {
        return random.ints(random.nextInt(6), 0, alphabet.length())
                .mapToObj(i -> String.valueOf(alphabet.charAt(i)))
                .collect(Collectors.joining());
    }

    private boolean sometimes() {
        return random.nextInt(4) == 0;
    }

    private String pick(String... choices) {
        return pick(List.of(choices));
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
