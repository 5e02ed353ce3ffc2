package mcx.gms.admin;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import mcx.gms.audit.Change;
import mcx.gms.group.Group;
import mcx.gms.group.Roster;
import mcx.gms.group.Traits;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;

/** Tells how one version of a group differs from another. */
public final class GroupChanges {

    private GroupChanges() {}

    public static Change created(Group group) {
        String constituents = group.constituents().stream().map(GroupId::uri).collect(joining(" + "));
        String what =
                constituents.isEmpty() ? "members " + new Roster(group).users().count() : "patch of " + constituents;
        String traits = Fields.of(Traits.of(group)).describe(Table.GROUPS);
        return Change.Action.GROUP_CREATED.of(group.id(), traits.isEmpty() ? what : traits + ", " + what);
    }

    public static Change deleted(Group group) {
        return Change.Action.GROUP_DELETED.of(
                group.id(), Fields.of(Traits.of(group)).describe(Table.GROUPS));
    }

    static Optional<Change> moved(GroupId group, McpttId from, McpttId to) {
        return from.equals(to)
                ? Optional.empty()
                : Optional.of(Change.Action.GROUP_CHANGED.of(group, "owner " + from + " → " + to));
    }

    /** Of one group. A change to anything but its traits, members and marks is not among them. */
    public static List<Change> between(Group old, Group now) {
        List<Change> changes = new ArrayList<>();
        Traits traits = Traits.of(now);
        Traits oldTraits = Traits.of(old);
        if (!traits.equals(oldTraits)) {
            changes.add(
                    Change.Action.GROUP_CHANGED.of(now.id(), Fields.of(traits).changesFrom(Fields.of(oldTraits))));
        }
        changes.addAll(ofMembers(old, now));
        now.marks().stream()
                .filter(mark -> !old.marks().contains(mark))
                .forEach(mark -> changes.add(Change.Action.PATCHED.of(now.id(), "into " + mark)));
        old.marks().stream()
                .filter(mark -> !now.marks().contains(mark))
                .forEach(mark -> changes.add(Change.Action.RELEASED.of(now.id(), "from " + mark)));
        return changes;
    }

    static List<Change> ofMembers(Group old, Group now) {
        Roster before = new Roster(old);
        Roster after = new Roster(now);
        return after.differencesFrom(before)
                .flatMap(user -> ofMember(now.id(), user, before, after).stream())
                .toList();
    }

    /** An entry that is only laid out anew has not changed. */
    private static Optional<Change> ofMember(GroupId group, McpttId user, Roster before, Roster after) {
        Optional<Fields> old = before.listing(user).map(Fields::of);
        Optional<Fields> now = after.listing(user).map(Fields::of);
        if (old.isEmpty() || now.isEmpty()) {
            return Optional.of((old.isEmpty() ? Change.Action.MEMBER_ADDED : Change.Action.MEMBER_REMOVED)
                    .of(group, user, old.or(() -> now).orElseThrow().describe(Table.MEMBERS)));
        }
        return old.equals(now)
                ? Optional.empty()
                : Optional.of(
                        Change.Action.MEMBER_CHANGED.of(group, user, now.get().changesFrom(old.get())));
    }
}
