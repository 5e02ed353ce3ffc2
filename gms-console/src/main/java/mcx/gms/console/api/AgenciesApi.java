package mcx.gms.console.api;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import mcx.gms.admin.AgencyAdmin;
import mcx.gms.admin.Column;
import mcx.gms.admin.Page;
import mcx.gms.agency.Agency;
import mcx.gms.console.Json;
import mcx.gms.console.Needs;
import mcx.gms.console.Routes;
import mcx.gms.console.Visit;
import mcx.gms.identity.AgencyName;
import mcx.gms.operator.Role;

/** Agencies. */
@Path("api/agencies")
@Singleton
public class AgenciesApi implements Routes {
    private final AgencyAdmin admin;
    private final Visit visit;

    @Inject
    AgenciesApi(AgencyAdmin admin, Visit visit) {
        this.admin = admin;
        this.visit = visit;
    }

    @GET
    @Needs(role = Role.VIEWER)
    public Response list() {
        return Json.ok(new Page<>(admin.list(), Optional.empty()));
    }

    @GET
    @Path("{name}")
    @Needs(role = Role.VIEWER)
    public Response get(@PathParam("name") AgencyName name) {
        return Json.ok(admin.get(name));
    }

    @PUT
    @Path("{name}")
    @Needs(role = Role.ADMIN, reach = Needs.Reach.SERVER)
    public Response set(@PathParam("name") AgencyName name, @Context HttpServletRequest request) throws IOException {
        JsonBody body = JsonBody.of(request).only("groupIds", "userIds");
        boolean created =
                admin.set(visit.actor(), Agency.read(name, patterns(body, "groupIds"), patterns(body, "userIds")));
        return Json.answer(Response.status(created ? Response.Status.CREATED : Response.Status.OK), admin.get(name));
    }

    @DELETE
    @Path("{name}")
    @Needs(role = Role.ADMIN, reach = Needs.Reach.SERVER)
    public void remove(@PathParam("name") AgencyName name) {
        admin.remove(visit.actor(), name);
    }

    private static List<String> patterns(JsonBody body, String name) {
        return body.list(name).stream().map(Column::trim).toList();
    }
}
