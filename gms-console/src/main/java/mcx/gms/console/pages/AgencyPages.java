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
import mcx.gms.admin.AgencyAdmin;
import mcx.gms.admin.Column;
import mcx.gms.agency.Agency;
import mcx.gms.console.Needs;
import mcx.gms.console.Query;
import mcx.gms.console.Routes;
import mcx.gms.console.Templates;
import mcx.gms.console.Visit;
import mcx.gms.identity.AgencyName;
import mcx.gms.operator.Role;

/** The agencies. */
@Path("agencies")
@Singleton
public class AgencyPages implements Routes {
    private final Templates templates;
    private final AgencyAdmin admin;
    private final Visit visit;

    @Inject
    AgencyPages(Templates templates, AgencyAdmin admin, Visit visit) {
        this.templates = templates;
        this.admin = admin;
        this.visit = visit;
    }

    @GET
    @Needs(role = Role.VIEWER)
    public Response list(@Context UriInfo uri) {
        Optional<AgencyAdmin.Summary> edited =
                new Query(uri).text("name").map(AgencyName::new).map(admin::get);
        return templates.page(
                "agencies", Map.of("agencies", admin.list(), "edited", edited, "basis", Forms.basis(edited)));
    }

    @POST
    @Needs(role = Role.ADMIN, reach = Needs.Reach.SERVER)
    public Response set() {
        AgencyName name = new AgencyName(Column.trim(visit.field("name")));
        Forms.requireBasis(
                visit,
                admin.list().stream()
                        .filter(agency -> agency.name().equals(name.value()))
                        .findFirst(),
                name + " exists already, or has changed meanwhile. Use Edit in the list");
        admin.set(visit.actor(), Agency.read(name, patterns("groupIds"), patterns("userIds")));
        return templates.done("The agency " + name + " is saved.", "agencies");
    }

    @POST
    @Path("{name}/remove")
    @Needs(role = Role.ADMIN, reach = Needs.Reach.SERVER)
    public Response remove(@PathParam("name") AgencyName name) {
        admin.remove(visit.actor(), name);
        return templates.done("The agency " + name + " is removed.", "agencies");
    }

    private List<String> patterns(String field) {
        return Column.items(visit.field(field));
    }
}
