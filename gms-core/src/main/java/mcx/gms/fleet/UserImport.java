package mcx.gms.fleet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mcx.gms.admin.Column;
import mcx.gms.admin.Fields;
import mcx.gms.admin.Profiles;
import mcx.gms.admin.Table;
import mcx.gms.admin.UserSuspension;
import mcx.gms.agency.Jurisdiction;
import mcx.gms.audit.Change;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.suspension.SuspensionStore;
import mcx.gms.user.UserStore;

/** The rows of users in an import: their profiles, and whether they are suspended. */
@Singleton
final class UserImport {
    private record States(List<McpttId> suspended, List<McpttId> resumed) {
        Stream<Change> changes() {
            return Stream.concat(
                    suspended.stream().map(user -> Change.Action.SUSPENDED.of(user, "")),
                    resumed.stream().map(user -> Change.Action.RESUMED.of(user, "")));
        }
    }

    private final Profiles profiles;
    private final UserStore users;
    private final SuspensionStore suspensions;
    private final UserSuspension suspension;

    @Inject
    UserImport(Profiles profiles, UserStore users, SuspensionStore suspensions, UserSuspension suspension) {
        this.profiles = profiles;
        this.users = users;
        this.suspensions = suspensions;
        this.suspension = suspension;
    }

    void check(McpttId user, Fields row, Jurisdiction jurisdiction) {
        Profiles.check(user, row, jurisdiction);
        if (row.says(Column.SUSPENDED)) {
            suspension.objection(user).ifPresent(objection -> {
                throw new Refusal(Refusal.Kind.CONFLICT, objection);
            });
        }
    }

    List<Change> preview(Map<McpttId, Fields> rows) {
        States states = states(rows);
        return Stream.concat(profiles.preview(ofProfiles(rows, states)).stream(), states.changes())
                .toList();
    }

    /** Joins the running transaction, and tells what must follow its commit. */
    List<Change> store(Map<McpttId, Fields> rows, Consumer<UserSuspension.AfterCommit> later) {
        States states = states(rows);
        if (states.changes().findAny().isPresent()) {
            later.accept(suspension.change(states.suspended(), states.resumed()));
        }
        return Stream.concat(profiles.store(ofProfiles(rows, states)).stream(), states.changes())
                .toList();
    }

    private States states(Map<McpttId, Fields> rows) {
        Set<McpttId> now = suspensions.of(rows.keySet()).keySet();
        States states = new States(new ArrayList<>(), new ArrayList<>());
        rows.forEach((user, row) -> {
            if (!row.get(Column.SUSPENDED).isEmpty() && row.says(Column.SUSPENDED) != now.contains(user)) {
                (row.says(Column.SUSPENDED) ? states.suspended() : states.resumed()).add(user);
            }
        });
        return states;
    }

    /** A row that only suspends or resumes a user makes no profile, since having one may admit the user. */
    private Map<McpttId, Fields> ofProfiles(Map<McpttId, Fields> rows, States states) {
        Set<McpttId> onlyState = Stream.concat(
                        rows.keySet().stream()
                                .filter(user ->
                                        rows.getOrDefault(user, Fields.NONE).says(Column.SUSPENDED)),
                        states.resumed().stream())
                .filter(user -> isOrdinary(rows.getOrDefault(user, Fields.NONE)))
                .collect(Collectors.toCollection(HashSet::new));
        if (!onlyState.isEmpty()) {
            onlyState.removeAll(users.stored(onlyState).keySet());
        }
        Map<McpttId, Fields> rest = new LinkedHashMap<>(rows);
        rest.keySet().removeAll(onlyState);
        return rest;
    }

    private static boolean isOrdinary(Fields row) {
        return row.without(Column.USER)
                .without(Column.SUSPENDED)
                .describe(Table.USERS)
                .isEmpty();
    }
}
