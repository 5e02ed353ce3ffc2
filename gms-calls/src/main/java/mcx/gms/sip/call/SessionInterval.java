package mcx.gms.sip.call;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.servlet.sip.SipServletResponse;
import mcx.gms.sip.container.FinalResponse;
import mcx.gms.sip.container.HeaderValue;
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

    /** What the server grants to a request (9). */
    static SessionInterval granted(SipRequest request, long minimum) {
        boolean understood = Stream.of("Supported", "Require")
                .flatMap(name -> request.values(name).stream())
                .anyMatch(tag -> tag.token().equals(OPTION_TAG));
        Optional<HeaderValue> asked = request.value(HEADER);
        long longest = Math.max(
                USUAL_SECONDS,
                request.value("Min-SE").flatMap(SessionInterval::seconds).orElse(0L));
        long seconds = asked.flatMap(SessionInterval::seconds).orElse(longest);
        if (seconds < minimum && understood) {
            throw new SipRefusal(
                    422, HEADER + " must be at least " + minimum, Map.of("Min-SE", String.valueOf(minimum)));
        }
        return new SessionInterval(
                Math.max(minimum, Math.min(seconds, longest)),
                !understood || asked.filter(SessionInterval::isByUas).isPresent(),
                understood);
    }

    /** What a 2xx grants to the server (7.2). If it says nothing, the server refreshes at its own pace. */
    static SessionInterval granted(FinalResponse response, long asked, long minimum) {
        Optional<HeaderValue> header = response.header(HEADER).map(HeaderValue::parse);
        return new SessionInterval(
                Math.max(minimum, header.flatMap(SessionInterval::seconds).orElse(asked)),
                header.filter(SessionInterval::isByUas).isEmpty(),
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

    private static boolean isByUas(HeaderValue header) {
        return header.parameter("refresher").filter("uas"::equalsIgnoreCase).isPresent();
    }

    private static Optional<Long> seconds(HeaderValue header) {
        return header.number().map(seconds -> Math.min(MAX_SECONDS, seconds));
    }
}
