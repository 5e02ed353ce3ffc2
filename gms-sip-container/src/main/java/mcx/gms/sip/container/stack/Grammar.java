package mcx.gms.sip.container.stack;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.sip.message.Request;
import javax.sip.message.Response;
import mcx.gms.sip.container.HeaderValue;
import mcx.gms.sip.container.SipHead;
import mcx.gms.sip.container.SipUri;

/**
 * What the first line of a request, and the headers that the server acts on, must look like (RFC 3261 25.1). A malformed
 * header of another name is ignored (8.2.2).
 */
final class Grammar {

    private static final String TOKEN = "[\\w.!%*+`'~-]++";
    private static final String URI = "[A-Za-z][A-Za-z0-9+.-]*+:[^\\s<>\"]++";
    private static final Pattern REQUEST_LINE = Pattern.compile(TOKEN + " ++(" + URI + ") ++(?i:SIP)/(\\S++)");
    private static final Pattern CSEQ = Pattern.compile("(\\d{1,10}) (" + TOKEN + ")");
    private static final Predicate<String> IS_TOKEN = Pattern.compile(TOKEN).asMatchPredicate();
    private static final Predicate<String> IS_URI = Pattern.compile(URI).asMatchPredicate();
    private static final Predicate<String> IS_MEDIA_TYPE =
            Pattern.compile(TOKEN + "/" + TOKEN).asMatchPredicate();
    private static final long MAX_SEQUENCE = 1L << 31;

    private enum Count {
        ONE,
        AT_MOST_ONE,
        ANY
    }

    private record Rule(String header, Count count, Predicate<HeaderValue> form) {
        boolean allows(HeaderValue value) {
            return value.isClosed() && form.test(value);
        }

        /** A header may be repeated with the same value, since that has one meaning. */
        Optional<String> fault(SipHead head) {
            if (head.lines(header).isEmpty()) {
                return count == Count.ONE ? Optional.of(missing(header)) : Optional.empty();
            }
            List<HeaderValue> values = head.values(header);
            if (values.isEmpty() || !values.stream().allMatch(this::allows)) {
                return Optional.of(malformed(header));
            }
            return count != Count.ANY
                            && values.size() > 1
                            && head.texts(header).stream().distinct().count() > 1
                    ? Optional.of("The " + header + " header has more than one value")
                    : Optional.empty();
        }
    }

    private static final List<Rule> RULES = List.of(
            new Rule("From", Count.ONE, Grammar::isParty),
            new Rule("To", Count.ONE, Grammar::isParty),
            new Rule("CSeq", Count.ONE, Grammar::isSequence),
            new Rule("Contact", Count.ANY, value -> value.value().equals("*") || IS_URI.test(value.value())),
            new Rule("Record-Route", Count.ANY, value -> value.isBracketed() && IS_URI.test(value.value())),
            new Rule("Content-Type", Count.AT_MOST_ONE, value -> IS_MEDIA_TYPE.test(value.value())),
            new Rule("Event", Count.AT_MOST_ONE, value -> IS_TOKEN.test(value.value())),
            new Rule("Expires", Count.AT_MOST_ONE, value -> value.number().isPresent() && isToken(value)),
            new Rule("Require", Count.ANY, Grammar::isToken),
            new Rule("SIP-If-Match", Count.AT_MOST_ONE, Grammar::isToken));

    private Grammar() {}

    /** Why a request cannot be understood. */
    static Optional<Rejection> fault(Frame request) {
        SipHead head = request.headers();
        Matcher line = REQUEST_LINE.matcher(head.startLine());
        if (!line.matches()) {
            return Optional.of(Rejection.badRequest("The first line is malformed"));
        }
        if (!line.group(2).equals("2.0")) {
            return Optional.of(new Rejection(Response.VERSION_NOT_SUPPORTED, "The version must be SIP/2.0", ""));
        }
        return strayCharacter(request.head())
                .or(() -> callIdFault(head))
                .or(() -> RULES.stream()
                        .map(rule -> rule.fault(head))
                        .filter(Optional::isPresent)
                        .findFirst()
                        .flatMap(fault -> fault))
                .or(() -> methodFault(head))
                .map(Rejection::badRequest)
                .or(() -> targetFault(line.group(1)));
    }

    /** Whether a value of a response's header can be relied on. */
    static boolean allows(String header, HeaderValue value) {
        return RULES.stream().noneMatch(rule -> rule.header().equalsIgnoreCase(header) && !rule.allows(value));
    }

    static String malformed(String header) {
        return "The " + header + " header is malformed";
    }

    private static String missing(String header) {
        return "The " + header + " header is missing";
    }

    /** A quoted pair may have a NUL. */
    private static Optional<String> strayCharacter(String head) {
        for (int at = head.indexOf('\0'); at >= 0; at = head.indexOf('\0', at + 1)) {
            if (!head.startsWith("\\", at - 1)) {
                return Optional.of("A header contains a NUL character");
            }
        }
        for (int at = head.indexOf('\r'); at >= 0; at = head.indexOf('\r', at + 1)) {
            if (!head.startsWith("\n", at + 1)) {
                return Optional.of("A header contains a carriage return that ends no line");
            }
        }
        return Optional.empty();
    }

    private static Optional<String> callIdFault(SipHead head) {
        List<String> ids = head.lines("Call-ID");
        if (ids.isEmpty()) {
            return Optional.of(missing("Call-ID"));
        }
        String id = ids.get(0);
        return id.isEmpty()
                        || id.chars().anyMatch(c -> c <= ' ')
                        || !ids.stream().allMatch(id::equals)
                ? Optional.of(malformed("Call-ID"))
                : Optional.empty();
    }

    private static Optional<String> methodFault(SipHead head) {
        String method = head.method();
        if (!head.value("CSeq").orElseThrow().value().endsWith(" " + method)) {
            return Optional.of("CSEQ method mismatch with Request-Line");
        }
        if (method.equals(Request.NOTIFY)) {
            return head.values("Subscription-State").isEmpty()
                    ? Optional.of(missing("Subscription-State"))
                    : Optional.of(missing("Event"))
                            .filter(cause -> head.values("Event").isEmpty());
        }
        return EchoedHeaders.opensDialog(head) && head.values("Contact").isEmpty()
                ? Optional.of(missing("Contact"))
                : Optional.empty();
    }

    /** RFC 3261 8.2.2.1. */
    private static Optional<Rejection> targetFault(String uri) {
        String scheme = uri.substring(0, uri.indexOf(':'));
        if (scheme.equalsIgnoreCase("tel") || SipUri.parse(uri).isPresent()) {
            return Optional.empty();
        }
        return Optional.of(
                scheme.matches("(?i)sips?")
                        ? Rejection.badRequest("The Request-URI in the first line is malformed")
                        : new Rejection(
                                Response.UNSUPPORTED_URI_SCHEME, "The Request-URI must be a SIP or tel URI", ""));
    }

    private static boolean isParty(HeaderValue party) {
        return IS_URI.test(party.value()) && !party.written("tag").equals(Optional.of(""));
    }

    private static boolean isSequence(HeaderValue value) {
        Matcher sequence = CSEQ.matcher(value.toString());
        return sequence.matches() && Long.parseLong(sequence.group(1)) <= MAX_SEQUENCE;
    }

    private static boolean isToken(HeaderValue value) {
        return IS_TOKEN.test(value.toString());
    }
}
