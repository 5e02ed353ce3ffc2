package mcx.gms.it.rules;

import static mcx.gms.it.rig.Xcap.GROUP_TYPE;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a group document must be, and races for its ID. */
class GroupDocumentsTest extends QuickTest {
    private final GroupXml group = GroupXml.of(alice, bob);
    private final String path = group.in(owner);

    @Test
    void aWriteByGroupIdActsOnTheDocumentInTheUsersTree() {
        as(owner).put(group.byGroupId(), group).expect(404, "users tree");
        create(group);

        as(owner).put(group.byGroupId(), group.named("Renamed")).expect(200);
        assertThat(as(owner).get(path).body()).contains("Renamed");
        as(owner).put(group.byGroupId(), GroupXml.of()).expectConflict("constraint-failure", "request URI");
        as(owner).delete(group.byGroupId()).expect(200);
        as(owner).get(path).expect(404);
    }

    @Test
    void aChangedGroupIdFreesTheOldOneForItsOwner() {
        create(group);
        GroupXml renamed = GroupXml.of(alice);
        as(owner).put(path, renamed).expect(200);

        as(owner).get(renamed.byGroupId()).expect(200);
        as(owner).put(renamed.in(owner), group).expect(201);
    }

    @Test
    void ofTwentyWritersWithOneEntityTagOneWins() {
        Xcap conditional = as(owner).with("If-Match", "\"" + create(group) + "\"");

        List<Integer> statuses = atOnce(
                20, i -> conditional.put(path, group.named("Writer " + i)).status());

        assertThat(statuses).containsOnly(200, 412).containsOnlyOnce(200);
        assertThat(as(owner).get(path).body()).contains(">Writer " + statuses.indexOf(200) + "<");
    }

    @Test
    void ofTwentyClaimsToOneGroupIdOneWins() {
        List<Message> answers = atOnce(20, i -> as(owner).put(path + i, group.named("Claim " + i)));

        List<Integer> statuses = answers.stream().map(Message::status).toList();
        assertThat(statuses).containsOnly(201, 409).containsOnlyOnce(201);
        assertThat(as(owner).get(group.byGroupId()).body()).contains(">Claim " + statuses.indexOf(201) + "<");
        answers.stream()
                .filter(answer -> answer.status() == 409)
                .forEach(answer -> answer.expectConflict("uniqueness-failure", "alt-value"));
    }

    @Test
    void ofTwentyCreatorsOfOneDocumentOneCreatesIt() {
        assertThat(atOnce(20, i -> as(owner).put(path, group).status()))
                .containsOnly(201, 200)
                .containsOnlyOnce(201);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sip:fire-north@example.com", "sip:x@elsewhere.example.org", "mailto:x@example.com", ""})
    void anUnacceptableGroupIdGetsAnAlternativeThatWorks(String id) {
        Message refusal =
                as(owner).put(path, group.id(id)).expectConflict("uniqueness-failure", "URI constraint violated");

        assertThat(refusal.xml().values("exists", "field")).containsExactly("group/list-service/@uri");
        as(owner).put(path, group.id(refusal.xml().texts("alt-value").get(0))).expect(201);
    }

    @ParameterizedTest(name = "{3}")
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            </group>      | ``                                                  | not-well-formed         | Line
            <group        | <!DOCTYPE group [<!ENTITY x SYSTEM 'none'>]><group | not-well-formed         | DOCTYPE
            UTF-8         | ISO-8859-1                                          | not-utf-8               | ISO-8859-1
            poc:list-service | poc:other                                        | schema-validation-error | root element
            <list>        | <list><entry-ref ref='x'/>                          | schema-validation-error | entry-ref
            </list-service> | <gi:protect-media>yes</gi:protect-media></list-service> | schema-validation-error | yes
            <list>        | <list><entry uri='sip:a@b'><gi:user-priority>256</gi:user-priority></entry> | schema-validation-error | above 255
            </group>      | <list-service uri='sip:b@example.com'/></group>     | constraint-failure      | No more than one list-service
            <list>        | <list><entry uri='sip:a@B'/><entry uri='sip:%61@b'/> | constraint-failure     | Duplicate entry
            <list>        | <list><entry uri='radio--7'/>                       | constraint-failure      | URI syntax error
            </list>       | <external anchor='http://h/other'/></list>          | constraint-failure      | Wrong type of list
            </list>       | <external anchor='http://h/resource-lists/users/sip:z@b/index/~~/resource-lists/list'/></list> | constraint-failure | Access denied to list
            <cp:ruleset>  | <cp:ruleset><cp:rule id='a'><cp:conditions><cp:identity/><is-list-member/></cp:conditions></cp:rule> | constraint-failure | Complex rules
            </list-service> | <oxe:searchable>true</oxe:searchable></list-service> | constraint-failure   | Search not supported
            </list-service> | <oxe:automatic-group-advertisement>1</oxe:automatic-group-advertisement></list-service> | constraint-failure | advertisement not supported
            </list-service> | <gi:on-network-invite-members>true</gi:on-network-invite-members></list-service> | constraint-failure | on-network-maximum-duration
            """)
    void aBadDocumentIsRefusedWithItsCauseAndChangesNothing(
            String part, String replacement, String error, String cause) {
        String etag = create(group);

        as(owner)
                .put(path, GROUP_TYPE, group.toString().replace(part, replacement))
                .expectConflict(error, cause);

        assertThat(as(owner).get(path).etag()).isEqualTo(etag);
    }

    @Test
    void aDraftDocumentIsFreeOfTheFinalConstraints() {
        String draft = group.with("<gi:group-priority>900</gi:group-priority>")
                .toString()
                .replace("</list>", "</list><invite-members>true</invite-members>")
                .replace("</entry>", "<gi:required/><gi:user-priority>300</gi:user-priority></entry>");

        as(owner).put(path, GROUP_TYPE, draft).expect(201);
    }

    @Test
    void aWriteCannotClaimThatAGroupIsRegrouped() {
        String constituents = "<gi:constituent-MCPTT-group-IDs/>";
        as(owner)
                .put(path, group.with("<gi:on-network-temporary>" + constituents + "</gi:on-network-temporary>"))
                .expect(403, "on-network-temporary");
    }

    @Test
    void theCapabilitiesNameTheUsagesAndCannotBeWritten() {
        Message caps = as(stranger).get("xcap-caps/global/index").expect(200);

        assertThat(caps.header("Content-Type")).isEqualTo("application/xcap-caps+xml");
        assertThat(caps.xml().texts("auid")).contains("xcap-caps", "org.openmobilealliance.groups");
        assertThat(caps.xml().texts("namespace")).contains("urn:3gpp:ns:mcpttGroupInfo:1.0");
        as(ADMINISTRATOR).delete("xcap-caps/global/index").expect(403);
    }
}
