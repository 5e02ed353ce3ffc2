package mcx.gms.it.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An MCVideo or MCData ID in an entry gets the keys, so operators see it and can remove it. */
class OtherServiceIdsTest extends QuickTest {
    private final GroupXml group = GroupXml.of(alice);
    private final String path = "groups/" + group.id();

    @ParameterizedTest
    @ValueSource(strings = {"mcvideo-mcvideo-id", "mcdata-mcdata-id"})
    void itIsListedCountedAuditedAndExported(String element) {
        Admin admin = Admin.first(server());
        create(group);
        put(group, element).expect(200);

        assertThat(admin.list(path + "/members", "user")).containsExactly(alice, bob);
        assertThat(admin.get(path).get("members").asInt()).isEqualTo(2);
        assertThat(admin.list("audit?user=" + bob, "action", "actor")).containsExactly("MEMBER_ADDED " + owner);
        String exported = admin.send("GET", "exports/members.csv").expect(200).body();
        assertThat(exported).contains(group.id() + "," + bob);
        String etag = as(owner).get(group.byGroupId()).etag();
        JsonNode job = admin.previewWith("replaceMembers=true", exported.getBytes(UTF_8));
        assertThat(job.at("/report/changes").isArray()).isTrue();
        assertThat(job.at("/report/changes")).isEmpty();
        assertThat(admin.apply(job).get("state").asText()).isEqualTo("DONE");
        assertThat(as(owner).get(group.byGroupId()).etag()).isEqualTo(etag);
    }

    @ParameterizedTest(name = "it has an entry too: {0}")
    @ValueSource(booleans = {false, true})
    void itsRemovalTakesEveryOccurrenceAndChangesTheKey(boolean listed) {
        put(listed ? group.members(alice, bob) : group, "mcvideo-mcvideo-id").expect(201);
        Call hers = subscribed(alice, KeyRing.address(group));
        Call his = subscribed(bob, KeyRing.address(group));
        KeyRing.Key old = keysOf(alice).next(hers).get(0);
        assertThat(keysOf(bob).next(his)).containsExactly(old);

        Admin.first(server()).send("DELETE", path + "/members/" + bob).expect(204);

        assertThat(as(owner).get(group.byGroupId()).body()).isEqualTo(group.toString());
        assertThat(keysOf(alice).next(hers)).hasSize(2).endsWith(old.revocation());
        assertThat(his.next().header("Subscription-State")).isEqualTo("terminated;reason=rejected");
    }

    @Test
    void itGoesWithTheEntryThatHoldsIt() {
        Admin admin = Admin.first(server());
        put(group, "mcdata-mcdata-id").expect(201);

        admin.send("DELETE", path + "/members/" + alice).expect(204);

        as(bob).get(group.byGroupId()).expect(403);
        assertThat(admin.list("audit?user=" + bob, "action", "actor")).startsWith("MEMBER_REMOVED admin");
    }

    private Message put(GroupXml document, String element) {
        return as(owner)
                .put(
                        group.in(owner),
                        Xcap.GROUP_TYPE,
                        document.toString()
                                .replaceFirst("</entry>", "<gi:" + element + " uri='" + bob + "'/></entry>"));
    }
}
