package mcx.gms.it.rules;

import static org.awaitility.Awaitility.await;

import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Csk;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Request;
import mcx.gms.kms.KmsClient;
import org.junit.jupiter.api.Test;

/** Protected bodies that must be refused. */
class XmlProtectionTest extends QuickTest {
    private final GroupXml group = GroupXml.of(alice);
    private final Csk key = new Csk(alice);

    private Request subscription(Call call) {
        return subscribe(call).token(token(alice)).resources(group.byGroupId());
    }

    @Test
    void eachFailureGetsItsWarning() {
        // Until the server has its own keys, it passes an upload over.
        await().until(() -> server().bean(KmsClient.class).material().isPresent());
        create(group);
        String upload = key.upload(keysOf(alice), "sip:gms@example.com");
        Csk bobs = new Csk(bob);

        subscription(call(alice)).protectedBy(key).send().expect(403, "139 integrity");
        subscription(call(alice))
                .protectedBy(key)
                .part("message/sip", "x")
                .send()
                .expect(403, "139 integrity");
        subscription(call(alice)).editing(key::encrypt).send().expect(403, "140 unable");
        subscription(call(alice))
                .part(Csk.UPLOAD_TYPE, upload.substring(0, 200))
                .send()
                .expect(403, "140 unable");
        subscription(call(alice))
                .part(Csk.UPLOAD_TYPE, key.upload(keysOf(alice), "sip:other@example.com"))
                .send()
                .expect(403, "not for this server");
        subscription(call(alice))
                .part(Csk.UPLOAD_TYPE, key.upload(keysOf(bob), PROXY))
                .send()
                .expect(403, "not signed by the sender");
        subscription(call(bob))
                .part(Csk.UPLOAD_TYPE, bobs.upload(keysOf(bob), PROXY))
                .protectedBy(bobs)
                .send()
                .expect(403, "not that of " + alice);
        subscription(call(alice))
                .part(Csk.UPLOAD_TYPE, upload)
                .protectedBy(key)
                .editing(xml -> xml + " ")
                .send()
                .expect(403, "139 integrity");
        subscribe(call(alice))
                .token(token(alice))
                .protectedBy(key)
                .resources(group.byGroupId())
                .send()
                .expect(403, "has none");
        subscription(call(alice))
                .part(Csk.UPLOAD_TYPE, upload)
                .editing(bobs::encrypt)
                .signed(key)
                .send()
                .expect(403, "140 unable");

        subscription(call(alice)).protectedBy(key).send().expect(200);
    }
}
