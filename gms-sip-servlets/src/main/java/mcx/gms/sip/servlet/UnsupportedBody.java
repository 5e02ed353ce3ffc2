package mcx.gms.sip.servlet;

import java.util.Map;
import mcx.gms.server.Refusal;

/** A body whose type, coding or charset the server cannot read (RFC 3261 8.2.3). */
final class UnsupportedBody extends Refusal {

    private final transient Map<String, String> accepted;

    UnsupportedBody(String cause, Map<String, String> accepted) {
        super(Kind.UNSUPPORTED_MEDIA_TYPE, cause);
        this.accepted = accepted;
    }

    /** The header that lists what it can read. */
    Map<String, String> accepted() {
        return accepted;
    }
}
