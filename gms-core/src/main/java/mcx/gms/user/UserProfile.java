package mcx.gms.user;

import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;

/**
 * The part of a user profile (TS 24.484) that concerns groups and their calls.
 *
 * @param maxAffiliations N2: how many groups the user may be affiliated to, over all clients
 * @param implicitAffiliations the groups that a client is affiliated to when it logs on
 * @param callsBarred whether the user lacks the authorisation for prearranged group calls
 * @param name for people, or the empty string
 * @param compatibility as the record has it. {@link Compatibilities} says which holds
 */
public record UserProfile(
        McpttId id,
        Set<Right> rights,
        boolean callsBarred,
        OptionalInt maxAffiliations,
        List<GroupId> implicitAffiliations,
        String name,
        Compatibility compatibility) {

    public UserProfile(
            McpttId id,
            Set<Right> rights,
            boolean callsBarred,
            OptionalInt maxAffiliations,
            List<GroupId> implicitAffiliations,
            String name) {
        this(id, rights, callsBarred, maxAffiliations, implicitAffiliations, name, Compatibility.STANDARD);
    }

    public UserProfile(
            McpttId id,
            Set<Right> rights,
            boolean callsBarred,
            OptionalInt maxAffiliations,
            List<GroupId> implicitAffiliations) {
        this(id, rights, callsBarred, maxAffiliations, implicitAffiliations, "");
    }

    /** What a user may do beyond the own affairs. */
    public enum Right {
        SEE_AFFILIATIONS("allow-request-affiliated-groups"),
        AFFILIATE_OTHERS("allow-request-to-affiliate-other-users"),
        RECOMMEND_AFFILIATION("allow-recommend-to-affiliate-other-users"),
        REGROUP("allow-regroup");

        private final String element;

        Right(String element) {
            this.element = element;
        }

        /** Its name in a user profile document. */
        public String element() {
            return element;
        }
    }

    /** The profile of a user who has none. */
    public static UserProfile ordinary(McpttId id) {
        return new UserProfile(id, Set.of(), false, OptionalInt.empty(), List.of());
    }

    public boolean has(Right right) {
        return rights.contains(right);
    }

    /** Refuses what needs the right, unless it concerns the user alone. */
    public void requireOver(McpttId target, Right right) {
        if (!target.equals(id) && !has(right)) {
            throw Refusal.forbidden(id + " lacks the right " + right.element);
        }
    }
}
