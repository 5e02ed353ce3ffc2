package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.PublishedSchemas;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Xcap;
import mcx.gms.it.rig.Xml;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What the server sends and accepts, judged by the schemas that the standards bodies publish. */
@Tag("interop")
class PublishedSchemasIT extends WireTest {
    static final Path PROTOCOL = PublishedSchemas.PROTOCOL;

    private final GroupXml group = GroupXml.of(alice, bob);

    static Optional<String> faultIn(String xml) {
        return PublishedSchemas.faultIn(xml);
    }

    static void assertValid(Message message) {
        assertThat(faultIn(message.body())).as("%s", message).isEmpty();
    }

    @Test
    void everyKindOfBodyIsValid() {
        create(group);
        Call call = call(alice);
        subscribe(call).token(token(alice)).resources(group.byGroupId()).send().expect(200);
        assertValid(call.next());
        replace(group.named("Renamed"));
        assertValid(call.next());

        Stream.of(
                        as(alice).get(group.byGroupId()),
                        as(alice).post(group.byGroupId(), Gmop.TYPE, Gmop.WITHOUT_LIST),
                        as(alice).get("xcap-caps/global/index"),
                        as(MCS_SERVER).get("org.openmobilealliance.groups/global/byGroupID/sip:fire-north@example.com"),
                        as(alice).put(group.in(alice), group),
                        as(alice).put(group.in(alice), group.members(bob, bob)),
                        as(alice).put(group.in(alice), group.named("<")),
                        as(alice).put(group.in(alice), group.named("<b/>")),
                        as(alice).put(group.in(alice) + "/below", group),
                        as(alice).put(group.in(alice), Xcap.GROUP_TYPE + ";charset=utf-16", "x"))
                .forEach(PublishedSchemasIT::assertValid);

        as(owner).delete(group.byGroupId());
        assertValid(call.next());
    }

    @Test
    void regroupBodiesAreValid() {
        create(group);
        GroupXml temporary = Gmop.combining(GroupXml.of(), group.id(), groupOf(bob))
                .with("<gi:require-multicast-floor-control-signalling/><gi:protect-media>0</gi:protect-media>")
                .with("<gi:on-network-group-priority>7</gi:on-network-group-priority>");

        assertValid(Gmop.form(as(owner), owner, temporary).expect(200));
        assertValid(as(alice).get(group.byGroupId()).expect(200, "protect-media>false"));
        assertValid(as(alice).get(temporary.byGroupId()).expect(200));
    }

    @Test
    void affiliationBodiesAreValid() {
        create(group);
        Radio radio = radio(alice).logOn();
        Call call = radio.watch(alice);
        radio.publish(group.id()).send().expect(200);

        assertValid(call.next());
        assertValid(radio(owner).logOn().fetch(group.id()));
        assertValid(radio(alice).settings().send());
        dispatcher().recommend(bob, group.id()).send().expect(404);
        Radio target = radio(bob).logOn();
        dispatcher().recommend(bob, group.id()).send().expect(200);
        assertThat(faultIn(
                        target.agent().strays().next().body().replaceFirst("(?s).*(<mcpttinfo.*</mcpttinfo>).*", "$1")))
                .isEmpty();
    }

    @Test
    void patchesNodesAndTheErrorsOfNodeOperationsAreValid() {
        create(group.named("x".repeat(1000)));
        String name = group.byGroupId() + "/~~/group/list-service/display-name";
        Call call = call(owner);
        subscribe(call)
                .header("Event", "xcap-diff;diff-processing=aggregate")
                .token(token(owner))
                .resources(group.byGroupId(), name, name + "/@xml:lang")
                .send();
        assertValid(call.next());

        as(owner).put(name + "/@xml:lang", Xcap.ATTRIBUTE, "'nl'").expect(201);
        assertValid(call.next());
        replace(group.members(stranger, bob));
        Message patch = call.next();
        assertThat(patch.body()).contains(":add ", "<remove ", ":replace ");
        assertValid(patch);
        replace(group.members(stranger, bob));
        assertValid(call.next());

        assertValid(as(owner).put(name + "/a[@b='c']/d", Xcap.ELEMENT, "<d/>"));
        assertValid(as(owner).put(name, Xcap.ELEMENT, "<d/>"));
        assertValid(as(owner).put(name, Xcap.ELEMENT, "<"));
        assertValid(as(owner).put(name + "/@a", Xcap.ATTRIBUTE, "<"));
        assertValid(as(owner).delete(group.byGroupId() + "/~~/group"));
    }

    @Test
    void theServerAndThePublishedSchemaAgreeOnEveryElement() throws IOException {
        create(group);
        Xml schema = new Xml(Files.readString(PROTOCOL.resolve("schemas/mcptt-group-info.xsd")));
        List<String> names = schema.elements("element").stream()
                .filter(element -> element.getParentNode().getLocalName().equals("schema"))
                .map(element -> element.getAttribute("name"))
                .filter(name -> !name.equals("user-priority"))
                .toList();
        assertThat(names).hasSizeGreaterThan(100);

        for (String name : names) {
            for (String value : List.of("", "0", "256", "70000", "false", "PT5S")) {
                GroupXml variant = group.with("<gi:%1$s>%2$s</gi:%1$s>".formatted(name, value));
                assertThat(as(owner).put(group.in(owner), variant).status())
                        .as("%s = %s", name, value)
                        .isEqualTo(faultIn(variant.toString()).isEmpty() ? 200 : 409);
            }
        }
    }
}
