package mcx.gms.it.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Department;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.KeyRing;
import org.junit.jupiter.api.Test;

/** One agency shares a group with another, and takes it back. */
class MutualAidTest extends QuickTest {
    private final Admin root = Admin.first(server());
    private final Department police = Department.create(root, "police");
    private final Department fire = Department.create(root, "fire");
    private final String car = police.user("car1");
    private final String engine = fire.user("engine1");
    private final String patrol = police.createGroup("patrol", car);
    private final String keys = KeyRing.address(GroupXml.of().id(patrol));

    @Test
    void aGuestAddsAndSeesOnlyItsOwnUsers() {
        fire.add(patrol, engine).expect(404, "There is no group");
        police.add(patrol, engine).expect(404, "has no user");

        police.share(patrol, fire, "{}").expect(200);
        fire.add(patrol, engine).expect(204);

        assertThat(fire.members(patrol)).containsExactly(engine);
        assertThat(police.members(patrol)).containsExactly(car, engine);
        assertThat(fire.admin().list("groups", "group", "owner", "members")).containsExactly(patrol + " 1");
        fire.add(patrol, police.user("car2")).expect(404);
        fire.admin().send("DELETE", "groups/" + patrol + "/members/" + car).expect(404);
        fire.admin().send("PATCH", "groups/" + patrol, "{'disabled':true}").expect(403, "only shared");
        fire.share(patrol, fire, "{}").expect(403);
        JsonNode job = fire.admin()
                .previewWith(
                        "replaceMembers=true", ("group,user\n" + patrol + "," + fire.user("engine2")).getBytes(UTF_8));
        fire.admin().apply(job);
        assertThat(police.members(patrol)).containsExactly(car, fire.user("engine2"));
    }

    @Test
    void whenTheTimeIsUpTheGuestsAndTheirPatchGoAndTheKeyChanges() {
        Instant end = server().clock().instant().plusSeconds(120).truncatedTo(ChronoUnit.SECONDS);
        police.share(patrol, fire, "{'until':'" + end + "'}").expect(200);
        fire.add(patrol, engine).expect(204);
        fire.patch(patrol, fire.createGroup("north")).expect(201);
        Call host = subscribed(car, keys);
        Call guest = subscribed(engine, keys);
        KeyRing.Key old = keysOf(engine).next(guest).get(0);
        keysOf(car).next(host);

        skip(Duration.ofSeconds(121));

        assertThat(keysOf(car).next(host)).hasSize(2).endsWith(old.revocation());
        assertThat(guest.next().header("Subscription-State")).startsWith("terminated");
        assertThat(police.members(patrol)).containsExactly(car);
        assertThat(police.admin().get("groups/" + patrol).get("patchedInto")).isEmpty();
        assertThat(fire.admin().list("groups", "group")).containsExactly(fire.group("north"));
        assertThat(fire.admin().list("audit?q=share", "action", "detail"))
                .containsExactly(
                        "SHARE_ENDED " + patrol + " with " + fire.name(),
                        "SHARED " + patrol + " with " + fire.name() + " until " + end);
    }

    @Test
    void aLaterEndTakesThePlaceOfAnEarlierOne() {
        Instant now = server().clock().instant();
        String other = police.createGroup("other");
        police.share(patrol, fire, "{'until':'" + now.plusSeconds(60) + "'}").expect(200);
        police.share(other, fire, "{'until':'" + now.plusSeconds(90) + "'}").expect(200);
        police.share(patrol, fire, "{'until':'" + now.plusSeconds(200) + "'}").expect(200);
        fire.add(patrol, engine).expect(204);
        fire.add(other, engine).expect(204);

        skip(Duration.ofSeconds(100));
        await().until(() -> police.members(other).isEmpty());
        assertThat(police.members(patrol)).contains(engine);

        skip(Duration.ofSeconds(101));
        await().until(() -> !police.members(patrol).contains(engine));
    }

    @Test
    void theKeyChangesEvenIfNoGuestIsLeft() {
        police.share(patrol, fire, "{}").expect(200);
        Call host = subscribed(car, keys);
        KeyRing.Key old = keysOf(car).next(host).get(0);

        police.endShare(patrol, fire).expect(204);

        assertThat(keysOf(car).next(host)).hasSize(2).endsWith(old.revocation());
        police.endShare(patrol, fire).expect(404, "is not shared");
    }

    @Test
    void neitherARestoreNorAnUndeleteBringsTheGuestsBack() {
        police.share(patrol, fire, "{}").expect(200);
        fire.add(patrol, engine).expect(204);
        police.endShare(patrol, fire).expect(204);

        police.admin().send("POST", "groups/" + patrol + "/versions/3/restore").expect(200);
        assertThat(police.members(patrol)).containsExactly(car);

        police.share(patrol, fire, "{}").expect(200);
        police.admin().send("POST", "groups/" + patrol + "/versions/3/restore").expect(200);
        assertThat(police.members(patrol)).containsExactly(car, engine);

        police.admin().send("DELETE", "groups/" + patrol).expect(204);
        police.admin().send("POST", "groups/" + patrol + "/undelete").expect(200);
        assertThat(police.members(patrol)).containsExactly(car);
        fire.add(patrol, engine).expect(404);
    }

    @Test
    void aGuestWhoIsAddedWhileTheShareEndsDoesNotStay() {
        for (int round = 0; round < 8; round++) {
            police.share(patrol, fire, "{}").expect(200);

            atOnce(
                    3,
                    i -> i == 0
                            ? police.endShare(patrol, fire).expect(204)
                            : fire.add(patrol, fire.user("engine" + i)));

            assertThat(police.members(patrol)).containsExactly(car);
        }
    }

    @Test
    void whatWouldLeaveGuestsBehindIsRefused() {
        police.share(patrol, police, "{}").expect(409, "already");
        police.share(patrol, new Department("navy", root), "{}").expect(400, "There is no agency navy");
        police.share(patrol, fire, "{'until':'2020-01-01'}").expect(400, "not a time to come");
        police.share(patrol, fire, "{'until':'soon'}").expect(400, "not a time like");
        police.share(patrol, fire, "{'untill':'2100-01-01'}").expect(400, "is not one of");
        assertThat(police.admin().get("groups/" + patrol).get("shares")).isEmpty();

        police.share(patrol, fire, "{}").expect(200);
        fire.add(patrol, engine).expect(204);

        root.send("PUT", "agencies/" + fire.name(), "{}").expect(409, "End that first");
        root.send("PUT", "agencies/" + police.name(), "{}").expect(409, "End that first");
    }

    @Test
    void aGuestWhomOnlyARuleNamesLosesTheListToo() {
        String chief = police.user("chief");
        GroupXml group = GroupXml.of(car)
                .id(police.group("command"))
                .granting(
                        "on-network-allow-getting-member-list",
                        "<cp:identity><cp:one id='" + engine + "'/></cp:identity>");
        as(chief).put(group.in(chief), group).expect(201);
        police.share(group.id(), fire, "{'until':'" + server().clock().instant().plusSeconds(60) + "'}")
                .expect(200);
        as(engine).get(group.byGroupId()).expect(200, car);

        skip(Duration.ofSeconds(61));

        await().until(() -> as(engine).get(group.byGroupId()).status() == 403);
        assertThat(police.admin().list("groups/" + group.id() + "/versions", "author"))
                .containsExactly("server", chief);
    }

    @Test
    void aGuestsPatchStaysProtectedAndTheGuestsOwn() {
        police.share(patrol, fire, "{}").expect(200);
        String north = fire.createGroup("north");

        fire.admin()
                .send("POST", "patches", "{'unprotected':true,'constituents':['" + north + "','" + patrol + "']}")
                .expect(403, "must be protected");

        String patch = fire.patch(north, patrol)
                .expect(201)
                .json()
                .at("/temporaryGroup/group")
                .asText();
        fire.admin().send("PATCH", "groups/" + patch, "{'unprotected':true}").expect(403, "must be protected");
        fire.add(patch, "sip:anyone@elsewhere.example").expect(404);
        root.send(
                        "PUT",
                        "agencies/" + fire.name(),
                        "{'groupIds':['" + north + "'],'userIds':['" + fire.user("*") + "']}")
                .expect(409, "End that first");
    }
}
