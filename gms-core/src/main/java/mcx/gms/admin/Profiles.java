package mcx.gms.admin;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import mcx.gms.agency.Jurisdiction;
import mcx.gms.agency.Jurisdictions;
import mcx.gms.audit.Audit;
import mcx.gms.audit.Change;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.user.UserProfile;
import mcx.gms.user.UserStore;

/** Sets and removes user profiles, many at a time. */
@Singleton
public final class Profiles {
    private final UserStore store;
    private final Audit audit;
    private final Jurisdictions jurisdictions;

    private record Plan(List<UserProfile> saved, List<McpttId> removed, List<Change> changes) {}

    @Inject
    Profiles(UserStore store, Audit audit, Jurisdictions jurisdictions) {
        this.store = store;
        this.audit = audit;
        this.jurisdictions = jurisdictions;
    }

    /** What {@link #store} would change. */
    public List<Change> preview(Map<McpttId, Fields> wanted) {
        return plan(wanted).changes();
    }

    /** Joins the running transaction. */
    public List<Change> store(Map<McpttId, Fields> wanted) {
        store.lock(wanted.keySet());
        Plan plan = plan(wanted);
        store.replace(plan.saved(), plan.removed());
        plan.changes().forEach(audit::record);
        return plan.changes();
    }

    /** Refuses what concerns another agency. */
    public static void check(McpttId user, Fields fields, Jurisdiction jurisdiction) {
        jurisdiction.requireOwn(user);
        fields.implicitGroups().forEach(jurisdiction::requireReach);
    }

    /** An operator cannot drop the implicit groups that are hidden from that operator. */
    private static Fields keepingUnseen(Fields wanted, Fields before, Jurisdiction jurisdiction) {
        List<GroupId> seen =
                before.implicitGroups().stream().filter(jurisdiction::reaches).toList();
        return wanted.withImplicitGroups(
                wanted.implicitGroups().equals(seen)
                        ? before.implicitGroups().stream()
                        : Stream.concat(
                                wanted.implicitGroups().stream(),
                                before.implicitGroups().stream().filter(group -> !jurisdiction.reaches(group))));
    }

    private Plan plan(Map<McpttId, Fields> wanted) {
        Jurisdiction jurisdiction = jurisdictions.ofOperator();
        Map<McpttId, UserProfile> stored = store.stored(wanted.keySet());
        Plan plan = new Plan(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        wanted.forEach((user, fields) -> {
            check(user, fields, jurisdiction);
            Optional<UserProfile> old = Optional.ofNullable(stored.get(user));
            Fields before = Fields.of(old.orElse(UserProfile.ordinary(user)));
            UserProfile now =
                    keepingUnseen(fields.changing(before), before, jurisdiction).profile(user);
            if (fields.says(Column.REMOVE)) {
                if (old.isPresent()) {
                    plan.removed().add(user);
                    plan.changes()
                            .add(Change.Action.PROFILE_REMOVED.of(
                                    user, jurisdiction.masked(before.describe(Table.USERS))));
                }
            } else if (!old.equals(Optional.of(now))) {
                plan.saved().add(now);
                plan.changes()
                        .add(Change.Action.PROFILE_SET.of(user, Fields.of(now).changesFrom(before)));
            }
        });
        return plan;
    }
}
