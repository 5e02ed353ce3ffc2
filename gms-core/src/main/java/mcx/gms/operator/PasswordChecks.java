package mcx.gms.operator;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.function.Supplier;
import mcx.gms.audit.Actor;
import mcx.gms.operator.OperatorStore.Entry;
import mcx.gms.server.Availability;
import mcx.gms.server.Refusal;

/**
 * Tells whose a password is. Only the realm's check is dear, so only that is limited, and it is not asked again about a
 * file's password that it has accepted. A password that can be told to be right without the realm passes the limit, so
 * wrong tries do not keep its owner out.
 */
@Singleton
public final class PasswordChecks {
    /** What somebody has sent to sign in, and from which address. */
    public record Attempt(String name, Password password, Actor.Route route, String address) {}

    private final Cache<String, Entry> accepted =
            Caffeine.newBuilder().maximumSize(10_000).build();
    private final WrongTries tries = new WrongTries();
    private final OperatorStore store;
    private final OperatorFiles files;
    private final FailedSignIns failures;
    private final Availability availability;

    @Inject
    PasswordChecks(OperatorStore store, OperatorFiles files, FailedSignIns failures, Availability availability) {
        this.store = store;
        this.files = files;
        this.failures = failures;
        this.availability = availability;
    }

    /**
     * Empty for a wrong name or password, which is noted for the audit trail.
     *
     * @param realm has the node's realm check this attempt
     */
    public Optional<Account> check(Attempt attempt, Supplier<Optional<Operator>> realm) {
        Optional<Account> account = attempt.password().isForDatabase()
                ? stored(attempt.name())
                        .filter(entry -> attempt.password().hasDigest(entry.passwordDigest()))
                        .map(Entry::account)
                : inRealm(attempt, realm);
        if (account.isEmpty()) {
            noteFailure(attempt);
        }
        return account;
    }

    /** The database's operator of that name, unless the stamp is no longer that operator's. */
    public Optional<Account> unchanged(String name, String stamp) {
        return stored(name).map(Entry::account).filter(now -> now.stamp().equals(stamp));
    }

    private Optional<Entry> stored(String name) {
        if (availability.isDatabaseAway()) {
            throw new Refusal(
                    Refusal.Kind.UNAVAILABLE,
                    "The database is not available. Until it is back, sign in as an operator who is kept in a file");
        }
        return Operator.isName(name) ? store.find(name) : Optional.empty();
    }

    private Optional<Account> inRealm(Attempt attempt, Supplier<Optional<Operator>> realm) {
        String stamp = files.stamp(attempt.name());
        Optional<Entry> known = Optional.ofNullable(accepted.getIfPresent(attempt.name()))
                .filter(entry -> entry.account().stamp().equals(stamp));
        if (known.filter(entry -> attempt.password().hasDigest(entry.passwordDigest()))
                .isPresent()) {
            return known.map(Entry::account);
        }
        if (!tries.take(attempt.name(), attempt.address()) && !files.expects(attempt.name(), attempt.password())) {
            noteFailure(attempt);
            throw WrongTries.refusal();
        }
        Optional<Account> account = known.isPresent()
                ? Optional.empty()
                : realm.get().map(operator -> new Account(operator, Account.Source.FILE, stamp));
        account.ifPresent(right -> {
            tries.giveBack(attempt.name(), attempt.address());
            remember(attempt, right);
        });
        return account;
    }

    /** A realm of the carrier's own is asked each time, since nothing here tells when it changes. */
    private void remember(Attempt attempt, Account account) {
        if (files.holds(attempt.name(), attempt.password())) {
            accepted.put(attempt.name(), new Entry(account, attempt.password().digest()));
        }
    }

    /** What was typed as a name may be a password, so only a name that an operator has is noted. */
    private void noteFailure(Attempt attempt) {
        Optional<Account> inFile = files.find(attempt.name());
        Optional<Account> meant = attempt.password().isForDatabase()
                ? storedIfAtHand(attempt.name()).or(() -> inFile)
                : inFile.or(() -> storedIfAtHand(attempt.name()));
        failures.note(
                meant.map(account -> account.operator().actor(attempt.route()))
                        .orElse(new Actor("(unknown)", attempt.route())),
                "wrong name or password",
                attempt.address());
    }

    private Optional<Account> storedIfAtHand(String name) {
        try {
            return stored(name).map(Entry::account);
        } catch (Refusal outage) {
            return Optional.empty();
        }
    }
}
