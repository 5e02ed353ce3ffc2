package mcx.gms.console.api;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import mcx.gms.admin.SuspensionProgress;
import mcx.gms.admin.UserSuspension;
import mcx.gms.console.Json;
import mcx.gms.console.Needs;
import mcx.gms.console.Query;
import mcx.gms.console.Routes;
import mcx.gms.console.Visit;
import mcx.gms.identity.McpttId;
import mcx.gms.operator.Role;

/** Suspending and resuming a user. */
@Path("api/users")
@Singleton
public class SuspensionApi implements Routes {
    private final UserSuspension suspension;
    private final SuspensionProgress progress;
    private final Visit visit;

    @Inject
    SuspensionApi(UserSuspension suspension, SuspensionProgress progress, Visit visit) {
        this.suspension = suspension;
        this.progress = progress;
        this.visit = visit;
    }

    @POST
    @Path("{user}/suspend")
    @Needs(role = Role.DISPATCHER)
    public Response suspend(@PathParam("user") McpttId user) {
        suspension.suspend(visit.actor(), user);
        return Json.ok(progress.of(user));
    }

    @POST
    @Path("{user}/resume")
    @Needs(role = Role.DISPATCHER)
    public Response resume(@PathParam("user") McpttId user) {
        suspension.resume(visit.actor(), user);
        return Json.ok(progress.of(user));
    }

    @GET
    @Path("{user}/suspension")
    @Needs(role = Role.VIEWER)
    public Response get(@PathParam("user") McpttId user, @Context UriInfo uri) {
        return Json.ok(progress.of(user, new Query(uri).search()));
    }
}
