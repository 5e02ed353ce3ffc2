package mcx.gms.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import java.security.MessageDigest;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import mcx.gms.audit.Actor;
import mcx.gms.operator.Account;
import mcx.gms.operator.Operator;
import mcx.gms.operator.Role;
import mcx.gms.server.Refusal;
import mcx.gms.server.Tokens;

/** The request that the calling thread serves, and the operator behind it. */
@Singleton
public final class Visit {
    private static final String TOKEN = "csrf";
    private static final String NOTICE = "notice";
    private static final String NAME = "mcx.gms.console.name";
    private static final String ACCOUNT = "mcx.gms.console.account";

    private final HttpServletRequest request;

    @Inject
    Visit(HttpServletRequest request) {
        this.request = request;
    }

    /** Below the console's root, as it was sent. */
    public String path() {
        return request.getRequestURI().substring(request.getContextPath().length());
    }

    /** The console's root, with its slash. */
    public String root() {
        return request.getContextPath() + "/";
    }

    /** Also of somebody who is known, but has not been let in. */
    public Optional<String> operator() {
        return Optional.ofNullable((String) request.getAttribute(NAME));
    }

    /** Empty unless somebody with a role has signed in. It is settled once, before the request reaches its route. */
    public Optional<Operator> signedIn() {
        return admitted().map(Account::operator);
    }

    /** For a route that needs a role. */
    public Account account() {
        return admitted().orElseThrow();
    }

    public Actor actor() {
        return new Actor(operator().orElseThrow(), route(), signedIn().flatMap(Operator::agency));
    }

    Actor.Route route() {
        return isForApi() ? Actor.Route.API : Actor.Route.CONSOLE;
    }

    void recognise(String name) {
        request.setAttribute(NAME, printable(name));
    }

    void admit(Account account) {
        recognise(account.name());
        request.setAttribute(ACCOUNT, account);
    }

    void forget() {
        request.removeAttribute(NAME);
        request.removeAttribute(ACCOUNT);
    }

    static String printable(String name) {
        return name.replaceAll("\\p{Cc}", "?");
    }

    private Optional<Account> admitted() {
        return Optional.ofNullable((Account) request.getAttribute(ACCOUNT));
    }

    public boolean has(Role role) {
        return signedIn().filter(operator -> operator.role().includes(role)).isPresent();
    }

    public boolean mayChange() {
        return has(Role.ADMIN);
    }

    boolean isForApi() {
        return path().startsWith("/api/");
    }

    /** The API's clients do, and so does the pages' script when it sends a form. */
    public boolean wantsJson() {
        return isForApi() || MediaType.APPLICATION_JSON.equals(request.getHeader(HttpHeaders.ACCEPT));
    }

    /** A field of the form that was posted, or the empty string. */
    public String field(String name) {
        return fields(name).stream().findFirst().orElse("");
    }

    public List<String> fields(String name) {
        try {
            return Stream.ofNullable(request.getParameterValues(name))
                    .flatMap(Stream::of)
                    .toList();
        } catch (RuntimeException e) {
            // Undertow has no exception of its own for this.
            throw Refusal.malformed("The form is cut short or malformed, or has more than 1,000 fields");
        }
    }

    /** What each form of this session must send back. */
    String token() {
        HttpSession session = request.getSession();
        if (session.getAttribute(TOKEN) == null) {
            session.setAttribute(TOKEN, Tokens.next() + Tokens.next());
        }
        return (String) session.getAttribute(TOKEN);
    }

    boolean hasToken() {
        return MessageDigest.isEqual(token().getBytes(UTF_8), field(TOKEN).getBytes(UTF_8));
    }

    /** For the next page of this session. */
    void leaveNotice(String text) {
        request.getSession().setAttribute(NOTICE, text);
    }

    /** A page that only renews its figures leaves it there. */
    String takeNotice() {
        if (request.getHeader("Gms-Refresh") != null) {
            return "";
        }
        HttpSession session = request.getSession();
        String text = Objects.toString(session.getAttribute(NOTICE), "");
        session.removeAttribute(NOTICE);
        return text;
    }
}
