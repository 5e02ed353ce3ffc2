package mcx.gms.it.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.quick.WithSettings;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Sql;
import org.junit.jupiter.api.Test;

/** The rules of import and export. */
@WithSettings("gms.limits.documents-per-user=" + ImportTest.DOCUMENTS_PER_USER)
class ImportTest extends QuickTest {
    static final int DOCUMENTS_PER_USER = 200;

    private final Admin admin = Admin.first(server());
    private final String fire = GroupXml.of().id().replace("tg-", "tg-a");
    private final String police = GroupXml.of().id().replace("tg-", "tg-b");

    private static List<String> changes(JsonNode job) {
        assertThat(job.get("state").asText()).as("%s", job).isIn("READY", "DONE");
        return Admin.rows(job.at("/report/changes"), "action", "group", "user");
    }

    private static List<String> problems(JsonNode job) {
        assertThat(job.get("state").asText()).as("%s", job).isEqualTo("INVALID");
        return Admin.rows(job.at("/report/problems"), "source", "row", "column", "cause");
    }

    private JsonNode applied(JsonNode job) {
        JsonNode done = admin.apply(job);
        assertThat(done.get("state").asText()).as("%s", done).isEqualTo("DONE");
        return done;
    }

    @Test
    void theOwnerIsNotBlamedForAnotherFaultOfItsRow() {
        create(GroupXml.of(alice).id(fire));
        Gmop.form(as(owner), owner, Gmop.combining(GroupXml.of(), fire, groupOf(bob)))
                .expect(200);

        assertThat(problems(admin.preview("group,owner,remove\n" + fire + "," + bob + ",yes")))
                .singleElement()
                .asString()
                .startsWith("file1 2 group ")
                .contains("temporary group");
    }

    @Test
    void thePreviewSaysWhichEndOfThePrioritiesIsHigh() {
        String groups = "group,priority\n" + fire + ",1\n" + police + ",2";
        String members = "group,user,priority\n" + fire + "," + alice + ",1";

        for (String file : List.of(groups, members)) {
            assertThat(applied(admin.preview(file)).at("/report/notes"))
                    .singleElement()
                    .asString()
                    .contains("255 is the highest");
            assertThat(admin.preview(file).at("/report/notes"))
                    .as("nothing changes")
                    .isEmpty();
        }
    }

    @Test
    void aPreviewChangesNothingAndItsImportEverything() {
        JsonNode job = admin.preview(
                "group,user,call sign\n" + fire + "," + alice + ",Engine 1\n",
                "group,name,priority,owner\n" + fire + ",Fire,9," + owner + "\n" + police + ",Police,,\n",
                "user,regroup,implicit groups\n" + alice + ",yes," + fire + "\n");

        assertThat(changes(job))
                .containsExactly(
                        "GROUP_CREATED " + fire,
                        "MEMBER_ADDED " + fire + " " + alice,
                        "GROUP_CREATED " + police,
                        "PROFILE_SET " + alice);
        admin.send("GET", "groups/" + fire).expect(404);

        applied(job);
        assertThat(as(owner)
                        .get(GroupXml.of().id(fire).byGroupId())
                        .expect(200)
                        .xml()
                        .texts("display-name"))
                .containsExactly("Fire", "Engine 1");
        Radio radio = radio(alice).logOn();
        assertThat(radio.groupsIn(radio.fetch(alice))).isEqualTo(Map.of(fire, "affiliated"));
        assertThat(admin.list("audit?group=" + police, "action", "actor")).containsExactly("GROUP_CREATED admin");
        admin.send("POST", "imports/" + job.get("id").asText() + "/apply").expect(409, "DONE");
    }

    @Test
    void membersGoOnlyWhenTheFileSaysSo() {
        GroupXml group = GroupXml.of(alice, bob, stranger);
        create(group);
        Radio radio = radio(bob).logOn();
        radio.publish(group.id()).send().expect(200);
        Call status = radio.watch(bob);
        String rows = "group,user,remove\n%1$s,%2$s,\n%1$s,%3$s,x\n".formatted(group.id(), alice, stranger);

        assertThat(changes(admin.preview(rows))).containsExactly("MEMBER_REMOVED " + group.id() + " " + stranger);
        applied(admin.previewWith("replaceMembers=true", rows.getBytes(UTF_8)));

        assertThat(as(owner).get(group.in(owner)).body())
                .isEqualTo(group.members(alice).toString());
        radio.expect(status, group.id(), "deaffiliating", "");
        applied(admin.preview("group,remove\n" + group.id() + ",yes"));
        as(owner).get(group.in(owner)).expect(404);
    }

    @Test
    void problemsAreListedByRowAndColumn() {
        JsonNode unreadable = admin.preview(
                "Fleet map\n\nGroup;Priority;Disabled\n%1$s;300;maybe\nfire;1;\n%2$s;1;\n%2$s;2;\n"
                        .formatted(fire, police),
                "a,b\n1,2");
        assertThat(problems(unreadable))
                .containsExactly(
                        "file1 4 Priority '300' is not a whole number from 0 to 255",
                        "file1 4 Disabled 'maybe' is not yes or no",
                        "file1 5 Group 'fire' does not start with sip: or tel:",
                        "file1 7 group Row 6 of file1 has it too, with other values",
                        "file2 0 No row of headings was found. One of the first 20 rows must name a column group or user");
        admin.send("POST", "imports/" + unreadable.get("id").asText() + "/apply")
                .expect(409, "INVALID");

        assertThat(problems(admin.preview(
                        "group\n" + fire + "\nsip:g@elsewhere.example\n", "group,user\n" + police + "," + alice)))
                .satisfiesExactly(
                        line -> assertThat(line).startsWith("file1 3 group").contains("gms.groups.domains"),
                        line -> assertThat(line).startsWith("file2 2 group There is no group " + police));
        admin.send("GET", "groups/" + fire).expect(404);
    }

    @Test
    void anImportThatFailsLateOrIsOutOfDateChangesNothing() {
        GroupXml later = GroupXml.of(alice).id(police);
        create(later);
        JsonNode job = admin.preview("group,name\n" + fire + ",Fire\n" + police + ",Police\n");
        replace(later.named("Changed meanwhile"));
        assertThat(admin.apply(job).get("failure").asText()).contains("changed since the preview");

        String tooMany = IntStream.rangeClosed(0, DOCUMENTS_PER_USER)
                .mapToObj(i -> fire.replace("@", "-%03d@".formatted(i)) + "," + stranger)
                .collect(joining("\n", "group,owner\n", ""));
        assertThat(admin.apply(admin.preview(tooMany)).get("failure").asText())
                .contains("row 202", "documents-per-user");

        assertThat(admin.list("groups?q=" + fire.split("@")[0], "group")).isEmpty();
        assertThat(admin.list("audit?q=" + fire.split("@")[0], "id")).isEmpty();
        assertThat(admin.get("groups/" + police).get("name").asText()).isEqualTo("Changed meanwhile");
    }

    @Test
    void aRightThatIsRevokedDuringAnImportStaysRevoked() {
        String profile = "users/" + alice + "/profile";
        admin.send("PUT", profile, "{'regroup':true}").expect(200);
        JsonNode job = admin.preview("user,max affiliations\n" + alice + ",3\n");
        String waiting =
                "select count(*) from pg_stat_activity where wait_event_type = 'Lock' and query like '%user_profile%'";
        CompletableFuture<Message> removal;
        try (Sql.Held held =
                server().database().hold("select 1 from user_profile where mcptt_id = ? for update", alice)) {
            admin.send("POST", "imports/" + job.get("id").asText() + "/apply").expect(202);
            await().until(() -> server().sql(waiting).equals("1"));
            removal = CompletableFuture.supplyAsync(() -> admin.send("DELETE", profile));
            await().until(() -> server().sql(waiting).equals("2"));
        }

        removal.join().expect(204);
        assertThat(admin.get("users/" + alice).get("hasProfile").asBoolean()).isFalse();
    }

    @Test
    void whatLooksLikeATypoIsNoted() {
        String group = groupOf(alice);

        JsonNode job = admin.preview(
                "group,user,remove\n" + group + "," + bob + ",yes",
                "user,implicit groups\n" + alice + "," + group + " " + fire);

        assertThat(job.at("/report/notes"))
                .extracting(JsonNode::asText)
                .containsExactly(
                        "file1, row 2: " + bob + " is not a member, and cannot be removed",
                        "file2, row 2: " + fire + " is not a group of this server");
    }

    @Test
    void anExportThatTakesLongShowsItsProgress() {
        groupOf(alice);
        CompletableFuture<Message> export;
        try (Sql.Held held = server().database().hold("lock table user_profile")) {
            export = CompletableFuture.supplyAsync(() -> admin.send("GET", "exports/fleet.xlsx"));
            await().untilAsserted(() -> assertThat(admin.list("exports", "name", "operator", "rows"))
                    .singleElement()
                    .asString()
                    .matches("fleet.xlsx admin [1-9]\\d*"));
        }

        export.join().expect(200);
        assertThat(admin.list("exports", "name")).isEmpty();
    }
}
