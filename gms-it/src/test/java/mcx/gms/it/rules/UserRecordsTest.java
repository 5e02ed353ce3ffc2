package mcx.gms.it.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URLEncoder;
import java.util.List;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.quick.WithSettings;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.Message;
import org.junit.jupiter.api.Test;

/** A user's name and state, the spare radio, removal from everything, and the change of a group's owner. */
@WithSettings({"gms.limits.rules-per-group=10", "gms.limits.document-bytes=" + UserRecordsTest.MAX_BYTES})
class UserRecordsTest extends QuickTest {
    static final int MAX_BYTES = 65_536;

    private final Admin admin = Admin.first(server());

    private List<String> groupsOf(String user) {
        return admin.list("groups?user=" + user, "group");
    }

    private List<String> imported(String rows) {
        JsonNode job = admin.apply(admin.preview(rows));
        assertThat(job.get("state").asText()).isEqualTo("DONE");
        return Admin.rows(job.at("/report/changes"), "action", "user");
    }

    @Test
    void aNameIsFoundAndOutlivesAProgramThatSetsOnlyRights() {
        admin.send("PUT", "users/" + alice + "/profile", "{'name':'Ölwehr <1>'}")
                .expect(200);
        admin.send("PUT", "users/" + alice + "/profile", "{'regroup':true}").expect(200);

        assertThat(admin.list("users?q=" + URLEncoder.encode("ölwehr", UTF_8), "user", "name", "agency", "suspended"))
                .containsExactly(alice + " Ölwehr <1> default false");
        admin.pages().get("users/" + alice).expect(200, "Ölwehr &lt;1&gt;");
    }

    @Test
    void anImportSuspendsAndResumesAndAnEmptyCellChangesNothing() {
        String document = GroupXml.of().id(groupOf(alice)).byGroupId();

        assertThat(imported("user,suspended\n" + alice + ",yes")).containsExactly("SUSPENDED " + alice);
        as(alice).get(document).expect(403, "suspended");
        assertThat(admin.get("users/" + alice).get("hasProfile").asBoolean()).isFalse();
        Message export = admin.send("GET", "exports/users.csv").expect(200, alice);
        assertThat(admin.previewWith("", export.bytes())
                        .at("/report/changeCount")
                        .asInt(-1))
                .isZero();
        assertThat(admin.list("audit?q=users.csv", "actor", "action")).containsExactly("admin EXPORTED");

        assertThat(imported("user,name,suspended\n" + alice + ",Engine 1,")).containsExactly("PROFILE_SET " + alice);
        admin.send("DELETE", "users/" + alice + "/profile").expect(204);
        as(alice).get(document).expect(403, "suspended");

        assertThat(imported("user,suspended\n" + alice + ",no")).containsExactly("RESUMED " + alice);
        as(alice).get(document).expect(200);
        assertThat(admin.preview("user,suspended\n" + PROXY + ",yes")
                        .at("/report/problems/0/cause")
                        .asText())
                .contains("cannot be suspended");
    }

    @Test
    void aSpareRadioTakesAUsersPlaceInAllGroups() {
        GroupXml first = GroupXml.of(alice, bob);
        create(first);
        String second = groupOf(alice, stranger);
        admin.send("PUT", "users/" + alice + "/profile", "{'regroup':true,'implicitGroups':['" + first.id() + "']}")
                .expect(200);
        Call colleague = subscribed(bob, KeyRing.address(first));
        KeyRing.Key old = keysOf(bob).next(colleague).get(0);

        JsonNode answer = admin.send("POST", "users/" + alice + "/replace", "{'by':'" + stranger + "'}")
                .expect(200)
                .json();

        assertThat(answer.get("groups").asInt()).isEqualTo(2);
        assertThat(groupsOf(alice)).isEmpty();
        assertThat(groupsOf(stranger)).containsExactlyInAnyOrder(first.id(), second);
        assertThat(as(owner).get(first.in(owner)).body())
                .isEqualTo(first.members(stranger, bob).toString());
        assertThat(keysOf(bob).next(colleague)).hasSize(2).endsWith(old.revocation());
        assertThat(admin.list("users?q=" + stranger, "regroup", "implicitGroups/0"))
                .containsExactly("false " + first.id());
    }

    @Test
    void aReplacementThatMakesNoSenseChangesNothing() {
        String group = groupOf(alice);
        String replace = "users/" + alice + "/replace";
        admin.send("POST", "users/" + bob + "/suspend");

        admin.send("POST", replace, "{}").expect(400, "is needed");
        admin.send("POST", replace, "{'by':'spare1'}").expect(400, "sip:");
        admin.send("POST", replace, "{'by':'" + alice + "'}").expect(409, "its own replacement");
        admin.send("POST", replace, "{'by':'" + bob + "'}").expect(409, "is suspended");
        admin.send("DELETE", "users/sip:gms@example.com").expect(409, "gms.psi");

        assertThat(groupsOf(alice)).containsExactly(group);
    }

    @Test
    void aRemovedUserIsLeftWithNothing() {
        String joined = groupOf(alice, bob);
        GroupXml own = GroupXml.of(bob);
        as(alice).put(own.in(alice), own).expect(201);
        String list = "resource-lists/users/" + alice + "/index";
        as(alice)
                .put(
                        list,
                        "application/resource-lists+xml",
                        "<resource-lists xmlns='urn:ietf:params:xml:ns:resource-lists'/>")
                .expect(201);
        admin.send("PUT", "users/" + alice + "/profile", "{'regroup':true}").expect(200);
        radio(alice).logOn().publish(joined).send().expect(200);
        Call call = watching(alice, "xcap-caps/global/index");

        admin.send("DELETE", "users/" + alice).expect(200, "2");

        awaitRemoval(call);
        assertThat(admin.list("users?q=" + alice, "user")).isEmpty();
        assertThat(admin.list("affiliations?group=" + joined, "user")).isEmpty();
        assertThat(admin.list("groups?user=" + bob, "owner")).containsExactlyInAnyOrder(owner, "sip:gms@example.com");
        as(alice).get(own.byGroupId()).expect(403);
        as(alice).get(list).expect(404);
    }

    @Test
    void aGroupMovesToAnotherOwnerWithItsVersions() {
        GroupXml group = GroupXml.of(bob);
        create(group);

        JsonNode moved = admin.send("PATCH", "groups/" + group.id(), "{'owner':'" + alice + "','priority':3}")
                .expect(200)
                .json();

        assertThat(moved.get("owner").asText()).isEqualTo(alice);
        assertThat(admin.list("audit?group=" + group.id(), "detail"))
                .startsWith("priority 0 → 3", "owner " + owner + " → " + alice);
        as(owner).put(group.byGroupId(), group.members(owner)).expect(403);
        as(alice).get(moved.get("document").asText()).expect(200, bob);
        assertThat(admin.send("GET", "groups/" + group.id() + "/versions/1").body())
                .isEqualTo(group.toString());
    }

    @Test
    void aRemovedUserDoesNotComeBackWithADeletedGroup() {
        GroupXml own = GroupXml.of(alice, bob);
        as(alice).put(own.in(alice), own).expect(201);
        as(alice).delete(own.in(alice)).expect(200);

        admin.send("DELETE", "users/" + alice).expect(200);

        as(alice).put(own.in(alice), own).expect(409);
        admin.send("POST", "groups/" + own.id() + "/undelete").expect(200);
        as(alice).get(own.byGroupId()).expect(403);
    }

    @Test
    void aGroupAtItsLimitOfRulesCannotKeepAUser() {
        GroupXml full = GroupXml.of(alice);
        for (int i = 0; i < 10; i++) {
            full = full.granting(
                    "on-network-allow-getting-member-list", "<other-identity xmlns='urn:oma:xml:xdm:common-policy'/>");
        }
        create(full);

        admin.send("DELETE", "users/" + alice).expect(200);

        assertThat(groupsOf(alice)).isEmpty();
    }

    @Test
    void norCanAGroupAtItsLimitOfBytes() {
        GroupXml small = GroupXml.of(alice, bob)
                .granting(
                        "on-network-allow-getting-member-list",
                        "<other-identity xmlns='urn:oma:xml:xdm:common-policy'/>")
                .named("");
        create(small.named("x".repeat(MAX_BYTES - small.toString().length())));

        admin.send("DELETE", "users/" + alice).expect(200);

        assertThat(groupsOf(alice)).isEmpty();
        as(alice).get(small.byGroupId()).expect(403);
        String member = "groups/" + small.id() + "/members/" + bob;
        admin.send("PUT", member, "{'name':'Units'}").expect(413);
        admin.send("PUT", member, "{'name':'Uni'}").expect(204);
    }

    @Test
    void anOldExportResumesNobody() {
        admin.send("PUT", "users/" + bob + "/profile", "{}").expect(200);
        byte[] export = admin.send("GET", "exports/users.xlsx").expect(200).bytes();

        admin.send("POST", "users/" + bob + "/suspend").expect(200);

        assertThat(admin.previewWith("", export).at("/report/changeCount").asInt(-1))
                .isZero();
    }
}
