package mcx.gms.it.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mcx.gms.it.quick.WithSettings;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the configuration documents say, and who may read them. */
@WithSettings({
    "gms.limits.entries-per-subscribe=6",
    "gms.cms.call-rights=allow-emergency-group-call",
    "gms.cms.plmn=26201"
})
class ConfigurationTest extends ConfigurationScenario {
    @Test
    void beforeTheLoginARadioGetsItsServersAndAnEmptyProfile() {
        Xcap anonymous = new Xcap(server());
        Message initial = anonymous.get(INITIAL).expect(200);
        assertThat(initial.header("Content-Type")).isEqualTo("application/vnd.3gpp.mcptt-ue-init-config+xml");
        assertThat(initial.xml().texts("cms")).containsExactly(CMS);
        assertThat(initial.xml().texts("gms")).containsExactly(PROXY);
        assertThat(initial.xml().values("HPLMN", "PLMN")).containsExactly("26201");

        String nobody = initial.xml().values("Default-user-profile", "User-ID").get(0);
        groupOf(nobody, alice);
        Message empty = anonymous.get(profileOf(nobody)).expect(200);
        assertThat(empty.xml().elements("entry")).isEmpty();
        assertThat(empty.xml().texts("allow-emergency-group-call")).containsExactly("false");

        Stream.of(UE, SERVICE, profileOf(alice), profileOf(stranger))
                .forEach(closed -> anonymous.get(closed).expect(403, "no access token"));
        anonymous.bearer("yesterday").get(INITIAL).expect(200);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sip:urn:uuid:0a-1b/urn:uuid:0a-1b",
                "urn%3Auuid%3A0a-1b/urn%3Auuid%3A0a-1b",
                "urn:gsma:imei:90420156-025763-0;svn=42/x",
                "%3Cb%3E%26/%C3%A9"
            })
    void aDeviceMayHaveAnyId(String address) {
        assertThat(new Xcap(server())
                        .get("org.3gpp.mcptt.ue-init-config/users/" + address)
                        .expect(200)
                        .etag())
                .isEqualTo(as(alice).get(INITIAL).etag());
        assertThat(as(alice)
                        .get("org.3gpp.mcptt.ue-config/users/" + address)
                        .expect(200)
                        .etag())
                .isEqualTo(as(alice).get(UE).etag());
    }

    @Test
    void aProfileListsTheGroupsThatItsUserMayRead() {
        GroupXml joined = GroupXml.of(alice, bob).named("North &amp; &lt;South>");
        GroupXml named = GroupXml.of(bob).granting(LIST_RIGHT, naming(alice));
        GroupXml own = GroupXml.of(bob);
        GroupXml others = GroupXml.of(bob).granting("on-network-allow-getting-affiliation-list", naming(alice));
        Stream.of(joined, named, others).forEach(this::create);
        as(alice).put(own.in(alice), own).expect(201);
        GroupXml patch = Gmop.combining(GroupXml.of(), joined.id(), others.id());
        Gmop.form(as(owner), owner, patch).expect(200);

        assertThat(groupsOf(alice)).containsExactlyInAnyOrder(joined.id(), named.id(), own.id(), patch.id());
        assertThat(profile(alice).xml().texts("display-name")).contains("North & <South>");
        assertThat(groupsOf(stranger)).isEmpty();

        as(owner).delete(patch.byGroupId()).expect(200);
        replace(GroupXml.of(bob).id(named.id()));
        as(alice).delete(own.byGroupId()).expect(200);
        assertThat(groupsOf(alice)).containsExactly(joined.id());
    }

    @Test
    void aRuleThatEndsOrNamesNobodyPutsAGroupIntoNoProfile() {
        create(GroupXml.of(bob).granting(LIST_RIGHT, "<cp:identity><cp:many/></cp:identity>"));
        create(
                GroupXml.of(bob)
                        .granting(
                                LIST_RIGHT,
                                naming(alice)
                                        + "<cp:validity><cp:from>2001-01-01T00:00:00Z</cp:from><cp:until>2002-01-01T00:00:00Z</cp:until></cp:validity>"));
        assertThat(groupsOf(alice)).isEmpty();
    }

    @Test
    void aProfileShowsTheRecordHoweverThatWasWritten() {
        String home = groupOf(alice);
        String closed = groupOf(bob);
        assertThat(profile(alice).xml().texts("MaxAffiliationsN2")).containsExactly("200");

        server().sql(
                        "insert into user_profile values (?, false, false, false, true, 7, array[?, ?])",
                        alice,
                        closed,
                        home);
        Message profile = profile(alice);
        assertThat(listed(profile, "ImplicitAffiliations")).containsExactly(home);
        assertThat(profile.xml().texts("MaxAffiliationsN2")).containsExactly("7");
        assertThat(profile.xml().texts("allow-regroup")).containsExactly("true");
        assertThat(profile.xml().texts("allow-request-affiliated-groups")).containsExactly("false");
        assertThat(profile.xml().texts("allow-emergency-group-call")).containsExactly("true");
        assertThat(as(alice).get(UE).xml().texts("MCPTT-Group-ID")).containsExactly(home);

        server().sql("update user_profile set name = 'Medic <7>' where mcptt_id = ?", alice);
        assertThat(profile(alice).xml().texts("Name")).containsExactly("Medic <7>");
        server().sql("delete from user_profile where mcptt_id = ?", alice);
        assertThat(profile(alice).xml().texts("allow-regroup")).containsExactly("false");
    }

    @Test
    void theOrganisationIsTheAgency() {
        assertThat(profile(alice).xml().texts("MissionCriticalOrganization")).containsExactly("example.com");
        admin().send("PUT", "agencies/coast", "{'groupIds':[],'userIds':['" + alice + "']}")
                .expect(201);
        assertThat(profile(alice).xml().texts("MissionCriticalOrganization")).containsExactly("coast");
    }

    @Test
    void theEntityTagChangesOnlyWithTheContent() {
        GroupXml group = GroupXml.of(alice);
        create(group);
        String first = profile(alice).etag();

        replace(group.members(alice, bob));
        as(alice).with("If-None-Match", '"' + first + '"').get(profileOf(alice)).expect(304);
        replace(group.named("Another name"));
        assertThat(profile(alice).etag()).isNotEqualTo(first);
        replace(group);
        assertThat(profile(alice).etag()).isEqualTo(first);
    }

    @Test
    void anMcopClientGetsAnImplicitAffiliationAndNoServiceConfiguration() {
        String group = groupOf(alice);
        Call call = watching(alice, SERVICE);
        assertThat(listed(profile(alice), "ImplicitAffiliations")).isEmpty();

        server().sql("insert into user_profile (mcptt_id, compatibility) values (?, 'mcop')", alice);

        assertThat(call.next().xml().values("document", "new-etag")).containsExactly("");
        as(alice).get(SERVICE).expect(404);
        assertThat(subscribed(alice, SERVICE).next().xml().elements("document")).isEmpty();
        assertThat(listed(profile(alice), "ImplicitAffiliations")).containsExactly(group);
        assertThat(profile(alice)
                        .xml()
                        .elements("ImplicitAffiliations")
                        .get(0)
                        .getElementsByTagName("display-name")
                        .getLength())
                .isZero();
        assertThat(listed(as(MCS_SERVER).get(profileOf(alice)), "ImplicitAffiliations"))
                .isEmpty();
    }

    @Test
    void aSlashAfterTheRootDoesNoHarm() {
        new Xcap(server()).get("/" + INITIAL).expect(200);
        as(alice).get("/" + GroupXml.of().id(groupOf(alice)).byGroupId()).expect(200);
    }

    @Test
    void concurrentChangesLeaveNoStaleProfile() {
        List<GroupXml> groups = Stream.generate(() -> GroupXml.of(bob)).limit(6).toList();
        groups.forEach(this::create);
        atOnce(groups.size(), i -> {
            GroupXml group = groups.get(i);
            for (int round = 0; round < 10; round++) {
                replace(group.members(bob, alice));
                assertThat(groupsOf(alice)).contains(group.id());
                replace(group);
                assertThat(groupsOf(alice)).doesNotContain(group.id());
            }
            return group;
        });
    }

    @Test
    void aNodeCanBeRead() {
        String group = groupOf(alice);
        assertThat(as(alice)
                        .get(profileOf(alice) + "/~~/mcptt-user-profile/OnNetwork/MCPTTGroupInfo/entry/uri-entry")
                        .expect(200)
                        .body())
                .isEqualTo("<uri-entry>" + group + "</uri-entry>");
        as(alice).get(profileOf(alice) + "/~~/mcptt-user-profile/OffNetwork").expect(404);
    }

    @Test
    void aStrangerCannotCrowdAUsersGroupsOut() {
        IntStream.range(0, 8)
                .mapToObj(i -> GroupXml.of(alice))
                .forEach(junk -> as(stranger).put(junk.in(stranger), junk).expect(201));
        String wanted = groupOf(alice);

        assertThat(groupsOf(alice)).hasSize(6).contains(wanted);
        await().until(() -> server().sql("select cause from refusal where mcptt_id = ?", alice)
                .contains("entries-per-subscribe"));
    }

    @Test
    void aNewOwnerCanBringAGroupIntoAFullList() {
        IntStream.range(0, 6).forEach(i -> groupOf(alice));
        String last = groupOf(alice);
        assertThat(groupsOf(alice)).doesNotContain(last);

        admin().send("PATCH", "groups/" + last, "{'owner':'" + ADMINISTRATOR + "'}")
                .expect(200);

        assertThat(groupsOf(alice)).contains(last);
    }

    @Test
    void onlyItsUserAndAnMcsServerReadAProfile() {
        String ue = "org.3gpp.mcptt.ue-config/users/" + alice + "/device";
        for (String address : List.of(profileOf(alice), ue)) {
            assertThat(as(MCS_SERVER).get(address).expect(200).body())
                    .isEqualTo(as(alice).get(address).expect(200).body());
            as(bob).get(address).expect(403, "may not read");
            as(ADMINISTRATOR).get(address).expect(403, "may not read");
            as(PARTNER).with("X-3GPP-Asserted-Identity", alice).get(address).expect(403, "may not read");
        }
        as(bob).get(profileOf(alice).replace("-1.xml", "-2.xml")).expect(403);
        as(alice).get(profileOf(alice).replace("-1.xml", "-2.xml")).expect(404);
    }

    @Test
    void aTokenNeedsTheScopeOfWhatItReads() {
        Xcap forGroups = new Xcap(server()).bearer(tokenWith(alice, "3gpp:mc:ptt_group_management_service"));
        Xcap forConfiguration = new Xcap(server()).bearer(tokenWith(alice, "3gpp:mc:ptt_config_management_service"));
        for (String address : List.of(profileOf(alice), UE, SERVICE)) {
            forGroups.get(address).expect(403, "3gpp:mc:ptt_config_management_service");
            forConfiguration.get(address).expect(200);
        }
        forConfiguration.get(GroupXml.of().byGroupId()).expect(403, "3gpp:mc:ptt_group_management_service");
    }

    @Test
    void aSuspendedUserIsRefusedAndShownToServersAsDisabled() {
        groupOf(alice);
        assertThat(as(MCS_SERVER).get(profileOf(alice)).xml().texts("Status")).containsExactly("true");
        admin().send("POST", "users/" + alice + "/suspend").expect(200);

        Stream.of(profileOf(alice), UE, SERVICE)
                .forEach(address -> as(alice).get(address).expect(403, "suspended"));
        assertThat(as(MCS_SERVER).get(profileOf(alice)).xml().texts("Status")).containsExactly("false");
    }

    @ParameterizedTest
    @ValueSource(strings = {"PUT", "DELETE", "POST", "PATCH"})
    void nothingCanBeWritten(String method) {
        for (String address :
                List.of(INITIAL, UE, SERVICE, profileOf(alice), profileOf(alice) + "/~~/mcptt-user-profile/Name")) {
            for (Xcap sender : List.of(as(alice), as(ADMINISTRATOR), new Xcap(server()))) {
                assertThat(sender.send(method, address, "<Name/>".getBytes(UTF_8))
                                .expect(405)
                                .header("Allow"))
                        .isEqualTo("GET, HEAD, OPTIONS");
            }
        }
    }

    @Test
    void theServiceConfigurationSaysThatBodiesMayBePlain() {
        Message service = as(alice).get(SERVICE).expect(200);
        assertThat(service.xml().texts("confidentiality-protection")).containsExactly("false");
        assertThat(as(alice)
                        .get(SERVICE.replace("global/", "global/example.com/"))
                        .expect(200)
                        .etag())
                .isEqualTo(service.etag());
        as(alice).get(SERVICE.replace("service-config.xml", "other.xml")).expect(404);
        assertThat(as(alice).get("xcap-caps/global/index").xml().texts("auid"))
                .contains("org.3gpp.mcptt.service-config");
    }
}
