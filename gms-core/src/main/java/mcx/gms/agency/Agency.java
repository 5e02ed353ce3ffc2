package mcx.gms.agency;

import java.util.List;
import mcx.gms.config.Glob;
import mcx.gms.identity.AgencyName;
import mcx.gms.server.Refusal;

/**
 * An organisation that has groups and users of its own.
 *
 * @param groupIds the patterns of its groups' IDs
 * @param userIds the patterns of its users' IDs
 */
public record Agency(AgencyName name, List<Glob> groupIds, List<Glob> userIds) {
    private static final int MAX_PATTERNS = 50;

    /** Matching costs a power of this. */
    private static final int MAX_STARS = 3;

    public Agency {
        groupIds = List.copyOf(groupIds);
        userIds = List.copyOf(userIds);
    }

    /** From what an operator has typed. */
    public static Agency read(AgencyName name, List<String> groupIds, List<String> userIds) {
        return new Agency(name, patterns("groupIds", groupIds), patterns("userIds", userIds));
    }

    private static List<Glob> patterns(String field, List<String> texts) {
        if (texts.size() > MAX_PATTERNS) {
            throw Refusal.malformed(field + ": an agency has at most " + MAX_PATTERNS + " patterns of each kind");
        }
        return texts.stream().distinct().map(text -> pattern(field, text)).toList();
    }

    private static Glob pattern(String field, String text) {
        if (text.chars().filter(c -> c == '*').count() > MAX_STARS) {
            throw Refusal.malformed(field + ": " + Refusal.quote(text) + " has more than " + MAX_STARS + " stars");
        }
        try {
            return Glob.of(text);
        } catch (Refusal refusal) {
            throw Refusal.malformed(field + ": " + refusal.getMessage());
        }
    }
}
