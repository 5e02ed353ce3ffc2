package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.function.UnaryOperator;
import mcx.gms.it.quick.InProcessServer;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.OutsideKms;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.AfterEach;

/** A carrier's server whose KMS the test plays, with the keys of this class's server. */
abstract class OutsideKmsScenario extends QuickTest {
    static final String GMS = "sip:gms@example.com";
    static final Duration REFRESH = Duration.ofMinutes(1);

    final OutsideKms kms = new OutsideKms(server(), GMS);
    final InProcessServer carrier = new InProcessServer(server().clock())
            .configure("gms.kms.url=" + kms.url(), "gms.kms.refresh-seconds=" + REFRESH.toSeconds());
    private final SipAgent agent = keep(carrier.agent("UDP"));

    @AfterEach
    void stop() {
        carrier.close();
        kms.close();
    }

    /** The KMS answers so from now on, and the server finds fault with it. */
    void assertRefused(String cause, UnaryOperator<String> rewriting) {
        kms.rewrite(rewriting);
        skip(REFRESH);
        assertFailing(cause);
    }

    void assertFailing(String cause) {
        await().untilAsserted(() -> assertThat(overview()).contains(cause));
        assertThat(carrier.metric("gms_kms_failing")).isOne();
        assertThat(carrier.log()).contains(cause);
    }

    /** The KMS answers so from now on, and a server that was failing recovers. */
    void assertAccepted(UnaryOperator<String> rewriting) {
        assertThat(carrier.metric("gms_kms_failing")).isOne();
        kms.rewrite(rewriting);
        skip(REFRESH);
        await().untilAsserted(() -> assertThat(overview()).doesNotContain("KMS"));
        assertThat(carrier.metric("gms_kms_failing")).isZero();
    }

    String overview() {
        return Admin.first(carrier).pages().get("").expect(200).body().replace("&#39;", "'");
    }

    GroupXml newGroup() {
        GroupXml group = GroupXml.of(alice);
        new Xcap(carrier).bearer(token(alice)).put(group.in(alice), group).expect(201);
        return group;
    }

    Call subscribeToKeys(GroupXml group) {
        Call call = agent.call(alice, "sip:gms-proxy@example.com");
        subscribe(call)
                .header("Expires", 1_000_000)
                .token(token(alice))
                .resources(KeyRing.address(group))
                .send()
                .expect(200);
        return call;
    }

    /** The server can still make a payload, which its recipient opens. */
    void assertKeysAreMade() {
        GroupXml group = newGroup();
        Call call = subscribeToKeys(group);
        assertThat(keysOf(alice).next(call)).extracting(KeyRing.Key::group).containsExactly(group.id());
    }
}
