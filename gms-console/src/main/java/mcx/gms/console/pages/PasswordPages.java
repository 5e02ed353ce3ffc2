package mcx.gms.console.pages;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import mcx.gms.console.Needs;
import mcx.gms.console.Routes;
import mcx.gms.console.Templates;
import mcx.gms.console.Visit;
import mcx.gms.identity.McpttId;
import mcx.gms.login.UserPasswords;
import mcx.gms.operator.Role;

/** The forms on a user's page that give and withdraw a password for the trial login. */
@Path("users")
@Singleton
public class PasswordPages implements Routes {

    private final Templates templates;
    private final UserPasswords passwords;
    private final Visit visit;

    @Inject
    PasswordPages(Templates templates, UserPasswords passwords, Visit visit) {
        this.templates = templates;
        this.passwords = passwords;
        this.visit = visit;
    }

    @POST
    @Path("{user}/password")
    @Needs(role = Role.ADMIN)
    public Response renew(@PathParam("user") McpttId user) {
        return back(
                user,
                "The password of " + user + " is shown only this once: "
                        + passwords.renew(visit.actor(), user).text());
    }

    @POST
    @Path("{user}/password/remove")
    @Needs(role = Role.ADMIN)
    public Response withdraw(@PathParam("user") McpttId user) {
        passwords.withdraw(visit.actor(), user);
        return back(user, "The password is withdrawn. To cut off a radio that is signed in, suspend the user.");
    }

    private Response back(McpttId user, String notice) {
        return templates.done(notice, "users/" + Templates.segment(user));
    }
}
