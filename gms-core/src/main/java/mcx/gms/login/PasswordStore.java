package mcx.gms.login;

import java.time.Instant;
import java.util.Optional;
import mcx.gms.identity.McpttId;

/** Keeps the digests of the users' passwords. Its methods join the running transaction. */
public interface PasswordStore {

    /** A user's password, and when it was given. */
    record Entry(String digest, Instant since) {}

    Optional<Entry> find(McpttId user);

    /** Whether the password is still the user's. Until the transaction ends it stays so, and a suspension of the user waits. */
    boolean hold(McpttId user, String digest);

    /** Returns false if the user has that password already. Otherwise the user's grants end. */
    boolean put(McpttId user, Entry entry);

    /** Ends the user's grants too. Returns whether there was a password. */
    boolean remove(McpttId user);
}
