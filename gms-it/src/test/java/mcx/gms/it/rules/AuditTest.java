package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mcx.gms.audit.Denials;
import mcx.gms.identity.McpttId;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Issuer;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.Test;

/** What an operator can find out: who changed what, and why a user was refused. */
class AuditTest extends QuickTest {
    private final Admin admin = Admin.first(server());

    private List<String> trail(String filter) {
        List<String> entries =
                new ArrayList<>(admin.list("audit?limit=3&" + filter, "action", "user", "route", "actor"));
        Collections.reverse(entries);
        return entries;
    }

    private List<String> refusals(String user) {
        return admin.list("users/" + user + "/refusals", "request", "cause", "times");
    }

    @Test
    void eachRouteNamesWhoMadeTheChange() {
        GroupXml group = GroupXml.of(alice);
        create(group);
        as(ADMINISTRATOR).put(group.in(owner), group.members(alice, bob)).expect(200);
        Radio dispatcher = dispatcher();
        Radio radio = radio(alice).logOn();
        dispatcher.publish(radio, "p", group.id()).send().expect(200);
        admin.send("DELETE", "groups/" + group.id() + "/members/" + alice).expect(204);
        as(owner).post(group.byGroupId(), Gmop.TYPE, Gmop.REKEY).expect(200);
        replace(group.members(bob).with("<gi:note/>"));
        as(owner).delete(group.in(owner)).expect(200);
        radio.logOff();

        assertThat(trail("group=" + group.id()))
                .containsExactly(
                        "GROUP_CREATED XCAP " + owner,
                        "MEMBER_ADDED " + bob + " XCAP " + ADMINISTRATOR,
                        "AFFILIATED " + alice + " SIP " + dispatcher.user(),
                        "MEMBER_REMOVED " + alice + " API admin",
                        "DEAFFILIATED " + alice + " API admin",
                        "REKEYED XCAP " + owner,
                        "GROUP_CHANGED XCAP " + owner,
                        "MEMBER_REMOVED " + bob + " XCAP " + owner,
                        "GROUP_DELETED XCAP " + owner);
        assertThat(admin.list("audit?q=group_changed&group=" + group.id(), "detail"))
                .containsExactly("the elements 'note'");
        assertThat(trail("q=logged&user=" + alice))
                .containsExactly("LOGGED_ON " + alice + " SIP " + alice, "LOGGED_OFF " + alice + " SIP " + alice);
        assertThat(trail("q=mEmber_added+" + bob)).hasSize(1);
    }

    @Test
    void aProfileIsAuditedOnceEvenIfWrittenInSql() {
        admin.send("PUT", "users/" + alice + "/profile", "{'regroup':true}").expect(200);
        server().sql("update user_profile set max_affiliations = 5 where mcptt_id = ?", alice);
        server().sql("delete from user_profile where mcptt_id = ?", alice);

        assertThat(trail("user=" + alice))
                .containsExactly(
                        "PROFILE_SET " + alice + " API admin",
                        "PROFILE_SET " + alice + " SQL gms",
                        "PROFILE_REMOVED " + alice + " SQL gms");
        assertThat(admin.list("audit?user=" + alice, "detail")).endsWith("regroup no → yes");
    }

    @Test
    void theServersOwnIdentityIsAWriterLikeAnyOtherOverXcap() {
        GroupXml group = GroupXml.of(alice);
        admin.send("POST", "groups", "{'group':'" + group.id() + "'}").expect(201);
        String between =
                server().sql("select to_char(clock_timestamp() at time zone 'UTC', 'YYYY-MM-DD\"T\"HH24:MI:SS.US')");

        as("sip:gms@example.com").put(group.byGroupId(), group).expect(200);

        assertThat(trail("group=" + group.id())).contains("MEMBER_ADDED " + alice + " XCAP sip:gms@example.com");
        assertThat(trail("before=" + between + "&group=" + group.id())).containsExactly("GROUP_CREATED API admin");
        assertThat(trail("before=2020-01-01")).isEmpty();
        admin.send("GET", "audit?before=Tuesday").expect(400, "not a time");
    }

    @Test
    void writesThatShareATransactionKeepTheirOwnAuthors() {
        List<String> owners = Stream.generate(() -> newUser("owner")).limit(12).toList();
        List<GroupXml> groups = owners.stream().map(any -> GroupXml.of(alice)).toList();
        IntStream.range(0, owners.size())
                .forEach(i -> as(owners.get(i))
                        .put(groups.get(i).in(owners.get(i)), groups.get(i))
                        .expect(201));

        atOnce(
                owners.size(),
                i -> as(owners.get(i))
                        .put(groups.get(i).in(owners.get(i)), groups.get(i).named("New"))
                        .expect(200));
        as(owners.get(0))
                .with("If-Match", "\"old\"")
                .put(groups.get(0).in(owners.get(0)), groups.get(0))
                .expect(412);

        IntStream.range(0, owners.size())
                .forEach(i -> assertThat(
                                admin.list("audit?group=" + groups.get(i).id(), "actor"))
                        .containsExactly(owners.get(i), owners.get(i)));
    }

    @Test
    void refusalsAreKeptUnderTheUserWithTheirCauses() {
        GroupXml closed = GroupXml.of(bob);
        create(closed);
        List<String> open = List.of(groupOf(alice), groupOf(alice));
        admin.send("PUT", "users/" + alice + "/profile", "{'maxAffiliations':1}")
                .expect(200);
        Radio radio = radio(alice).logOn();

        as(alice).get(closed.byGroupId()).expect(403);
        as(alice).get(closed.byGroupId()).expect(403);
        new Xcap(server())
                .bearer(ISSUER.token(alice, claims -> claims.expirationTime(new Date(0))))
                .get("xcap-caps/global/index")
                .expect(401);
        new Xcap(server())
                .bearer(Issuer.withNewKey(ISSUER.name()).token(alice))
                .get("forged")
                .expect(401);
        subscribe(call(alice))
                .token(token(alice))
                .resources(closed.byGroupId())
                .send()
                .expect(403);
        radio.publish(closed.id()).header("Expires", 60).send().expect(423);
        radio.publish(closed.id(), open.get(0), open.get(1)).send().expect(200);

        await().untilAsserted(() -> assertThat(refusals(alice))
                .satisfiesExactlyInAnyOrder(
                        line -> assertThat(line)
                                .startsWith("GET /" + closed.byGroupId())
                                .endsWith(" 2"),
                        line -> assertThat(line).contains("token expired"),
                        line -> assertThat(line)
                                .startsWith("SUBSCRIBE xcap-diff 403")
                                .contains("may not subscribe"),
                        line -> assertThat(line).startsWith("PUBLISH presence 423"),
                        line -> assertThat(line).startsWith("Affiliation to " + closed.id() + " 116 "),
                        line -> assertThat(line).startsWith("Affiliation to " + open.get(1) + " 102 ")));
    }

    @Test
    void onlyTheLatestRefusalsStayAndOldEntriesGo() {
        IntStream.range(0, 30).forEach(i -> as(alice).get("no-such-" + i).expect(404));
        await().untilAsserted(() -> assertThat(admin.list("users/" + alice + "/refusals", "request"))
                .containsExactlyElementsOf(IntStream.range(0, 20)
                        .mapToObj(i -> "GET /no-such-" + (29 - i))
                        .toList()));

        String group = groupOf(alice);
        server().sql("update refusal set at = at - interval '8 days' where mcptt_id = ?", alice);
        String deleted = groupOf(bob);
        admin.send("DELETE", "groups/" + deleted).expect(204);
        assertThat(server().sql(
                                "update deleted_group set at = at - interval '31 days' where group_id = ? returning group_id",
                                deleted))
                .isEqualTo(deleted);
        String oldest = server().sql(
                        "update audit set at = at - interval '91 days' where id = (select min(id) from audit) returning id");
        skip(Duration.ofMinutes(1));

        await().until(() -> refusals(alice).isEmpty()
                && server().sql("select 1 from audit where id = ?::bigint", oldest)
                        .isEmpty());
        await().until(() -> server().sql("select 1 from deleted_group where group_id = ?", deleted)
                .isEmpty());
        assertThat(trail("group=" + group)).hasSize(1);
    }

    @Test
    void theDiagnosisFollowsARadioIntoItsGroupAndOutAgain() {
        GroupXml group = GroupXml.of(alice);
        String path = "users/" + alice + "/diagnosis/" + group.id();
        assertThat(admin.list(path, "ok", "text").get(0)).startsWith("false").contains("113");
        create(group);
        assertThat(admin.list(path, "ok")).containsExactly("true", "false", "false", "false");

        radio(alice).logOn().publish(group.id()).send().expect(200);
        watching(alice, group.byGroupId());
        assertThat(admin.list(path, "ok")).containsExactly("true", "true", "true", "true");

        replace(group.members(bob));
        assertThat(admin.list(path, "ok", "text").get(0))
                .startsWith("false")
                .contains("116", owner + " removed the user");
    }

    @Test
    void oneUsersRefusalsDoNotCrowdOutAnothers() {
        Denials denials = server().bean(Denials.class);
        IntStream.range(0, 5000).forEach(i -> denials.note(new McpttId(alice), "GET " + i, "No"));

        denials.note(new McpttId(bob), "GET", "No");

        await().until(() -> !refusals(bob).isEmpty());
    }
}
