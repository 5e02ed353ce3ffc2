package mcx.gms.operator;

import java.util.List;
import java.util.Optional;
import mcx.gms.identity.AgencyName;

/** Keeps the operators whom all nodes share. Writes join the running transaction. */
public interface OperatorStore {
    /** An account, with what its password is checked against. */
    record Entry(Account account, String passwordDigest) {}

    Optional<Entry> find(String name);

    /** Those of one agency, or with none the server-wide ones. */
    List<Account> of(Optional<AgencyName> agency);

    List<Account> all();

    /** Operators are changed under {@code AgencyStore.lock}, so the answer holds while the caller has that lock. */
    default boolean any(AgencyName agency) {
        return !of(Optional.of(agency)).isEmpty();
    }

    void save(Entry entry);

    void remove(String name);
}
