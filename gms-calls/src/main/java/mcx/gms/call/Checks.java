package mcx.gms.call;

import java.util.List;
import java.util.Optional;
import mcx.gms.group.Group;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.server.Refusal;

/** The checks on a call that need only its mcptt-info and a group's document (TS 24.379 6.3.5.2, 10.1.1.4.2). */
public final class Checks {
    private static final List<String> PRIORITY_CALLS = List.of("emergency-ind", "imminentperil-ind", "alert-ind");

    private Checks() {}

    /** Refuses a private, first-to-answer, ambient listening or ad hoc call. */
    public static void requireGroupCall(McpttInfo info) {
        String type =
                info.sessionType().orElseThrow(() -> Refusal.malformed("The mcptt-info body must have session-type"));
        if (!type.equals("prearranged") && !type.equals("chat")) {
            throw notOffered("calls of the type " + Refusal.quote(type));
        }
    }

    /** Refuses an emergency or imminent peril call, and the upgrade to one. */
    public static void requireOrdinaryPriority(McpttInfo info) {
        PRIORITY_CALLS.stream().filter(info::indicates).findFirst().ifPresent(indicator -> {
            throw notOffered("calls with " + indicator);
        });
    }

    /** Refuses a request in a dialog that asks for another kind of call than the broadcast. */
    public static void requireSameKind(McpttInfo info) {
        if (info.sessionType().isPresent()) {
            requireGroupCall(info);
        }
        if (isChat(info)) {
            throw notOffered("chat calls");
        }
    }

    /** The checks on a group that the caller must be listed in. */
    static void admit(Attempt attempt, Group group) {
        requireEnabled(group);
        if (group.member(attempt.caller()).isEmpty()) {
            throw CallRefusal.notMember();
        }
        requireCallable(attempt.info(), group);
    }

    static void requireEnabled(Group group) {
        if (group.isDisabled()) {
            throw new CallRefusal(403, "115 group is disabled");
        }
    }

    /** A call on a temporary group is prearranged, whatever its constituents are. */
    static void requireCallable(McpttInfo info, Group group) {
        boolean prearranged = group.isPrearranged()
                || !group.constituents().isEmpty()
                || !group.marks().isEmpty();
        if (prearranged && isChat(info)) {
            throw new CallRefusal(404, "117 the group identity indicated in the request is a prearranged group");
        }
        if (!prearranged && !isChat(info)) {
            throw new CallRefusal(404, "118 the group identity indicated in the request is a chat group");
        }
        if (GroupRules.isPreconfiguredOnly(group)) {
            throw new CallRefusal(403, "167 call is not allowed on the preconfigured group");
        }
        requireBroadcast(info);
    }

    static void requireBroadcast(McpttInfo info) {
        if (isChat(info)) {
            throw notOffered("chat calls");
        }
        requireOrdinaryPriority(info);
        if (!info.indicates("broadcast-ind")) {
            throw notOffered("group calls without broadcast-ind");
        }
    }

    static CallRefusal mayNotStart() {
        return new CallRefusal(403, "119 user is not authorised to initiate the group call");
    }

    private static boolean isChat(McpttInfo info) {
        return info.sessionType().equals(Optional.of("chat"));
    }

    public static CallRefusal notOffered(String what) {
        return CallRefusal.notAllowed("this server not offering " + what);
    }
}
