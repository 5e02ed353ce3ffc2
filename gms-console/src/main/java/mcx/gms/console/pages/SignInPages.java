package mcx.gms.console.pages;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import mcx.gms.config.Settings;
import mcx.gms.console.Authentication;
import mcx.gms.console.Needs;
import mcx.gms.console.Query;
import mcx.gms.console.Routes;
import mcx.gms.console.Templates;
import mcx.gms.console.Visit;
import mcx.gms.operator.Password;
import mcx.gms.operator.Role;

/** Signing in and out. */
@Path("/")
@Singleton
public class SignInPages implements Routes {
    /** A page of the console, so that nobody is sent elsewhere. */
    private static final Pattern OWN_PAGE = Pattern.compile(
            "(groups|users|patches|imports|audit|operators|agencies)(?!.*(?i:\\.|%2e){2})[\\w%:@+*=&?/.-]*");

    private final Templates templates;
    private final Visit visit;
    private final Authentication authentication;
    private final boolean oidc;

    @Inject
    SignInPages(Templates templates, Visit visit, Authentication authentication, Settings settings) {
        this.templates = templates;
        this.visit = visit;
        this.authentication = authentication;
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
    public Response signIn() throws ServletException {
        authentication.signIn(
                visit.field("operator").strip(),
                new Password(visit.field("password").strip()));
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
    public Response signOut() throws ServletException {
        authentication.signOut();
        return templates.done("", "sign-in");
    }
}
