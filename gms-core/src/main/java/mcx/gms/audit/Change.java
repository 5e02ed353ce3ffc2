package mcx.gms.audit;

import static java.util.stream.Collectors.joining;

import java.util.Locale;
import java.util.Map;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;

/**
 * One change, as the audit trail and the preview of an import tell it.
 *
 * @param group the group that it concerns, or the empty string
 * @param user the user whom it concerns, or the empty string
 * @param version of the document that it made, or 0
 */
public record Change(Action action, String group, String user, String detail, long version) {

    /** These names are stored. */
    public enum Action {
        GROUP_CREATED,
        GROUP_CHANGED,
        GROUP_DELETED,
        GROUP_RESTORED,
        MEMBER_ADDED,
        MEMBER_CHANGED,
        MEMBER_REMOVED,
        PATCHED,
        RELEASED,
        REKEYED,
        DOCUMENT_WRITTEN,
        DOCUMENT_DELETED,
        PROFILE_SET,
        PROFILE_REMOVED,
        LOGGED_ON,
        LOGGED_OFF,
        AFFILIATED,
        DEAFFILIATED,
        SUBSCRIPTION_ENDED,
        IMPORTED,
        EXPORTED,
        SUSPENDED,
        RESUMED,
        SHARED,
        SHARE_ENDED,
        AGENCY_SET,
        AGENCY_REMOVED,
        OPERATOR_SET,
        OPERATOR_REMOVED,
        SIGNED_IN,
        SIGN_IN_FAILED,
        SIGNED_OUT,
        PASSWORD_SET,
        PASSWORD_REMOVED;

        /** For what concerns no group and no user. Of the agencies' operators, those of the actor's agency see it. */
        public Change of(String detail) {
            return new Change(this, "", "", detail, 0);
        }

        public Change of(GroupId group, String detail) {
            return new Change(this, group.uri(), "", detail, 0);
        }

        public Change of(McpttId user, String detail) {
            return new Change(this, "", user.uri(), detail, 0);
        }

        public Change of(GroupId group, McpttId user, String detail) {
            return new Change(this, group.uri(), user.uri(), detail, 0);
        }
    }

    /** For people: {@code 2 member added, 1 member removed}. */
    public static String summary(Map<Action, Long> counts) {
        return counts.entrySet().stream()
                .map(count -> count.getValue() + " "
                        + count.getKey().name().toLowerCase(Locale.ROOT).replace('_', ' '))
                .collect(joining(", "));
    }

    public Change inVersion(long number) {
        return new Change(action, group, user, detail, number);
    }
}
