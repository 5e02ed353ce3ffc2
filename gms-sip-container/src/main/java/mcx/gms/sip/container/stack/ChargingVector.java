package mcx.gms.sip.container.stack;

import java.util.Optional;
import java.util.regex.Pattern;
import mcx.gms.sip.container.HeaderValue;

/** The header by which an IMS core correlates its charging records (RFC 7315). */
final class ChargingVector {

    static final String NAME = "P-Charging-Vector";

    private static final Pattern REPEATABLE = Pattern.compile("(?=[ -~]{1,256}+$)(?:\".*\"|[^ \"]++)");

    private ChargingVector() {}

    /**
     * What an application server answers (TS 24.229 5.7.2): the request's {@code icid-value} and {@code orig-ioi}, and
     * its own operator as {@code term-ioi}. Nothing, if the request has no {@code icid-value}.
     */
    static Optional<String> answering(HeaderValue vector, String operator) {
        // It consists of parameters alone.
        HeaderValue given = HeaderValue.parse(";" + vector);
        String origin =
                repeatable(given, "orig-ioi").map(ioi -> ";orig-ioi=" + ioi).orElse("");
        return repeatable(given, "icid-value").map(id -> "icid-value=" + id + origin + ";term-ioi=" + operator);
    }

    private static Optional<String> repeatable(HeaderValue given, String name) {
        return given.written(name).filter(REPEATABLE.asMatchPredicate());
    }
}
