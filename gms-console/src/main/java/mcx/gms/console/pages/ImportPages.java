package mcx.gms.console.pages;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import mcx.gms.admin.Table;
import mcx.gms.console.Needs;
import mcx.gms.console.Routes;
import mcx.gms.console.Templates;
import mcx.gms.console.Visit;
import mcx.gms.console.imports.Exports;
import mcx.gms.console.imports.ImportJob;
import mcx.gms.console.imports.Imports;
import mcx.gms.operator.Role;

/** Import and export. */
@Path("imports")
@Singleton
public class ImportPages implements Routes {
    private final Templates templates;
    private final Imports imports;
    private final Exports exports;
    private final Visit visit;

    @Inject
    ImportPages(Templates templates, Imports imports, Exports exports, Visit visit) {
        this.exports = exports;
        this.templates = templates;
        this.imports = imports;
        this.visit = visit;
    }

    @GET
    @Needs(role = Role.VIEWER)
    public Response list() {
        return templates.page(
                "imports",
                Map.of("jobs", imports.latest(), "exports", exports.underWay(), "tables", List.of(Table.values())));
    }

    @POST
    @Needs(role = Role.ADMIN)
    public Response preview(@Context HttpServletRequest request) throws IOException {
        ImportJob.Status job = imports.start(
                visit.actor(), request, !visit.field("replaceMembers").isEmpty(), visit.field("encoding"));
        return templates.done("", "imports/" + job.id());
    }

    @GET
    @Path("{id}")
    @Needs(role = Role.VIEWER)
    public Response job(@PathParam("id") String id) {
        return templates.page("import", Map.of("job", imports.status(id)));
    }

    @POST
    @Path("{id}/apply")
    @Needs(role = Role.ADMIN)
    public Response apply(@PathParam("id") String id) {
        return templates.done("", "imports/" + imports.apply(visit.actor(), id).id());
    }
}
