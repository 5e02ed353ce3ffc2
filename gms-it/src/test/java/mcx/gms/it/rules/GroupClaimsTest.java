package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.Test;

/** An ID is not handed to a stranger while radios may still point at it. */
class GroupClaimsTest extends QuickTest {
    private final Admin admin = Admin.first(server());
    private final GroupXml group = GroupXml.of(alice, bob);

    private Message takenByStranger(GroupXml wanted) {
        return as(stranger).put(wanted.in(stranger), wanted);
    }

    private void rename(GroupXml old, String id) {
        as(owner)
                .put(old.in(owner) + "/~~/group/list-service/@uri", Xcap.ATTRIBUTE, "\"" + id + "\"")
                .expect(200);
    }

    @Test
    void theIdOfADeletedGroupIsReservedForItsOwnerAndOperators() {
        create(group);
        as(owner).delete(group.in(owner)).expect(200);

        String offered =
                takenByStranger(group).expect(409).xml().texts("alt-value").get(0);
        takenByStranger(group.id(offered)).expect(201);
        as(stranger).put(group.id(offered).in(stranger), group).expect(409);

        create(group);
        as(owner).delete(group.in(owner)).expect(200);
        admin.send("POST", "groups", "{'group':'" + group.id() + "'}").expect(201);
    }

    @Test
    void withoutACopyTheIdIsReservedWhileASubscriptionOrAProfileNamesIt() {
        GroupXml patch = Gmop.combining(GroupXml.of(), groupOf(alice), groupOf(bob));
        Gmop.form(as(owner), owner, patch);
        Call call = watching(alice, patch.byGroupId());
        as(owner).delete(patch.in(owner)).expect(200);
        GroupXml lure = GroupXml.of(alice).id(patch.id());

        takenByStranger(lure).expect(409);

        admin.send("PUT", "users/" + alice + "/profile", "{'implicitGroups':['" + patch.id() + "']}")
                .expect(200);
        subscribe(call).header("Expires", 0).send().expect(200);
        awaitRemoval(call);
        takenByStranger(lure).expect(409);

        admin.send("DELETE", "users/" + alice + "/profile").expect(204);
        takenByStranger(lure).expect(201);
    }

    @Test
    void aReservationIsForgottenWithItsCopy() {
        create(group);
        as(owner).delete(group.in(owner)).expect(200);

        skip(Duration.ofDays(31));

        await().until(() -> server().sql("select 1 from former_group where group_id = ?", group.id())
                .isEmpty());
        takenByStranger(group).expect(201);
    }

    @Test
    void aGroupThatGetsAnotherIdIsKeptLikeADeletedOne() {
        create(group);
        replace(group.named("Second"));
        String next = GroupXml.of().id();

        rename(group, next);

        assertThat(admin.list("audit?limit=1&group=" + group.id(), "action", "detail"))
                .startsWith("GROUP_DELETED it has the ID " + next + " now")
                .hasSize(3);
        assertThat(admin.list("audit?group=" + next, "action")).containsExactly("GROUP_CREATED");
        takenByStranger(group).expect(409);
        assertThat(admin.send("POST", "groups/" + group.id() + "/undelete")
                        .expect(200)
                        .json()
                        .get("name")
                        .asText())
                .isEqualTo("Second");
        admin.send("POST", "groups/" + next + "/versions/1/restore").expect(200);
        assertThat(as(owner).get(group.in(owner)).body())
                .isEqualTo(group.id(next).toString());
    }

    @Test
    void aUsersWriteToThousandsOfMembersIsOneEntryInTheTrail() {
        GroupXml large = GroupXml.of(IntStream.range(0, 1200)
                .mapToObj(i -> "sip:unit" + i + "@example.com")
                .toArray(String[]::new));
        create(large.emptied());

        replace(large);
        as(owner).delete(large.in(owner)).expect(200);

        assertThat(admin.list("audit?limit=500&group=" + large.id(), "detail"))
                .hasSize(4)
                .contains("1200 member added", "1200 member removed");
    }

    @Test
    void theIdOfAKnownUserOrOfAServerIsNoFreeGroupId() {
        admin.send("PUT", "users/" + alice + "/profile", "{}").expect(200);
        groupOf(bob);
        String loggedOn = radio(newUser("carol")).logOn().user();

        Stream.of(alice, bob, loggedOn, stranger, PROXY, MCS_SERVER)
                .forEach(id -> takenByStranger(GroupXml.of().id(id)).expect(409));

        admin.send("POST", "groups", "{'group':'" + alice + "'}").expect(409, "the ID of a user");
    }

    @Test
    void aUserWhoGetsAProfileGoesBeforeAGroupOfThatName() {
        takenByStranger(GroupXml.of().id(alice)).expect(201);
        admin.send("PUT", "users/" + alice + "/profile", "{}").expect(200);
        Radio dispatcher = dispatcher();

        dispatcher.subscribe(dispatcher.call(), alice).send().expect(200);
    }

    @Test
    void anImportAsksWhetherAUserWhoHasTheIdIsToHaveTheMembers() {
        takenByStranger(group.emptied()).expect(201);
        String members = "group,user\n" + group.id() + "," + alice;

        JsonNode unasked = admin.preview("group,name\n" + group.id() + ",Command", members);
        assertThat(Admin.rows(unasked.at("/report/problems"), "column", "cause"))
                .singleElement()
                .asString()
                .startsWith("owner")
                .contains(stranger, "Confirm");
        assertThat(admin.preview(members).at("/report/notes/0").asText()).contains("owned by " + stranger);
        assertThat(admin.preview("group,owner\n" + group.id() + "," + stranger, members)
                        .get("state")
                        .asText())
                .isEqualTo("READY");

        JsonNode taking = admin.preview("group,owner\n" + group.id() + ",sip:gms@example.com", members);
        assertThat(taking.at("/report/changes/0/detail").asText())
                .isEqualTo("owner " + stranger + " → sip:gms@example.com");
        assertThat(admin.apply(taking).get("state").asText()).isEqualTo("DONE");
        as(stranger).get(group.byGroupId()).expect(403);
    }

    @Test
    void anExportImportsAsNoChangeWhateverNamesCameOverXcap() {
        List<GroupXml> odd = Stream.of(
                        "x".repeat(1001), "x".repeat(999) + "😀", "Lo\u0308schboot", "a&#13;b", "\u00a0padded\u200b")
                .map(name -> GroupXml.of(alice).named(name))
                .toList();
        odd.forEach(this::create);
        as(owner)
                .put(
                        odd.get(0).entryOf(alice),
                        Xcap.ELEMENT,
                        GroupXml.entry(alice).replace("Unit", "y".repeat(40_000)))
                .expect(200);

        for (String file : List.of("groups.csv", "members.csv", "fleet.xlsx")) {
            JsonNode report = admin.previewWith(
                            "", admin.send("GET", "exports/" + file).expect(200).bytes())
                    .get("report");
            assertThat(report.get("problems")).as(file).isEmpty();
            assertThat(report.get("changes")).as(file).isEmpty();
        }
    }
}
