package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;

/** What the tests of suspension are written in. */
abstract class SuspensionScenario extends QuickTest {
    final Admin admin = Admin.first(server());
    final GroupXml group = GroupXml.of(alice, bob);

    JsonNode suspend(String user) {
        return admin.send("POST", "users/" + user + "/suspend").expect(200).json();
    }

    JsonNode resume(String user) {
        return admin.send("POST", "users/" + user + "/resume").expect(200).json();
    }

    String payloadsInForceFor(String user) {
        return server().sql(
                        "select 1 from key_payload join group_key k on k.id = group_key where recipient = ? and not k.revoked",
                        user);
    }

    boolean hasRowIn(String table, String user) {
        return !server().sql("select 1 from " + table + " where mcptt_id = ?", user)
                .isEmpty();
    }

    static void assertEnded(Message notify) {
        assertThat(notify.header("Subscription-State")).isEqualTo("terminated;reason=rejected");
        assertThat(notify.body()).isEmpty();
    }
}
