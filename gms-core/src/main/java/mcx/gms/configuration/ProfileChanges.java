package mcx.gms.configuration;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import mcx.gms.config.Settings;
import mcx.gms.group.Group;
import mcx.gms.group.NamedReaders;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentChanged;

/** Works out whose profile a write to a group changes, in the writer's transaction. The database's triggers do the same for users' records. */
@Singleton
final class ProfileChanges {
    /** What profiles show of one version of a group, and to whom. */
    private record Listed(
            GroupId id,
            String title,
            List<GroupId> constituents,
            Set<McpttId> members,
            Set<McpttId> owner,
            Set<McpttId> named) {
        static Optional<Listed> of(Optional<Document> version) {
            return version.filter(document -> document.content() instanceof Group)
                    .map(document -> {
                        Group group = Group.of(document);
                        return new Listed(
                                group.id(),
                                group.shortTitle(),
                                group.constituents(),
                                group.members(),
                                Set.of(document.owner()),
                                NamedReaders.of(group));
                    });
        }

        /** The owner counts, since it decides which groups a full list holds. */
        boolean looksLike(Listed other) {
            return id.equals(other.id)
                    && owner.equals(other.owner)
                    && title.equals(other.title)
                    && constituents.equals(other.constituents);
        }

        /** Those who are not in the other version in the same role. A member may have temporary groups that an owner has not. */
        Stream<McpttId> missingFrom(Optional<Listed> other) {
            return Stream.<Function<Listed, Set<McpttId>>>of(Listed::members, Listed::owner, Listed::named)
                    .flatMap(role -> {
                        Set<McpttId> others = other.map(role).orElse(Set.of());
                        return role.apply(this).stream().filter(user -> !others.contains(user));
                    });
        }
    }

    private final ProfileStore store;
    private final boolean served;

    @Inject
    ProfileChanges(ProfileStore store, Settings settings) {
        this.store = store;
        this.served = settings.cms().enabled();
    }

    void groupChanged(@Observes DocumentChanged change) {
        if (change.before().equals(change.after())) {
            return;
        }
        Optional<Listed> old = Listed.of(change.before());
        Optional<Listed> now = Listed.of(change.after());
        now.map(Listed::named)
                .filter(named -> !named.equals(old.map(Listed::named).orElse(Set.of())))
                .ifPresent(named ->
                        store.setNamedReaders(change.after().orElseThrow().head(), named));
        now.map(Listed::constituents)
                .filter(ids -> !ids.equals(old.map(Listed::constituents).orElse(List.of())))
                .ifPresent(ids ->
                        store.setConstituents(change.after().orElseThrow().head(), ids));
        if (served) {
            announce(old, now);
        }
    }

    private void announce(Optional<Listed> old, Optional<Listed> now) {
        store.changed(old.stream().flatMap(version -> version.missingFrom(now)).toList());
        if (old.isPresent() && now.filter(old.get()::looksLike).isPresent()) {
            store.changed(now.get().missingFrom(old).toList());
        } else {
            Stream.concat(
                            now.map(Listed::id).stream(),
                            Stream.concat(old.stream(), now.stream())
                                    .flatMap(version -> version.constituents().stream()))
                    .distinct()
                    .forEach(store::changedForReadersOf);
        }
    }
}
