package mcx.gms.console.pages;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.servlet.ServletException;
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
import java.util.stream.Stream;
import mcx.gms.admin.Column;
import mcx.gms.admin.Search;
import mcx.gms.agency.AgencyStore;
import mcx.gms.console.Authentication;
import mcx.gms.console.Needs;
import mcx.gms.console.OperatorSearch;
import mcx.gms.console.Query;
import mcx.gms.console.Routes;
import mcx.gms.console.Templates;
import mcx.gms.console.Visit;
import mcx.gms.identity.AgencyName;
import mcx.gms.operator.Account;
import mcx.gms.operator.Operator;
import mcx.gms.operator.Operators;
import mcx.gms.operator.Password;
import mcx.gms.operator.Role;

/** The list of operators, with the forms that change it. */
@Path("operators")
@Singleton
public class OperatorPages implements Routes {
    /** A form says this in so many words, so that one without the field makes no server-wide operator. */
    private static final String SERVER_WIDE = "*";

    private static final String PAGE = "operators";

    private final Templates templates;
    private final Operators operators;
    private final AgencyStore agencies;
    private final Authentication authentication;
    private final Visit visit;

    @Inject
    OperatorPages(
            Templates templates,
            Operators operators,
            AgencyStore agencies,
            Authentication authentication,
            Visit visit) {
        this.templates = templates;
        this.operators = operators;
        this.agencies = agencies;
        this.authentication = authentication;
        this.visit = visit;
    }

    @GET
    @Needs(role = Role.ADMIN)
    public Response list(@Context UriInfo uri) {
        Search search = new Query(uri).search();
        List<Account> accounts = operators.list(visit.account());
        return templates.page(
                PAGE,
                Map.of(
                        "q", search.text(),
                        "accounts", OperatorSearch.page(accounts, search),
                        "roles", Stream.of(Role.values()).map(Role::title).toList(),
                        "reaches", reaches(accounts)));
    }

    @POST
    @Needs(role = Role.ADMIN)
    public Response add() {
        Operator wanted = wanted(Column.trim(visit.field("name")));
        return shown(wanted.name(), operators.add(visit.account(), wanted));
    }

    @POST
    @Path("{name}")
    @Needs(role = Role.ADMIN)
    public Response change(@PathParam("name") String name) {
        operators.change(visit.account(), wanted(name), visit.field("stamp"));
        return templates.done(name + " is saved.", PAGE);
    }

    /** An admin's own session would end before the password is shown, so it is started anew. */
    @POST
    @Path("{name}/password")
    @Needs(role = Role.ADMIN)
    public Response renewPassword(@PathParam("name") String name) throws ServletException {
        Account admin = visit.account();
        Password password = operators.renewPassword(admin, name);
        if (admin.source() == Account.Source.DATABASE && admin.name().equals(name)) {
            authentication.signIn(name, password);
        }
        return shown(name, password);
    }

    @POST
    @Path("{name}/remove")
    @Needs(role = Role.ADMIN)
    public Response remove(@PathParam("name") String name) {
        operators.remove(visit.account(), name);
        return templates.done(name + " is removed.", PAGE);
    }

    /** What the field {@code agency} may be. A server that makes no use of agencies offers none. */
    private List<String> reaches(List<Account> accounts) {
        Optional<AgencyName> own = visit.account().operator().agency();
        if (own.isPresent()) {
            return List.of(own.get().value());
        }
        List<String> names = agencies.agencies().all().stream()
                .map(agency -> agency.name().value())
                .toList();
        boolean inUse = names.size() > 1
                || accounts.stream().anyMatch(each -> each.operator().agency().isPresent());
        return Stream.concat(inUse ? names.stream() : Stream.empty(), Stream.of(SERVER_WIDE))
                .toList();
    }

    private Operator wanted(String name) {
        return new Operator(
                name,
                Role.parse(visit.field("role")),
                Optional.of(visit.field("agency"))
                        .filter(agency -> !agency.equals(SERVER_WIDE))
                        .map(AgencyName::new));
    }

    private Response shown(String name, Password password) {
        return templates.done("The password of " + name + " is shown only this once: " + password.text(), PAGE);
    }
}
