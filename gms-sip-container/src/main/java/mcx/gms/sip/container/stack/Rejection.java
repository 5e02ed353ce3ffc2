package mcx.gms.sip.container.stack;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import gov.nist.javax.sip.message.SIPResponse;
import javax.sip.message.Response;
import mcx.gms.sip.container.Warnings;

/**
 * A refusal that is sent without a transaction, and works on a request that cannot be parsed (RFC 3261 8.2.7).
 *
 * @param header one more header line, or nothing
 */
record Rejection(int status, String cause, String header) {
    static Rejection badRequest(String cause) {
        return new Rejection(Response.BAD_REQUEST, cause, "");
    }

    static Rejection overloaded() {
        return unavailable("The server is overloaded");
    }

    static Rejection unavailable(String cause) {
        return new Rejection(Response.SERVICE_UNAVAILABLE, cause, "Retry-After: 2");
    }

    byte[] response(EchoedHeaders request, String host) {
        return ("SIP/2.0 " + status + " " + SIPResponse.getReasonPhrase(status) + "\r\n" + request.text()
                        + (header.isEmpty() ? "" : header + "\r\n")
                        + "Warning: " + Warnings.of(host, cause) + "\r\nContent-Length: 0\r\n\r\n")
                .getBytes(ISO_8859_1);
    }
}
