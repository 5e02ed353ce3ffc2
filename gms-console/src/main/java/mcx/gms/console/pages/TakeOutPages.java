package mcx.gms.console.pages;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import mcx.gms.console.Needs;
import mcx.gms.console.Routes;
import mcx.gms.console.Templates;
import mcx.gms.console.Visit;
import mcx.gms.identity.GroupId;
import mcx.gms.operator.Role;
import mcx.gms.regroup.TakeOut;

/** The button that takes a group out of its patches. */
@Path("groups/{group}/leave-patches")
@Singleton
public class TakeOutPages implements Routes {
    private final Templates templates;
    private final TakeOut takeOut;
    private final Visit visit;

    @Inject
    TakeOutPages(Templates templates, TakeOut takeOut, Visit visit) {
        this.templates = templates;
        this.takeOut = takeOut;
        this.visit = visit;
    }

    @POST
    @Needs(role = Role.DISPATCHER)
    public Response leave(@PathParam("group") GroupId group) {
        boolean none = takeOut.fromAll(visit.actor(), group).isEmpty();
        return templates.done(
                none ? "The group was in no patch." : "The group has left its patches.",
                "groups/" + Templates.segment(group));
    }
}
