package mcx.gms.console.api;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.Optional;
import mcx.gms.admin.Page;
import mcx.gms.console.Json;
import mcx.gms.console.Needs;
import mcx.gms.console.Query;
import mcx.gms.console.Routes;
import mcx.gms.console.Visit;
import mcx.gms.console.imports.Exports;
import mcx.gms.console.imports.ImportJob;
import mcx.gms.console.imports.Imports;
import mcx.gms.console.sheets.Download;
import mcx.gms.operator.Role;

/** Import and export. */
@Path("/")
@Singleton
public class FleetApi implements Routes {
    private final Imports imports;
    private final Exports exports;
    private final Visit visit;

    @Inject
    FleetApi(Imports imports, Exports exports, Visit visit) {
        this.imports = imports;
        this.exports = exports;
        this.visit = visit;
    }

    @POST
    @Path("api/imports")
    @Needs(role = Role.ADMIN)
    public Response preview(@Context HttpServletRequest request, @Context UriInfo uri) throws IOException {
        Query query = new Query(uri);
        return accepted(imports.start(
                visit.actor(),
                request,
                query.flag("replaceMembers"),
                query.text("encoding").orElse("")));
    }

    @GET
    @Path("api/imports/{id}")
    @Needs(role = Role.VIEWER)
    public Response status(@PathParam("id") String id) {
        return Json.ok(imports.status(id));
    }

    @POST
    @Path("api/imports/{id}/apply")
    @Needs(role = Role.ADMIN)
    public Response apply(@PathParam("id") String id) {
        return accepted(imports.apply(visit.actor(), id));
    }

    @GET
    @Path("api/exports")
    @Needs(role = Role.VIEWER)
    public Response underWay() {
        return Json.ok(new Page<>(exports.underWay(), Optional.empty()));
    }

    /** JAX-RS closes the stream when it has sent it. */
    @GET
    @Path("api/exports/{name}")
    @Needs(role = Role.VIEWER)
    public Response export(@PathParam("name") String name) throws IOException {
        FileChannel file = exports.write(visit.actor().name(), name);
        return Response.ok(Channels.newInputStream(file), Download.named(name).mediaType())
                .header(HttpHeaders.CONTENT_LENGTH, file.size())
                .header(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=\"" + name + "\"")
                .build();
    }

    private Response accepted(ImportJob.Status status) {
        return Json.answer(
                Response.accepted().header(HttpHeaders.LOCATION, visit.root() + "api/imports/" + status.id()), status);
    }
}
