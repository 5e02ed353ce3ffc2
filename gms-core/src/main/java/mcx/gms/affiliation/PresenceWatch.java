package mcx.gms.affiliation;

import java.util.Optional;
import java.util.Set;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.subscription.Interest;
import mcx.gms.xcap.DocumentSelector;

/**
 * What a presence subscription asks for. Stored as five lines.
 *
 * @param entity the user or group as the subscriber wrote it, since clients compare it as a string
 * @param tuple the one tuple to show, or the empty string for all
 * @param firstTuple the subscriber's own client, which the MCOP client needs to come first
 * @param start the user's revision when the subscription began
 */
record PresenceWatch(Subject subject, String entity, String tuple, String firstTuple, long start) {

    enum Subject {
        /** A user's affiliations. */
        USER,
        /** Who is affiliated to a group. */
        GROUP,
        /** One user's affiliation to a group, for that user's participating function. */
        MEMBER
    }

    static PresenceWatch parse(String text) {
        String[] lines = text.split("\n", -1);
        return new PresenceWatch(Subject.valueOf(lines[0]), lines[1], lines[2], lines[3], Long.parseLong(lines[4]));
    }

    boolean shows(String tupleId) {
        return tuple.isEmpty() || tuple.equals(tupleId);
    }

    /** The user to whom a watch of a group is narrowed. */
    Optional<McpttId> user() {
        return tuple.isEmpty() ? Optional.empty() : Optional.of(new McpttId(tuple));
    }

    Interest interest() {
        Set<String> topics;
        if (subject == Subject.USER) {
            topics = Set.of(UserStatusWriter.topic(new McpttId(entity)));
        } else {
            GroupId group = new GroupId(entity);
            topics = Set.of(GroupAffiliations.topic(group, user()), new DocumentSelector.ByGroupId(group).path());
        }
        return new Interest(
                String.join("\n", subject.name(), entity, tuple, firstTuple, String.valueOf(start)), topics);
    }
}
