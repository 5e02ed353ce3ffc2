package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Browsing;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Department;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Radio;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whose a group or a user is, and what each role and each agency may do. */
class AgenciesTest extends QuickTest {
    private final Admin root = Admin.first(server());
    private final Department police = Department.create(root, "police");
    private final Department fire = Department.create(root, "fire");

    @Test
    void groupsAndUsersFollowThePatternsAndTheRestIsTheDefaultAgencys() {
        String patrol = police.createGroup("patrol", police.user("car1"));
        String old = groupOf(alice);
        Admin rest = root.newOperator("rest", "{'role':'viewer','agency':'default'}");

        assertThat(root.get("groups/" + patrol).get("agency").asText()).isEqualTo(police.name());
        assertThat(root.get("users/" + police.user("car1")).get("agency").asText())
                .isEqualTo(police.name());
        assertThat(root.get("groups/" + old).get("agency").asText()).isEqualTo("default");
        assertThat(police.admin().list("groups", "group")).containsExactly(patrol);
        assertThat(police.admin().list("users", "user")).containsExactly(police.user("car1"));
        assertThat(police.admin().list("agencies", "name")).containsExactly(police.name());
        assertThat(rest.list("groups", "group")).contains(old).doesNotContain(patrol);
        assertThat(rest.list("users", "user")).contains(alice).doesNotContain(police.user("car1"));

        root.send("DELETE", "agencies/" + police.name()).expect(409, "has operators");
        root.send("DELETE", "operators/" + police.name()).expect(204);
        root.send("DELETE", "agencies/" + police.name()).expect(204);
        assertThat(rest.list("groups", "group")).contains(old, patrol);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            navy    | {'groupIds':['sip:*-1@example.com']}       | 409 | overlaps
            navy    | {'userIds':['sip:boat@*.example']}         | 409 | the pattern of the users of
            navy    | {'userIds':['*@navy.example']}             | 400 | userIds: '*@navy.example' is not a pattern
            navy    | {'userIds':['sip:*@NAVY.example']}         | 400 | in small letters
            navy    | {'userIds':['sip:*a*b*c*@navy.example']}   | 400 | more than 3 stars
            navy    | {'userIds':'sip:*@navy.example'}           | 400 | must be an array
            navy    | {'users':[]}                               | 400 | 'users' is not one of
            na%20vy | {}                                         | 400 | not an agency's name
            default | {'userIds':['sip:*@navy.example']}         | 409 | cannot be changed
            """)
    void badInputChangesNothing(String name, String body, int status, String cause) {
        JsonNode before = root.get("agencies");

        assertThat(root.send("PUT", "agencies/" + name, body)
                        .expect(status)
                        .json()
                        .get("detail")
                        .asText())
                .contains(cause);

        assertThat(root.get("agencies")).isEqualTo(before);
    }

    @Test
    void ofOverlappingAgenciesThatRaceOneIsMade() {
        List<Integer> statuses = atOnce(
                4,
                i -> root.send("PUT", "agencies/rail" + i, "{'userIds':['sip:*@rail.example']}")
                        .status());

        assertThat(statuses).containsExactlyInAnyOrder(201, 409, 409, 409);
    }

    @Test
    void aDispatcherPatchesAffiliatesAndSuspendsAndAViewerOnlyLooks() {
        String engine = fire.user("engine1");
        String north = fire.createGroup("north", engine);
        String south = fire.createGroup("south");
        radio(engine).logOn();
        Department dispatcher = new Department(
                fire.name(), root.newOperator("watch", "{'role':'dispatcher','agency':'" + fire.name() + "'}"));
        Department viewer = new Department(
                fire.name(), root.newOperator("press", "{'role':'viewer','agency':'" + fire.name() + "'}"));
        String affiliation = "users/" + engine + "/affiliations/" + north;

        viewer.patch(north, south).expect(403, "gms-dispatcher");
        viewer.admin().send("PUT", affiliation).expect(403);
        viewer.admin().send("POST", "users/" + engine + "/suspend").expect(403);
        dispatcher.add(south, engine).expect(403, "gms-admin");
        dispatcher.admin().send("DELETE", "groups/" + south).expect(403);
        fire.admin().send("PUT", "agencies/" + fire.name(), "{}").expect(403, "server-wide");

        JsonNode patch = dispatcher.patch(north, south).expect(201).json().get("temporaryGroup");
        assertThat(patch.get("agency").asText()).isEqualTo(fire.name());
        dispatcher.admin().send("PUT", affiliation).expect(200);
        dispatcher
                .admin()
                .send("DELETE", "patches/" + patch.get("group").asText())
                .expect(204);
        assertThat(dispatcher
                        .admin()
                        .send("POST", "users/" + engine + "/suspend")
                        .status())
                .isBetween(200, 204);
        assertThat(viewer.admin().get("users/" + engine).get("suspended").asBoolean())
                .isTrue();
    }

    @Test
    void aServerWideOperatorsPatchIsAnAgencysOnlyIfAllItsGroupsAre() {
        Department all = new Department("", root);
        Admin rest = root.newOperator("others", "{'role':'admin','agency':'default'}");

        all.patch(fire.createGroup("a"), fire.createGroup("b")).expect(201);
        String joint = all.patch(fire.createGroup("c"), police.createGroup("d"))
                .expect(201)
                .json()
                .at("/temporaryGroup/group")
                .asText();

        assertThat(fire.admin().list("patches", "temporaryGroup/constituents/0"))
                .containsExactly(fire.group("a"));
        assertThat(rest.get("groups/" + joint).get("constituents")).isEmpty();
        new Department("", rest).add(joint, alice).expect(403, "not your agency's");
    }

    @Test
    void anAgencysIdsAreTakenOnlyByItsOwnPeople() {
        String chief = fire.user("chief");
        GroupXml foreign = GroupXml.of().id(police.group("swat"));

        as(stranger).put(foreign.in(stranger), foreign).expect(409);
        String offered = as(chief)
                .put(foreign.in(chief), foreign)
                .expect(409)
                .xml()
                .texts("alt-value")
                .get(0);
        assertThat(offered).startsWith("sip:" + fire.name() + "-");
        as(chief).put(foreign.in(chief), foreign.id(offered)).expect(201);
        as(chief).put(foreign.in(chief), foreign).expect(409);
        as(chief).put(GroupXml.of().in(chief), GroupXml.of()).expect(409);
        fire.admin().send("POST", "groups", "{'group':'" + foreign.id() + "'}").expect(409, "not among the group IDs");
        fire.admin()
                .send("PATCH", "groups/" + offered, "{'owner':'" + police.user("chief") + "'}")
                .expect(404, "has no user");
        as(police.user("chief")).put(foreign.in(police.user("chief")), foreign).expect(201);
    }

    @Test
    void theRightsOfAUserEndAtTheBorder() {
        String user = fire.user("control");
        fire.admin()
                .send(
                        "PUT",
                        "users/" + user + "/profile",
                        "{'seeAffiliations':true,'affiliateOthers':true,'recommendAffiliation':true,'regroup':true}")
                .expect(200);
        Radio control = radio(user).logOn();
        Radio car = radio(police.user("car1")).logOn();
        Radio engine = radio(fire.user("engine1")).logOn();
        String patrol = police.createGroup("patrol", car.user());
        String north = fire.createGroup("north", engine.user());
        GroupXml patch = Gmop.combining(GroupXml.of().id(fire.group("patch")), north, patrol);

        control.publish(car, "p", patrol).send().expect(403);
        control.subscribe(control.call(), car.user()).send().expect(403);
        control.recommend(car.user(), patrol).send().expect(403);
        Gmop.form(as(user), user, patch).expect(403);

        control.publish(engine, "p", north).send().expect(200);
        control.subscribe(control.call(), engine.user()).send().expect(200);
        police.share(patrol, fire, "{}").expect(200);
        assertThat(Gmop.form(as(user), user, patch).status()).isBetween(200, 201);
    }

    @Test
    void anImplicitGroupOfAnotherAgencyIsHiddenAndKept() {
        String user = fire.user("liaison");
        String profile = "users/" + user + "/profile";
        root.send("PUT", profile, "{'implicitGroups':['" + police.group("command") + "']}")
                .expect(200);

        JsonNode seen = fire.admin()
                .send("PUT", profile, "{'implicitGroups':['" + fire.group("north") + "']}")
                .expect(200)
                .json();

        assertThat(seen.get("implicitGroups")).extracting(JsonNode::asText).containsExactly(fire.group("north"));
        assertThat(root.get("users/" + user).get("implicitGroups")).hasSize(2);
    }

    @Test
    void anAgencyIsMadeOnItsPageAndItsOverviewCountsOnlyItsOwn() {
        Browsing pages = root.pages();
        String basis = pages.get("agencies")
                .expect(200, police.name())
                .body()
                .replaceFirst("(?s).*name=\"basis\" value=\"([^\"]+)\".*", "$1");
        pages.post(
                        "agencies",
                        "csrf",
                        pages.csrf(),
                        "basis",
                        basis,
                        "name",
                        " Coast",
                        "groupIds",
                        "sip:coast-*@example.com, tel:+4711*",
                        "userIds",
                        "")
                .expect(303);
        pages.post("agencies", "csrf", pages.csrf(), "basis", basis, "name", "coast")
                .expect(409, "exists already");
        police.createGroup("patrol");

        assertThat(root.get("agencies/coast").get("groupIds"))
                .extracting(JsonNode::asText)
                .containsExactly("sip:coast-*@example.com", "tel:+4711*");
        police.admin().pages().get("").expect(200, "<dt>Groups</dt><dd>1</dd>");
        fire.admin().pages().get("").expect(200, "<dt>Groups</dt><dd>0</dd>");
    }

    @Test
    void nobodyBlocksAnothersGroupIdByCallingItAUser() {
        String officer = police.user("officer");
        String unclaimed = GroupXml.of().id();
        GroupXml listing = GroupXml.of(fire.group("south"), unclaimed).id(police.group("listing"));
        as(officer).put(listing.in(officer), listing).expect(201);
        root.send("POST", "users/" + fire.group("south") + "/suspend").expect(200);

        fire.createGroup("south");
        root.send("POST", "groups", "{'group':'" + unclaimed + "'}").expect(201);
    }

    @Test
    void aServerThatAllAgenciesUseIsNoAgencysUser() {
        Admin rest = root.newOperator("remainder", "{'role':'admin','agency':'default'}");
        Call call =
                watching(MCS_SERVER, GroupXml.of().id(fire.createGroup("north")).byGroupId());

        rest.send("POST", "users/" + MCS_SERVER + "/suspend").expect(404);
        rest.send("DELETE", "users/" + ADMINISTRATOR).expect(404);
        rest.send("DELETE", "subscriptions/" + server().sql("select id from subscription where call_id = ?", call.id()))
                .expect(404);

        assertThat(rest.list("subscriptions", "subscriber")).doesNotContain(MCS_SERVER);
    }

    @Test
    void aSearchDoesNotSpellOutWhatIsMasked() {
        String user = fire.user("liaison");
        root.send("PUT", "users/" + user + "/profile", "{'implicitGroups':['" + police.group("command") + "']}")
                .expect(200);

        assertThat(fire.admin().list("audit?q=implicit", "detail"))
                .containsExactly("implicit groups +(another agency's ID)");
        assertThat(fire.admin().list("audit?q=command", "detail")).isEmpty();
    }
}
