package mcx.gms.console.api;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Response;
import java.util.Map;
import mcx.gms.console.Json;
import mcx.gms.console.Needs;
import mcx.gms.console.Routes;
import mcx.gms.console.Visit;
import mcx.gms.identity.McpttId;
import mcx.gms.login.UserPasswords;
import mcx.gms.operator.Role;

/** A user's password for the trial login. */
@Path("api/users")
@Singleton
public class PasswordsApi implements Routes {

    private final UserPasswords passwords;
    private final Visit visit;

    @Inject
    PasswordsApi(UserPasswords passwords, Visit visit) {
        this.passwords = passwords;
        this.visit = visit;
    }

    @GET
    @Path("{user}/password")
    @Needs(role = Role.VIEWER)
    public Response status(@PathParam("user") McpttId user) {
        return Json.ok(passwords.status(user));
    }

    @POST
    @Path("{user}/password")
    @Needs(role = Role.ADMIN)
    public Response renew(@PathParam("user") McpttId user) {
        return Json.ok(Map.of("password", passwords.renew(visit.actor(), user).text()));
    }

    @DELETE
    @Path("{user}/password")
    @Needs(role = Role.ADMIN)
    public Response withdraw(@PathParam("user") McpttId user) {
        passwords.withdraw(visit.actor(), user);
        return Response.noContent().build();
    }
}
