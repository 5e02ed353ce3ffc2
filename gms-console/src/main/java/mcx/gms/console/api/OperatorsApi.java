package mcx.gms.console.api;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import mcx.gms.admin.Column;
import mcx.gms.admin.Page;
import mcx.gms.console.Json;
import mcx.gms.console.Needs;
import mcx.gms.console.OperatorSearch;
import mcx.gms.console.Query;
import mcx.gms.console.Routes;
import mcx.gms.console.Visit;
import mcx.gms.identity.AgencyName;
import mcx.gms.operator.Account;
import mcx.gms.operator.Operator;
import mcx.gms.operator.Operators;
import mcx.gms.operator.Password;
import mcx.gms.operator.Role;
import mcx.gms.server.Refusal;

/** Operators. */
@Path("api/operators")
@Singleton
public class OperatorsApi implements Routes {
    private static final List<String> MEMBERS = List.of("role", "agency");

    private final Operators operators;
    private final Visit visit;

    @Inject
    OperatorsApi(Operators operators, Visit visit) {
        this.operators = operators;
        this.visit = visit;
    }

    @GET
    @Needs(role = Role.ADMIN)
    public Response search(@Context UriInfo uri) {
        Page<Account> page = OperatorSearch.page(operators.list(visit.account()), new Query(uri).search());
        return Json.ok(page.with(page.items().stream()
                .map(account -> shown(account.operator(), account.source()))
                .toList()));
    }

    @GET
    @Path("{name}")
    @Needs(role = Role.ADMIN)
    public Response get(@PathParam("name") String name) {
        Account account = operators.get(visit.account(), name);
        return Json.ok(shown(account.operator(), account.source()));
    }

    @PUT
    @Path("{name}")
    @Needs(role = Role.ADMIN)
    public Response put(@PathParam("name") String name, @Context HttpServletRequest request) throws IOException {
        Operator wanted = read(name, JsonBody.of(request).members());
        Optional<Password> password = operators.put(visit.account(), wanted);
        Map<String, String> answer = shown(wanted, Account.Source.DATABASE);
        password.ifPresent(first -> answer.put("password", first.text()));
        return Json.answer(
                Response.status(password.isPresent() ? Response.Status.CREATED : Response.Status.OK), answer);
    }

    @POST
    @Path("{name}/password")
    @Needs(role = Role.ADMIN)
    public Response renewPassword(@PathParam("name") String name) {
        return Json.ok(Map.of(
                "password", operators.renewPassword(visit.account(), name).text()));
    }

    @DELETE
    @Path("{name}")
    @Needs(role = Role.ADMIN)
    public void remove(@PathParam("name") String name) {
        operators.remove(visit.account(), name);
    }

    /** An agency that is misspelt, or empty by a script's mistake, must not make a server-wide operator. */
    private static Operator read(String name, Map<String, JsonValue> members) {
        for (String member : members.keySet()) {
            if (!MEMBERS.contains(member)) {
                throw Refusal.malformed(Refusal.quote(member) + " is not one of " + MEMBERS);
            }
        }
        Role role = text(members, "role")
                .map(Role::parse)
                .orElseThrow(() -> Refusal.malformed("The body needs a role: viewer, dispatcher or admin"));
        return new Operator(name, role, text(members, "agency").map(AgencyName::new));
    }

    private static Optional<String> text(Map<String, JsonValue> members, String name) {
        JsonValue value = members.getOrDefault(name, JsonValue.NULL);
        if (value instanceof JsonString text) {
            return Optional.of(Column.trim(text.getString()));
        }
        if (value.getValueType() != JsonValue.ValueType.NULL) {
            throw Refusal.malformed(name + " must be a string");
        }
        return Optional.empty();
    }

    private static Map<String, String> shown(Operator operator, Account.Source source) {
        Map<String, String> members = new LinkedHashMap<>();
        members.put("name", operator.name());
        members.put("role", operator.role().title());
        operator.agency().ifPresent(agency -> members.put("agency", agency.value()));
        members.put("source", source.name().toLowerCase(Locale.ROOT));
        return members;
    }
}
