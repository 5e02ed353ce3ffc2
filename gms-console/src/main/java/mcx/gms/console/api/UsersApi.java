package mcx.gms.console.api;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import mcx.gms.admin.Column;
import mcx.gms.admin.Diagnosis;
import mcx.gms.admin.Fields;
import mcx.gms.admin.Page;
import mcx.gms.admin.Table;
import mcx.gms.admin.UserAdmin;
import mcx.gms.admin.UserCatalogue;
import mcx.gms.admin.UserRemoval;
import mcx.gms.console.Json;
import mcx.gms.console.Needs;
import mcx.gms.console.Query;
import mcx.gms.console.Routes;
import mcx.gms.console.Visit;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.operator.Role;

/** Users, with their rights, clients and affiliations. */
@Path("api/users")
@Singleton
public class UsersApi implements Routes {
    private final UserCatalogue catalogue;
    private final UserAdmin admin;
    private final Diagnosis diagnosis;
    private final Visit visit;
    private final UserRemoval removal;

    @Inject
    UsersApi(UserCatalogue catalogue, UserAdmin admin, Diagnosis diagnosis, Visit visit, UserRemoval removal) {
        this.catalogue = catalogue;
        this.admin = admin;
        this.diagnosis = diagnosis;
        this.visit = visit;
        this.removal = removal;
    }

    @GET
    @Needs(role = Role.VIEWER)
    public Response search(@Context UriInfo uri) {
        return Json.ok(catalogue.search(new Query(uri).search()));
    }

    @GET
    @Path("{user}")
    @Needs(role = Role.VIEWER)
    public Response get(@PathParam("user") McpttId user) {
        return Json.ok(catalogue.get(user));
    }

    @DELETE
    @Path("{user}")
    @Needs(role = Role.ADMIN)
    public Response remove(@PathParam("user") McpttId user) {
        return Json.ok(Map.of("groups", removal.remove(visit.actor(), user)));
    }

    @POST
    @Path("{user}/replace")
    @Needs(role = Role.ADMIN)
    public Response replace(@PathParam("user") McpttId user, @Context HttpServletRequest request) throws IOException {
        McpttId spare = UserRemoval.spare(JsonBody.of(request).only("by").text("by"));
        return Json.ok(Map.of("groups", removal.replace(visit.actor(), user, spare)));
    }

    @PUT
    @Path("{user}/profile")
    @Needs(role = Role.ADMIN)
    public Response setProfile(@PathParam("user") McpttId user, @Context HttpServletRequest request)
            throws IOException {
        // These stay if they are left out, so that a program that knows only the rights does not erase them.
        Fields defaults = Fields.defaults(Table.USERS).without(Column.NAME).without(Column.COMPATIBILITY);
        admin.setProfile(
                visit.actor(),
                user,
                JsonBody.of(request).fields(Table.profile()).over(defaults));
        return get(user);
    }

    @DELETE
    @Path("{user}/profile")
    @Needs(role = Role.ADMIN)
    public void removeProfile(@PathParam("user") McpttId user) {
        admin.removeProfile(visit.actor(), user);
    }

    @GET
    @Path("{user}/refusals")
    @Needs(role = Role.VIEWER)
    public Response refusals(@PathParam("user") McpttId user) {
        return Json.ok(new Page<>(catalogue.denials(user), Optional.empty()));
    }

    @GET
    @Path("{user}/diagnosis/{group}")
    @Needs(role = Role.VIEWER, reach = Needs.Reach.SHARED)
    public Response diagnose(@PathParam("user") McpttId user, @PathParam("group") GroupId group) {
        return Json.ok(new Page<>(diagnosis.of(user, group), Optional.empty()));
    }

    @PUT
    @Path("{user}/affiliations/{group}")
    @Needs(role = Role.DISPATCHER, reach = Needs.Reach.SHARED)
    public Response affiliate(@PathParam("user") McpttId user, @PathParam("group") GroupId group) {
        admin.affiliate(visit.actor(), user, group);
        return get(user);
    }

    @DELETE
    @Path("{user}/affiliations/{group}")
    @Needs(role = Role.DISPATCHER, reach = Needs.Reach.SHARED)
    public void deaffiliate(@PathParam("user") McpttId user, @PathParam("group") GroupId group) {
        admin.deaffiliate(visit.actor(), user, group);
    }

    @DELETE
    @Path("{user}/clients/{client}")
    @Needs(role = Role.DISPATCHER)
    public void logOff(@PathParam("user") McpttId user, @PathParam("client") ClientId client) {
        admin.logOff(visit.actor(), user, client);
    }
}
