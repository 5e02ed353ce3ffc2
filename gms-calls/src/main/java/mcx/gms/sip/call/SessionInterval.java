package mcx.gms.sip.call;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.servlet.sip.SipServletResponse;
import mcx.gms.sip.container.FinalResponse;
import mcx.gms.sip.servlet.SipRefusal;
import mcx.gms.sip.servlet.SipRequest;

/**
 * A session timer (RFC 4028).
 *
 * @param ours whether the server refreshes
 * @param understood whether the peer supports session timers
 */
record SessionInterval(long seconds, boolean ours, boolean understood) {
    static final String OPTION_TAG = "timer";
    static final String HEADER = "Session-Expires";
    static final long USUAL_SECONDS = 1800;

    private static final long MAX_SECONDS = 86_400;
    private static final Pattern SECONDS = Pattern.compile("^\\s*+(\\d{1,10})\\b");
    private static final Pattern BY_UAS = Pattern.compile("(?i);\\s*+refresher\\s*+=\\s*+uas");

    /** What the server grants to a request (9). */
    static SessionInterval granted(SipRequest request, long minimum) {
        boolean understood = request.headers("Supported").contains(OPTION_TAG)
                || request.headers("Require").contains(OPTION_TAG);
        Optional<String> asked = request.header(HEADER);
        long longest = Math.max(
                USUAL_SECONDS,
                request.header("Min-SE").flatMap(SessionInterval::seconds).orElse(0L));
        long seconds = asked.flatMap(SessionInterval::seconds).orElse(longest);
        if (seconds < minimum && understood) {
            throw new SipRefusal(
                    422, HEADER + " must be at least " + minimum, Map.of("Min-SE", String.valueOf(minimum)));
        }
        return new SessionInterval(
                Math.max(minimum, Math.min(seconds, longest)),
                !understood || asked.filter(BY_UAS.asPredicate()).isPresent(),
                understood);
    }

    /** What a 2xx grants to the server (7.2). If it says nothing, the server refreshes at its own pace. */
    static SessionInterval granted(FinalResponse response, long asked, long minimum) {
        Optional<String> header = response.header(HEADER);
        return new SessionInterval(
                Math.max(minimum, header.flatMap(SessionInterval::seconds).orElse(asked)),
                header.filter(BY_UAS.asPredicate()).isEmpty(),
                header.isPresent());
    }

    void writeTo(SipServletResponse response) {
        response.setHeader(HEADER, seconds + ";refresher=" + (ours ? "uas" : "uac"));
        response.setHeader("Supported", OPTION_TAG);
        if (understood) {
            response.setHeader("Require", OPTION_TAG);
        }
    }

    Duration untilRefresh() {
        return Duration.ofSeconds(seconds).dividedBy(2);
    }

    /** The BYE goes a little early, so that it passes proxies that would forget the session (10). */
    Duration untilBye() {
        return Duration.ofMillis(1000 * seconds - Math.min(32_000, 1000 * seconds / 3));
    }

    private static Optional<Long> seconds(String header) {
        return SECONDS.matcher(header)
                .results()
                .findFirst()
                .map(found -> Math.min(MAX_SECONDS, Long.parseLong(found.group(1))));
    }
}
