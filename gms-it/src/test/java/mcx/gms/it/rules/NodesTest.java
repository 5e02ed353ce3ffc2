package mcx.gms.it.rules;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static mcx.gms.it.rig.Xcap.ATTRIBUTE;
import static mcx.gms.it.rig.Xcap.ELEMENT;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Elements, attributes and namespace bindings over XCAP. */
class NodesTest extends QuickTest {

    private final GroupXml group = GroupXml.of(alice, bob);
    private final String service = group.byGroupId() + "/~~/group/list-service";
    private String etag;

    @BeforeEach
    void createGroup() {
        etag = create(group);
    }

    @Test
    void aMemberIsAddedChangedAndRemovedWithoutTouchingTheRest() {
        String path = group.entryOf(stranger);
        String added = as(owner)
                .put(path, ELEMENT, GroupXml.entry(stranger))
                .expect(201)
                .etag();

        Message read = as(owner).get(path).expect(200);
        assertThat(read.header("Content-Type")).isEqualTo(ELEMENT);
        assertThat(read.body()).isEqualTo(GroupXml.entry(stranger));
        assertThat(read.etag()).isEqualTo(added);
        assertThat(as(owner).get(group.byGroupId()).body())
                .isEqualTo(
                        group.toString().replace(GroupXml.entry(bob), GroupXml.entry(bob) + GroupXml.entry(stranger)));
        as(stranger).get(group.byGroupId()).expect(200);

        as(owner)
                .put(path + "/g:user-priority" + GroupXml.GI, ELEMENT, "<gi:user-priority>9</gi:user-priority>")
                .expect(201);
        as(owner).put(path, ELEMENT, "<entry uri='" + stranger + "'/>").expect(200);
        String removed = as(owner).delete(path).expect(200).etag();
        as(owner).delete(path).expect(404);

        Message whole = as(owner).get(group.byGroupId());
        assertThat(whole.body()).isEqualTo(group.toString());
        assertThat(whole.etag()).isEqualTo(removed);
        as(stranger).get(group.byGroupId()).expect(403);
    }

    @Test
    void anAttributeIsWrittenReadAndDeleted() {
        String path = service + "/display-name/@xml:lang";
        as(owner).put(path, ATTRIBUTE, "\"de\"").expect(201);
        as(owner).put(path, ATTRIBUTE, "'fr'").expect(200);

        Message read = as(alice).get(path).expect(200);
        assertThat(read.header("Content-Type")).isEqualTo(ATTRIBUTE);
        assertThat(read.body()).isEqualTo("'fr'");
        as(owner).delete(path).expect(200);
        assertThat(as(owner).get(group.byGroupId()).body()).isEqualTo(group.toString());
    }

    @Test
    void namespaceBindingsAreReadOnly() {
        Message read = as(alice).get(service + "/namespace::*").expect(200);

        assertThat(read.header("Content-Type")).isEqualTo("application/xcap-ns+xml");
        assertThat(read.body()).isEqualTo("<list-service" + GroupXml.NAMESPACES + "/>");
        assertThat(as(owner)
                        .put(service + "/namespace::*", "application/xcap-ns+xml", read.body())
                        .expect(405)
                        .header("Allow"))
                .isEqualTo("GET");
        as(owner).delete(service + "/namespace::*").expect(405);
        assertThat(as(alice)
                        .get("xcap-caps/global/index/~~/xcap-caps/auids/auid[1]")
                        .body())
                .isEqualTo("<auid>xcap-caps</auid>");
    }

    @Test
    void eachErrorIsNamedAndChangesNothing() {
        Xcap xcap = as(owner);
        List<Message> conflicts = List.of(
                xcap.put(group.entryOf(stranger), ELEMENT, GroupXml.entry(owner))
                        .expectConflict("cannot-insert", "would not select"),
                xcap.delete(service + "/list/entry[1]").expectConflict("cannot-delete", "another element"),
                xcap.put(group.entryOf(stranger), ELEMENT, "<entry").expectConflict("not-xml-frag", "Line 1"),
                xcap.put(service + "/@uri", ATTRIBUTE, "bare").expectConflict("not-xml-att-value", "quotes"),
                xcap.put(service + "/list/entry[3]", ELEMENT, GroupXml.entry(bob))
                        .expectConflict("constraint-failure", "Duplicate entry"),
                xcap.delete(service + "/@uri").expectConflict("schema-validation-error", "uri"),
                xcap.put(service + "/@uri", ATTRIBUTE, "'sip:fire-north@example.com'")
                        .expectConflict("uniqueness-failure", "alt-value"),
                xcap.put(GroupXml.of().entryOf(bob), ELEMENT, GroupXml.entry(bob))
                        .expectConflict("no-parent", "does not exist"),
                xcap.with("Content-Type", ELEMENT)
                        .send("PUT", service + "/display-name", "<display-name>é</display-name>".getBytes(ISO_8859_1))
                        .expectConflict("not-utf-8", "0xE9"));
        assertThat(conflicts)
                .allMatch(conflict -> !conflict.header("Content-Length").isEmpty());
        xcap.put(group.entryOf(stranger), Xcap.GROUP_TYPE, GroupXml.entry(stranger))
                .expect(415, ELEMENT);
        xcap.with("If-Match", "\"old\"").delete(group.entryOf(bob)).expect(412);
        xcap.with("If-None-Match", "*")
                .put(group.entryOf(stranger), ELEMENT, GroupXml.entry(stranger))
                .expect(412);
        xcap.put(
                        service + "/g:on-network-temporary" + GroupXml.GI,
                        ELEMENT,
                        "<gi:on-network-temporary><gi:constituent-MCPTT-group-IDs/></gi:on-network-temporary>")
                .expect(403);
        xcap.get(service + "/g:owner").expect(400, "not bound");
        xcap.get(service + "/text()").expect(404, "not understood");

        assertThat(xcap.get(group.byGroupId()).etag()).isEqualTo(etag);
    }

    @Test
    void noParentNamesAnAncestorThatCanBeFetched() {
        Message refusal = as(owner)
                .put(
                        group.entryOf(bob) + "/r:display-name/x/y?xmlns(r=urn:ietf:params:xml:ns:resource-lists)",
                        ELEMENT,
                        "<y/>");

        String ancestor = refusal.expectConflict("no-parent", "'x'")
                .xml()
                .texts("ancestor")
                .get(0);
        assertThat(as(owner)
                        .get(ancestor.replaceFirst("http://[^/]+/", ""))
                        .expect(200)
                        .body())
                .startsWith("<rl:display-name>");
    }

    @Test
    void concurrentNodeWritesAllTakeEffect() {
        List<String> joiners =
                Stream.generate(() -> newUser("joiner")).limit(20).toList();

        atOnce(
                20,
                i -> as(owner)
                        .put(group.entryOf(joiners.get(i)), ELEMENT, GroupXml.entry(joiners.get(i)))
                        .expect(201));

        assertThat(as(owner).get(group.byGroupId()).xml().values("entry", "uri"))
                .hasSize(22)
                .containsAll(joiners);
    }

    @Test
    void noAnswerToAMemberDependsOnWhoElseIsOne() {
        Function<String, List<String>> answers = other -> Stream.of(
                        as(bob).get(group.entryOf(other)),
                        as(bob).get(group.entryOf(other) + "/@uri"),
                        as(bob).put(group.entryOf(other), ELEMENT, GroupXml.entry(other)),
                        as(bob).put(group.entryOf(other) + "/x/y", ELEMENT, "<y/>"),
                        as(bob).delete(group.entryOf(other)))
                .map(answer -> answer.status() + " " + answer.body())
                .toList();

        assertThat(answers.apply(alice))
                .isEqualTo(answers.apply(stranger))
                .allMatch(answer -> answer.matches("(?s)40[34] .*"));
        assertThat(as(bob).get(service + "/list/entry[1]").body()).isEqualTo(GroupXml.entry(bob));
        as(bob).get(service + "/list/entry[2]").expect(404);
    }

    @Test
    void resourceListsAreTheOwnersAlone() {
        String path = "resource-lists/users/" + alice + "/index";
        String type = "application/resource-lists+xml";
        String friends = path + "/~~/resource-lists/list[@name=\"friends\"]";
        assertThat(as(alice).get("xcap-caps/global/index").xml().texts("auid")).contains("resource-lists");
        as(bob).get(path).expect(403);
        as(alice)
                .put(path, type, "<resource-lists xmlns='urn:ietf:params:xml:ns:resource-lists'/>")
                .expect(201);
        as(alice)
                .put(friends, ELEMENT, "<list name='friends'><entry uri='" + bob + "'/></list>")
                .expect(201);

        assertThat(as(alice).get(path).header("Content-Type")).isEqualTo(type);
        Message twice = as(alice)
                .put(friends + "/entry[2]", ELEMENT, "<entry uri='" + bob + "'/>")
                .expectConflict("uniqueness-failure", bob);
        assertThat(twice.xml().values("exists", "field")).containsExactly("resource-lists/list[1]/entry[2]/@uri");
        as(alice)
                .put(friends + "/external", ELEMENT, "<external anchor='x'/>")
                .expectConflict("constraint-failure", "absolute");
        for (String other : List.of(bob, MCS_SERVER, ADMINISTRATOR)) {
            as(other).get(path).expect(403);
            as(other).delete(friends).expect(403);
            subscribe(call(other)).token(token(other)).resources(path).send().expect(403);
        }

        // A group may refer to the list, which makes nobody a member.
        GroupXml referring = GroupXml.of();
        String anchor = "http://127.0.0.1/" + path + "/~~/resource-lists/list%5B1%5D";
        as(alice)
                .put(
                        referring.in(alice),
                        Xcap.GROUP_TYPE,
                        referring.toString().replace("<list>", "<list><external anchor='" + anchor + "'/>"))
                .expect(201);
        as(bob).get(referring.byGroupId()).expect(403);
    }
}
