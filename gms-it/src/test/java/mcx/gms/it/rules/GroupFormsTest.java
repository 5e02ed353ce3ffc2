package mcx.gms.it.rules;

import static mcx.gms.it.rig.Xcap.ELEMENT;
import static mcx.gms.it.rig.Xcap.GROUP_TYPE;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Group documents as other implementations write them: in another order, or without what affiliation needs. */
class GroupFormsTest extends QuickTest {
    private static final String SERVICES = "<oxe:supported-services><oxe:service enabler='g.3gpp.mcptt'>"
            + "<oxe:group-media><gi:mcptt-speech/></oxe:group-media></oxe:service></oxe:supported-services>";

    private final GroupXml group = GroupXml.of(alice);
    private final String path = group.in(owner);
    private final String service = path + "/~~/group/list-service";
    private final Admin admin = Admin.first(server());

    private static String shuffled(Random random, String... parts) {
        List<String> all = new ArrayList<>(List.of(parts));
        Collections.shuffle(all, random);
        return String.join("\n", all);
    }

    private String inAnyOrder(Random random) {
        String entry =
                shuffled(random, "<rl:display-name>One</rl:display-name>", "<gi:user-priority>9</gi:user-priority>");
        String list = shuffled(
                random,
                "<entry uri='" + alice + "'>" + entry + "</entry>",
                "<entry uri='" + bob + "'/>",
                "<external anchor='resource-lists/users/" + owner + "/index/~~/resource-lists/list'/>");
        String rule = shuffled(
                random,
                "<cp:conditions><cp:identity><cp:one id='" + alice + "'/></cp:identity></cp:conditions>",
                "<cp:actions><gi:on-network-allow-getting-member-list>true</gi:on-network-allow-getting-member-list></cp:actions>");
        String children = shuffled(
                random,
                "<display-name>Quay</display-name>",
                "<list>" + list + "</list>",
                "<invite-members>true</invite-members>",
                "<max-participant-count>9</max-participant-count>",
                "<cp:ruleset><cp:rule id='r'>" + rule + "</cp:rule></cp:ruleset>",
                "<gi:on-network-group-priority>7</gi:on-network-group-priority>",
                SERVICES);
        return "<group%s><list-service uri='%s'>%s</list-service></group>"
                .formatted(GroupXml.NAMESPACES, group.id(), children);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void theOrderOfChildrenMakesNoDifference(int seed) {
        String text = inAnyOrder(new Random(seed * 7919L));
        String address = "groups/" + group.id();

        assertThat(as(owner).put(path, GROUP_TYPE, text).expect(201).headers("Warning"))
                .isEmpty();

        assertThat(as(alice).get(path).body()).isEqualTo(text);
        assertThat(as(bob).get(path).xml().values("entry", "uri")).containsExactly(bob);
        assertThat(as(bob).post(path, Gmop.TYPE, Gmop.WITHOUT_LIST).expect(200).body())
                .doesNotContain("<list>");
        as(owner)
                .put(group.entryOf(stranger), ELEMENT, GroupXml.entry(stranger))
                .expect(201);
        as(owner).delete(service + "/display-name").expect(200);
        as(owner)
                .put(service + "/display-name", ELEMENT, "<display-name>Dock</display-name>")
                .expect(201);
        admin.send("PATCH", address, "{'priority':8}").expect(200, "Dock");
        admin.send("PUT", address + "/members/" + alice, "{'name':'Two','priority':9}")
                .expect(204);
        admin.send("PUT", address + "/members/" + owner, "{}").expect(204);
        admin.send("DELETE", address + "/members/" + bob).expect(204);
        assertThat(admin.list(address + "/members", "user", "name", "priority"))
                .containsExactly(alice + " Two 9", owner + " 0", stranger + " Unit 0");
        Gmop.form(as(owner), owner, Gmop.combining(GroupXml.of(), group.id(), groupOf(bob)))
                .expect(200);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            </list-service> | <display-name/>    | schema-validation-error | display-name
            </list-service> | <list/>            | schema-validation-error | list
            </entry>        | <rl:display-name/> | schema-validation-error | display-name
            </list-service> | <cp:ruleset/>      | constraint-failure      | one ruleset
            """)
    void whatMayStandOnceIsRefusedASecondTime(String end, String second, String error, String cause) {
        as(owner)
                .put(path, GROUP_TYPE, group.toString().replace(end, second + end))
                .expectConflict(error, cause);
    }

    @ParameterizedTest(name = "{2}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            (?s)<oxe:supported-services>.*</oxe:supported-services> | `` | it has no supported-services
            icsi.mcptt         | icsi.mcvideo                         | no service with the enabler
            <gi:mcptt-speech/> | <gi:mcvideo-video-media/>            | no mcptt-speech
            </list>            | </list><gi:on-network-disabled/>     | it is disabled
            </list>            | </list><ö:Größe xmlns:ö='urn:x' oxe:must-understand='1'/> | must-understand
            (</?)list>         | $1rl:list>                           | list is in the namespace
            <entry.*</entry>   | <external anchor='resource-lists/users/{owner}/a/~~/resource-lists/list'/> | external
            """)
    void aGroupToWhichNobodyCanAffiliateIsStoredWithAWarning(String part, String replacement, String cause) {
        String text = group.toString().replaceAll(part, replacement.replace("{owner}", owner));

        Message stored = as(owner).put(path, GROUP_TYPE, text).expect(201);

        assertThat(stored.header("Warning"))
                .matches("299 gms \"Nobody can affiliate to this group: [ !#-~]+\"")
                .contains(cause);
        admin.pages().get("groups/" + group.id()).expect(200, cause);
        assertThat(admin.get("groups/" + group.id()).path("warning").asText()).contains(cause);

        assertThat(as(owner).put(path, group).expect(200).headers("Warning")).isEmpty();
        assertThat(admin.pages().get("groups/" + group.id()).body()).doesNotContain("Nobody can affiliate");
    }

    @Test
    void thePutOfANodeWarnsToo() {
        create(group);

        assertThat(as(owner)
                        .put(service + "/g:on-network-disabled" + GroupXml.GI, ELEMENT, "<gi:on-network-disabled/>")
                        .expect(201)
                        .header("Warning"))
                .contains("it is disabled");
    }
}
