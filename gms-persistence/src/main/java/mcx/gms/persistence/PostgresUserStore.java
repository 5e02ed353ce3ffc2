package mcx.gms.persistence;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import mcx.gms.admin.Search;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.user.UserProfile;
import mcx.gms.user.UserStore;

/** User profiles. */
@Singleton
final class PostgresUserStore implements UserStore {
    private final Database database;

    @Inject
    PostgresUserStore(Database database) {
        this.database = database;
    }

    @Override
    public Map<McpttId, UserProfile> stored(Collection<McpttId> users) {
        // Most users have no row, and finding that out needs no entity.
        List<String> ids = database.query(
                "select mcptt_id from user_profile where mcptt_id = any(?)", row -> row.getString(1), (Object)
                        Database.texts(users, McpttId::uri));
        return ids.isEmpty()
                ? Map.of()
                : database.call(() -> {
                    List<UserProfileEntity> entities = database.entities()
                            .createQuery("select p from UserProfileEntity p where p.id in ?1", UserProfileEntity.class)
                            .setParameter(1, ids)
                            .getResultList();
                    // Each flush would look at them again, and an import reads a whole fleet.
                    entities.forEach(database.entities()::detach);
                    return entities.stream()
                            .map(UserProfileEntity::profile)
                            .collect(Collectors.toMap(UserProfile::id, profile -> profile));
                });
    }

    @Override
    public void lock(Collection<McpttId> users) {
        database.update(
                "select count(*) from (select from user_profile where mcptt_id = any(?) order by mcptt_id for update) locked",
                (Object) Database.texts(users, McpttId::uri));
    }

    /** A row is updated in place, so that whoever waits for it still finds it. */
    @Override
    public void replace(Collection<UserProfile> saved, Collection<McpttId> removed) {
        database.update("set local gms.audited = on");
        database.update(
                "delete from user_profile where mcptt_id = any(?)", (Object) Database.texts(removed, McpttId::uri));
        database.update(
                """
            insert into user_profile
            select id, sees::boolean, affiliates::boolean, recommends::boolean, regroups::boolean,
                nullif(most, '-1')::integer, string_to_array(implicit, ' '), barred::boolean, name, label,
                compatibility
            from unnest(?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
                as given(id, sees, affiliates, recommends, regroups, most, implicit, barred, name, label, compatibility)
                on conflict (mcptt_id) do update set
                    allow_request_affiliated_groups = excluded.allow_request_affiliated_groups,
                    allow_request_to_affiliate_other_users = excluded.allow_request_to_affiliate_other_users,
                    allow_recommend_to_affiliate_other_users = excluded.allow_recommend_to_affiliate_other_users,
                    allow_regroup = excluded.allow_regroup,
                    calls_barred = excluded.calls_barred,
                    name = excluded.name,
                    label = excluded.label,
                    compatibility = excluded.compatibility,
                    max_affiliations = excluded.max_affiliations,
                    implicit_affiliations = excluded.implicit_affiliations""",
                Database.texts(saved, UserProfile::id),
                Database.texts(saved, profile -> profile.has(UserProfile.Right.SEE_AFFILIATIONS)),
                Database.texts(saved, profile -> profile.has(UserProfile.Right.AFFILIATE_OTHERS)),
                Database.texts(saved, profile -> profile.has(UserProfile.Right.RECOMMEND_AFFILIATION)),
                Database.texts(saved, profile -> profile.has(UserProfile.Right.REGROUP)),
                Database.texts(saved, profile -> profile.maxAffiliations().orElse(-1)),
                Database.texts(
                        saved,
                        profile -> String.join(" ", Database.texts(profile.implicitAffiliations(), GroupId::uri))),
                Database.texts(saved, UserProfile::callsBarred),
                Database.texts(saved, UserProfile::name),
                Database.texts(saved, profile -> Search.label(profile.name())),
                Database.texts(saved, profile -> profile.compatibility().keyword()));
    }
}
