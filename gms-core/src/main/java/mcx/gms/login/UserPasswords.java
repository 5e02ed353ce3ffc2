package mcx.gms.login;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.math.BigInteger;
import java.time.Clock;
import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import mcx.gms.agency.Jurisdiction;
import mcx.gms.agency.Jurisdictions;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.audit.Change;
import mcx.gms.config.LoginSettings;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.mikey.Bytes;
import mcx.gms.operator.Password;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;

/** Gives users their passwords for the trial login, and withdraws them. */
@Singleton
public final class UserPasswords {

    /** How many {@link #spell} needs. */
    public static final int RANDOM_BYTES = 32;

    /** Small letters and digits that cannot be taken for each other. Sixteen of them are 79 bits. */
    private static final String ALPHABET = "abcdefghjkmnpqrstuvwxyz23456789";

    private static final int LENGTH = 16;
    private static final Pattern GROUP = Pattern.compile(".{4}(?=.)");
    private static final Pattern NO_PART = Pattern.compile("[\\s\\p{Z}\\p{Cf}\\p{Pd}\\u2212]");

    /**
     * What an operator may know of a user's password.
     *
     * @param obstacle why the user cannot get one
     */
    public record Status(boolean hasPassword, Optional<Instant> since, Optional<String> obstacle) {}

    private final PasswordStore store;
    private final Jurisdictions jurisdictions;
    private final Transactions transactions;
    private final Audit audit;
    private final Settings settings;
    private final Clock clock;

    @Inject
    UserPasswords(
            PasswordStore store,
            Jurisdictions jurisdictions,
            Transactions transactions,
            Audit audit,
            Settings settings,
            Clock clock) {
        this.store = store;
        this.jurisdictions = jurisdictions;
        this.transactions = transactions;
        this.audit = audit;
        this.settings = settings;
        this.clock = clock;
    }

    /** A password that is easy to type on a radio, such as {@code k7mq-2xha-9dtw-ep4c}. */
    public static Password spell(Bytes random) {
        String digits = new BigInteger(1, random.toArray()).toString(ALPHABET.length());
        StringBuilder text = new StringBuilder();
        for (int i = 1; i <= LENGTH; i++) {
            text.append(ALPHABET.charAt(Character.digit(digits.charAt(digits.length() - i), ALPHABET.length())));
        }
        return grouped(text.toString());
    }

    /** The password that a user means. Keyboards add capitals and spaces, and change dashes, and none of those counts. */
    static Password meantBy(Password typed) {
        return grouped(NO_PART.matcher(typed.text()).replaceAll("").toLowerCase(Locale.ROOT));
    }

    private static Password grouped(String characters) {
        return new Password(GROUP.matcher(characters).replaceAll("$0-"));
    }

    /** Why the identity cannot sign in with a password. Empty if it can. */
    public static Optional<String> obstacle(Settings settings, McpttId user) {
        boolean server = settings.psi().all().contains(user)
                || settings.auth().isServerOrFunction(user)
                || settings.isControllingFunction(user)
                || settings.partners().stream()
                        .flatMap(partner -> partner.gms().stream())
                        .anyMatch(gms -> gms.psi().equals(user));
        return LoginSettings.obstacle(settings)
                .or(() -> server
                        ? Optional.of(user + " is a server's identity, and gets no password")
                        : Optional.empty());
    }

    public Status status(McpttId user) {
        Optional<Instant> since = store.find(user).map(PasswordStore.Entry::since);
        return new Status(since.isPresent(), since, obstacle(settings, user));
    }

    /** Gives the user a new password, which nothing can show again. */
    public Password renew(Actor operator, McpttId user) {
        Password password = spell(Bytes.random(RANDOM_BYTES));
        set(operator, user, password);
        return password;
    }

    /** Gives one that {@link #spell} has made. Changes nothing if the user has it already. */
    public void set(Actor operator, McpttId user, Password password) {
        act(operator, user, () -> {
            requireEligible(user);
            if (store.put(user, new PasswordStore.Entry(password.digest(), clock.instant()))) {
                audit.record(Change.Action.PASSWORD_SET.of(user, ""));
            }
        });
    }

    public void withdraw(Actor operator, McpttId user) {
        act(operator, user, () -> {
            if (!remove(user)) {
                throw Refusal.notFound(user + " has no password");
            }
        });
    }

    /** Joins the running transaction. Returns whether the user had a password. */
    public boolean remove(McpttId user) {
        boolean had = store.remove(user);
        if (had) {
            audit.record(Change.Action.PASSWORD_REMOVED.of(user, ""));
        }
        return had;
    }

    private void requireEligible(McpttId user) {
        obstacle(settings, user).ifPresent(cause -> {
            throw new Refusal(
                    LoginSettings.obstacle(settings).isPresent() ? Refusal.Kind.NOT_FOUND : Refusal.Kind.CONFLICT,
                    cause);
        });
        Jurisdiction reach = jurisdictions.ofOperator();
        if (!reach.isServerWide()
                && reach.agencies().isOutsider(user, settings.groups().domains())) {
            throw Refusal.forbidden(
                    user + " is a user of another system, and gets a password only from a server-wide admin");
        }
    }

    private void act(Actor operator, McpttId user, Runnable work) {
        audit.runAs(
                operator,
                () -> transactions.run(() -> {
                    jurisdictions.ofOperator().requireOwn(user);
                    work.run();
                }));
    }
}
