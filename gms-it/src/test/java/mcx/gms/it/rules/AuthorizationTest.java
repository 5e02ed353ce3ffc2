package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Gmop;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.Test;

/** The authorization table of TS 24.481 7.2.12.1, and what each reader sees. */
class AuthorizationTest extends QuickTest {
    private static final String GET_LIST = "on-network-allow-getting-member-list";

    private final GroupXml group = GroupXml.of(alice, bob);

    @Test
    void aMemberSeesTheGroupWithTheOwnEntryAlone() {
        String text = group.toString().replace("<list>", "<list><!-- " + bob + " is on leave -->");
        String etag = as(owner).put(group.in(owner), Xcap.GROUP_TYPE, text).etag();

        for (String address : List.of(group.byGroupId(), group.in(owner))) {
            Message view = as(alice).get(address).expect(200);
            assertThat(view.body()).isEqualTo(group.members(alice).toString());
            assertThat(view.etag()).isEqualTo(etag);
            assertThat(view.header("Cache-Control")).contains("private");
        }
    }

    @Test
    void aMemberIsKnownByTheIdOfAnotherServiceToo() {
        String text =
                group.toString().replaceFirst("</entry>", "<gi:mcdata-mcdata-id uri='" + stranger + "'/></entry>");
        as(owner).put(group.in(owner), Xcap.GROUP_TYPE, text).expect(201);

        assertThat(members(stranger)).containsExactly(alice);
    }

    @Test
    void aRuleGrantsTheMemberListToThoseItNames() {
        create(group.granting(GET_LIST, "<cp:identity><cp:one id='" + alice + "'/></cp:identity>"));
        assertThat(members(alice)).containsExactly(alice, bob);
        assertThat(members(bob)).containsExactly(bob);

        replace(group.granting(GET_LIST, "<is-list-member/>"));
        assertThat(members(bob)).containsExactly(alice, bob);
        as(stranger).get(group.byGroupId()).expect(403);
    }

    @Test
    void anMcsServerReadsEverythingAndWritesNothing() {
        create(group);

        assertThat(members(MCS_SERVER)).containsExactly(alice, bob);
        as(MCS_SERVER).put(group.byGroupId(), group).expect(403);
    }

    @Test
    void onlyTheOwnerAndAdministratorsWrite() {
        as(alice).put(group.in(owner), group).expect(403, "may not write");
        as(ADMINISTRATOR).put(group.in(owner), group).expect(201);

        for (String other : List.of(alice, stranger, PARTNER)) {
            for (String address : List.of(group.byGroupId(), group.in(owner))) {
                as(other).put(address, group).expect(403);
                as(other).delete(address).expect(403);
            }
        }
        as(owner).delete(group.byGroupId()).expect(200);
    }

    @Test
    void aStrangerLearnsNothingOfAGroup() {
        String etag = create(group);

        for (Message refusal : List.of(
                as(stranger).with("If-None-Match", "*").get(group.byGroupId()),
                as(stranger).with("If-Match", "\"x\"").delete(group.byGroupId()),
                as(stranger).post(group.byGroupId(), Gmop.TYPE, Gmop.WITHOUT_LIST))) {
            assertThat(refusal.expect(403).toString()).doesNotContain(owner, alice, etag);
        }
    }

    @Test
    void gmopReadsTheGroupWithoutItsList() {
        String etag = create(group);

        for (String reader : List.of(alice, owner)) {
            Message answer = as(reader)
                    .post(group.byGroupId(), Gmop.TYPE, Gmop.WITHOUT_LIST)
                    .expect(200);
            assertThat(answer.header("Content-Type")).isEqualTo(Xcap.GROUP_TYPE);
            assertThat(answer.etag()).isEqualTo(etag);
            assertThat(answer.xml().elements("list")).isEmpty();
            assertThat(answer.xml().values("list-service", "uri")).containsExactly(group.id());
        }
        as(alice).post(group.byGroupId(), "text/xml", Gmop.WITHOUT_LIST).expect(415);
        as(alice).post(group.byGroupId(), Gmop.TYPE, "<document").expect(400, "Line 1");
        as(alice)
                .post(group.byGroupId(), Gmop.TYPE, Gmop.WITHOUT_LIST.replace("get-", "put-"))
                .expect(400, "GMOP");
    }

    private List<String> members(String reader) {
        return as(reader).get(group.byGroupId()).expect(200).xml().values("entry", "uri");
    }
}
