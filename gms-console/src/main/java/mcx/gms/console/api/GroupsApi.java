package mcx.gms.console.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import mcx.gms.admin.DeletedGroups;
import mcx.gms.admin.Fields;
import mcx.gms.admin.GroupAdmin;
import mcx.gms.admin.GroupCatalogue;
import mcx.gms.admin.GroupHistory;
import mcx.gms.admin.MutualAid;
import mcx.gms.admin.Table;
import mcx.gms.agency.Share;
import mcx.gms.console.Json;
import mcx.gms.console.Needs;
import mcx.gms.console.Query;
import mcx.gms.console.Routes;
import mcx.gms.console.Templates;
import mcx.gms.console.Visit;
import mcx.gms.group.GroupUsage;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.operator.Role;

/** Groups, with their members and their versions. */
@Path("api/groups")
@Singleton
public class GroupsApi implements Routes {
    private final GroupCatalogue catalogue;
    private final GroupAdmin admin;
    private final GroupHistory history;
    private final DeletedGroups deleted;
    private final Visit visit;
    private final MutualAid mutualAid;

    @Inject
    GroupsApi(
            GroupCatalogue catalogue,
            GroupAdmin admin,
            GroupHistory history,
            DeletedGroups deleted,
            Visit visit,
            MutualAid mutualAid) {
        this.catalogue = catalogue;
        this.admin = admin;
        this.history = history;
        this.deleted = deleted;
        this.visit = visit;
        this.mutualAid = mutualAid;
    }

    @GET
    @Needs(role = Role.VIEWER)
    public Response search(@Context UriInfo uri) {
        Query query = new Query(uri);
        return Json.ok(catalogue.search(query.search(), query.user()));
    }

    @POST
    @Needs(role = Role.ADMIN)
    public Response create(@Context HttpServletRequest request) throws IOException {
        Fields fields = JsonBody.of(request).fields(Table.GROUPS.columns());
        admin.create(visit.actor(), fields.group(), fields);
        return Json.answer(
                Response.status(Response.Status.CREATED)
                        .header(HttpHeaders.LOCATION, visit.root() + "api/groups/" + Templates.segment(fields.group())),
                catalogue.get(fields.group()));
    }

    @GET
    @Path("{group}")
    @Needs(role = Role.VIEWER, reach = Needs.Reach.SHARED)
    public Response get(@PathParam("group") GroupId group) {
        return Json.ok(catalogue.get(group));
    }

    @PATCH
    @Path("{group}")
    @Needs(role = Role.ADMIN)
    public Response change(@PathParam("group") GroupId group, @Context HttpServletRequest request) throws IOException {
        admin.change(visit.actor(), group, JsonBody.of(request).fields(Table.GROUPS.details()));
        return get(group);
    }

    @DELETE
    @Path("{group}")
    @Needs(role = Role.ADMIN)
    public void delete(@PathParam("group") GroupId group) {
        admin.delete(visit.actor(), group);
    }

    @POST
    @Path("{group}/undelete")
    @Needs(role = Role.ADMIN)
    public Response undelete(@PathParam("group") GroupId group) {
        deleted.bringBack(visit.actor(), group);
        return get(group);
    }

    @POST
    @Path("{group}/rekey")
    @Needs(role = Role.ADMIN)
    public void rekey(@PathParam("group") GroupId group) {
        admin.rekey(visit.actor(), group);
    }

    @PUT
    @Path("{group}/shares/{agency}")
    @Needs(role = Role.ADMIN)
    public Response share(
            @PathParam("group") GroupId group,
            @PathParam("agency") AgencyName guest,
            @Context HttpServletRequest request)
            throws IOException {
        String until = JsonBody.orEmpty(request).only("until").text("until");
        mutualAid.share(visit.actor(), new Share(group, guest, Query.time("until", until)));
        return get(group);
    }

    @DELETE
    @Path("{group}/shares/{agency}")
    @Needs(role = Role.ADMIN)
    public void endShare(@PathParam("group") GroupId group, @PathParam("agency") AgencyName guest) {
        mutualAid.end(visit.actor(), group, guest);
    }

    @GET
    @Path("{group}/members")
    @Needs(role = Role.VIEWER, reach = Needs.Reach.SHARED)
    public Response members(@PathParam("group") GroupId group, @Context UriInfo uri) {
        Query query = new Query(uri);
        return Json.ok(catalogue.members(group, query.search(), query.flag("affiliated")));
    }

    @PUT
    @Path("{group}/members/{user}")
    @Needs(role = Role.ADMIN, reach = Needs.Reach.MEMBER)
    public void putMember(
            @PathParam("group") GroupId group, @PathParam("user") McpttId user, @Context HttpServletRequest request)
            throws IOException {
        admin.putMember(visit.actor(), group, user, JsonBody.of(request).whole(Table.MEMBERS));
    }

    @DELETE
    @Path("{group}/members/{user}")
    @Needs(role = Role.ADMIN, reach = Needs.Reach.MEMBER)
    public void removeMember(@PathParam("group") GroupId group, @PathParam("user") McpttId user) {
        admin.removeMember(visit.actor(), group, user);
    }

    @GET
    @Path("{group}/versions")
    @Needs(role = Role.VIEWER)
    public Response versions(@PathParam("group") GroupId group, @Context UriInfo uri) {
        return Json.ok(history.versions(group, new Query(uri).search()));
    }

    @GET
    @Path("{group}/versions/{version}")
    @Needs(role = Role.VIEWER)
    public Response version(@PathParam("group") GroupId group, @PathParam("version") long version) {
        byte[] text = history.text(group, version).getBytes(UTF_8);
        return Response.ok(text, GroupUsage.MEDIA_TYPE)
                .header(HttpHeaders.CONTENT_LENGTH, text.length)
                .header(HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=\"version-" + version + ".xml\"")
                .build();
    }

    @GET
    @Path("{group}/versions/{version}/compare/{other}")
    @Needs(role = Role.VIEWER)
    public Response compare(
            @PathParam("group") GroupId group, @PathParam("version") long version, @PathParam("other") long other) {
        return Json.ok(history.compare(group, version, other));
    }

    @POST
    @Path("{group}/versions/{version}/restore")
    @Needs(role = Role.ADMIN)
    public Response restore(@PathParam("group") GroupId group, @PathParam("version") long version) {
        history.restore(visit.actor(), group, version);
        return get(group);
    }
}
