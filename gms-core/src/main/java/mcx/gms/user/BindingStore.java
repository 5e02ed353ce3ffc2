package mcx.gms.user;

import java.util.Collection;
import java.util.List;
import mcx.gms.identity.McpttId;

/** Keeps bindings. Lists start with the one that was saved last. */
public interface BindingStore {

    /** Those that have any of them. */
    List<Binding> ofPublicIdentities(Collection<McpttId> publicIdentities);

    List<Binding> ofUsers(Collection<McpttId> users);

    default List<Binding> ofUser(McpttId user) {
        return ofUsers(List.of(user));
    }

    void save(Binding binding);

    void delete(Binding binding);
}
