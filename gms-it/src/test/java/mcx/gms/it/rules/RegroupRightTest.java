package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import mcx.gms.agency.Agency;
import mcx.gms.agency.AgencyStore;
import mcx.gms.agency.Share;
import mcx.gms.config.Glob;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the right to regroup gives a user who does not manage the constituents, and what it does not. */
class RegroupRightTest extends QuickTest {
    private static final String AFFILIATIONS = "on-network-allow-getting-affiliation-list";

    private final String patcher = newUser("patcher");
    private final GroupXml north = GroupXml.of(alice);
    private final GroupXml south = GroupXml.of(bob);
    private final GroupXml both = Gmop.combining(GroupXml.of(), north.id(), south.id());

    @BeforeEach
    void createConstituents() {
        create(north);
        create(south);
        setRight(true);
    }

    @Test
    void eachWriteNeedsTheRightButTheTearDownDoesNot() {
        form(both).expect(200);
        as(patcher).put(both.byGroupId(), both.named("Flood")).expect(200);
        String name = both.byGroupId() + "/~~/group/list-service/display-name";

        setRight(false);

        as(patcher).put(both.byGroupId(), both).expect(403, "allow-regroup");
        as(patcher).put(name, Xcap.ELEMENT, "<display-name>Mine</display-name>").expect(403, "allow-regroup");
        as(patcher).delete(name).expect(403, "allow-regroup");
        assertThat(as(alice).get(both.byGroupId()).body()).contains("Flood");
        as(ADMINISTRATOR).delete(name).expect(200);
        Admin.first(server())
                .send("PATCH", "groups/" + both.id(), "{'priority':9}")
                .expect(200);
        as(patcher).delete(both.byGroupId()).expect(200);
    }

    @Test
    void theListOfAFormationAdmitsNobodyAndTellsNothing() {
        form(both.members(patcher, stranger, alice)).expect(200);

        assertThat(listed()).isEmpty();
        assertNotAdmitted(patcher);
        assertNotAdmitted(stranger);
        assertThat(keysOf(alice).next(subscribed(alice, KeyRing.address(both)))).hasSize(1);
    }

    @Test
    void aLaterWriteAddsNobodyByAnyIdButAnOperatorMay() {
        form(both).expect(200);
        for (String user : List.of(patcher, alice)) {
            as(patcher)
                    .put(both.entryOf(user), Xcap.ELEMENT, "<entry uri='" + user + "'/>")
                    .expect(403, "admits nobody");
        }
        Admin.first(server()).send("PUT", "groups/" + both.id() + "/members/" + stranger, "{}");
        assertThat(keysOf(stranger).next(subscribed(stranger, KeyRing.address(both))))
                .hasSize(1);

        String sideways = both.members(stranger)
                .toString()
                .replace("</entry>", "<gi:mcdata-mcdata-id uri='" + patcher + "'/></entry>");
        as(patcher).put(both.byGroupId(), Xcap.GROUP_TYPE, sideways).expect(403, "admits nobody");
        as(patcher).put(both.byGroupId(), both.members(stranger).named("Kept")).expect(200);
        assertNotAdmitted(patcher);
    }

    @Test
    void theOwnerOfAllConstituentsAddsWhomItLikes() {
        Gmop.form(as(owner), owner, both.members(stranger)).expect(200);
        replace(both.members(stranger, patcher));

        assertThat(listed()).containsExactly(stranger, patcher);
    }

    @Test
    void whoLeavesAConstituentDoesNotStayByAnEntryInThePatch() {
        form(both).expect(200);
        as(ADMINISTRATOR)
                .put(both.byGroupId(), both.members(alice, bob, stranger))
                .expect(200);

        replace(north.emptied());
        assertThat(listed()).containsExactly(bob, stranger);
        assertNotAdmitted(alice);

        replace(south.with("<gi:on-network-disabled/>"));
        assertThat(listed()).containsExactly(stranger);
    }

    @Test
    void neitherOwnershipNorARuleShowsWhoIsAffiliatedUnlessTheConstituentsWould() {
        String toStranger = "<cp:identity><cp:one id='" + stranger + "'/></cp:identity>";
        form(both.granting(AFFILIATIONS, toStranger)).expect(200);
        radio(alice).logOn().publish(both.id()).send().expect(200);
        replace(north.granting(AFFILIATIONS, toStranger));
        for (String user : List.of(patcher, stranger)) {
            Radio radio = radio(user).logOn();
            radio.subscribe(radio.call(), both.id()).send().expect(403, "Not every constituent");
        }

        replace(south.granting(AFFILIATIONS, toStranger));
        Radio allowed = radio(stranger).logOn();
        assertThat(allowed.fetch(both.id()).body()).contains(alice);
        Call watch = allowed.watch(both.id());
        replace(south);

        assertThat(watch.next().header("Subscription-State")).endsWith("rejected");
    }

    @Test
    void theRightHoldsOnlyWithinTheAgencyAndForSharedGroups() {
        GroupXml engines = GroupXml.of().id("sip:fire-" + UUID.randomUUID() + "@example.com");
        as(ADMINISTRATOR).put(engines.in(ADMINISTRATOR), engines).expect(201);
        GroupXml patch = Gmop.combining(GroupXml.of(), north.id(), engines.id());
        AgencyStore agencies = server().bean(AgencyStore.class);
        agencies.save(new Agency(new AgencyName("fire"), List.of(Glob.of("sip:fire-*@example.com")), List.of()));
        Share share =
                new Share(new GroupId(engines.id()), agencies.agencies().of(new McpttId(patcher)), Optional.empty());

        form(patch).expect(403, "does not hold for " + engines.id());
        form(Gmop.combining(GroupXml.of(), north.id(), "sip:fire-none@example.com"))
                .expect(403, "does not hold for");
        agencies.save(share);
        form(patch).expect(200);
        agencies.end(share);
        as(patcher).put(patch.byGroupId(), patch.named("Late")).expect(403, "does not hold for");
    }

    private void assertNotAdmitted(String user) {
        subscribe(call(user))
                .token(token(user))
                .resources(KeyRing.address(both))
                .send()
                .expect(403);
        Radio radio = radio(user).logOn();
        radio.publish(both.id()).send().expect(200);
        assertThat(radio.groupsIn(radio.fetch(user))).doesNotContainEntry(both.id(), "affiliated");
    }

    private List<String> listed() {
        return as(MCS_SERVER).get(both.byGroupId()).expect(200).xml().values("entry", "uri");
    }

    private Message form(GroupXml temporary) {
        return Gmop.form(as(patcher), patcher, temporary);
    }

    private void setRight(boolean held) {
        server().sql(
                        "insert into user_profile (mcptt_id, allow_regroup) values (?, ?) on conflict (mcptt_id) do update set allow_regroup = excluded.allow_regroup",
                        patcher,
                        held);
    }
}
