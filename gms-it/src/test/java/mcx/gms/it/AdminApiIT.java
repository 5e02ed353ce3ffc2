package mcx.gms.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.UUID;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Xml;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The admin API on WildFly: its bodies, its paths and its description. */
class AdminApiIT extends WireTest {
    private final Admin admin = Admin.first(SERVER);

    @Test
    void anOperatorsGroupIsAnOrdinaryOne() {
        GroupXml group = GroupXml.of();
        String path = "groups/" + group.id();
        admin.send("POST", "groups", "{'group':'" + group.id() + "','name':'Quay <3> & dock','priority':7}")
                .expect(201);
        admin.send("PUT", path + "/members/" + alice, "{'name':'Engine 1','required':true}")
                .expect(204);
        Call watch = watching(alice, group.byGroupId());
        Radio radio = radio(alice).logOn();
        Call status = radio.watch(alice);
        radio.publish(group.id()).send().expect(200);
        radio.expect(status, group.id(), "affiliating", "affiliated");

        Xml seen = as(alice).get(group.byGroupId()).expect(200).xml();
        assertThat(seen.texts("display-name")).containsExactly("Quay <3> & dock", "Engine 1");
        assertThat(seen.texts("on-network-group-priority")).containsExactly("7");
        assertThat(admin.list(path + "/members", "user", "name", "required", "affiliatedAt/0"))
                .containsExactly(alice + " Engine 1 true " + radio.client());
        assertThat(admin.list("affiliations?group=" + group.id(), "user", "client"))
                .containsExactly(alice + " " + radio.client());

        assertThat(admin.send("PATCH", path, "{'disabled':true}")
                        .expect(200)
                        .json()
                        .get("name")
                        .asText())
                .isEqualTo("Quay <3> & dock");
        assertThat(watch.next().changes()).hasSize(1);
        radio.expect(status, group.id(), "deaffiliating", "");

        admin.send("DELETE", path + "/members/" + alice).expect(204);
        assertThat(watch.next().header("Subscription-State")).startsWith("terminated");
        admin.send("DELETE", path).expect(204);
        admin.send("GET", path).expect(404, "There is no group");
    }

    @Test
    void badInputIsRefusedWithItsCause() {
        String id = groupOf(alice);
        String path = "groups/" + id;

        admin.send("POST", "groups", "{'group':'" + id + "'}").expect(409, "already");
        admin.send("POST", "groups", "{'group':'sip:g@elsewhere.example'}").expect(409, "gms.groups.domains");
        admin.send("POST", "groups", "{'name':'x'}").expect(400, "group: an ID is needed");
        admin.send("PATCH", path, "{'priority':256}")
                .expect(400, "priority: '256' is not a whole number from 0 to 255");
        admin.send("PATCH", path, "{'priorty':1}").expect(400, "'priorty' is not one of");
        admin.send("PATCH", path, "{'name':'a\\u0000'}").expect(400, "control character");
        admin.send("PATCH", path, "{'owner':'bob'}").expect(400, "owner");
        admin.send("PATCH", path, "{'name':").expect(400, "not JSON");
        admin.send("PATCH", path, "[".repeat(5000)).expect(400, "JSON");
        admin.send("PATCH", path, "{}".getBytes(UTF_8)).expect(415, "application/json");
        admin.with("Content-Length", "600000")
                .send("PATCH", path, " ".repeat(600_000))
                .expect(413, "larger than");
        admin.send("GET", "groups/nonsense").expect(400, "not a SIP or tel URI");
        admin.send("GET", path + ";user=phone").expect(400, "%3B");
        admin.send("GET", "groups?limit=501").expect(400, "from 1 to 500");
        admin.send("GET", "groups?q=%00").expect(400, "plain text");
        admin.send("GET", "audit?after=x").expect(400, "not the position");
        admin.send("DELETE", path + "/members/" + bob).expect(404, "not a member");
        admin.send("DELETE", "patches/" + id).expect(409, "not a temporary group");
        assertThat(admin.get(path).get("version").asInt()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"api/groups/a\"b", "api/groups/sip:a@[::1]", "api/groups/{group}", "api/groups/%ff"})
    void aPathThatIsNoUriGets400(String target) {
        Message refusal = admin.http().under("/gms-admin/").get(target).expect(400, "percent-");

        assertThat(refusal.header("Content-Type")).isEqualTo("application/problem+json");
    }

    @Test
    void anIdMayHoldWhatAPathCannot() {
        String id = "sip:a/b?c;" + UUID.randomUUID() + "@example.com;user=phone";

        String location = admin.send("POST", "groups", "{'group':'" + id + "'}")
                .expect(201)
                .header("Location");

        assertThat(admin.get(location.replace("/gms-admin/api/", ""))
                        .get("group")
                        .asText())
                .isEqualTo(id);
    }

    @Test
    void theDescriptionIsServed() {
        assertThat(admin.send("GET", "openapi.yaml").expect(200).body()).startsWith("openapi: 3.1");
    }
}
