package mcx.gms.it;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Request;
import mcx.gms.it.rig.Xcap;
import mcx.gms.it.rig.Xml;
import org.junit.jupiter.api.Test;

/** The habits of deployed XCAP clients, and documents as people save them. */
class RealClientsIT extends WireTest {
    private final GroupXml group = GroupXml.of(alice, bob);

    private static String encoded(String text) {
        return URLEncoder.encode(text, UTF_8);
    }

    @Test
    void everySpellingOfAnAddressFindsTheSameNode() {
        create(group);
        String selector = "group/list-service/list/entry[@uri=\"" + bob + "\"]";
        String global = "org.openmobilealliance.groups/global/";

        for (String path : List.of(
                global + "byGroup/" + group.id() + "/~~/" + selector,
                global + "byGroupID/" + encoded(group.id()) + "/~~/" + encoded(selector),
                global + "byGroupID/" + group.id().replace("example", "EXAMPLE") + ";x=1/%7E%7E/"
                        + selector.replace('"', '\''),
                group.in(owner.replace("sip:o", "SIP:%256F")) + "/~~/"
                        + selector.replace("example.com", "Example.Com"))) {
            assertThat(as(owner)
                            .with("Contact-Type", Xcap.GROUP_TYPE)
                            .get(path)
                            .expect(200)
                            .body())
                    .isEqualTo(GroupXml.entry(bob));
        }
    }

    @Test
    void aUriIsDecodedOnce() {
        String path = "org.openmobilealliance.groups/users/" + owner + "/";
        as(owner).put(path + "a%2541+%3F;%C3%A9", group).expect(201);

        as(owner).get(path + "a%2541%2B%3f%3B%c3%a9").expect(200);
        as(owner).get(path + "a%2541+%3F;é").expect(200);
        as(owner).get(path + "a%41+%3F;%C3%A9").expect(404, "aA+?;é");
        as(owner).get(path + "a%4").expect(400, "percent-escape");
    }

    @Test
    void identitiesCompareByTheRulesOfTheirUris() {
        GroupXml phones = GroupXml.of(
                "tel:+1-555-010-" + ThreadLocalRandom.current().nextInt(1000, 9999),
                alice.replace("example", "EXAMPLE"));
        create(phones);

        as(phones.members().get(0).replace("-", "")).get(phones.byGroupId()).expect(200);
        as(alice).get(phones.byGroupId()).expect(200);
        as(alice.replace("alice", "Alice")).get(phones.byGroupId()).expect(403);
        as(bob).put(group.in(bob), group.id(phones.id().replace("example", "Example")))
                .expectConflict("uniqueness-failure", "alt-value");
    }

    @Test
    void anEntityTagMayComeWithoutQuotes() {
        String etag = create(group);

        as(owner).with("If-None-Match", etag).get(group.byGroupId()).expect(304);
        as(owner).with("If-Match", etag).put(group.byGroupId(), group).expect(200);
    }

    @Test
    void aMinimalDocumentWithAnyPrefixesIsAGroup() {
        String xml =
                "<p:group xmlns:p='urn:oma:xml:poc:list-service'><p:list-service uri='%s'><p:list/></p:list-service></p:group>"
                        .formatted(group.id());
        as(owner).put(group.in(owner), Xcap.GROUP_TYPE, xml).expect(201);

        as(owner)
                .put(
                        group.entryOf(alice),
                        Xcap.ELEMENT,
                        "<entry xmlns='urn:oma:xml:poc:list-service' uri='" + alice + "'/>")
                .expect(201);

        as(alice).get(group.byGroupId()).expect(200);
    }

    @Test
    void aByteOrderMarkLineEndsCommentsAndCdataChangeNothing() {
        String saved = "\uFEFF"
                + group.named("<![CDATA[Пожарная <часть>]]> 消防署")
                        .toString()
                        .replace("<entry", "<!-- <entry uri='" + stranger + "'/> --><entry")
                        .replace("\n", "\r\n");
        as(owner).put(group.in(owner), Xcap.GROUP_TYPE, saved).expect(201);

        assertThat(as(owner).get(group.byGroupId()).bytes()).isEqualTo(saved.getBytes(UTF_8));
        Xml view = as(bob).get(group.byGroupId()).xml();
        assertThat(view.values("entry", "uri")).containsExactly(bob);
        assertThat(view.texts("display-name")).contains("Пожарная <часть> 消防署");
        as(stranger).get(group.byGroupId()).expect(403);
        as(owner).delete(group.entryOf(bob)).expect(200);
        assertThat(as(owner).get(group.byGroupId()).body()).isEqualTo(saved.replace(GroupXml.entry(bob), ""));
    }

    @Test
    void anotherEncodingIsRefusedByName() {
        Xcap typed = as(owner).with("Content-Type", Xcap.GROUP_TYPE);

        typed.send("PUT", group.in(owner), group.toString().getBytes(StandardCharsets.UTF_16))
                .expectConflict("not-utf-8", "UTF-16BE");
        typed.send("PUT", group.in(owner), group.named("Löschzug").toString().getBytes(ISO_8859_1))
                .expectConflict("not-utf-8", "Windows-1252");
    }

    @Test
    void durationsAreLeftOutOnlyForTheReadersNamed() {
        String mcop = newUser("mcop");
        GroupXml timed = group.members(alice, mcop).with("<gi:on-network-hang-timer>PT5S</gi:on-network-hang-timer>");
        create(timed);

        assertThat(as(mcop).get(group.byGroupId()).body())
                .isEqualTo(group.members(mcop).toString());
        assertThat(as(alice).get(group.byGroupId()).body()).contains("PT5S");
    }

    @Test
    void aSubscriptionRepeatsEachUriAsWrittenWhateverTheBodyLooksLike() {
        create(group);
        List<String> uris = List.of(
                "org.openmobilealliance.groups/global/byGroup/" + group.id(),
                "org.openmobilealliance.groups/global/byGroupID/" + encoded(group.id()),
                "http://127.0.0.1:" + SERVER.httpPort() + "/" + group.byGroupId());
        String prefixed = Request.listXml(uris.toArray(String[]::new))
                .replaceAll("<(/?)", "<$1q:")
                .replace("xmlns=", "xmlns:q=");
        Call call = call(alice);

        subscribe(call)
                .header("Expires", 600_000)
                .header("Accept", "application/xcap-diff+xml")
                .header("P-Preferred-Service", "urn:urn-7:3gpp-service.ims.icsi.mcptt")
                .header("Content-Type", "multipart/mixed; boundary=\"cut-here\"")
                .part(Request.LIST_TYPE, prefixed)
                .token(token(alice))
                .send()
                .expect(200);

        Message notify = call.next();
        assertThat(notify.xml().values("document", "sel")).isEqualTo(uris);
        as(alice).get(uris.get(0)).expect(200);
    }
}
