package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mcx.gms.admin.SuspensionProgress;
import mcx.gms.admin.UserSuspension;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.McpttId;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.Xcap;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import org.junit.jupiter.api.Test;

/** Which keys a suspension replaces, and what the operator sees of that. */
class SuspensionKeysTest extends SuspensionScenario {

    @Test
    void groupsAndPatchesAreRekeyedWithoutTheUserWhoGetsTheCurrentKeysOnResuming() {
        GroupXml other = GroupXml.of(stranger);
        GroupXml patch = Gmop.combining(GroupXml.of(), group.id(), other.id());
        create(group);
        create(other);
        Gmop.form(as(owner), owner, patch).expect(200);
        Call his = subscribed(bob, KeyRing.address(group));
        KeyRing ring = keysOf(bob);
        List<KeyRing.Key> old = ring.next(his);
        Call hers = subscribed(alice, KeyRing.address(group));
        assertThat(keysOf(alice).next(hers)).hasSize(2).isEqualTo(old);
        String unaffected = inForce(subscribed(stranger, KeyRing.address(other)), stranger, other)
                .secret();

        suspend(bob);

        assertEnded(his.next());
        List<KeyRing.Key> now = keysOf(alice).next(hers);
        assertThat(now)
                .hasSize(4)
                .filteredOn(KeyRing.Key::revoked)
                .containsExactlyElementsOf(
                        old.stream().map(KeyRing.Key::revocation).toList());
        assertThat(inForce(subscribed(stranger, KeyRing.address(other)), stranger, other)
                        .secret())
                .isEqualTo(unaffected);
        assertThat(payloadsInForceFor(bob)).isEmpty();

        resume(bob);

        assertThat(ring.next(subscribed(bob, KeyRing.address(group)))).isEqualTo(now);
    }

    @Test
    void theOtherServiceIdsOfASuspendedMemberGetNoKey() {
        String xml = group.toString()
                .replaceFirst(
                        "<entry uri=.%s.".formatted(bob) + "\\s*/>|<entry uri=.%s.>.*?</entry>".formatted(bob),
                        "<entry uri='%s'><gi:mcvideo-mcvideo-id uri='%s'/></entry>".formatted(bob, stranger));
        as(owner).put(group.in(owner), Xcap.GROUP_TYPE, xml).expect(201);
        Call video = subscribed(stranger, KeyRing.address(group));
        keysOf(stranger).next(video);

        suspend(stranger);

        assertThat(admin.list("audit?q=rekeyed&group=" + group.id(), "detail"))
                .containsExactly("a member was suspended");
        resume(stranger);
        video = subscribed(stranger, KeyRing.address(group));
        keysOf(stranger).next(video);

        suspend(bob);

        assertThat(video.next().xml().elements("GKTP")).isEmpty();
        subscribe(call(stranger))
                .token(token(stranger))
                .resources(KeyRing.address(group))
                .send()
                .expect(403);
        assertThat(payloadsInForceFor(stranger)).isEmpty();
    }

    @Test
    void aMemberLacksTheNewKeyUntilItHasAcknowledgedIt() {
        create(group.members(alice, bob, owner, stranger).named("Harbour"));
        Call hers = subscribed(alice, KeyRing.address(group));
        Call slow = subscribed(owner, KeyRing.address(group));
        keysOf(alice).next(hers);
        keysOf(owner).next(slow);
        awaitQuiet(slow);
        slow.answering(Call.SILENCE);

        suspend(bob);

        assertThat(keysOf(owner).next(slow)).hasSize(2);
        awaitProgress("Harbour 3 2");
        slow.release();
        awaitProgress("Harbour 3 1");
        subscribed(stranger, KeyRing.address(group));
        awaitProgress("Harbour 3 0");
    }

    @Test
    void manyUsersInManyGroupsJoinTheCallersTransactionAndEachGroupIsRekeyedOnce() {
        String prefix = "sip:" + UUID.randomUUID();
        List<GroupXml> groups = IntStream.range(0, 60)
                .mapToObj(i -> GroupXml.of(alice, bob).id(prefix + "-" + i + "@example.com"))
                .toList();
        Transactions transactions = server().bean(Transactions.class);
        UserSuspension suspension = server().bean(UserSuspension.class);
        groups.forEach(each -> as(ADMINISTRATOR).put(each.in(owner), each).expect(201));
        server().sql("""
                insert into group_key (group_id, via, purpose, key_id, sealed, revoked, made_at)
                select group_id, '', 'GMK', 1, '', false, now() from document where xui = ?""", owner);
        List<McpttId> users = List.of(new McpttId(alice), new McpttId(bob));

        assertThatThrownBy(() -> transactions.run(() -> {
                    suspension.change(users, List.of());
                    throw Refusal.malformed("A later row is wrong");
                }))
                .isInstanceOf(Refusal.class);
        assertThat(hasRowIn("suspension", alice)).isFalse();
        transactions.call(() -> suspension.change(users, List.of())).await();

        assertThat(server().sql(
                                "select count(*) from audit where action = 'REKEYED' and starts_with(group_id, ?)",
                                prefix))
                .isEqualTo("60");
        JsonNode first = admin.get("users/" + bob + "/suspension");
        JsonNode rest = admin.get(
                "users/" + bob + "/suspension?after=" + first.at("/groups/next").asText());
        assertThat(first.get("rekeyed").asInt()).isEqualTo(60);
        assertThat(Stream.of(first, rest).flatMap(page -> Admin.rows(page.at("/groups/items"), "group").stream()))
                .containsExactlyInAnyOrderElementsOf(
                        groups.stream().map(GroupXml::id).toList());
    }

    @Test
    void anAgencysOperatorSeesTheProgressOfThatAgencysGroupsOnly() {
        GroupXml own = GroupXml.of(alice, bob);
        server().sql("insert into agency values ('harbour', array[?], array[?])", own.id(), bob);
        for (GroupXml each : List.of(own, group)) {
            as(ADMINISTRATOR).put(each.in(owner), each).expect(201);
            keysOf(alice).next(subscribed(alice, KeyRing.address(each)));
        }
        assertThat(suspend(bob).get("rekeyed").asInt()).isEqualTo(2);

        SuspensionProgress.Status seen = server().bean(Audit.class)
                .as(
                        new Actor("pilot", Actor.Route.API, Optional.of(new AgencyName("harbour"))),
                        () -> server().bean(SuspensionProgress.class).of(new McpttId(bob)));

        assertThat(seen.rekeyed()).isOne();
        assertThat(seen.groups().items())
                .extracting(SuspensionProgress.RekeyedGroup::group)
                .containsExactly(own.id());
    }

    private void awaitProgress(String row) {
        await().untilAsserted(() -> assertThat(Admin.rows(
                        admin.get("users/" + bob + "/suspension").at("/groups/items"), "name", "members", "lacking"))
                .containsExactly(row));
    }

    private KeyRing.Key inForce(Call subscription, String user, GroupXml of) {
        return keysOf(user).next(subscription).stream()
                .filter(key -> key.group().equals(of.id()) && !key.revoked())
                .findFirst()
                .orElseThrow();
    }
}
