package mcx.gms.console.pages;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpSession;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import mcx.gms.config.Settings;
import mcx.gms.console.Needs;
import mcx.gms.console.Query;
import mcx.gms.console.Routes;
import mcx.gms.console.SignIn;
import mcx.gms.console.Templates;
import mcx.gms.console.Visit;
import mcx.gms.operator.Role;
import mcx.gms.server.Refusal;

/** Signing in and out. */
@Path("/")
@Singleton
public class SignInPages implements Routes {
    private static final Logger LOG = Logger.getLogger(SignInPages.class.getName());

    /** A page of the console, so that nobody is sent elsewhere. */
    private static final Pattern OWN_PAGE =
            Pattern.compile("(groups|users|patches|imports|audit)(?!.*(?i:\\.|%2e){2})[\\w%:@+*=&?/.-]*");

    private final Templates templates;
    private final Visit visit;
    private final boolean oidc;

    @Inject
    SignInPages(Templates templates, Visit visit, Settings settings) {
        this.templates = templates;
        this.visit = visit;
        this.oidc = settings.console().oidc().isPresent();
    }

    @GET
    @Path("sign-in")
    @Needs(role = Role.VIEWER, reach = Needs.Reach.OPEN)
    public Response form(@Context UriInfo uri) {
        return templates.page(
                "sign-in",
                Map.of("oidc", oidc, "next", new Query(uri).text("next").orElse("")));
    }

    @POST
    @Path("sign-in")
    @Needs(role = Role.VIEWER, reach = Needs.Reach.OPEN)
    public Response signIn(@Context HttpServletRequest request) throws ServletException {
        String name = visit.field("operator").strip();
        SignIn signIn = SignIn.of(name);
        forget(request);
        try {
            request.login(name, visit.field("password").strip());
        } catch (ServletException | IllegalArgumentException refused) {
            // What was typed as a name may be a password.
            LOG.info(() -> "A sign-in from " + request.getRemoteAddr() + " has failed");
            throw Refusal.forbidden("The name or the password is wrong");
        }
        signIn.keepIn(request.getSession());
        return templates.done(
                "",
                Optional.of(visit.field("next"))
                        .filter(OWN_PAGE.asMatchPredicate())
                        .orElse(""));
    }

    /** The constraint on this page has Elytron send the browser to the provider. So whoever gets here has signed in. */
    @GET
    @Path("sign-in/oidc")
    @Needs(role = Role.VIEWER, reach = Needs.Reach.OPEN)
    public Response signedInAtProvider(@Context HttpServletRequest request) {
        if (request.getSession(false) != null) {
            request.changeSessionId();
        }
        return templates.done("", "");
    }

    @POST
    @Path("sign-out")
    @Needs(role = Role.VIEWER, reach = Needs.Reach.OPEN)
    public Response signOut(@Context HttpServletRequest request) throws ServletException {
        forget(request);
        return templates.done("", "sign-in");
    }

    /** The session goes first, or Elytron would try a remote log-out that only one provider knows. */
    private static void forget(HttpServletRequest request) throws ServletException {
        Optional.ofNullable(request.getSession(false)).ifPresent(HttpSession::invalidate);
        request.logout();
    }
}
