package mcx.gms.sip.container.stack;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import mcx.gms.sip.container.HeaderValue;
import mcx.gms.sip.container.SipHead;
import mcx.gms.sip.container.SipUri;

/**
 * What the first Via of a request says of its last hop.
 *
 * @param port -1 if it names none
 * @param symmetric whether it asks to be answered at its source port (RFC 3581)
 */
record TopVia(String transport, String host, int port, boolean symmetric) {

    private static final int MAX_PORT = 65_535;

    /** RFC 2543 allowed a comment. */
    private static final Pattern SENT_BY =
            Pattern.compile("[^/ ]++/[^/ ]++/([^/ ]++) " + SipUri.HOST_PORT + "(?: ?\\(.*+)?");

    /** Empty if it is malformed. */
    static Optional<TopVia> of(SipHead request) {
        return request.value("Via").filter(HeaderValue::isClosed).flatMap(TopVia::of);
    }

    private static Optional<TopVia> of(HeaderValue via) {
        Matcher sentBy = SENT_BY.matcher(via.value());
        if (!sentBy.matches()) {
            return Optional.empty();
        }
        int port = sentBy.group(3) == null ? -1 : Integer.parseInt(sentBy.group(3));
        return port > MAX_PORT
                ? Optional.empty()
                : Optional.of(
                        new TopVia(sentBy.group(1).toUpperCase(Locale.ROOT), sentBy.group(2), port, via.has("rport")));
    }
}
