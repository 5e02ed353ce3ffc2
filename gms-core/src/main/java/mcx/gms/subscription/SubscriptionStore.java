package mcx.gms.subscription;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import mcx.gms.identity.McpttId;

/** Keeps subscriptions, and hands each due one to exactly one node. Its methods run in the caller's transaction. */
public interface SubscriptionStore {

    /**
     * Adds a subscription, already claimed for its first NOTIFY, and commits it. Unlike the other methods, it is called
     * outside a transaction.
     *
     * @return nothing if its subscriber has reached the limit
     */
    Optional<Claim> add(Subscription subscription, Set<String> topics, int limit, Instant leaseEnd);

    /** The subscriptions whose local tag is this dialog's. */
    List<Locked> lock(Dialog.Id dialog);

    /** The same for several, but only those that nobody else holds. Waiting for some while holding others could deadlock. */
    List<Locked> lockFree(List<Dialog.Id> dialogs);

    /** A subscription that nobody else can change until the transaction ends. */
    interface Locked {

        Subscription subscription();

        /**
         * Updates it and makes its full state due.
         *
         * @param topics present if they change
         * @return a claim, unless a NOTIFY is outstanding
         */
        Optional<Claim> refresh(Subscription refreshed, Optional<Set<String>> topics, Instant leaseEnd);
    }

    /** Has a subscription expire now, so that its next NOTIFY is the last. Gives its subscriber, if there is one. */
    Optional<McpttId> expire(long id, Instant now);

    /** The same for all subscriptions of these subscribers. */
    void expireAllOf(Collection<McpttId> subscribers, Instant now);

    /**
     * Claims subscriptions that are due, have expired, or whose lease has run out. Of large ones it takes fewer.
     *
     * @param except the subscribers whose subscriptions are left for later
     */
    List<Claim> claim(int limit, Collection<McpttId> except, Instant now, Instant leaseEnd);

    default List<Claim> claim(int limit, Instant now, Instant leaseEnd) {
        return claim(limit, List.of(), now, leaseEnd);
    }

    void extend(Collection<Claim> claims, Instant leaseEnd);

    /** Records outcomes. One whose lease has passed to another node is ignored. */
    void settle(Collection<Outcome> outcomes, Instant now);
}
