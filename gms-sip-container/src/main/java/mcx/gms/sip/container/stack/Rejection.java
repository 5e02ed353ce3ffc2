package mcx.gms.sip.container.stack;

import javax.sip.message.Response;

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

    /** RFC 3261 8.2.2.2. */
    static Rejection merged(String method) {
        return new Rejection(Response.LOOP_DETECTED, "The " + method + " has come by another way already", "");
    }
}
