package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Csk;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.OutsideFunction;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Request;
import mcx.gms.it.rig.Sql;
import mcx.gms.kms.KmsClient;
import org.junit.jupiter.api.Test;

/** What a suspended user is refused and loses, and what comes back with resuming. */
class SuspensionTest extends SuspensionScenario {
    private static final String ASSERTED = "X-3GPP-Asserted-Identity";
    private static final String SUSPENDED = "is suspended";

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
        // Until the server has its own keys, it passes an upload over.
        await().until(() -> server().bean(KmsClient.class).material().isPresent());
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
    void anOwnerWhoWasRemovedCannotAddItselfAgain() {
        create(group.members(owner, alice));
        replace(group.members(alice));

        suspend(owner);

        as(owner).put(group.in(owner), group.members(owner, alice)).expect(403, SUSPENDED);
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

    private Request watchGroup(String user) {
        return subscribe(call(user)).resources(group.byGroupId());
    }
}
