package mcx.gms.console.api;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import mcx.gms.console.Needs;
import mcx.gms.console.Routes;
import mcx.gms.console.Visit;
import mcx.gms.identity.GroupId;
import mcx.gms.operator.Role;
import mcx.gms.regroup.TakeOut;

/** Taking a group out of its temporary groups. */
@Path("api/groups/{group}/patches")
@Singleton
public class TakeOutApi implements Routes {
    private final TakeOut takeOut;
    private final Visit visit;

    @Inject
    TakeOutApi(TakeOut takeOut, Visit visit) {
        this.takeOut = takeOut;
        this.visit = visit;
    }

    @DELETE
    @Needs(role = Role.DISPATCHER)
    public void leave(@PathParam("group") GroupId group) {
        takeOut.fromAll(visit.actor(), group);
    }
}
