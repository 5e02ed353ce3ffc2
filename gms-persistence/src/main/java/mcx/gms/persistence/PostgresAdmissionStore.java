package mcx.gms.persistence;

import static java.util.stream.Collectors.toSet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import mcx.gms.identity.McpttId;
import mcx.gms.suspension.AdmissionStore;

/** Who is suspended, and who has a profile. Triggers keep the version, so that it covers changes in SQL too. */
@Singleton
final class PostgresAdmissionStore implements AdmissionStore {
    private final Database database;
    private final Function<Collection<McpttId>, Set<McpttId>> finder;

    @Inject
    PostgresAdmissionStore(Database database) {
        this.database = database;
        this.finder = database.combined(this::findEach);
    }

    @Override
    public String version() {
        return database.first("select version from admission", row -> row.getString(1))
                .orElseThrow();
    }

    @Override
    public Set<McpttId> suspended() {
        return Set.copyOf(database.query("select mcptt_id from suspension", row -> new McpttId(row.getString(1))));
    }

    @Override
    public Set<McpttId> provisioned(Collection<McpttId> users) {
        return finder.apply(users);
    }

    private List<Set<McpttId>> findEach(List<Collection<McpttId>> wanted) {
        Set<String> found = Set.copyOf(database.query(
                "select mcptt_id from user_profile where mcptt_id = any(?)", row -> row.getString(1), (Object)
                        Database.texts(
                                wanted.stream().flatMap(Collection::stream).toList(), McpttId::uri)));
        return wanted.stream()
                .map(users -> users.stream()
                        .filter(user -> found.contains(user.uri()))
                        .collect(toSet()))
                .toList();
    }
}
