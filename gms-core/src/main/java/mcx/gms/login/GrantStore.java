package mcx.gms.login;

import java.time.Instant;
import java.util.Optional;

/** Keeps grants by the digests of their codes and refresh tokens. Its methods join the running transaction. */
public interface GrantStore {

    /** How many open codes a user has at most, and how many grants with a refresh token. */
    int MAX_PER_USER = 100;

    /** The user must have a password. That user's expired grants go, and the longest unused that are too many. */
    void add(Grant grant, String code, Instant expiry);

    /** Has a refresh token take the place of a code. Of all who try that, only one gets the grant. */
    Optional<Grant> redeem(String code, String refreshToken, Instant now, Instant expiry);

    /** Gives a grant its next refresh token. The one that is used stays valid until the next is used, and any other ends. */
    Optional<Grant> renew(String used, String next, Instant now, Instant expiry);
}
