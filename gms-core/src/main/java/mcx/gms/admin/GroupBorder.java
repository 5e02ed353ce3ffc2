package mcx.gms.admin;

import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import mcx.gms.agency.Jurisdiction;
import mcx.gms.config.Settings;
import mcx.gms.group.Group;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;

/**
 * What the agency of an operator allows in one group.
 *
 * @param guests gives the agencies with which the group is shared
 * @param isProtected whether another group has keys
 */
record GroupBorder(
        Group group,
        Jurisdiction jurisdiction,
        Supplier<Set<AgencyName>> guests,
        Predicate<GroupId> isProtected,
        Settings settings) {
    boolean sees(McpttId member) {
        return jurisdiction.visibleMembers(group.id()).test(member);
    }

    /** For all but the list of members. */
    void checkChange() {
        jurisdiction.requireOwn(group.id());
        checkConstituents();
    }

    /** A guest cannot have another agency's group heard in the clear. */
    void checkUnprotected() {
        borrowed().filter(isProtected).findFirst().ifPresent(id -> {
            throw Refusal.forbidden(
                    id + " is protected and only shared with your agency, so its patch must be protected");
        });
    }

    private Stream<GroupId> borrowed() {
        return group.constituents().stream().filter(id -> !jurisdiction.owns(id));
    }

    void checkOwner(McpttId owner) {
        if (!owner.equals(settings.psi().gms())) {
            jurisdiction.requireOwn(owner);
        }
    }

    void checkRemoval(McpttId user) {
        if (!sees(user)) {
            jurisdiction.requireOwn(user);
        }
    }

    /** For a member that is added or changed. */
    void checkMember(McpttId user) {
        checkConstituents();
        if (jurisdiction.owns(user)) {
            return;
        }
        if (!jurisdiction.owns(group.id())
                || !(group.members().contains(user)
                        || (jurisdiction
                                        .agencies()
                                        .isOutsider(user, settings.groups().domains())
                                && borrowed().findAny().isEmpty())
                        || guests.get().contains(jurisdiction.agencies().of(user)))) {
            jurisdiction.requireOwn(user);
        }
    }

    /** Whoever is in a patch hears all its groups. */
    private void checkConstituents() {
        if (!group.constituents().stream().allMatch(jurisdiction::reaches)) {
            throw Refusal.forbidden(group.id() + " combines a group that is not your agency's");
        }
    }
}
