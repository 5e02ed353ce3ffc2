package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Supplier;
import mcx.gms.it.quick.InProcessServer;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Csk;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.Ports;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Request;
import mcx.gms.it.rig.Saboteur;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A server with an outside KMS, which this class's server plays. It is restarted, to change its master key and to require XML protection. */
class CarrierKmsTest extends QuickTest {
    private static final String GMS = "sip:gms@example.com";

    private final int kmsPort = Ports.next();
    private final InProcessServer carrier = new InProcessServer(server().clock());
    private final SipAgent agent = keep(carrier.agent("UDP"));
    private final Xcap xcap = new Xcap(carrier).bearer(token(alice));
    private final GroupXml group = GroupXml.of(alice);

    @AfterEach
    void stop() {
        carrier.close();
    }

    @Test
    void keysFollowTheKmsAndOutliveAChangeOfMasterKey() throws IOException {
        carrier.configure(
                        "gms.kms.url=http://127.0.0.1:" + kmsPort + "/" + KeyRing.KMS_PATH,
                        "gms.kms.token-file=" + carrier.file("kms.token", token(GMS)),
                        "gms.psi.subscription-proxy=" + GMS)
                .start();
        xcap.put(group.in(alice), group).expect(201);
        xcap.send("POST", KeyRing.KMS_PATH + "init", new byte[0]).expect(404, "off");
        Call call = allButKeysWorksWithoutTheKms();

        try (Saboteur kms = new Saboteur(kmsPort, server().httpPort())) {
            kms.once("certcache", deliver -> OptionalInt.of(500));
            KeyRing.Key key = keysOf(alice).next(call).get(0);
            assertThat(kms.seen("certcache")).isNotEmpty();

            carrier.configure("gms.keys.require-xml-protection=true");
            restartWithNewMasterKey();
            assertANewMemberGetsItOnlyProtected(key);
        }
    }

    private Call allButKeysWorksWithoutTheKms() {
        Call call = agent.call(alice, GMS);
        subscribe(call)
                .token(token(alice))
                .resources(group.byGroupId(), KeyRing.address(group))
                .send()
                .expect(200);
        assertThat(call.next().xml().elements("document")).hasSize(1);
        Radio radio = new Radio(agent, alice, token(alice)).logOn();
        radio.publish(group.id()).send().expect(200);
        assertThat(radio.groupsIn(radio.fetch(alice))).containsEntry(group.id(), "affiliated");
        assertThat(carrier.metric("gms_key_orders_waiting")).isOne();
        return call;
    }

    private void restartWithNewMasterKey() throws IOException {
        carrier.close();
        Path masters = Path.of(carrier.setting("gms.keys.master-key-file"));
        String old = Files.readString(masters);
        String fresh = InProcessServer.newMasterKey();
        Files.writeString(masters, fresh);
        assertThatThrownBy(carrier::start).hasMessageContaining("has no key that opens");
        Files.writeString(masters, fresh + old);
        assertThat(carrier.start().log()).contains("now under the first key");
    }

    private void assertANewMemberGetsItOnlyProtected(KeyRing.Key key) {
        xcap.put(group.in(alice), group.members(alice, bob)).expect(200);
        Csk csk = new Csk(bob);
        Function<Call, Request> plain = his -> subscribe(his).token(token(bob)).resources(KeyRing.address(group));
        Supplier<Call> calls = () -> agent.call(bob, GMS);
        String upload = csk.upload(keysOf(bob), GMS);
        plain.apply(calls.get()).send().expect(403, "139 integrity");
        plain.apply(calls.get())
                .part(Csk.UPLOAD_TYPE, upload)
                .signed(csk)
                .send()
                .expect(403, "140 unable");
        Call his = await().until(
                        calls::get,
                        attempt -> plain.apply(attempt)
                                        .part(Csk.UPLOAD_TYPE, upload)
                                        .protectedBy(csk)
                                        .send()
                                        .status()
                                == 200);
        his.next();
        assertThat(keysOf(bob).in(csk.open(his.next()).get(0))).containsExactly(key);
    }
}
