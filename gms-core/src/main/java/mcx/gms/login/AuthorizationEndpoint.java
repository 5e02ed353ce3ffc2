package mcx.gms.login;

import com.nimbusds.oauth2.sdk.AuthorizationCode;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import mcx.gms.audit.Actor;
import mcx.gms.audit.AuditStore;
import mcx.gms.audit.Change;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.operator.FailedSignIns;
import mcx.gms.operator.Password;
import mcx.gms.operator.WrongTries;
import mcx.gms.server.Refusal;
import mcx.gms.server.Tokens;
import mcx.gms.server.Transactions;

/** Gives a code for a user's name and password (TS 33.180 B.4.2.3). Nothing is stored for a sender who lacks the password. */
@Singleton
public final class AuthorizationEndpoint {

    private static final Duration CODE_LIFETIME = Duration.ofMinutes(1);

    /** What somebody has typed into the form, and at which address. */
    public record Attempt(String name, Password password, String address) {}

    private final WrongTries tries = new WrongTries();
    private final PasswordStore passwords;
    private final GrantStore grants;
    private final LoginAdmission admission;
    private final FailedSignIns failures;
    private final AuditStore trail;
    private final Transactions transactions;
    private final Settings settings;
    private final Clock clock;

    @Inject
    AuthorizationEndpoint(
            PasswordStore passwords,
            GrantStore grants,
            LoginAdmission admission,
            FailedSignIns failures,
            AuditStore trail,
            Transactions transactions,
            Settings settings,
            Clock clock) {
        this.passwords = passwords;
        this.grants = grants;
        this.admission = admission;
        this.failures = failures;
        this.trail = trail;
        this.transactions = transactions;
        this.settings = settings;
        this.clock = clock;
    }

    /** Returns where the user is sent with the code. Only who has the password learns that a user is suspended. */
    public URI signIn(CodeRequest request, URI issuer, Attempt attempt) {
        Password password = UserPasswords.meantBy(attempt.password());
        McpttId user = authenticate(attempt, password);
        AuthorizationCode code = new AuthorizationCode();
        Instant now = clock.instant();
        transactions.run(() -> {
            if (!passwords.hold(user, password.digest())) {
                throw wrong();
            }
            admission.require(user, Endpoint.AUTHORIZATION);
            grants.add(request.grantTo(user, issuer, now), Tokens.digest(code.getValue()), now.plus(CODE_LIFETIME));
            trail.add(
                    actor(user.uri()),
                    Change.Action.SIGNED_IN.of(user, "at " + request.client() + ", from " + attempt.address()));
        });
        return request.answer(code);
    }

    /** Radios share the addresses of their proxies, so the right password passes the limit: else one could keep another out. */
    private McpttId authenticate(Attempt attempt, Password password) {
        Optional<McpttId> named = userNamed(visible(attempt.name()));
        Optional<PasswordStore.Entry> stored = named.flatMap(passwords::find);
        if (stored.filter(entry -> password.hasDigest(entry.digest())).isPresent()) {
            return named.orElseThrow();
        }
        // What was typed as a name may be a password, so only that of a user who has one is noted.
        failures.note(
                actor(stored.isPresent() ? named.orElseThrow().uri() : "(unknown)"),
                "wrong name or password",
                attempt.address());
        throw tries.take(named.map(McpttId::uri).orElse(""), attempt.address()) ? wrong() : WrongTries.refusal();
    }

    /** A user may leave out {@code sip:}, and the server's first domain. */
    private Optional<McpttId> userNamed(String name) {
        String domain =
                name.contains("@") ? "" : "@" + settings.groups().domains().get(0);
        return McpttId.tryParse(name).or(() -> McpttId.tryParse("sip:" + name + domain));
    }

    /** Keyboards add spaces, and pasted text has characters that nobody sees. No ID has either. */
    private static String visible(String typed) {
        return typed.replaceAll("[\\s\\p{Z}\\p{Cf}]", "");
    }

    private static Actor actor(String name) {
        return new Actor(name, Actor.Route.LOGIN);
    }

    private static Refusal wrong() {
        return Refusal.forbidden("The name or the password is wrong");
    }
}
