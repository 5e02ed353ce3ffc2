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
import mcx.gms.admin.DeletedGroups;
import mcx.gms.admin.Fields;
import mcx.gms.admin.GroupAdmin;
import mcx.gms.admin.GroupCatalogue;
import mcx.gms.admin.GroupHistory;
import mcx.gms.admin.MutualAid;
import mcx.gms.admin.Search;
import mcx.gms.admin.Table;
import mcx.gms.agency.Share;
import mcx.gms.console.Needs;
import mcx.gms.console.Query;
import mcx.gms.console.Routes;
import mcx.gms.console.Templates;
import mcx.gms.console.Visit;
import mcx.gms.group.Listing;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.operator.Role;

/** The list of groups, one group, and its versions. */
@Path("groups")
@Singleton
public class GroupPages implements Routes {
    private final Templates templates;
    private final GroupCatalogue catalogue;
    private final GroupAdmin admin;
    private final GroupHistory history;
    private final DeletedGroups deleted;
    private final Visit visit;
    private final MutualAid mutualAid;

    @Inject
    GroupPages(
            Templates templates,
            GroupCatalogue catalogue,
            GroupAdmin admin,
            GroupHistory history,
            DeletedGroups deleted,
            Visit visit,
            MutualAid mutualAid) {
        this.templates = templates;
        this.catalogue = catalogue;
        this.admin = admin;
        this.history = history;
        this.deleted = deleted;
        this.visit = visit;
        this.mutualAid = mutualAid;
    }

    @GET
    @Needs(role = Role.VIEWER)
    public Response list(@Context UriInfo uri) {
        Search search = new Query(uri).search();
        return templates.page(
                "groups", Map.of("q", search.text(), "groups", catalogue.search(search, Optional.empty())));
    }

    @POST
    @Needs(role = Role.ADMIN)
    public Response create() {
        Fields fields = Forms.read(visit, Table.GROUPS.columns());
        admin.create(visit.actor(), fields.group(), fields);
        return back(fields.group(), "The group is created.");
    }

    @GET
    @Path("{group}")
    @Needs(role = Role.VIEWER, reach = Needs.Reach.SHARED)
    public Response group(@PathParam("group") GroupId id, @Context UriInfo uri) {
        return deleted.find(id)
                .map(gone -> templates.page("deleted", Map.of("group", gone)))
                .orElseGet(() -> present(id, new Query(uri)));
    }

    private Response present(GroupId id, Query query) {
        GroupCatalogue.GroupSummary group = catalogue.get(id);
        Optional<Listing> edited = query.user().flatMap(user -> catalogue.member(id, user));
        List<GroupId> temporaries = group.constituents().isEmpty()
                ? group.patchedInto().stream().map(GroupId::new).toList()
                : List.of(id);
        return templates.page(
                "group",
                Map.of(
                        "group",
                        group,
                        "q",
                        query.search().text(),
                        "settingsBasis",
                        Forms.basis(settings(group)),
                        "edited",
                        edited,
                        "memberBasis",
                        Forms.basis(edited),
                        "affiliated",
                        query.flag("affiliated"),
                        "members",
                        catalogue.members(id, query.search(), query.flag("affiliated")),
                        "patches",
                        catalogue.summaries(temporaries).stream()
                                .map(catalogue::patch)
                                .toList()));
    }

    @POST
    @Path("{group}")
    @Needs(role = Role.ADMIN)
    public Response change(@PathParam("group") GroupId group) {
        Forms.requireBasis(
                visit, settings(catalogue.get(group)), "Somebody has changed the settings meanwhile. Reload the page");
        admin.change(visit.actor(), group, Forms.read(visit, Table.GROUPS.details()));
        return back(group, "The group is saved.");
    }

    @POST
    @Path("{group}/delete")
    @Needs(role = Role.ADMIN)
    public Response delete(@PathParam("group") GroupId group) {
        admin.delete(visit.actor(), group);
        return templates.done(group + " is deleted.", "groups");
    }

    @POST
    @Path("{group}/undelete")
    @Needs(role = Role.ADMIN)
    public Response undelete(@PathParam("group") GroupId group) {
        deleted.bringBack(visit.actor(), group);
        return back(group, "The group is back. Its members' radios must subscribe and affiliate again.");
    }

    @POST
    @Path("{group}/rekey")
    @Needs(role = Role.ADMIN)
    public Response rekey(@PathParam("group") GroupId group) {
        admin.rekey(visit.actor(), group);
        return back(group, "The key is revoked. The members get a new one.");
    }

    @POST
    @Path("{group}/shares")
    @Needs(role = Role.ADMIN)
    public Response share(@PathParam("group") GroupId group) {
        AgencyName guest = new AgencyName(Column.trim(visit.field("agency")));
        mutualAid.share(visit.actor(), new Share(group, guest, Query.time("until", visit.field("until"))));
        return back(group, "The group is shared with " + guest + ".");
    }

    @POST
    @Path("{group}/shares/{agency}/end")
    @Needs(role = Role.ADMIN)
    public Response endShare(@PathParam("group") GroupId group, @PathParam("agency") AgencyName guest) {
        mutualAid.end(visit.actor(), group, guest);
        return back(group, "The users of " + guest + " are removed, and the members get a new key.");
    }

    @POST
    @Path("{group}/members")
    @Needs(role = Role.ADMIN, reach = Needs.Reach.SHARED)
    public Response putMember(@PathParam("group") GroupId group) {
        Fields fields = Forms.read(visit, Table.MEMBERS.columns());
        Forms.requireBasis(
                visit,
                catalogue.member(group, fields.user()),
                fields.user() + " is a member already, or has changed meanwhile. Use Edit in the list");
        admin.putMember(visit.actor(), group, fields.user(), fields);
        return back(group, fields.user() + " is a member.");
    }

    @POST
    @Path("{group}/members/{user}/remove")
    @Needs(role = Role.ADMIN, reach = Needs.Reach.MEMBER)
    public Response removeMember(@PathParam("group") GroupId group, @PathParam("user") McpttId user) {
        admin.removeMember(visit.actor(), group, user);
        return back(group, user + " is no longer a member.");
    }

    /** Compares the two versions that are asked for. The later is the current one, and the earlier the one before, unless stated. */
    @GET
    @Path("{group}/versions")
    @Needs(role = Role.VIEWER)
    public Response versions(@PathParam("group") GroupId id, @Context UriInfo uri) {
        Query query = new Query(uri);
        GroupCatalogue.GroupSummary group = catalogue.get(id);
        long to = query.number("to").map(Long::valueOf).orElse(group.version());
        long from = query.number("from").map(Long::valueOf).orElse(Math.max(1, to - 1));
        return templates.page(
                "versions",
                Map.of(
                        "group",
                        group,
                        "versions",
                        history.versions(id, query.search()),
                        "comparison",
                        history.compare(id, from, to)));
    }

    @POST
    @Path("{group}/versions/{version}/restore")
    @Needs(role = Role.ADMIN)
    public Response restore(@PathParam("group") GroupId group, @PathParam("version") long version) {
        history.restore(visit.actor(), group, version);
        return back(group, "Version " + version + " is restored.");
    }

    private static List<Object> settings(GroupCatalogue.GroupSummary group) {
        return List.of(group.name(), group.owner(), group.priority(), group.disabled(), group.unprotected());
    }

    private Response back(GroupId group, String notice) {
        return templates.done(notice, "groups/" + Templates.segment(group));
    }
}
