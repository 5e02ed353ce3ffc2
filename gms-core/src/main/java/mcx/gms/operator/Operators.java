package mcx.gms.operator;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import mcx.gms.agency.Agencies;
import mcx.gms.agency.AgencyStore;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.audit.Change;
import mcx.gms.operator.OperatorStore.Entry;
import mcx.gms.server.Refusal;
import mcx.gms.server.Tokens;
import mcx.gms.server.Transactions;

/**
 * Lists and changes operators for an admin, who reaches those of the own agency, or all. Changes queue on the lock of the
 * agencies, so no two of them can each leave the last server-wide admin to the other.
 */
@Singleton
public final class Operators {
    /** Of one agency, and of the server-wide ones. */
    private static final int MAX_OPERATORS = 1_000;

    private final OperatorStore store;
    private final OperatorFiles files;
    private final AgencyStore agencies;
    private final Transactions transactions;
    private final Audit audit;

    @Inject
    Operators(OperatorStore store, OperatorFiles files, AgencyStore agencies, Transactions transactions, Audit audit) {
        this.store = store;
        this.files = files;
        this.agencies = agencies;
        this.transactions = transactions;
        this.audit = audit;
    }

    /** Those of the database and of this node's files, by name. */
    public List<Account> list(Account admin) {
        return Stream.concat(store.all().stream(), files.all().stream())
                .filter(account -> admin.operator().reaches(account.operator()))
                .sorted(Comparator.comparing(Account::name).thenComparing(Account::source))
                .toList();
    }

    /** Of two with that name, the one in the database. */
    public Account get(Account admin, String name) {
        return store.find(Operator.requireName(name))
                .map(Entry::account)
                .or(() -> files.find(name))
                .filter(account -> admin.operator().reaches(account.operator()))
                .orElseThrow(() -> Refusal.notFound("There is no operator " + name));
    }

    /** Adds an operator and gives the password, or else gives one another role and agency. */
    public Optional<Password> put(Account admin, Operator wanted) {
        return transactions.call(() -> {
            check(admin, wanted);
            Optional<Entry> before = store.find(wanted.name())
                    .filter(entry -> admin.operator().reaches(entry.account().operator()));
            before.ifPresent(entry -> change(admin, entry, wanted));
            return before.isPresent() ? Optional.empty() : Optional.of(create(admin, wanted));
        });
    }

    /** Refuses a name that is taken. */
    public Password add(Account admin, Operator wanted) {
        return transactions.call(() -> {
            check(admin, wanted);
            return create(admin, wanted);
        });
    }

    /** Refuses an operator who is not, or no longer, the one with that stamp. */
    public void change(Account admin, Operator wanted, String stamp) {
        transactions.run(() -> {
            check(admin, wanted);
            Entry before = stored(admin, wanted.name());
            if (!before.account().stamp().equals(stamp)) {
                throw conflict("Somebody has changed " + wanted.name() + " since this page was opened. Reload it");
            }
            change(admin, before, wanted);
        });
    }

    public Password renewPassword(Account admin, String name) {
        return transactions.call(() -> {
            agencies.lock();
            Operator operator = stored(admin, name).account().operator();
            Password password = Password.forDatabase();
            save(operator, password.digest(), "has a new password");
            return password;
        });
    }

    public void remove(Account admin, String name) {
        transactions.run(() -> {
            agencies.lock();
            Operator operator = stored(admin, name).account().operator();
            requireAnotherAdmin(admin, operator);
            store.remove(name);
            audit.record(Change.Action.OPERATOR_REMOVED.of(operator.description()));
        });
    }

    /** The reach comes first, so that an agency's admin does not learn which other agencies there are. */
    private void check(Account admin, Operator wanted) {
        Operator.requireName(wanted.name());
        if (!admin.operator().reaches(wanted)) {
            throw Refusal.forbidden("You can make operators only for the agency "
                    + admin.operator().agency().orElseThrow());
        }
        Agencies known = agencies.lock();
        wanted.agency().ifPresent(known::require);
    }

    private Password create(Account admin, Operator wanted) {
        String name = wanted.name();
        boolean hasFile = files.find(name).isPresent();
        if (hasFile && admin.operator().agency().isEmpty()) {
            throw keptInFile(name);
        }
        if (hasFile || store.find(name).isPresent() || name.equals(Actor.SERVER.name())) {
            throw conflict("The name " + name + " is not available");
        }
        requireRoom(wanted);
        Password password = Password.forDatabase();
        save(wanted, password.digest(), "is added");
        return password;
    }

    private void change(Account admin, Entry before, Operator wanted) {
        Operator was = before.account().operator();
        if (was.equals(wanted)) {
            return;
        }
        requireAnotherAdmin(admin, was);
        if (!was.agency().equals(wanted.agency())) {
            requireRoom(wanted);
        }
        save(wanted, before.passwordDigest(), "was " + was.rank());
    }

    private void save(Operator operator, String passwordDigest, String event) {
        store.save(new Entry(new Account(operator, Account.Source.DATABASE, Tokens.next()), passwordDigest));
        audit.record(Change.Action.OPERATOR_SET.of(operator.description() + ", " + event));
    }

    private Entry stored(Account admin, String name) {
        if (get(admin, name).source() != Account.Source.DATABASE) {
            throw keptInFile(name);
        }
        return store.find(name).orElseThrow();
    }

    /** An admin who asks from a realm or a provider is one who remains. The others there cannot be counted. */
    private void requireAnotherAdmin(Account admin, Operator leaving) {
        if (leaving.isServerWideAdmin()
                && admin.source() == Account.Source.DATABASE
                && store.of(Optional.empty()).stream()
                        .map(Account::operator)
                        .noneMatch(other -> other.isServerWideAdmin() && !other.equals(leaving))
                && files.all().stream().map(Account::operator).noneMatch(Operator::isServerWideAdmin)) {
            throw conflict(leaving.name() + " is the last server-wide admin. Make another one first");
        }
    }

    private void requireRoom(Operator wanted) {
        if (store.of(wanted.agency()).size() >= MAX_OPERATORS) {
            throw conflict("There may be " + MAX_OPERATORS + " operators in each agency, and as many server-wide ones");
        }
    }

    private static Refusal keptInFile(String name) {
        return conflict(name + " is kept in a file of this node. Change it there with the command gms operator");
    }

    private static Refusal conflict(String cause) {
        return new Refusal(Refusal.Kind.CONFLICT, cause);
    }
}
