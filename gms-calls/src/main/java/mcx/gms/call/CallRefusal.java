package mcx.gms.call;

import java.util.Optional;
import java.util.Set;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;

/** Why a call or a leg is refused or ended: a SIP status, and a text that starts with its number in TS 24.379 4.4 if it has one. */
public final class CallRefusal extends Refusal {
    /** What a caller can act on, whichever server has said it. */
    private static final Set<Integer> PASSED_ON = Set.of(403, 404, 480, 486, 488, 500, 603);

    /** Where a 302 sends the caller, and what to ask for there. */
    public record Redirect(McpttId function, GroupId group, Optional<GroupId> constituent) {}

    private final int status;
    private final Optional<Redirect> redirect;

    public CallRefusal(int status, String cause) {
        this(status, cause, Optional.empty());
    }

    public CallRefusal(Redirect redirect) {
        this(302, "The call must go to " + redirect.function(), Optional.of(redirect));
    }

    private CallRefusal(int status, String cause, Optional<Redirect> redirect) {
        super(Kind.FORBIDDEN, cause);
        this.status = status;
        this.redirect = redirect;
    }

    /** For what ends a call. A caller who has no answer yet gets it as 480. */
    public static CallRefusal ending(String cause) {
        return new CallRefusal(480, cause);
    }

    /** For SDP that cannot be used. */
    public static CallRefusal unacceptable(Refusal cause) {
        return new CallRefusal(488, cause.getMessage());
    }

    public static CallRefusal notAllowed(String reason) {
        return new CallRefusal(403, "100 function not allowed due to " + reason);
    }

    static CallRefusal noResources() {
        return new CallRefusal(500, "All media ports are in use (gms.calls.first-port, gms.calls.last-port)");
    }

    static CallRefusal noSuchGroup() {
        return new CallRefusal(404, "113 group document does not exist");
    }

    static CallRefusal notMember() {
        return new CallRefusal(403, "116 user is not part of the MCPTT group");
    }

    static CallRefusal suspended() {
        return new CallRefusal(403, "The user is suspended");
    }

    static CallRefusal notAffiliated() {
        return new CallRefusal(403, "120 user is not affiliated to this group");
    }

    static CallRefusal noControllingFunction() {
        return new CallRefusal(404, "142 unable to determine the controlling function");
    }

    static CallRefusal regrouped() {
        return new CallRefusal(403, "148 group is regrouped");
    }

    public int status() {
        return status;
    }

    public Optional<Redirect> redirect() {
        return redirect;
    }

    /** Another server's refusal, as this one's. Its 503 or 408 would be taken to be about this server. */
    CallRefusal passedOn() {
        if (status / 100 == 3) {
            return noControllingFunction();
        }
        return PASSED_ON.contains(status) ? this : ending(getMessage());
    }
}
