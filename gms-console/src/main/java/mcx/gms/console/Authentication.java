package mcx.gms.console;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import java.time.Duration;
import java.util.Optional;
import mcx.gms.operator.Account;
import mcx.gms.operator.FailedSignIns;
import mcx.gms.operator.Operator;
import mcx.gms.operator.Password;
import mcx.gms.operator.PasswordChecks;
import mcx.gms.operator.Role;
import mcx.gms.operator.SignIns;
import mcx.gms.server.Refusal;

/**
 * Finds out who has sent a request, and tells the {@link Visit}. Elytron remembers only those who come from the provider. A
 * password's session is a {@link SignIn}, which is held against the operator's row or file at each request.
 */
@Singleton
public final class Authentication {
    private static final Duration IDLE_LIFE = Duration.ofMinutes(30);

    /** A page that refreshes itself is never idle. */
    private static final Duration LONGEST_LIFE = Duration.ofHours(12);

    /** Of a session that the realm has let in. Any other password's session is of an operator in the database. */
    private static final String REALM_ROLE = "realm-role";

    /** Of a provider's session whose start is in the audit trail. */
    private static final String RECORDED = "recorded";

    private final HttpServletRequest request;
    private final Visit visit;
    private final PasswordChecks passwords;
    private final ProviderAccounts provider;
    private final SignIns signIns;
    private final FailedSignIns failures;

    @Inject
    Authentication(
            HttpServletRequest request,
            Visit visit,
            PasswordChecks passwords,
            ProviderAccounts provider,
            SignIns signIns,
            FailedSignIns failures) {
        this.request = request;
        this.visit = visit;
        this.passwords = passwords;
        this.provider = provider;
        this.signIns = signIns;
        this.failures = failures;
    }

    /** Starts a new session, or refuses. */
    public void signIn(String name, Password password) throws ServletException {
        forget();
        SignIn inFile = SignIn.of(name);
        Account account =
                check(name, password).orElseThrow(() -> Refusal.forbidden("The name or the password is wrong"));
        HttpSession session = request.getSession();
        if (account.source() == Account.Source.DATABASE) {
            new SignIn(name, account.stamp()).keepIn(session);
        } else {
            inFile.keepIn(session);
            session.setAttribute(REALM_ROLE, account.operator().role());
        }
        visit.admit(account);
        signIns.signedIn(account, visit.route(), request.getRemoteAddr());
    }

    public void signOut() throws ServletException {
        if (visit.signedIn().isPresent()) {
            signIns.signedOut(visit.actor(), request.getRemoteAddr());
        }
        forget();
    }

    /** Leaves the visit without an operator for a stranger. Refuses somebody who is known, but may not come in. */
    void identify() throws ServletException {
        if (session().filter(Authentication::hasLapsed).isPresent()) {
            forget();
        } else if (request.getUserPrincipal() != null) {
            fromProvider(ProviderTokens.userName(request)
                    .orElse(request.getUserPrincipal().getName()));
            return;
        }
        session().ifPresent(this::resume);
        if (visit.operator().isEmpty()) {
            BasicCredentials.sent()
                    .flatMap(sent -> check(sent.name(), sent.password()))
                    .ifPresent(this::admitForOneRequest);
        }
    }

    /** Why the bearer token of a stranger's request does not count, if it has one and there is a provider. */
    Optional<String> flawOfToken() {
        return BearerToken.in(request).flatMap(token -> provider.flawOf(token, request));
    }

    /** The OIDC mechanism makes a session for a stranger, and the realm's check one for an API client. */
    void keepOrEndSession() {
        session().ifPresent(session -> {
            if (visit.operator().isPresent() && !(visit.isForApi() && session.isNew())) {
                session.setMaxInactiveInterval((int) IDLE_LIFE.toSeconds());
            } else if (session.isNew()) {
                session.invalidate();
            }
        });
    }

    /** The role that Elytron has found. */
    static Role roleOf(HttpServletRequest request) {
        return Role.highest(request::isUserInRole)
                .orElseThrow(() -> Refusal.forbidden("This needs the role gms-viewer, gms-dispatcher or gms-admin"));
    }

    private void resume(HttpSession session) {
        SignIn.in(session).ifPresent(then -> {
            // The name is enough to sign out with, should the database be away.
            visit.recognise(then.operator());
            Optional<Account> account = session.getAttribute(REALM_ROLE) instanceof Role role
                    ? Optional.of(new Account(
                                    new Operator(then.operator(), role, Optional.empty()),
                                    Account.Source.FILE,
                                    then.digest()))
                            .filter(same -> then.equals(SignIn.of(then.operator())))
                    : passwords.unchanged(then.operator(), then.digest());
            account.ifPresentOrElse(visit::admit, () -> {
                visit.forget();
                session.invalidate();
            });
        });
    }

    private void fromProvider(String name) {
        visit.recognise(name);
        try {
            visit.admit(provider.of(visit.operator().orElseThrow(), request));
        } catch (Refusal refusal) {
            if (!Refusal.isOutage(refusal)) {
                failures.note(visit.actor(), refusal.getMessage(), request.getRemoteAddr());
            }
            throw refusal;
        }
        if (request.getHeader("Authorization") != null) {
            admitForOneRequest(visit.account());
        } else if (request.getSession().getAttribute(RECORDED) == null) {
            request.getSession().setAttribute(RECORDED, true);
            signIns.signedIn(visit.account(), visit.route(), request.getRemoteAddr());
        }
    }

    private void admitForOneRequest(Account account) {
        visit.admit(account);
        signIns.used(account, visit.route(), request.getRemoteAddr());
    }

    private Optional<Account> check(String name, Password password) {
        return passwords.check(
                new PasswordChecks.Attempt(name, password, visit.route(), request.getRemoteAddr()),
                () -> askRealm(name, password));
    }

    private Optional<Operator> askRealm(String name, Password password) {
        try {
            request.login(name, password.text());
            try {
                return Optional.of(new Operator(
                        Visit.printable(request.getUserPrincipal().getName()), roleOf(request), Optional.empty()));
            } finally {
                request.logout();
            }
        } catch (ServletException | IllegalArgumentException refused) {
            return Optional.empty();
        }
    }

    /** The session goes first, or Elytron would try a remote log-out that only one provider knows. */
    private void forget() throws ServletException {
        session().ifPresent(HttpSession::invalidate);
        request.logout();
        visit.forget();
    }

    private Optional<HttpSession> session() {
        return Optional.ofNullable(request.getSession(false));
    }

    private static boolean hasLapsed(HttpSession session) {
        return System.currentTimeMillis() - session.getCreationTime() > LONGEST_LIFE.toMillis();
    }
}
