package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.quick.WithSettings;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Browsing;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Sql;
import mcx.gms.it.rig.Xml;
import org.junit.jupiter.api.Test;

/** How the compatibility profile is chosen, where it holds, and what the server's own group documents always have. */
@WithSettings("gms.compatibility.mcop=sip:mcop-*@example.com")
class CompatibilityTest extends QuickTest {
    private static final String TIMER = "<gi:on-network-hang-timer>PT5S</gi:on-network-hang-timer>";
    private static final List<String> EMERGENCY_RIGHTS =
            List.of("allow-MCPTT-emergency-call", "allow-imminent-peril-call", "allow-MCPTT-emergency-alert");

    private final Admin admin = Admin.first(server());
    private final String mcop = newUser("mcop");
    private final GroupXml group = GroupXml.of(alice, bob, mcop)
            .granting("allow-MCPTT-emergency-call", "<is-list-member/>")
            .with(TIMER);

    private void choose(String user, String profile) {
        admin.send("PUT", "users/" + user + "/profile", "{'compatibility':'" + profile + "'}")
                .expect(200);
    }

    private boolean getsTheTimer(String reader) {
        return as(reader).get(group.byGroupId()).expect(200).body().contains("PT5S");
    }

    private List<String> profilesOf(String user) {
        return admin.list("users?q=" + user, "compatibility", "effectiveCompatibility");
    }

    private List<String> imported(String rows) {
        JsonNode job = admin.apply(admin.preview(rows));
        assertThat(job.get("state").asText()).isEqualTo("DONE");
        return Admin.rows(job.at("/report/changes"), "action");
    }

    private Xml stored(String id) {
        return as(MCS_SERVER).get(group.id(id).byGroupId()).expect(200).xml();
    }

    private static List<String> emergencyRights(Xml document) {
        return EMERGENCY_RIGHTS.stream()
                .flatMap(right -> document.texts(right).stream())
                .toList();
    }

    @Test
    void everyWayOfReadingGivesTheViewAndOthersGetTheStoredText() {
        create(group);
        String timer = group.byGroupId() + "/~~/group/list-service/g:on-network-hang-timer" + GroupXml.GI;

        for (Message answer : List.of(
                as(mcop).get(group.byGroupId()),
                as(mcop).get(group.byGroupId() + "/~~/group/list-service"),
                as(mcop).post(group.byGroupId(), Gmop.TYPE, Gmop.WITHOUT_LIST))) {
            assertThat(answer.expect(200).body()).contains("alert>false<").doesNotContain("PT5S", alice);
        }
        as(mcop).get(timer).expect(404);
        as(alice).get(timer).expect(200);
        assertThat(as(owner).get(group.byGroupId()).body()).isEqualTo(group.toString());
        as(newUser("mcop")).get(group.byGroupId()).expect(403);
    }

    @Test
    void aRuleThatTheViewLeavesOutStillHolds() {
        create(
                group.granting(
                        "on-network-allow-getting-member-list",
                        "<cp:validity><cp:from>2000-01-01T00:00:00Z</cp:from><cp:until>2999-01-01T00:00:00Z</cp:until></cp:validity>"));

        assertThat(as(mcop).get(group.byGroupId()).body()).contains(alice).doesNotContain("validity");
    }

    @Test
    void patchesAreThoseOfTheView() {
        create(group);
        Call call = tcp().call(mcop, PROXY);
        subscribe(call)
                .header("Event", "xcap-diff;diff-processing=xcap-patching")
                .token(token(mcop))
                .resources(group.byGroupId())
                .send()
                .expect(200);
        call.next();

        replace(group.with("<gi:off-network-hang-timer>PT9S</gi:off-network-hang-timer>")
                .with("<gi:protect-media>1</gi:protect-media>"));

        assertThat(call.next().body()).contains(">true<").doesNotContain("PT9S");
    }

    @Test
    void aChangeOfTheRecordHoldsFromTheNextRequest() {
        create(group);
        assertThat(getsTheTimer(alice)).isTrue();

        choose(alice, "MCOP");
        assertThat(getsTheTimer(alice)).isFalse();
        assertThat(getsTheTimer(bob)).isTrue();

        admin.send("PUT", "users/" + alice + "/profile", "{'regroup':true}").expect(200);
        assertThat(profilesOf(alice)).containsExactly("mcop mcop");

        admin.send("DELETE", "users/" + alice + "/profile").expect(204);
        assertThat(getsTheTimer(alice)).isTrue();
        assertThat(admin.list("audit?user=" + alice, "action", "detail"))
                .contains(
                        "PROFILE_SET compatibility standard → mcop", "PROFILE_REMOVED regroup yes, compatibility mcop");
    }

    @Test
    void aPatternComesBeforeTheRecordAndAnUnknownProfileIsRefused() {
        create(group);

        choose(mcop, "standard");
        admin.send("PUT", "users/" + alice + "/profile", "{'compatibility':'tetra'}")
                .expect(400, "is not standard or mcop");

        assertThat(getsTheTimer(mcop)).isFalse();
        assertThat(profilesOf(mcop)).containsExactly("standard mcop");
        assertThat(admin.get("users/" + alice).get("hasProfile").asBoolean()).isFalse();
        admin.pages().get("users/" + mcop).expect(200, "gms.compatibility.mcop names this user");
    }

    @Test
    void aChangeInSqlReachesSubscribersAndAReadNeedsNoRecord() {
        create(group);
        String timer = group.byGroupId() + "/~~/group/list-service/g:on-network-hang-timer" + GroupXml.GI;
        Call call = watching(alice, timer);

        server().sql("insert into user_profile (mcptt_id, compatibility) values (?, 'mcop')", alice);

        assertThat(call.next().body()).contains("exists=\"false\"");
        try (Sql.Held held = server().database().hold("lock table user_profile")) {
            assertThat(getsTheTimer(alice)).isFalse();
            assertThat(getsTheTimer(bob)).isTrue();
        }
    }

    @Test
    void theFormSetsItAndShowsIt() {
        Browsing pages = admin.pages();
        String page = pages.get("users/" + alice).expect(200).body();
        String basis = page.replaceFirst("(?s).*name=\"basis\" value=\"([^\"]*)\".*", "$1");

        pages.post("users/" + alice + "/profile", "csrf", pages.csrf(), "basis", basis, "compatibility", "mcop")
                .expect(303);

        pages.get("users/" + alice).expect(200, "value=\"mcop\" selected");
        pages.post("users/" + alice + "/profile", "csrf", pages.csrf(), "basis", basis, "compatibility", "standard")
                .expect(409);
    }

    @Test
    void anImportSetsItAndAFileWithoutTheColumnLeavesIt() {
        create(group);

        assertThat(imported("user,Compatibility profile\n" + alice + ", Mcop\u00a0"))
                .containsExactly("PROFILE_SET");
        assertThat(getsTheTimer(alice)).isFalse();

        imported("user,name\n" + alice + ",Engine 1");
        Message export = admin.send("GET", "exports/users.csv").expect(200);
        assertThat(export.body().lines().filter(line -> line.contains(alice)))
                .singleElement()
                .asString()
                .endsWith("Engine 1,,mcop");
        assertThat(admin.previewWith("", export.bytes())
                        .at("/report/changeCount")
                        .asInt(-1))
                .isZero();
        assertThat(admin.preview("user,compatibility\n" + alice + ",yes")
                        .at("/report/problems/0/cause")
                        .asText())
                .contains("is not standard or mcop");

        imported("user,compatibility\n" + alice + ",");
        assertThat(getsTheTimer(alice)).isTrue();
    }

    @Test
    void groupsOfOperatorsAlwaysHaveANameAndTheEmergencyRights() {
        String byApi = GroupXml.of().id();
        String byImport = GroupXml.of().id();
        admin.send("POST", "groups", "{'group':'" + byApi + "','name':'Fire'}").expect(201);
        admin.send("PATCH", "groups/" + byApi, "{'name':' '}").expect(200);
        imported("group,name\n" + byImport + ",");
        String patch = admin.send("POST", "patches", "{'constituents':['" + byApi + "','" + byImport + "']}")
                .expect(201)
                .json()
                .at("/temporaryGroup/group")
                .asText();

        for (String id : List.of(byApi, byImport, patch)) {
            assertThat(stored(id).texts("display-name")).containsExactly(id);
            assertThat(emergencyRights(stored(id))).containsExactly("false", "false", "false");
        }
        assertThat(imported("group,name\n" + byImport + ",")).isEmpty();
    }

    @Test
    void soHasATemporaryGroupThatAClientForms() {
        GroupXml temporary = Gmop.combining(
                GroupXml.of().named("").granting("allow-MCPTT-emergency-call", "<is-list-member/>"),
                groupOf(alice),
                groupOf(bob));

        Gmop.form(as(owner), owner, temporary).expect(200);

        assertThat(stored(temporary.id()).texts("display-name")).containsExactly(temporary.id());
        assertThat(emergencyRights(stored(temporary.id()))).containsExactly("true", "false", "false");
    }
}
