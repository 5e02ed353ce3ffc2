package mcx.gms.it.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URLEncoder;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.CoreRegister;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.Radio;
import org.junit.jupiter.api.Test;

/** What operators do, and that clients see their changes as they would see those of XCAP and SIP. */
class AdminTest extends QuickTest {
    private final Admin admin = Admin.first(server());

    @Test
    void aChangeLeavesTheRestOfTheDocumentAsItWasWritten() {
        GroupXml group = GroupXml.of(alice).with("<!-- kept -->");
        create(group);

        admin.send("PATCH", "groups/" + group.id(), "{'name':'Renamed'}").expect(200);
        admin.send("PATCH", "groups/" + group.id(), "{'name':'Renamed','priority':0}")
                .expect(200);

        assertThat(as(owner).get(group.in(owner)).body())
                .isEqualTo(group.named("Renamed").toString());
        assertThat(admin.get("groups/" + group.id()).get("version").asInt()).isEqualTo(2);
    }

    @Test
    void listsComeInPagesAndSearchesAreText() {
        String word = "Ölhafen" + UUID.randomUUID();
        List<GroupXml> groups = Stream.of("100%", "a_b", "it's", "x", "y")
                .map(name -> GroupXml.of(alice, bob, stranger).named(word + " " + name))
                .toList();
        groups.forEach(this::create);
        List<String> ids = groups.stream().map(GroupXml::id).sorted().toList();
        String search = "groups?limit=2&q=" + URLEncoder.encode(word.toUpperCase(Locale.ROOT), UTF_8);

        assertThat(admin.list(search, "group")).isEqualTo(ids);
        assertThat(admin.list(search + "+%25", "name")).containsExactly(word + " 100%");
        assertThat(admin.list(search + "+_", "name")).containsExactly(word + " a_b");
        assertThat(admin.list(search + "+'", "name")).containsExactly(word + " it's");
        assertThat(admin.list("groups?limit=2&user=" + bob, "group")).isEqualTo(ids);
        assertThat(admin.list("groups/" + ids.get(0) + "/members?limit=1", "user"))
                .containsExactly(alice, bob, stranger);

        Radio radio = radio(alice).logOn();
        radio.publish(ids.toArray(String[]::new)).send().expect(200);
        assertThat(admin.list("affiliations?limit=2&q=" + alice, "group")).isEqualTo(ids);
        assertThat(admin.list("users?q=" + URLEncoder.encode(radio.publicIdentity(), UTF_8), "user"))
                .containsExactly(alice);
    }

    @Test
    void aUserIsFoundByEachPublicIdentity() {
        String alias = newUser("alias");
        new CoreRegister(udp(), radio(alice)).withToken().associated(alias).register(600);

        assertThat(admin.list("users?q=" + alias, "user")).containsExactly(alice);
        assertThat(admin.get("users/" + alice)
                        .at("/clients/0/associatedIdentities/0")
                        .asText())
                .isEqualTo(alias);
    }

    @Test
    void usersAreListedOnceWhereverTheyAreKnownFrom() {
        String tag = UUID.randomUUID().toString();
        List<String> users = Stream.of("a", "b", "c", "d")
                .map(name -> "sip:" + name + tag + "@example.com")
                .toList();
        groupOf(users.get(0), users.get(2));
        admin.send("PUT", "users/" + users.get(1) + "/profile", "{}").expect(200);
        admin.send("PUT", "users/" + users.get(2) + "/profile", "{}").expect(200);
        radio(users.get(3)).logOn();

        assertThat(admin.list("users?limit=1&q=" + tag, "user")).isEqualTo(users);
    }

    @Test
    void aProfileCountsFromTheNextRequest() {
        String group = groupOf(alice, bob);
        Radio target = radio(bob).logOn();
        Radio before = radio(alice).logOn();
        before.publish(target, "p", group).send().expect(403);

        JsonNode user = admin.send(
                        "PUT",
                        "users/" + alice + "/profile",
                        "{'affiliateOthers':true,'maxAffiliations':3,'implicitGroups':['" + group + "']}")
                .expect(200)
                .json();
        assertThat(user.get("maxAffiliations").asInt()).isEqualTo(3);
        before.publish(target, "p", group).send().expect(200);
        Radio after = radio(alice).logOn();
        assertThat(after.groupsIn(after.fetch(alice))).isEqualTo(Map.of(group, "affiliated"));

        admin.send("DELETE", "users/" + alice + "/profile").expect(204);
        before.publish(target, "p", group).send().expect(403);
        admin.send("DELETE", "users/" + alice + "/profile").expect(404, "no profile");
    }

    @Test
    void anOperatorAffiliatesLogsOffAndEndsSubscriptions() {
        String held = groupOf(alice);
        GroupXml group = GroupXml.of(alice);
        create(group);
        String path = "users/" + alice + "/affiliations/" + group.id();
        admin.send("PUT", path).expect(409, "not logged on");
        Radio radio = radio(alice).logOn();
        radio.publish(held).send().expect(200);
        Call status = radio.watch(alice);
        Call document = watching(alice, group.byGroupId());

        admin.send("PUT", "users/" + alice + "/affiliations/" + groupOf(bob)).expect(409, "116");
        assertThat(Admin.rows(admin.send("PUT", path).expect(200).json().get("affiliations"), "group"))
                .containsExactly(held, group.id());
        radio.expect(status, group.id(), "affiliating", "affiliated");
        admin.send("DELETE", path).expect(204);
        radio.expect(status, group.id(), "deaffiliating", "");

        assertThat(admin.list("subscriptions?limit=1&user=" + alice, "event")).containsExactly("presence", "xcap-diff");
        admin.send(
                        "DELETE",
                        "subscriptions/"
                                + admin.list("subscriptions?group=" + group.id(), "id")
                                        .get(0))
                .expect(204);
        assertThat(document.next().header("Subscription-State")).isEqualTo("terminated;reason=timeout");

        admin.send("DELETE", "users/" + alice + "/clients/" + radio.client()).expect(204);
        radio.expect(status, held, "deaffiliating", "");
        radio.publish(held).send().expect(404, "141");
    }

    @Test
    void groupsOfAnyOwnerArePatchedAndReleased() {
        GroupXml fire = GroupXml.of(alice).with("<gi:on-network-group-priority>90</gi:on-network-group-priority>");
        create(fire);
        String police = groupOf(bob);
        String both = "{'name':'Incident " + alice + "','constituents':['" + fire.id() + "','" + police + "']}";

        JsonNode temporary =
                admin.send("POST", "patches", both).expect(201).json().get("temporaryGroup");
        String id = temporary.get("group").asText();
        assertThat(temporary.get("priority").asInt()).isEqualTo(90);
        assertThat(Gmop.marksIn(as(alice).get(fire.byGroupId()))).containsExactly(id);
        radio(bob).logOn().publish(id).send().expect(200);
        assertThat(admin.list("groups/" + id + "/members?affiliated=true", "user"))
                .containsExactly(bob);
        assertThat(admin.list("patches?q=" + alice, "ownGroups/1/group")).containsExactly(police);
        admin.send("POST", "patches", both).expect(403, "another temporary group");
        admin.send("DELETE", "groups/" + police).expect(403, "torn down first");

        admin.send("DELETE", "patches/" + id).expect(204);
        assertThat(Gmop.marksIn(as(alice).get(fire.byGroupId()))).isEmpty();
        assertThat(admin.list("audit?group=" + police, "action", "actor"))
                .startsWith("RELEASED admin", "PATCHED admin");
    }

    @Test
    void aRekeyReachesTheMembers() {
        GroupXml group = GroupXml.of(alice);
        create(group);
        KeyRing ring = keysOf(alice);
        Call call = subscribed(alice, KeyRing.address(group));
        KeyRing.Key old = ring.next(call).get(0);

        admin.send("POST", "groups/" + group.id() + "/rekey").expect(204);

        assertThat(ring.next(call))
                .hasSize(2)
                .contains(old.revocation())
                .anyMatch(key -> !key.revoked() && !key.secret().equals(old.secret()));
    }

    @Test
    void versionsAreComparedAndRestored() {
        GroupXml first = GroupXml.of(alice, bob);
        create(first);
        replace(first.named("Second").members(bob, stranger).with("<gi:note/>"));
        String path = "groups/" + first.id() + "/versions";

        assertThat(admin.send("GET", path + "/1").expect(200).body()).isEqualTo(first.toString());
        JsonNode comparison = admin.get(path + "/1/compare/2");
        assertThat(Admin.rows(comparison.get("changes"), "action", "user"))
                .containsExactly("GROUP_CHANGED", "MEMBER_REMOVED " + alice, "MEMBER_ADDED " + stranger);
        assertThat(comparison.get("text").toString()).contains("+    <gi:note/>", "-    <display-name>Harbour patrol");

        String patch = admin.send("POST", "patches", "{'constituents':['" + first.id() + "','" + groupOf(bob) + "']}")
                .expect(201)
                .json()
                .at("/temporaryGroup/group")
                .asText();
        admin.send("POST", path + "/1/restore").expect(200);
        assertThat(Gmop.marksIn(as(alice).get(first.byGroupId()))).containsExactly(patch);
        admin.send("DELETE", "patches/" + patch).expect(204);
        assertThat(as(owner).get(first.in(owner)).body()).isEqualTo(first.toString());

        admin.send("POST", path + "/3/restore").expect(200);
        assertThat(Gmop.marksIn(as(bob).get(first.byGroupId()))).isEmpty();
        assertThat(admin.list(path + "?limit=2", "version", "author"))
                .containsExactly("6 admin", "5 admin", "4 admin", "3 admin", "2 " + owner, "1 " + owner);
        admin.send("GET", path + "/7").expect(404, "no version 7");
    }

    @Test
    void aDeletedGroupIsBroughtBackAsItWas() {
        GroupXml group = GroupXml.of(alice, bob).with("<gi:note/>");
        String undelete = "groups/" + group.id() + "/undelete";
        admin.send("POST", undelete).expect(404, "No deleted group");
        create(group);
        admin.send("POST", undelete).expect(409, "already");
        as(owner).delete(group.byGroupId()).expect(200);

        admin.send("POST", undelete).expect(200);

        assertThat(as(owner).get(group.in(owner)).body()).isEqualTo(group.toString());
        as(alice).get(group.byGroupId()).expect(200);
        assertThat(admin.list("audit?group=" + group.id(), "action", "actor"))
                .startsWith("GROUP_CREATED admin", "GROUP_RESTORED admin", "GROUP_DELETED " + owner);
    }
}
