package mcx.gms.sip.servlet;

import java.io.IOException;
import java.util.Map;
import javax.servlet.sip.SipServletRequest;
import javax.servlet.sip.SipServletResponse;
import mcx.gms.server.Refusal;
import mcx.gms.sip.container.SipHead;
import mcx.gms.sip.container.Warnings;

/** A refusal that only SIP has a status for, with the header that this status calls for. */
public final class SipRefusal extends RuntimeException {
    private final int status;
    private final Map<String, String> headers;

    public SipRefusal(int status, String cause, Map<String, String> headers) {
        super(cause, null, false, false);
        this.status = status;
        this.headers = headers;
    }

    /** SIP has no challenge for a token in a body, so a bad one is simply forbidden. */
    static SipRefusal of(Refusal refusal) {
        int status = switch (refusal.kind()) {
            case MALFORMED, URI_TOO_LONG, CONFLICT -> 400;
            case INVALID_TOKEN, INSUFFICIENT_SCOPE, FORBIDDEN, READ_ONLY -> 403;
            case NOT_FOUND -> 404;
            case PRECONDITION_FAILED -> 412;
            case TOO_LARGE -> 413;
            case UNSUPPORTED_MEDIA_TYPE -> 415;
            case NO_SUCH_DIALOG -> 481;
            // A 503 would make the SIP core avoid this server for all users.
            case BUSY, THROTTLED -> 486;
            case UNSUPPORTED_CONTENT -> 488;
            case OUT_OF_ORDER -> 500;
            case UNAVAILABLE -> 503;
        };
        if (refusal instanceof UnsupportedBody unsupported) {
            return new SipRefusal(status, refusal.getMessage(), unsupported.accepted());
        }
        boolean passing = status == 503 || refusal.kind() == Refusal.Kind.THROTTLED;
        return new SipRefusal(
                status,
                refusal.getMessage(),
                passing ? Map.of("Retry-After", String.valueOf(Refusal.RETRY_SECONDS)) : Map.of());
    }

    static SipRefusal badEvent(String event, String supported) {
        return new SipRefusal(
                489, "The event " + Refusal.quote(event) + " is not supported", Map.of("Allow-Events", supported));
    }

    int status() {
        return status;
    }

    /** A sender that is refused as unknown also learns why its asserted identity did not count. */
    void answer(SipServletRequest request, String host) throws IOException {
        SipServletResponse response = request.createResponse(status);
        headers.forEach(response::setHeader);
        String unusable = status == 403 || status == 404
                ? SipRequest.assertionFault(SipHead.of(request))
                        .map(fault -> "; " + fault)
                        .orElse("")
                : "";
        response.setHeader("Warning", Warnings.of(host, getMessage() + unusable));
        response.send();
    }
}
