package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Xcap;
import mcx.gms.it.rig.Xml;
import org.junit.jupiter.api.Test;

/** xcap-diff subscriptions to configuration documents. */
class ConfigurationEventsTest extends ConfigurationScenario {
    private static final String DEVICE_TREE = "org.3gpp.mcptt.ue-config/users/mcptt_UE_id/";

    @Test
    void collectionsNameTheirDocumentsWithTheTagsThatAGetGives() {
        Call call = udp().call(alice, CMS);
        subscribe(call)
                .token(token(alice))
                .resources(
                        DEVICE_TREE,
                        "org.3gpp.mcptt.user-profile/users/" + alice + "/",
                        "org.3gpp.mcptt.service-config/global/",
                        "org.3gpp.mcptt.service-config/users/",
                        INITIAL)
                .send()
                .expect(200);

        Xml first = call.next().xml();
        List<String> documents = List.of(UE, profileOf(alice), SERVICE, INITIAL);
        assertThat(first.values("document", "sel")).isEqualTo(documents);
        assertThat(first.values("document", "new-etag"))
                .isEqualTo(
                        documents.stream().map(sel -> as(alice).get(sel).etag()).toList());
    }

    @Test
    void eachChangeToAProfileIsNotified() {
        Call call = watching(alice, profileOf(alice));
        GroupXml group = GroupXml.of(bob);
        GroupXml other = GroupXml.of(bob);
        GroupXml patch = Gmop.combining(GroupXml.of(), group.id(), other.id());
        create(group);
        create(other);

        Stream.<Runnable>of(
                        () -> replace(group.members(bob, alice)),
                        () -> replace(group.members(bob, alice).named("Renamed")),
                        () -> Gmop.form(as(owner), owner, patch).expect(200),
                        () -> as(owner)
                                .put(
                                        patch.byGroupId() + "/~~/group/list-service/display-name",
                                        Xcap.ELEMENT,
                                        "<display-name>Flood</display-name>")
                                .expect(200),
                        () -> as(owner).delete(patch.byGroupId()).expect(200),
                        () -> server().sql("insert into user_profile values (?, true)", alice),
                        () -> replace(other.granting(LIST_RIGHT, naming(alice))),
                        () -> replace(other.granting(LIST_RIGHT, naming(alice)).named("Renamed too")),
                        () -> as(owner).delete(group.byGroupId()).expect(200),
                        () -> groupOf(alice),
                        () -> admin().send("PUT", "agencies/rail", "{'groupIds':[],'userIds':['" + alice + "']}")
                                .expect(201))
                .forEach(change -> {
                    String before = profile(alice).etag();
                    change.run();
                    Xml told = call.next().xml();
                    assertThat(told.values("document", "previous-etag")).containsExactly(before);
                    assertThat(told.values("document", "new-etag"))
                            .containsExactly(profile(alice).etag());
                });
    }

    @Test
    void aNewMemberOfALargeGroupTouchesOneProfile() {
        GroupXml group = GroupXml.of(
                Stream.concat(Stream.of(bob), IntStream.range(1, 20_000).mapToObj(i -> "sip:unit" + i + "@example.com"))
                        .toArray(String[]::new));
        create(group);
        Call joining = watching(alice, profileOf(alice));
        Call staying = watching(bob, profileOf(bob));
        awaitQuiet(staying);
        String row = "select xmin::text from subscription where call_id = ?";
        String untouched = server().sql(row, staying.id());
        server().sql("truncate configuration_stamp");

        as(owner)
                .put(group.entryOf(alice), Xcap.ELEMENT, "<entry uri='" + alice + "'/>")
                .expect(201);

        joining.next();
        awaitQuiet(staying);
        assertThat(groupsOf(alice)).containsExactly(group.id());
        assertThat(server().sql(row, staying.id())).isEqualTo(untouched);
        assertThat(server().sql("select bucket = configuration_bucket(?) from configuration_stamp", alice))
                .isEqualTo("t");
    }

    @Test
    void aNodeIsNotifiedOnlyWhenItChanges() {
        Call call = subscribed(alice, profileOf(alice) + "/~~/mcptt-user-profile/OnNetwork/MaxAffiliationsN2");
        assertThat(call.next().xml().texts("MaxAffiliationsN2")).containsExactly("200");

        groupOf(alice);
        awaitQuiet(call);
        server().sql("insert into user_profile (mcptt_id, max_affiliations) values (?, 3)", alice);
        assertThat(call.next().xml().texts("MaxAffiliationsN2")).containsExactly("3");
    }

    @Test
    void nobodyButAnMcsServerWatchesAnothersConfiguration() {
        for (String uri : List.of(
                profileOf(alice),
                "org.3gpp.mcptt.user-profile/users/" + alice + "/",
                "org.3gpp.mcptt.ue-config/users/" + alice + "/")) {
            subscribe(call(bob))
                    .token(token(bob))
                    .resources(SERVICE, uri)
                    .send()
                    .expect(403, "may not read");
            subscribe(call(PARTNER))
                    .header("P-Asserted-Identity", "<" + PARTNER + ">")
                    .info("mcptt-calling-user-id", alice)
                    .resources(uri)
                    .send()
                    .expect(403, "no configuration");
            assertThat(subscribed(MCS_SERVER, uri).next().xml().elements("document"))
                    .hasSize(1);
        }
    }

    @Test
    void aListNeedsTheScopesOfAllThatItNames() {
        String group = GroupXml.of().id(groupOf(alice)).byGroupId();
        String forConfiguration = tokenWith(alice, "3gpp:mc:ptt_config_management_service");
        subscribe(call(alice))
                .token(tokenWith(alice, "3gpp:mc:ptt_group_management_service"))
                .resources(SERVICE.replace("org.", "org%2E"))
                .send()
                .expect(403, "config_management");
        subscribe(call(alice))
                .token(forConfiguration)
                .resources(SERVICE, group)
                .send()
                .expect(403, "group_management");

        Call call = call(alice);
        subscribe(call).token(forConfiguration).resources(SERVICE).send().expect(200);
        subscribe(call).token(forConfiguration).send().expect(200);
        subscribe(call).resources(SERVICE, UE).send().expect(200);
        subscribe(call).resources(group).send().expect(403, "another scope");
        subscribe(call).token(token(alice)).resources(group).send().expect(200);
    }

    @Test
    void anMcsServerSubscribesWithoutABody() {
        Call call = udp().call(MCS_SERVER, CMS);
        subscribe(call)
                .uri(CMS + ";auid=org.3gpp.mcptt.service-config")
                .header("P-Asserted-Identity", "<" + MCS_SERVER + ">")
                .send()
                .expect(200);
        assertThat(call.next().xml().values("document", "sel")).containsExactly(SERVICE);
    }
}
