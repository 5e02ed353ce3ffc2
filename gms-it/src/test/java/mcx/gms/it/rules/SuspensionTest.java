package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mcx.gms.admin.SuspensionProgress;
import mcx.gms.admin.UserSuspension;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.McpttId;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Csk;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.OutsideFunction;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Request;
import mcx.gms.it.rig.Sql;
import mcx.gms.it.rig.Xcap;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import org.junit.jupiter.api.Test;

/** What a suspended user is refused and loses, and what comes back with resuming. */
class SuspensionTest extends QuickTest {
    private static final String ASSERTED = "X-3GPP-Asserted-Identity";
    private static final String SUSPENDED = "is suspended";

    private final Admin admin = Admin.first(server());
    private final GroupXml group = GroupXml.of(alice, bob);

    @Test
    void everyWayInIsRefusedUntilTheUserIsResumed() {
        create(group);
        Radio radio = radio(bob);
        String upload = new Csk(bob).upload(keysOf(bob), PROXY);
        Map<String, Supplier<Message>> ways = new LinkedHashMap<>();
        ways.put("XCAP", () -> as(bob).get(group.byGroupId()));
        ways.put("XCAP by a partner", () -> as(PARTNER).with(ASSERTED, bob).get(group.byGroupId()));
        ways.put("KMS", () -> as(bob).send("POST", KeyRing.KMS_PATH + "keyprov", new byte[0]));
        ways.put("PUBLISH", () -> radio.settings().send());
        ways.put(
                "REGISTER",
                () -> radio.thirdPartyRegister(udp(), 600, radio.credentials()).send());
        ways.put("SUBSCRIBE", () -> watchGroup(bob).token(token(bob)).send());
        ways.put(
                "key upload",
                () -> watchGroup(bob)
                        .token(token(bob))
                        .part(Csk.UPLOAD_TYPE, upload)
                        .send());
        ways.put(
                "SUBSCRIBE by a partner",
                () -> subscribe(udp().call(PARTNER, "sip:gms@example.com"))
                        .header("P-Asserted-Identity", "<" + PARTNER + ">")
                        .info("mcptt-calling-user-id", bob)
                        .resources(group.byGroupId())
                        .send());

        JsonNode status = suspend(bob);

        assertThat(List.of(
                        status.get("suspended").asText(),
                        status.get("by").asText(),
                        status.get("complete").asText()))
                .containsExactly("true", "admin", "true");
        assertThat(ways).allSatisfy((name, way) -> way.get().expect(403, bob + " " + SUSPENDED));
        assertThat(server().sql("select 1 from client_key where mcptt_id = ?", bob))
                .isEmpty();
        as(alice).get(group.byGroupId()).expect(200);
        await().untilAsserted(() -> assertThat(admin.list("users/" + bob + "/refusals", "request", "cause"))
                .allMatch(note -> note.contains(SUSPENDED))
                .extracting(note -> note.split(" ")[0])
                .contains("GET", "POST", "PUBLISH", "REGISTER", "SUBSCRIBE"));

        assertThat(resume(bob).get("suspended").asBoolean()).isFalse();

        assertThat(ways).allSatisfy((name, way) -> way.get().expect(200));
    }

    @Test
    void aServerCannotActForASuspendedUser() {
        String visitor = newUser("visitor").replace("example.com", "partner.example.net");
        String id = groupOf(alice, visitor);
        OutsideFunction function = new OutsideFunction(udp());
        function.publish(id, visitor, "1", "urn:client").send().expect(200);
        Radio dispatcher = dispatcher();
        Radio hers = radio(alice).logOn();

        suspend(visitor);
        suspend(alice);

        assertThat(server().sql("select 1 from affiliation where group_id = ?", id))
                .isEmpty();
        function.publish(id, visitor, "2", "urn:client").send().expect(403, SUSPENDED);
        function.request(function.call(), "SUBSCRIBE", id, visitor)
                .part(OutsideFunction.FILTER_TYPE, Radio.filter(visitor))
                .send()
                .expect(403, SUSPENDED);
        hers.recommend(bob, id)
                .header("P-Asserted-Identity", "<" + OUTSIDE_FUNCTION + ">")
                .info("mcptt-request-uri", bob, "mcptt-calling-user-id", visitor)
                .send()
                .expect(403, SUSPENDED);
        dispatcher.publish(hers, "3", id).send().expect(403, SUSPENDED);
        admin.send("PUT", "users/" + alice + "/affiliations/" + id).expect(409, SUSPENDED);
    }

    @Test
    void clientsSubscriptionsAndClientKeysAreGoneWhenTheCallReturns() {
        create(group);
        Radio radio = radio(bob);
        radio.settings()
                .part(Csk.UPLOAD_TYPE, new Csk(bob).upload(keysOf(bob), Radio.FUNCTION))
                .send()
                .expect(200);
        radio.publish(group.id()).send().expect(200);
        dispatcher().publish(radio(bob), "1", group.id()).send().expect(200);
        Call status = radio.watch(bob);
        Call document = watching(bob, group.byGroupId());
        Call dormant = call(bob);
        subscribe(dormant)
                .header("Suppress-If-Match", "*")
                .token(token(bob))
                .resources(group.byGroupId())
                .send()
                .expect(200);
        dormant.next();
        List<String> tables = List.of("binding", "affiliation", "client_key");
        assertThat(tables).allMatch(table -> hasRowIn(table, bob));

        suspend(bob);

        assertThat(tables).noneMatch(table -> hasRowIn(table, bob));
        for (Call subscription : List.of(status, document, dormant)) {
            assertEnded(subscription.next());
            awaitRemoval(subscription);
        }
        radio.publish(group.id()).send().expect(404, "141");
        radio.recommend(alice, group.id()).send().expect(404, "141");
    }

    /** Its NOTIFY is unanswered, so the subscription outlasts the call. */
    @Test
    void aRefreshWithoutATokenGetsNoOtherGroupsKey() {
        GroupXml other = GroupXml.of(bob);
        create(group);
        create(other);
        Call his = call(bob).answering(Call.SILENCE);
        subscribe(his).token(token(bob)).resources(group.byGroupId()).send().expect(200);
        his.next();

        suspend(bob);

        assertThat(subscribe(his).resources(KeyRing.address(other)).send().status())
                .isEqualTo(481);
        his.release();
        assertEnded(his.next());
    }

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
    void anOwnerWhoWasRemovedCannotAddItselfAgain() {
        create(group.members(owner, alice));
        replace(group.members(alice));

        suspend(owner);

        as(owner).put(group.in(owner), group.members(owner, alice)).expect(403, SUSPENDED);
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
    void doingItTwiceChangesNothingAndAProfileDoesNotLiftIt() {
        create(group);
        Call hers = subscribed(alice, KeyRing.address(group));
        keysOf(alice).next(hers);

        String since = suspend(bob).get("since").asText();
        keysOf(alice).next(hers);
        admin.send("PUT", "users/" + bob + "/profile", "{}").expect(200);
        admin.send("DELETE", "users/" + bob + "/profile").expect(204);

        assertThat(suspend(bob).get("since").asText()).isEqualTo(since);
        as(bob).get(group.byGroupId()).expect(403, SUSPENDED);
        resume(bob);
        resume(bob);
        assertThat(admin.list("audit?user=" + bob, "action", "actor"))
                .containsOnlyOnce("RESUMED admin", "SUSPENDED admin");
        assertThat(admin.list("audit?q=rekeyed&group=" + group.id(), "actor")).containsExactly("admin");
    }

    @Test
    void theServersOwnIdentitiesCannotBeSuspended() {
        for (String psi : List.of(PROXY, Radio.FUNCTION, "sip:gms@example.com", "sip:mcptt-cf@example.com")) {
            admin.send("POST", "users/" + psi + "/suspend").expect(409, "an identity of this server");
            assertThat(hasRowIn("suspension", psi)).isFalse();
        }
    }

    /** The log-on has passed every check but the last, and waits for a group of its profile. */
    @Test
    void aLogOnThatIsUnderWayIsRefused() {
        String implicit = groupOf(alice);
        server().sql("insert into user_profile (mcptt_id, implicit_affiliations) values (?, array[?])", bob, implicit);
        Request logOn = radio(bob).settings();
        CompletableFuture<Message> answer;
        try (Sql.Held lock =
                server().database().hold("select 1 from document where group_id = ? for update", implicit)) {
            answer = CompletableFuture.supplyAsync(logOn::send, task -> new Thread(task).start());
            await().until(() -> !server().sql(
                            "select 1 from pg_stat_activity where wait_event_type = 'Lock' and datname = current_database()")
                    .isEmpty());

            suspend(bob);
        }

        answer.join().expect(403, "101 service authorisation failed");
        assertThat(hasRowIn("binding", bob)).isFalse();
    }

    /** The stored subscription stands for one that was admitted just before, and inserted just after. */
    @Test
    void aSubscriptionThatWasUnderWayGetsNothing() {
        create(group);
        Call his = watching(stranger, GroupXml.of().in(stranger));
        awaitQuiet(his);
        suspend(bob);

        server().sql(
                        "update subscription set subscriber = ?, interest = ? where call_id = ?",
                        bob,
                        "NO_PATCHING\n" + group.byGroupId() + "\n" + KeyRing.address(group),
                        his.id());
        subscribe(his).send().expect(403, SUSPENDED);
        server().sql("update subscription set due_at = now() where call_id = ?", his.id());

        assertEnded(his.next());
        server().sql("insert into payload_order (group_id, recipient) values (?, ?)", group.id(), bob);
        await().until(() -> server().metric("gms_key_orders_waiting") == 0);
        assertThat(payloadsInForceFor(bob)).isEmpty();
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

    private JsonNode suspend(String user) {
        return admin.send("POST", "users/" + user + "/suspend").expect(200).json();
    }

    private JsonNode resume(String user) {
        return admin.send("POST", "users/" + user + "/resume").expect(200).json();
    }

    private Request watchGroup(String user) {
        return subscribe(call(user)).resources(group.byGroupId());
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

    private String payloadsInForceFor(String user) {
        return server().sql(
                        "select 1 from key_payload join group_key k on k.id = group_key where recipient = ? and not k.revoked",
                        user);
    }

    private boolean hasRowIn(String table, String user) {
        return !server().sql("select 1 from " + table + " where mcptt_id = ?", user)
                .isEmpty();
    }

    private static void assertEnded(Message notify) {
        assertThat(notify.header("Subscription-State")).isEqualTo("terminated;reason=rejected");
        assertThat(notify.body()).isEmpty();
    }
}
