package mcx.gms.console.pages;

import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import mcx.gms.admin.AgencyFigures;
import mcx.gms.admin.Directory;
import mcx.gms.admin.GroupCatalogue;
import mcx.gms.admin.Search;
import mcx.gms.agency.Jurisdiction;
import mcx.gms.agency.Jurisdictions;
import mcx.gms.config.Settings;
import mcx.gms.console.Needs;
import mcx.gms.console.Query;
import mcx.gms.console.Routes;
import mcx.gms.console.Templates;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.kms.KmsClient;
import mcx.gms.kms.KmsState;
import mcx.gms.operator.Role;
import mcx.gms.server.Availability;
import mcx.gms.server.Gauge;
import mcx.gms.server.LiveCalls;
import mcx.gms.server.Requests;
import mcx.gms.server.Traffic;

/** The overview, and the audit trail. */
@Path("/")
@Singleton
public class OverviewPages implements Routes {
    private static final Search LATEST = new Search("", "", 8);

    private final Templates templates;
    private final List<Gauge> gauges;
    private final Traffic traffic;
    private final LiveCalls calls;
    private final Availability availability;
    private final GroupCatalogue groups;
    private final Directory directory;
    private final Settings settings;
    private final AgencyFigures agencyFigures;
    private final Jurisdictions jurisdictions;
    private final KmsClient kms;

    @Inject
    OverviewPages(
            Templates templates,
            Instance<Gauge> gauges,
            Traffic traffic,
            LiveCalls calls,
            Availability availability,
            GroupCatalogue groups,
            Directory directory,
            Settings settings,
            AgencyFigures agencyFigures,
            Jurisdictions jurisdictions,
            KmsClient kms) {
        this.templates = templates;
        this.gauges = gauges.stream().toList();
        this.traffic = traffic;
        this.calls = calls;
        this.availability = availability;
        this.groups = groups;
        this.directory = directory;
        this.settings = settings;
        this.agencyFigures = agencyFigures;
        this.jurisdictions = jurisdictions;
        this.kms = kms;
    }

    /** It is most wanted when the database is away, so it shows what it can without. */
    @GET
    @Needs(role = Role.VIEWER)
    public Response overview() {
        Jurisdiction jurisdiction = jurisdictions.ofOperator();
        Map<String, Object> values = new HashMap<>(Map.of(
                "figures", jurisdiction.isServerWide() ? readings() : agencyFigures.of(jurisdiction),
                "traffic",
                        traffic.meters().stream()
                                .filter(meter -> jurisdiction.isServerWide())
                                .map(OverviewPages::counts)
                                .toList(),
                "callsEnabled", settings.calls().enabled(),
                "calls",
                        calls.list().stream()
                                .filter(call -> isSeen(call, jurisdiction))
                                .toList(),
                "obstacle", availability.obstacle()));
        if (jurisdiction.isServerWide()) {
            KmsState state = kms.state();
            values.put("kmsFailures", state.failures());
            values.put("kmsOmissions", state.omissions());
        }
        if (!availability.isDatabaseAway()) {
            values.put("patches", groups.patches(new Search("", "", 3)));
            values.put(
                    "changes",
                    directory.audit(LATEST, Optional.empty(), Optional.empty()).items());
        }
        return templates.page("overview", values);
    }

    @GET
    @Path("audit")
    @Needs(role = Role.VIEWER)
    public Response audit(@Context UriInfo uri) {
        Query query = new Query(uri);
        return templates.page(
                "audit",
                Map.of(
                        "q",
                        query.search().text(),
                        "group",
                        query.text("group").orElse(""),
                        "user",
                        query.text("user").orElse(""),
                        "entries",
                        query.audit(directory),
                        "before",
                        query.text("before").orElse("")));
    }

    private Map<String, Double> readings() {
        Map<String, Double> figures = new HashMap<>();
        gauges.forEach(gauge -> gauge.reading().ifPresent(value -> figures.put(gauge.name(), value)));
        return figures;
    }

    private static boolean isSeen(LiveCalls.Summary call, Jurisdiction jurisdiction) {
        return jurisdiction.isServerWide()
                || (jurisdiction.owns(new GroupId(call.group())) && jurisdiction.owns(new McpttId(call.caller())));
    }

    private static Map<String, Object> counts(Traffic.Meter meter) {
        return Map.of(
                "name", meter.name(),
                "all", meter.count(),
                "refused", meter.count(Requests.Result.REFUSED),
                "failed", meter.count(Requests.Result.UNAVAILABLE) + meter.count(Requests.Result.FAILED));
    }
}
