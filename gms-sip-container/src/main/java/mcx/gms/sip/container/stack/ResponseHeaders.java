package mcx.gms.sip.container.stack;

import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import mcx.gms.sip.container.HeaderValue;
import mcx.gms.sip.container.SipHead;

/** The plain values of a response's headers, by their names. A malformed one is left out. */
record ResponseHeaders(SipHead response) implements Function<String, List<String>> {

    private static final Pattern STATUS_LINE = Pattern.compile("\\s*+(?i:SIP)/2\\.0[ \t]++([^\r\n]*+)");

    /** The response with a head that has only what tells its transaction and its outcome, in one spelling. */
    static Frame plain(Frame response) {
        SipHead head = response.headers();
        Matcher status = STATUS_LINE.matcher(response.head());
        String text = "SIP/2.0 " + (status.lookingAt() ? status.group(1).replace(';', ',') : "") + "\r\nVia: ;branch="
                + head.branch() + "\r\nCSeq: " + String.join(",", head.texts("CSeq")) + "\r\n\r\n";
        return new Frame(text, head, response.body(), response.fault());
    }

    @Override
    public List<String> apply(String name) {
        return response.values(name).stream()
                .filter(value -> Grammar.allows(name, value))
                .map(HeaderValue::toString)
                .toList();
    }
}
