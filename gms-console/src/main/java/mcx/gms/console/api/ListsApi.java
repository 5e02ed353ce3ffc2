package mcx.gms.console.api;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.List;
import mcx.gms.admin.Directory;
import mcx.gms.admin.UserAdmin;
import mcx.gms.console.Json;
import mcx.gms.console.Needs;
import mcx.gms.console.Query;
import mcx.gms.console.Routes;
import mcx.gms.console.Visit;
import mcx.gms.operator.Role;
import mcx.gms.xcap.DocumentSelector;

/** Affiliations, subscriptions and the audit trail. */
@Path("/")
@Singleton
public class ListsApi implements Routes {
    private final Directory directory;
    private final UserAdmin admin;
    private final Visit visit;

    @Inject
    ListsApi(Directory directory, UserAdmin admin, Visit visit) {
        this.directory = directory;
        this.admin = admin;
        this.visit = visit;
    }

    @GET
    @Path("api/affiliations")
    @Needs(role = Role.VIEWER)
    public Response affiliations(@Context UriInfo uri) {
        Query query = new Query(uri);
        return Json.ok(directory.affiliations(query.search(), query.group()));
    }

    @GET
    @Path("api/subscriptions")
    @Needs(role = Role.VIEWER)
    public Response subscriptions(@Context UriInfo uri) {
        Query query = new Query(uri);
        List<String> topics = query.group().map(group -> new DocumentSelector.ByGroupId(group).path()).stream()
                .toList();
        return Json.ok(directory.subscriptions(query.search(), query.user(), topics));
    }

    @DELETE
    @Path("api/subscriptions/{id}")
    @Needs(role = Role.ADMIN)
    public void endSubscription(@PathParam("id") long id) {
        admin.endSubscription(visit.actor(), id);
    }

    @GET
    @Path("api/audit")
    @Needs(role = Role.VIEWER)
    public Response audit(@Context UriInfo uri) {
        return Json.ok(new Query(uri).audit(directory));
    }
}
