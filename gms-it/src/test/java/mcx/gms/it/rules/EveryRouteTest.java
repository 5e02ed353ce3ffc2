package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.console.Needs;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Browsing;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.ConsoleRoute;
import mcx.gms.it.rig.Department;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.OpenApi;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Unchecked;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.Test;

/** Walks every route and page as the admin of another agency. A new route is walked as soon as it exists. */
class EveryRouteTest extends QuickTest {
    /** In every ID, name and file of the police. */
    private static final String SECRET = "zebra";

    private static final List<ConsoleRoute> ROUTES = ConsoleRoute.all();

    private final Admin root = Admin.first(server());
    private final Department police = Department.create(root, SECRET);
    private final Department fire = Department.create(root, "fire");
    private final String car = police.user("car");
    private final String engine = fire.user("engine");
    private final String patrol = police.createGroup("patrol", car);
    private final String north = fire.createGroup("north", engine);
    private final Map<String, List<String>> values = new HashMap<>();

    /** For each value that names something of the police's, one that names nothing. */
    private final Map<String, String> absent = new LinkedHashMap<>();

    @Test
    void everyRouteSaysWhoMayUseItAndOnlyTheWayInIsOpen() {
        assertThat(ROUTES)
                .allSatisfy(route -> assertThat(route.method().getAnnotation(Needs.class))
                        .as("%s", route)
                        .isNotNull());
        assertThat(ROUTES)
                .filteredOn(EveryRouteTest::isOpen)
                .allMatch(route -> route.path().matches("assets/.*|sign-(in|out).*"));
        assertThat(ROUTES)
                .filteredOn(ConsoleRoute::isApi)
                .map(route -> route.toString().replace(" api/", " /"))
                .containsExactlyInAnyOrderElementsOf(OpenApi.operations());
    }

    @Test
    void aViewerChangesNothing() {
        fill();
        Walker viewer = new Walker(root.newOperator("viewer", "{'role':'viewer'}"));

        ROUTES.stream()
                .filter(route -> !route.verb().equals("GET") && !isOpen(route))
                .forEach(route ->
                        viewer.send(route, paths(route).get(0), Map.of()).expect(403, "needs the role"));
    }

    @Test
    void anotherAgencysAdminLearnsAndChangesNothing() {
        fill();
        List<String> before = stateOfThePolice();

        assertThat(leaks(new Walker(root), route -> route.verb().equals("GET")))
                .as("the walk can find a leak")
                .hasSizeGreaterThan(50);
        assertThat(leaks(new Walker(fire.admin()), route -> true)).isEmpty();

        assertThat(stateOfThePolice()).isEqualTo(before);
    }

    /** The police get one of everything, and a fire engine tries their group. */
    private void fill() {
        Radio radio = radio(car).logOn();
        radio.publish(patrol).send().expect(200);
        radio.publish(north).send();
        Call call = watching(car, GroupXml.of().id(patrol).byGroupId());
        police.admin()
                .send("PUT", "users/" + car + "/profile", "{'name':'" + SECRET + "'}")
                .expect(200);
        police.admin().send("POST", "users/" + police.user("lost") + "/suspend");
        String patch = police.patch(police.createGroup("a"), police.createGroup("b"))
                .expect(201)
                .json()
                .at("/temporaryGroup/group")
                .asText();
        String deleted = police.createGroup("deleted", car);
        police.admin().send("DELETE", "groups/" + deleted).expect(204);
        police.admin().send("GET", "exports/groups.csv").expect(200);
        String job = police.admin()
                .preview("group\n" + police.group("new"))
                .get("id")
                .asText();
        String subscription = server().sql("select id from subscription where call_id = ?", call.id());
        String listing = police.createGroup("listing");
        new Department("", root).add(listing, engine).expect(204);
        radio(engine).logOn().publish(north, listing, patrol).send().expect(200);
        watching(engine, GroupXml.of().id(listing).byGroupId());
        await().until(() -> !root.list("users/" + engine + "/refusals", "cause").isEmpty());

        Stream.of(patrol, patch, deleted).forEach(id -> absent.put(id, police.group("absent")));
        absent.put(car, police.user("absent"));
        absent.put(job, "f".repeat(job.length()));
        values.putAll(Map.of(
                "group",
                List.of(patrol, patch, deleted, north),
                "user",
                List.of(car, engine),
                "client",
                List.of(radio.client()),
                "id",
                List.of(subscription, job),
                "version",
                List.of("1"),
                "other",
                List.of("2"),
                "agency",
                List.of(police.name(), fire.name()),
                "name",
                List.of(police.name(), "groups.csv", "members.csv", "users.csv")));
    }

    private List<String> paths(ConsoleRoute route) {
        return route.filled(name -> Objects.requireNonNull(
                values.get(name), () -> route + " has a parameter that the walk has no values for"));
    }

    /** What destroys the fire brigade's own things comes last. It shares nothing, which the police would see. */
    private List<String> leaks(Walker walker, Predicate<ConsoleRoute> walked) {
        List<String> leaks = new ArrayList<>();
        List<ConsoleRoute> routes = ROUTES.stream()
                .filter(walked.and(route -> !isOpen(route)))
                .sorted(Comparator.comparing(route -> route.verb().equals("GET")
                        ? 0
                        : route.toString().matches("DELETE.*|.*(delete|remove|suspend)") ? 2 : 1))
                .toList();
        for (ConsoleRoute route : routes) {
            for (String path : paths(route)) {
                // Where the path itself names a group or a user of the police, one request shows whether it is refused.
                int most = withoutNames(path).equals(path) ? Integer.MAX_VALUE : 1;
                if (route.verb().equals("GET")) {
                    queries().limit(most).forEach(query -> check(walker, route, path + query, Map.of(), leaks));
                } else if (!path.contains(north + "/shares")) {
                    attempts().stream().limit(most).forEach(fields -> check(walker, route, path, fields, leaks));
                }
            }
        }
        return leaks;
    }

    private Stream<String> queries() {
        return Stream.of(
                "",
                "?q=" + SECRET,
                "?q=patrol",
                "?group=" + patrol,
                "?group=patrol",
                "?user=" + car,
                "?user=" + engine,
                "?name=" + police.name());
    }

    private List<Map<String, Object>> attempts() {
        return List.of(
                Map.of(),
                Map.of("group", patrol),
                Map.of("group", police.group("mine")),
                Map.of("owner", car),
                Map.of("user", car),
                Map.of("by", car),
                Map.of("constituents", List.of(north, patrol)),
                Map.of("constituent", List.of(north, patrol)),
                Map.of("implicitGroups", List.of(patrol)),
                Map.of("role", "admin", "agency", police.name()),
                Map.of("name", police.name(), "userIds", List.of()));
    }

    /** An answer may repeat what was asked, and must then be the same as for something that does not exist. */
    private void check(Walker walker, ConsoleRoute route, String path, Map<String, Object> fields, List<String> leaks) {
        Message answer = walker.send(route, path, fields);
        String asked = path + " " + fields;
        String told = answer.body().replace("%3A", ":").replace("%40", "@");
        boolean unasked = Pattern.compile("[\\w:@.-]*" + SECRET + "[\\w:@.-]*(?<!\\.)")
                .matcher(told)
                .results()
                .anyMatch(found -> !asked.contains(found.group()));
        if (unasked || answer.status() >= 500) {
            leaks.add(route.verb() + " " + asked + ": " + answer);
        } else if (!withoutNames(asked).equals(asked) && (route.verb().equals("GET") || answer.status() >= 400)) {
            Map<String, Object> others = new HashMap<>(fields);
            others.replaceAll((name, value) -> value instanceof List<?> list
                    ? list.stream().map(this::withoutNames).toList()
                    : withoutNames(value));
            Message control = walker.send(route, withoutNames(path), others);
            if (control.status() != answer.status()
                    || !withoutNames(told)
                            .equals(control.body().replace("%3A", ":").replace("%40", "@"))) {
                leaks.add(route.verb() + " " + asked + " tells that it exists: " + answer + control);
            }
        }
    }

    private String withoutNames(Object text) {
        return absent.entrySet().stream()
                .reduce(text.toString(), (so, pair) -> so.replace(pair.getKey(), pair.getValue()), String::concat);
    }

    @Test
    void anImportNeitherReachesNorRevealsAnotherAgency() {
        UnaryOperator<String> problems =
                rows -> fire.admin().preview(rows).at("/report/problems").toString();
        police.admin().send("PUT", "users/" + car + "/profile", "{}").expect(200);

        for (String rows : List.of(
                "group,name\n%1$s,Mine",
                "group,user\n%1$s," + engine,
                "group,user\n" + north + ",%2$s",
                "group,owner\n" + north + ",%2$s",
                "user,suspended\n%2$s,yes",
                "user,remove\n%2$s,yes",
                "user,implicit groups\n" + engine + ",%1$s")) {
            assertThat(problems.apply(rows.formatted(patrol, car)).replaceAll("patrol|car@", ""))
                    .as(rows)
                    .contains("cause")
                    .isEqualTo(problems.apply(rows.formatted(police.group("absent"), police.user("absent")))
                            .replaceAll("absent@(?=z)|absent", ""));
        }
        assertThat(fire.admin()
                        .preview("group,remove\n" + patrol + ",yes")
                        .at("/report/changeCount")
                        .asInt(-1))
                .isZero();
    }

    private List<String> stateOfThePolice() {
        Admin admin = police.admin();
        return Stream.of(
                        admin.list("groups", "group", "version", "shares/0/agency", "owner"),
                        admin.list("users", "user", "name", "suspended", "clients/0/client", "affiliations/0/group"),
                        admin.list("subscriptions", "id", "expires"),
                        admin.list("operators", "name", "role"),
                        admin.list("agencies", "name", "groupIds/0", "userIds/0"),
                        admin.list("audit?limit=500", "action", "group", "user").stream()
                                .filter(entry -> !entry.matches("(DEAFFILIATED|REKEYED) .*listing.*"))
                                .toList())
                .flatMap(List::stream)
                .toList();
    }

    private static boolean isOpen(ConsoleRoute route) {
        return Optional.ofNullable(route.method().getAnnotation(Needs.class))
                .filter(needs -> needs.reach() == Needs.Reach.OPEN)
                .isPresent();
    }

    /** Sends fields as JSON to the API, and as a form to a page. */
    private static final class Walker {
        private final Xcap api;
        private final Browsing pages;
        private final String token;

        Walker(Admin operator) {
            api = operator.http().under("/gms-admin/").with("Content-Type", "application/json");
            pages = operator.pages();
            token = pages.csrf();
        }

        Message send(ConsoleRoute route, String path, Map<String, Object> fields) {
            if (route.isApi()) {
                return api.send(
                        route.verb(),
                        path,
                        route.verb().equals("GET")
                                ? new byte[0]
                                : Unchecked.get(() -> new ObjectMapper().writeValueAsBytes(fields)));
            }
            Stream<String> form = fields.entrySet().stream()
                    .flatMap(field -> (field.getValue() instanceof List<?> list ? list : List.of(field.getValue()))
                            .stream().flatMap(value -> Stream.of(field.getKey(), value.toString())));
            Message answer = route.verb().equals("GET")
                    ? pages.get(path)
                    : pages.post(
                            path, Stream.concat(Stream.of("csrf", token), form).toArray(String[]::new));
            return answer.status() == 303 ? pages.get(answer.header("Location")) : answer;
        }
    }
}
