package mcx.gms.console.pages;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import mcx.gms.admin.Column;
import mcx.gms.admin.GroupAdmin;
import mcx.gms.admin.GroupCatalogue;
import mcx.gms.admin.Search;
import mcx.gms.console.Needs;
import mcx.gms.console.Query;
import mcx.gms.console.Routes;
import mcx.gms.console.Templates;
import mcx.gms.console.Visit;
import mcx.gms.group.Mark;
import mcx.gms.identity.GroupId;
import mcx.gms.operator.Role;

/** What is patched, and the making of a patch. The groups that have been chosen for it are in the page's address. */
@Path("patches")
@Singleton
public class PatchPages implements Routes {
    private final Templates templates;
    private final GroupCatalogue catalogue;
    private final GroupAdmin admin;
    private final Visit visit;

    @Inject
    PatchPages(Templates templates, GroupCatalogue catalogue, GroupAdmin admin, Visit visit) {
        this.templates = templates;
        this.catalogue = catalogue;
        this.admin = admin;
        this.visit = visit;
    }

    @GET
    @Needs(role = Role.VIEWER)
    public Response list(@Context UriInfo uri) {
        Search search = new Query(uri).search();
        return templates.page("patches", Map.of("q", search.text(), "patches", catalogue.patches(search)));
    }

    @GET
    @Path("new")
    @Needs(role = Role.VIEWER)
    public Response draft(@Context UriInfo uri) {
        Query query = new Query(uri);
        List<GroupId> chosen =
                query.all("group").stream().map(GroupId::new).distinct().toList();
        Mark.checkCount(chosen);
        String words = query.search().text();
        return templates.page(
                "patch",
                Map.of(
                        "q", words,
                        "chosen", chosen.stream().map(GroupId::uri).toList(),
                        "own", catalogue.summaries(chosen),
                        "found", catalogue.search(new Search(words, "", 12), Optional.empty()),
                        "typedId", GroupId.tryParse(words).map(GroupId::uri)));
    }

    @POST
    @Needs(role = Role.DISPATCHER)
    public Response form() {
        List<GroupId> constituents =
                visit.fields("constituent").stream().map(GroupId::new).toList();
        GroupId id = admin.patch(visit.actor(), constituents, Forms.read(visit, List.of(Column.GROUP, Column.NAME)));
        return templates.done("The groups are patched into " + id + ".", "patches");
    }

    @POST
    @Path("{group}/tear-down")
    @Needs(role = Role.DISPATCHER)
    public Response tearDown(@PathParam("group") GroupId group) {
        admin.tearDown(visit.actor(), group);
        return templates.done(group + " is torn down.", "patches");
    }
}
