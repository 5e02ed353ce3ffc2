package mcx.gms.sip.container.stack;

import javax.sip.message.Response;
import mcx.gms.sip.container.FinalResponse;

/** How the attempt at one target has ended. */
record Outcome(Kind kind, FinalResponse response) {
    private static final FinalResponse TIMEOUT = FinalResponse.local(Response.REQUEST_TIMEOUT, "Request Timeout");

    static final Outcome UNREACHABLE =
            new Outcome(Kind.TRANSPORT_ERROR, FinalResponse.local(Response.SERVICE_UNAVAILABLE, "Service Unavailable"));

    /** The request awaits no response, or was cancelled before it went out. */
    static final Outcome NOT_AWAITED =
            new Outcome(Kind.NOT_AWAITED, FinalResponse.local(Response.REQUEST_TERMINATED, "Request Terminated"));

    enum Kind {
        /** Any response has come, even if only a provisional one. */
        RESPONSE,
        SILENCE,
        TRANSPORT_ERROR,
        NOT_AWAITED
    }

    static Outcome of(FinalResponse response) {
        return new Outcome(Kind.RESPONSE, response);
    }

    static Outcome timeout(boolean proceeding) {
        return new Outcome(proceeding ? Kind.RESPONSE : Kind.SILENCE, TIMEOUT);
    }

    /** Whether the next target is to be tried (RFC 3263 4.3). */
    boolean isFailure() {
        return kind == Kind.SILENCE || response.status() == Response.SERVICE_UNAVAILABLE;
    }
}
