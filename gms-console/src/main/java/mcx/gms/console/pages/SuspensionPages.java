package mcx.gms.console.pages;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import mcx.gms.admin.UserSuspension;
import mcx.gms.console.Needs;
import mcx.gms.console.Routes;
import mcx.gms.console.Templates;
import mcx.gms.console.Visit;
import mcx.gms.identity.McpttId;
import mcx.gms.operator.Role;

/** The forms on a user's page that suspend and resume. */
@Path("users")
@Singleton
public class SuspensionPages implements Routes {
    private final Templates templates;
    private final UserSuspension suspension;
    private final Visit visit;

    @Inject
    SuspensionPages(Templates templates, UserSuspension suspension, Visit visit) {
        this.templates = templates;
        this.suspension = suspension;
        this.visit = visit;
    }

    @POST
    @Path("{user}/suspend")
    @Needs(role = Role.DISPATCHER)
    public Response suspend(@PathParam("user") McpttId user) {
        suspension.suspend(visit.actor(), user);
        return back(user, "The user is suspended. Block the account at the identity server and the KMS too.");
    }

    @POST
    @Path("{user}/resume")
    @Needs(role = Role.DISPATCHER)
    public Response resume(@PathParam("user") McpttId user) {
        suspension.resume(visit.actor(), user);
        return back(user, "The user is resumed. The radio must log on again.");
    }

    private Response back(McpttId user, String notice) {
        return templates.done(notice, "users/" + Templates.segment(user));
    }
}
