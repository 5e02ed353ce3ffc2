package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import mcx.gms.it.quick.QuickPartnerTest;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Scenario;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules of temporary groups and their keys between two servers. */
class PartnersTest extends QuickPartnerTest {

    @Test
    void anOperatorPatchesAPartnersGroupIn() {
        Admin admin = Admin.first(police.server());

        JsonNode patch = admin.send(
                        "POST", "patches", "{'constituents':['" + patrol.id() + "','" + security.id() + "']}")
                .expect(201)
                .json();

        String id = patch.at("/temporaryGroup/group").asText();
        assertThat(patch.at("/partnerGroups/0").asText()).isEqualTo(security.id());
        assertThat(company.marks(security)).containsExactly(id);
        admin.send("DELETE", "patches/" + id).expect(204);
        assertThat(Admin.first(company.server()).list("audit?group=" + security.id(), "action", "actor"))
                .startsWith("RELEASED " + police.gms(), "PATCHED " + police.gms());
    }

    @Test
    void aMemberAtThePartnerReadsWatchesAndJoinsTheTemporaryGroupUntilRemoved() {
        police.form(fair).expect(200);
        Radio radio = new Radio(agent(company), guard, company.token(guard), company.id("pf")).logOn();
        Call status = radio.watch(guard);

        company.as(company.newUser()).get(fair.byGroupId()).expect(403);
        radio.publish(fair.id()).send().expect(200);
        radio.expect(status, fair.id(), "affiliating", "affiliated");
        String etag = company.as(guard).get(fair.byGroupId()).expect(200).etag();
        subscribe(agent(company).call(guard, Scenario.PROXY), company, guard, KeyRing.address(fair))
                .expect(403);
        Call document = watch(company, guard, fair.byGroupId());
        assertThat(document.next().changes()).containsExactly(">" + etag);

        company.replace(security.emptied());

        radio.expect(status, fair.id(), "");
        assertThat(document.next().header("Subscription-State")).isEqualTo("terminated;reason=rejected");
        company.as(guard).get(fair.byGroupId()).expect(403);
    }

    @Test
    void theKeyOfATemporaryGroupCrossesToThePartnerAndItsKms() {
        String colleague = company.newUser();
        company.replace(security.members(guard, colleague));
        KeyRing guards = company.keysOf(guard);
        KeyRing officers = police.keysOf(officer);
        police.form(fair).expect(200);
        Call call = watch(company, guard, KeyRing.address(security));

        KeyRing.Key shared = keyOfFair(guards, call, key -> !key.revoked());

        assertThat(officers.next(watch(police, officer, KeyRing.address(patrol))))
                .contains(shared);

        company.replace(security);
        assertThat(keyOfFair(guards, call, KeyRing.Key::revoked)).isEqualTo(shared.revocation());
        police.tearDown(fair).expect(200);
        assertThat(Stream.generate(call::next)
                        .limit(3)
                        .anyMatch(notify -> !notify.body().contains(fair.id())))
                .isTrue();
    }

    @Test
    void thePartnersOwnerTakesItsGroupOutAndThePatchGoesOnWithANewKey() {
        GroupXml traffic = police.create(police.unsaved());
        police.form(Gmop.combining(police.unsaved().id(fair.id()), patrol.id(), security.id(), traffic.id()))
                .expect(200);
        KeyRing officers = police.keysOf(officer);
        Call call = watch(police, officer, KeyRing.address(fair));
        KeyRing.Key shared = keyOfFair(officers, call, key -> !key.revoked());
        company.as(guard).get(fair.byGroupId()).expect(200);

        company.as(company.id("owner"))
                .delete(Gmop.markAddress(security, fair.id()))
                .expect(200);

        assertThat(company.marks(security)).isEmpty();
        assertThat(keyOfFair(officers, call, KeyRing.Key::revoked)).isEqualTo(shared.revocation());
        assertThat(police.read(fair).xml().texts("constituent-MCPTT-group-ID"))
                .containsExactly(patrol.id(), traffic.id());
        company.as(guard).get(fair.byGroupId()).expect(403);
        assertThat(company.server().sql("select 1 from group_key where group_id = ?", fair.id()))
                .isEmpty();
    }

    @Test
    void aPatchOfTwoEndsWhenThePartnersOperatorTakesItsGroupOut() {
        police.form(fair).expect(200);

        Admin.first(company.server())
                .send("DELETE", "groups/" + security.id() + "/patches")
                .expect(204);

        eventually(() -> assertThat(police.read(fair).status()).isEqualTo(404));
        assertGone();
    }

    @Test
    void aPartnerThatDoesNotKnowTheTakeOutIsAskedForANewKey() {
        GroupXml theirs = Gmop.combining(company.unsaved(), patrol.id(), security.id());
        company.form(theirs).expect(200);
        KeyRing guards = company.keysOf(guard);
        Call call = watch(company, guard, KeyRing.address(theirs));
        KeyRing.Key shared = guards.next(call).get(0);
        wire.once("take-out", deliver -> OptionalInt.of(400));

        police.as(police.id("owner"))
                .delete(Gmop.markAddress(patrol, theirs.id()))
                .expect(200);

        assertThat(guards.next(call)).contains(shared.revocation());
        assertThat(police.marks(patrol)).isEmpty();
    }

    private KeyRing.Key keyOfFair(KeyRing ring, Call call, Predicate<KeyRing.Key> wanted) {
        return Stream.generate(() -> ring.next(call))
                .limit(4)
                .flatMap(List::stream)
                .filter(key -> key.group().equals(fair.id()))
                .filter(wanted)
                .findFirst()
                .orElseThrow();
    }

    @Test
    void theGmsOfAConstituentSubscribesToTheTemporaryGroupOnceItExists() {
        String subscriptions = "select count(*) from subscription where subscriber = ? and position(? in interest) > 0";
        wire.once(NOTIFICATION, deliver -> {
            int status = deliver.get().status();
            await().until(() -> company.server().log().contains("mark " + security.id()));
            return OptionalInt.of(status);
        });

        police.form(fair).expect(200);
        eventually(() -> assertThat(police.server().sql(subscriptions, company.gms(), fair.id()))
                .as("its document and its keys")
                .isEqualTo("2"));

        police.tearDown(fair).expect(200);
        eventually(() -> assertThat(police.server().sql(subscriptions, company.gms(), fair.id()))
                .isEqualTo("0"));
    }

    @Test
    void aGmsMaySubscribeOnlyForItsOwnConstituentsAndNotOnward() {
        police.form(fair).expect(200);
        BiFunction<List<String>, GroupXml, Message> asCompany =
                (info, group) -> Scenario.subscribe(agent(police).call(company.gms(), police.gms()))
                        .header("P-Asserted-Identity", "<" + company.gms() + ">")
                        .info(info.toArray(String[]::new))
                        .resources(group.byGroupId())
                        .send();

        asCompany.apply(List.of("mcptt-group-id", security.id()), fair).expect(200);
        asCompany
                .apply(List.of("mcptt-calling-group-id", security.id()), patrol)
                .expect(403, "not a temporary group");
        asCompany.apply(List.of("mcptt-calling-group-id", patrol.id()), fair).expect(403, "is not a group of");
        asCompany.apply(List.of("mcptt-calling-user-id", guard), patrol).expect(403, "may not subscribe");
        asCompany.apply(List.of("mcptt-calling-user-id", guard), security).expect(403, "not passed on");
        asCompany
                .apply(List.of("mcptt-calling-user-id", police.id("mcs")), patrol)
                .expect(403, "may not assert");
        asCompany.apply(List.of(), fair).expect(403, "must name");
    }

    @Test
    void aPartnersGroupNeedsTheRightAndAServiceInCommon() {
        Gmop.form(police.as(police.id("owner")), police.id("owner"), fair).expect(403, "allow-regroup");
        company.as(company.id("owner"))
                .put(security.byGroupId(), Xcap.GROUP_TYPE, security.toString().replace("icsi.mcptt", "icsi.mcvideo"))
                .expect(200);

        police.form(fair).expect(403, "no service in common");

        assertGone();
    }

    @ParameterizedTest(name = "the ID is used again: {0}")
    @ValueSource(booleans = {false, true})
    void aNotificationThatArrivesAfterItsUndoingIsRemovedByThePartner(boolean reused) {
        CompletableFuture<Supplier<Message>> late = new CompletableFuture<>();
        wire.once(NOTIFICATION, deliver -> {
            late.complete(deliver);
            return OptionalInt.of(503);
        });
        police.form(fair).expect(403);
        assertGone();

        late.join().get().expect(200);

        assertThat(company.marks(security)).containsExactly(fair.id());
        if (reused) {
            police.form(Gmop.combining(
                            police.unsaved().id(fair.id()),
                            patrol.id(),
                            police.create(police.unsaved()).id()))
                    .expect(200);
        }
        skip(AUDIT);

        eventually(() -> assertThat(company.marks(security)).isEmpty());
    }
}
