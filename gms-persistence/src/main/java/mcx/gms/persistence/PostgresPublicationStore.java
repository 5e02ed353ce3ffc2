package mcx.gms.persistence;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import mcx.gms.affiliation.Publication;
import mcx.gms.affiliation.PublicationStore;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.xcap.DocumentChanged;

/** The entity tags of publications. */
@Singleton
final class PostgresPublicationStore implements PublicationStore {
    private final Database database;

    @Inject
    PostgresPublicationStore(Database database) {
        this.database = database;
    }

    @Override
    public Map<String, Publication> lock(List<String> entityTags) {
        if (entityTags.isEmpty()) {
            return Map.of();
        }
        return database
                .query(
                        "select * from publication where entity_tag = any(?) order by entity_tag for update",
                        row -> Map.entry(
                                row.getString("entity_tag"),
                                new Publication(
                                        Publication.Kind.valueOf(row.getString("kind")),
                                        new McpttId(row.getString("publisher")),
                                        row.getString("resource"),
                                        row.getString("instance"))),
                        (Object) entityTags.toArray(String[]::new))
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    @Override
    public void renew(List<Renewal> renewals) {
        List<Publication> all = renewals.stream().map(Renewal::publication).toList();
        database.update(
                """
            insert into publication select * from unnest(?, ?, ?, ?, ?, ?)
            on conflict (resource, instance, kind, publisher) do update set entity_tag = excluded.entity_tag, publish_id = excluded.publish_id""",
                Database.texts(all, Publication::resource),
                Database.texts(all, Publication::instance),
                Database.texts(all, Publication::kind),
                Database.texts(all, Publication::publisher),
                Database.texts(renewals, Renewal::entityTag),
                Database.texts(renewals, Renewal::publishId));
    }

    @Override
    public String publishId(Publication publication) {
        return database.first(
                        "select publish_id from publication where (resource, instance, kind, publisher) = (?, ?, ?, ?)",
                        row -> row.getString(1),
                        publication.resource(),
                        publication.instance(),
                        publication.kind().name(),
                        publication.publisher().uri())
                .orElse("");
    }

    /** The publication without a client is the one tag that a user's ignored requests share. */
    @Override
    public void keepOnlyAbout(McpttId user, Collection<ClientId> clients) {
        database.update(
                "delete from publication where resource = ? and kind = 'USER_STATUS' and instance <> '' and instance <> all(?)",
                user.uri(),
                Database.texts(clients, ClientId::value));
    }

    @Override
    public void deleteAbout(McpttId user, ClientId client) {
        database.update("""
            with for_others as (
                delete from publication where publisher = ? and kind = 'USER_STATUS' and publisher <> resource
                    and not exists(select from binding where mcptt_id = ?))
            delete from publication where resource = ?
                and (instance = ? or (kind <> 'GROUP_STATUS' and not exists(select from binding where mcptt_id = ?)))""", user.uri(), user.uri(), user.uri(), client.value(), user.uri());
    }

    /** What participating functions have published about a group goes with its ID. */
    void groupChanged(@Observes DocumentChanged change) {
        Optional<GroupId> now =
                change.after().flatMap(document -> document.head().groupId());
        change.before()
                .flatMap(document -> document.head().groupId())
                .filter(old -> !now.equals(Optional.of(old)))
                .ifPresent(old -> database.update(
                        "delete from publication where resource = ? and kind = 'GROUP_STATUS'", old.uri()));
    }
}
