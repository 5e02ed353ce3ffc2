package mcx.gms.console;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerRequestFilter;
import jakarta.ws.rs.container.DynamicFeature;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.FeatureContext;
import jakarta.ws.rs.core.MultivaluedMap;
import java.util.List;
import java.util.Optional;
import mcx.gms.agency.Jurisdiction;
import mcx.gms.agency.Jurisdictions;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.operator.Operator;
import mcx.gms.server.Refusal;

/** Holds each request against what its route {@link Needs}, before the route runs. */
@Singleton
public class Permissions implements DynamicFeature {
    private final Visit visit;
    private final Jurisdictions jurisdictions;

    @Inject
    Permissions(Visit visit, Jurisdictions jurisdictions) {
        this.visit = visit;
        this.jurisdictions = jurisdictions;
    }

    @Override
    public void configure(ResourceInfo route, FeatureContext context) {
        Optional<Needs> needs = Optional.ofNullable(route.getResourceMethod().getAnnotation(Needs.class));
        context.register(new Check(needs));
    }

    private void checkOperator(Needs needs) {
        Operator operator =
                visit.signedIn().orElseThrow(() -> Refusal.forbidden("This needs the role gms-viewer or gms-admin"));
        if (!operator.role().includes(needs.role())) {
            throw Refusal.forbidden("This needs the role gms-" + needs.role().title());
        }
        if (needs.reach() == Needs.Reach.SERVER && operator.agency().isPresent()) {
            throw Refusal.forbidden("This needs a server-wide operator");
        }
    }

    private void checkPath(Needs.Reach reach, MultivaluedMap<String, String> path) {
        Optional<GroupId> group = Optional.ofNullable(path.getFirst("group")).map(GroupId::new);
        Optional<McpttId> user = Optional.ofNullable(path.getFirst("user")).map(McpttId::new);
        if (group.isEmpty() && user.isEmpty()) {
            return;
        }
        Jurisdiction jurisdiction = jurisdictions.ofOperator();
        group.ifPresent(reach == Needs.Reach.OWN ? jurisdiction::requireOwn : jurisdiction::requireReach);
        if (reach != Needs.Reach.MEMBER || group.filter(jurisdiction::owns).isEmpty()) {
            user.ifPresent(jurisdiction::requireOwn);
        }
    }

    /** A page also takes words in the place of a group's ID. */
    private void checkQuery(Query query) {
        List<GroupId> groups = query.all("group").stream()
                .flatMap(text -> GroupId.tryParse(text).stream())
                .toList();
        if (!groups.isEmpty()) {
            groups.forEach(jurisdictions.ofOperator()::requireReach);
        }
    }

    /** The filter of one route. */
    public final class Check implements ContainerRequestFilter {
        private final Optional<Needs> stated;

        Check(Optional<Needs> stated) {
            this.stated = stated;
        }

        @Override
        public void filter(ContainerRequestContext request) {
            Needs needs = stated.orElseThrow(() -> Refusal.forbidden("The route does not say who may use it"));
            if (needs.reach() != Needs.Reach.OPEN) {
                checkOperator(needs);
                checkPath(needs.reach(), request.getUriInfo().getPathParameters());
                checkQuery(new Query(request.getUriInfo()));
            }
        }
    }
}
