package mcx.gms.call;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BinaryOperator;
import mcx.gms.identity.McpttId;

/**
 * Tells who has affiliated during one call (TS 24.379 10.1.1.4.6). Each affiliation is considered once, so whoever has
 * declined or hung up is left alone until affiliating anew. Any thread may use it.
 */
final class LateEntry {
    /**
     * Ends the cause with which a non-controlling function leaves a call for want of listeners. Its host cannot see who
     * affiliates there later, and so invites it again. The standard has no such thing: other functions are invited once.
     */
    static final String ASK_AGAIN = ". Invite this constituent again for late entry";

    static final Duration PAUSE = Duration.ofSeconds(1);
    static final int INVITATIONS_PER_USER = 8;

    /** For each party, the latest affiliation that has been considered. */
    private final Map<Party, Instant> considered = new ConcurrentHashMap<>();

    private final Map<McpttId, Integer> invitations = new ConcurrentHashMap<>();

    Map<Party, AffiliatedMembers.Membership> newcomers(Map<Party, AffiliatedMembers.Membership> audience) {
        Map<Party, AffiliatedMembers.Membership> newcomers = new LinkedHashMap<>();
        audience.forEach((party, membership) -> {
            if (membership.since().isAfter(considered.getOrDefault(party, Instant.MIN))) {
                newcomers.put(party, membership);
            }
        });
        return newcomers;
    }

    void consider(Party party, AffiliatedMembers.Membership membership) {
        considered.merge(party, membership.since(), BinaryOperator.maxBy(Comparator.naturalOrder()));
    }

    /** Makes the party a newcomer again. */
    void forget(Party party) {
        considered.remove(party);
    }

    /** Counts an invitation, and says whether its user may have it. */
    boolean allows(Party party) {
        return party.person()
                .map(user -> invitations.merge(user, 1, Integer::sum) <= INVITATIONS_PER_USER)
                .orElse(true);
    }
}
