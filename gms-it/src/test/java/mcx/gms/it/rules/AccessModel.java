package mcx.gms.it.rules;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.PATCH;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Department;
import mcx.gms.it.rig.Message;

/** Two agencies with three groups and four users: what should be so, and the requests that make it so on the server. */
final class AccessModel {
    /** One group, with its members in each version that has been seen. */
    private static final class Talkgroup {
        final Department host;
        final String id;
        final Set<String> members;
        final TreeMap<Integer, Set<String>> versions = new TreeMap<>();
        boolean exists = true;
        boolean shared;

        Talkgroup(Department host, String name, String... members) {
            this.host = host;
            this.id = host.createGroup(name, members);
            this.members = new HashSet<>(List.of(members));
        }

        boolean isOpenTo(Department agency) {
            return exists && (agency == host || shared);
        }
    }

    private record Patch(String id, Department agency, List<Talkgroup> groups) {}

    private final Department police;
    private final Department fire;
    private final List<String> users;
    private final List<Talkgroup> groups;
    private final Set<String> suspended = new HashSet<>();
    private Optional<Patch> patch = Optional.empty();

    AccessModel(Admin root) {
        police = Department.create(root, "police");
        fire = Department.create(root, "fire");
        users = List.of(police.user("a"), police.user("b"), fire.user("c"), fire.user("d"));
        groups = List.of(
                new Talkgroup(police, "x", users.get(0), users.get(1)),
                new Talkgroup(police, "y", users.get(1)),
                new Talkgroup(fire, "z", users.get(2), users.get(3)));
        share(police, groups.get(0));
        member(fire, groups.get(0), users.get(2));
        checkOperators();
    }

    List<String> users() {
        return users;
    }

    /** For each group and patch, deleted groups too, the users who may read it and have its key. */
    Map<String, Set<String>> entitled() {
        Map<String, Set<String>> all = new LinkedHashMap<>();
        groups.forEach(group -> all.put(group.id, active(List.of(group))));
        patch.ifPresent(live -> all.put(live.id(), active(live.groups())));
        return all;
    }

    void apply(AccessModelTest.Step step) {
        Talkgroup group = groups.get(step.group());
        String user = users.get(step.user());
        boolean forUser =
                step.action() == AccessModelTest.Action.MEMBER || step.action() == AccessModelTest.Action.SUSPEND;
        Department inCharge = forUser ? agencyOf(user) : group.host;
        Department actor = step.byOther() ? other(inCharge) : inCharge;
        switch (step.action()) {
            case MEMBER -> member(actor, group, user);
            case SHARE -> share(actor, group);
            case PATCH -> patch(actor, group, groups.get((step.group() + 1 + step.user() % 2) % 3));
            case SUSPEND -> suspend(actor, user);
            case DELETE -> delete(actor, group);
            default -> restore(actor, group, step.user());
        }
    }

    void checkOperators() {
        for (Talkgroup group : groups) {
            for (Department agency : List.of(police, fire)) {
                if (group.isOpenTo(agency)) {
                    assertThat(agency.members(group.id))
                            .containsExactlyInAnyOrderElementsOf(group.members.stream()
                                    .filter(user -> agency == group.host || agency == agencyOf(user))
                                    .toList());
                } else {
                    agency.admin()
                            .send("GET", "groups/" + group.id + "/members")
                            .expect(404);
                }
            }
            if (group.exists) {
                group.versions.put(
                        group.host
                                .admin()
                                .get("groups/" + group.id)
                                .get("version")
                                .asInt(),
                        Set.copyOf(group.members));
            }
        }
    }

    private void member(Department actor, Talkgroup group, String user) {
        boolean allowed = group.isOpenTo(actor) && (actor == agencyOf(user) || (actor == group.host && group.shared));
        Message answer = group.members.contains(user)
                ? actor.admin().send("DELETE", "groups/" + group.id + "/members/" + user)
                : actor.add(group.id, user);
        if (isDone(answer, allowed) && !group.members.remove(user)) {
            group.members.add(user);
        }
    }

    private void share(Department actor, Talkgroup group) {
        Department guest = other(group.host);
        if (isDone(
                group.shared ? actor.endShare(group.id, guest) : actor.share(group.id, guest, "{}"),
                group.exists && actor == group.host)) {
            group.shared = !group.shared;
            dropGuests(group);
            patch = patch.filter(live -> live.groups().stream().allMatch(each -> each.isOpenTo(live.agency())));
        }
    }

    private void patch(Department actor, Talkgroup first, Talkgroup second) {
        if (patch.isPresent()) {
            if (isDone(
                    actor.admin().send("DELETE", "patches/" + patch.get().id()),
                    actor == patch.get().agency())) {
                patch = Optional.empty();
            }
            return;
        }
        Message answer = actor.patch(first.id, second.id);
        if (isDone(answer, first.isOpenTo(actor) && second.isOpenTo(actor))) {
            patch = Optional.of(
                    new Patch(answer.json().at("/temporaryGroup/group").asText(), actor, List.of(first, second)));
        }
    }

    private void suspend(Department actor, String user) {
        Message answer =
                actor.admin().send("POST", "users/" + user + (suspended.contains(user) ? "/resume" : "/suspend"));
        if (isDone(answer, actor == agencyOf(user)) && !suspended.remove(user)) {
            suspended.add(user);
        }
    }

    private void delete(Department actor, Talkgroup group) {
        Message answer = group.exists
                ? actor.admin().send("DELETE", "groups/" + group.id)
                : actor.admin().send("POST", "groups/" + group.id + "/undelete");
        if (isDone(
                answer,
                actor == group.host
                        && patch.filter(live -> live.groups().contains(group)).isEmpty())) {
            group.exists = !group.exists;
            group.shared = false;
            group.versions.clear();
            dropGuests(group);
        }
    }

    private void restore(Department actor, Talkgroup group, int back) {
        int version = group.versions.descendingKeySet().stream()
                .limit(back + 2L)
                .reduce((later, earlier) -> earlier)
                .orElse(1);
        if (isDone(
                actor.admin().send("POST", "groups/" + group.id + "/versions/" + version + "/restore"),
                group.exists && actor == group.host)) {
            group.members.clear();
            group.members.addAll(group.versions.get(version));
            dropGuests(group);
        }
    }

    private void dropGuests(Talkgroup group) {
        group.members.removeIf(user -> !group.shared && agencyOf(user) != group.host);
    }

    private Set<String> active(List<Talkgroup> combined) {
        return combined.stream()
                .filter(group -> group.exists)
                .flatMap(group -> group.members.stream())
                .filter(user -> !suspended.contains(user))
                .collect(toSet());
    }

    private Department agencyOf(String user) {
        return users.indexOf(user) < 2 ? police : fire;
    }

    private Department other(Department agency) {
        return agency == police ? fire : police;
    }

    private static boolean isDone(Message answer, boolean allowed) {
        assertThat(answer.status() / 100).as("%s", answer).isEqualTo(allowed ? 2 : 4);
        return allowed;
    }
}
