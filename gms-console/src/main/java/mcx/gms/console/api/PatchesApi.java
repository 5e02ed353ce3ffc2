package mcx.gms.console.api;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import mcx.gms.admin.Fields;
import mcx.gms.admin.GroupAdmin;
import mcx.gms.admin.GroupCatalogue;
import mcx.gms.admin.Table;
import mcx.gms.console.Json;
import mcx.gms.console.Needs;
import mcx.gms.console.Query;
import mcx.gms.console.Routes;
import mcx.gms.console.Templates;
import mcx.gms.console.Visit;
import mcx.gms.identity.GroupId;
import mcx.gms.operator.Role;

/** Temporary groups: regroup and tear-down. */
@Path("api/patches")
@Singleton
public class PatchesApi implements Routes {
    private static final String CONSTITUENTS = "constituents";

    private final GroupCatalogue catalogue;
    private final GroupAdmin admin;
    private final Visit visit;

    @Inject
    PatchesApi(GroupCatalogue catalogue, GroupAdmin admin, Visit visit) {
        this.catalogue = catalogue;
        this.admin = admin;
        this.visit = visit;
    }

    @GET
    @Needs(role = Role.VIEWER)
    public Response search(@Context UriInfo uri) {
        return Json.ok(catalogue.patches(new Query(uri).search()));
    }

    @POST
    @Needs(role = Role.DISPATCHER)
    public Response form(@Context HttpServletRequest request) throws IOException {
        JsonBody body = JsonBody.of(request);
        Fields fields = body.without(CONSTITUENTS).fields(Table.GROUPS.columns());
        GroupId id = admin.patch(
                visit.actor(),
                body.list(CONSTITUENTS).stream().map(GroupId::new).toList(),
                fields);
        return Json.answer(
                Response.status(Response.Status.CREATED)
                        .header(HttpHeaders.LOCATION, visit.root() + "api/groups/" + Templates.segment(id)),
                catalogue.patch(catalogue.get(id)));
    }

    @DELETE
    @Path("{group}")
    @Needs(role = Role.DISPATCHER)
    public void tearDown(@PathParam("group") GroupId group) {
        admin.tearDown(visit.actor(), group);
    }
}
