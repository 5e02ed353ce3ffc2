package mcx.gms.call;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import mcx.gms.call.floor.Floor;
import mcx.gms.call.media.Sdp;
import mcx.gms.call.media.SrtcpKey;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;

/**
 * All that a call needs from the database, read before it starts.
 *
 * @param host whom to ask first, if the group is another server's
 * @param members reads who may be in the call at present. It is empty once the call has lost its group
 */
public record Plan(
        Kind kind,
        Topic topic,
        Entrant from,
        Optional<Invitee> host,
        Guests guests,
        GroupRules rules,
        Supplier<Optional<Map<Party, AffiliatedMembers.Membership>>> members) {

    /** The {@link #members}, without what makes them so. */
    public Supplier<Optional<Set<Party>>> audience() {
        return () -> members.get().map(Map::keySet);
    }

    /** The functions of TS 24.379 that the server has in a call. */
    enum Kind {
        /** Controlling. */
        HOSTED(Floor.Role.CONTROLLING),
        /** Non-controlling, for a caller in its constituent. */
        CARRIED(Floor.Role.DEFERRING),
        /** Non-controlling, invited by the host. */
        CONSTITUENT(Floor.Role.FOLLOWING),
        /** Participating, for the caller. */
        ORIGINATING(Floor.Role.DEFERRING),
        /** Participating, for one listener. */
        TERMINATING(Floor.Role.FOLLOWING);

        final Floor.Role role;

        Kind(Floor.Role role) {
            this.role = role;
        }

        /** Whether the server has a document by which to let others in. */
        boolean isJoinable() {
            return this != ORIGINATING && this != TERMINATING;
        }

        /** Whether its caller joins a running call in place of starting one. */
        boolean joins() {
            return this == HOSTED || this == CARRIED;
        }
    }

    /** Who is heard, and on which group. */
    record Topic(GroupId group, boolean temporary, McpttId caller) {}

    /**
     * The sender of the INVITE.
     *
     * @param called the group that it has named
     * @param entitled given the audience, whether it may stay. It may read the database
     */
    record Entrant(
            Party party,
            GroupId called,
            Sdp offer,
            Optional<SrtcpKey> key,
            Predicate<Set<Party>> entitled,
            Rights rights) {}

    /** What the group's rules let the caller do. */
    record Rights(boolean toStart, boolean toJoin) {
        /** For a caller whom another server judges. */
        static final Rights ALL = new Rights(true, true);
    }

    record Invitee(Party party, Invitation invitation, Optional<SrtcpKey> key) {}

    /**
     * Whom to invite.
     *
     * @param warnings why others are left out
     * @param audience all who have been considered
     */
    record Guests(
            List<Invitee> invitees,
            Set<McpttId> required,
            List<String> warnings,
            Map<Party, AffiliatedMembers.Membership> audience) {
        static final Guests NONE = new Guests(List.of(), Set.of(), List.of(), Map.of());

        AffiliatedMembers.Membership membership(Party party) {
            return requireNonNull(audience.get(party));
        }

        /** Without those whom another call invites. */
        Guests without(Set<Party> others) {
            return new Guests(
                    invitees.stream()
                            .filter(invitee -> !others.contains(invitee.party()))
                            .toList(),
                    required,
                    warnings,
                    audience);
        }
    }
}
