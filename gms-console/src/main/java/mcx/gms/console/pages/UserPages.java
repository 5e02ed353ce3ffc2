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
import mcx.gms.admin.Diagnosis;
import mcx.gms.admin.Directory;
import mcx.gms.admin.GroupCatalogue;
import mcx.gms.admin.Search;
import mcx.gms.admin.SuspensionProgress;
import mcx.gms.admin.Table;
import mcx.gms.admin.UserAdmin;
import mcx.gms.admin.UserCatalogue;
import mcx.gms.admin.UserRemoval;
import mcx.gms.console.Needs;
import mcx.gms.console.Query;
import mcx.gms.console.Routes;
import mcx.gms.console.Templates;
import mcx.gms.console.Visit;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.operator.Role;

/** The list of users, and all that is known of one. */
@Path("users")
@Singleton
public class UserPages implements Routes {
    private final Templates templates;
    private final UserCatalogue users;
    private final GroupCatalogue groups;
    private final Directory directory;
    private final Diagnosis diagnosis;
    private final UserAdmin admin;
    private final Visit visit;
    private final UserRemoval removal;
    private final SuspensionProgress progress;

    @Inject
    UserPages(
            Templates templates,
            UserCatalogue users,
            GroupCatalogue groups,
            Directory directory,
            Diagnosis diagnosis,
            UserAdmin admin,
            Visit visit,
            UserRemoval removal,
            SuspensionProgress progress) {
        this.templates = templates;
        this.users = users;
        this.groups = groups;
        this.directory = directory;
        this.diagnosis = diagnosis;
        this.admin = admin;
        this.visit = visit;
        this.removal = removal;
        this.progress = progress;
    }

    @GET
    @Needs(role = Role.VIEWER)
    public Response list(@Context UriInfo uri) {
        Search search = new Query(uri).search();
        return templates.page(
                "users",
                Map.of(
                        "q",
                        search.text(),
                        "users",
                        users.search(search),
                        "typedId",
                        McpttId.tryParse(search.text()).map(McpttId::uri)));
    }

    /** The group to check is given by its ID, or by words that find it. */
    @GET
    @Path("{user}")
    @Needs(role = Role.VIEWER)
    public Response user(@PathParam("user") McpttId id, @Context UriInfo uri) {
        Query query = new Query(uri);
        UserCatalogue.UserSummary user = users.get(id);
        Optional<String> asked = query.text("group");
        List<GroupCatalogue.GroupSummary> candidates = asked.filter(
                        text -> GroupId.tryParse(text).isEmpty())
                .map(words -> groups.search(new Search(words, "", 10), Optional.empty())
                        .items())
                .orElse(List.of());
        Optional<GroupId> checked =
                (candidates.size() == 1 ? Optional.of(candidates.get(0).group()) : asked).flatMap(GroupId::tryParse);
        return templates.page(
                "user",
                Map.of(
                        "user",
                        user,
                        "basis",
                        Forms.basis(profile(user)),
                        "groups",
                        groups.search(query.search(), Optional.of(id)),
                        "subscriptions",
                        directory.subscriptions(Search.FIRST, Optional.of(id), List.of()),
                        "suspension",
                        progress.of(id),
                        "refusals",
                        users.denials(id),
                        "asked",
                        asked.orElse(""),
                        "candidates",
                        candidates,
                        "checked",
                        checked.map(GroupId::uri),
                        "findings",
                        checked.map(group -> diagnosis.of(id, group)).orElse(List.of())));
    }

    @POST
    @Path("{user}/profile")
    @Needs(role = Role.ADMIN)
    public Response setProfile(@PathParam("user") McpttId user) {
        Forms.requireBasis(
                visit, profile(users.get(user)), "Somebody has changed the profile meanwhile. Reload the page");
        admin.setProfile(visit.actor(), user, Forms.read(visit, Table.profile()));
        return back(user, "The profile is saved.");
    }

    @POST
    @Path("{user}/replace")
    @Needs(role = Role.ADMIN)
    public Response replace(@PathParam("user") McpttId user) {
        McpttId spare = UserRemoval.spare(visit.field("by"));
        int changed = removal.replace(visit.actor(), user, spare);
        return back(spare, spare + " has taken the place of " + user + ". Groups changed: " + changed + ".");
    }

    @POST
    @Path("{user}/remove")
    @Needs(role = Role.ADMIN)
    public Response remove(@PathParam("user") McpttId user) {
        return back(user, "The user is removed. Groups changed: " + removal.remove(visit.actor(), user) + ".");
    }

    @POST
    @Path("{user}/affiliations/{group}")
    @Needs(role = Role.DISPATCHER, reach = Needs.Reach.SHARED)
    public Response affiliate(@PathParam("user") McpttId user, @PathParam("group") GroupId group) {
        admin.affiliate(visit.actor(), user, group);
        return back(user, "The user's radios are told to use " + group + ".");
    }

    @POST
    @Path("{user}/affiliations/{group}/end")
    @Needs(role = Role.DISPATCHER, reach = Needs.Reach.SHARED)
    public Response deaffiliate(@PathParam("user") McpttId user, @PathParam("group") GroupId group) {
        admin.deaffiliate(visit.actor(), user, group);
        return back(user, "The affiliation to " + group + " is ended.");
    }

    @POST
    @Path("{user}/clients/{client}/log-off")
    @Needs(role = Role.DISPATCHER)
    public Response logOff(@PathParam("user") McpttId user, @PathParam("client") ClientId client) {
        admin.logOff(visit.actor(), user, client);
        return back(user, "The client is logged off.");
    }

    @POST
    @Path("{user}/subscriptions/{id}/end")
    @Needs(role = Role.ADMIN)
    public Response endSubscription(@PathParam("user") McpttId user, @PathParam("id") long id) {
        admin.endSubscription(visit.actor(), id);
        return back(user, "The subscription ends with its next NOTIFY.");
    }

    private static List<Object> profile(UserCatalogue.UserSummary user) {
        return List.of(
                user.name(),
                user.seeAffiliations(),
                user.affiliateOthers(),
                user.recommendAffiliation(),
                user.regroup(),
                user.callsBarred(),
                user.maxAffiliations(),
                user.implicitGroups(),
                user.compatibility());
    }

    private Response back(McpttId user, String notice) {
        return templates.done(notice, "users/" + Templates.segment(user));
    }
}
