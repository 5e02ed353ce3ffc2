package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.Csk;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Request;
import org.junit.jupiter.api.Test;

/** A client uploads a key, and then both sides encrypt and sign their SIP bodies. */
class XmlProtectionIT extends WireTest {
    private final GroupXml group = GroupXml.of(alice);
    private final Csk key = new Csk(alice);

    private Request subscription(Call call) {
        return subscribe(call).token(token(alice)).resources(group.byGroupId());
    }

    @Test
    void xcapDiffIsProtectedInBothDirections() {
        String etag = create(group);
        Call call = call(alice);
        Request request = subscription(call)
                .part(Csk.UPLOAD_TYPE, key.upload(keysOf(alice), PROXY))
                .protectedBy(key);

        assertThat(request.toString()).doesNotContain(token(alice), group.id());
        request.send().expect(200);

        Message first = call.next();
        assertThat(first.body()).doesNotContain(group.id(), etag);
        assertThat(key.open(first).get(0).values("document", "new-etag")).containsExactly(etag);
        subscribe(call).send().expect(200);
        assertThat(key.open(call.next()).get(0).values("document", "sel")).containsExactly(group.byGroupId());
        assertThat(SERVER.sql("select string_agg(k::text, '') from client_key k") + SERVER.log())
                .contains(alice)
                .doesNotContainIgnoringCase(key.secret());
    }

    @Test
    void affiliationIsProtectedInBothDirections() {
        create(group);
        Radio radio = radio(alice);
        radio.settings()
                .part(Csk.UPLOAD_TYPE, key.upload(keysOf(alice), Radio.FUNCTION))
                .header("From", "<" + alice + ">;tag=1")
                .protectedBy(key)
                .send()
                .expect(200);
        Call call = radio.call();
        radio.subscribe(call, alice).protectedBy(key).send().expect(200);
        call.next();

        radio.publish(group.id()).protectedBy(key).send().expect(200);

        Message notify = call.next();
        assertThat(notify.body()).doesNotContain(group.id(), alice, radio.client());
        assertThat(key.open(notify).get(0).values("affiliation", "group")).containsExactly(group.id());
        Radio dispatcher = dispatcher();
        dispatcher.recommend(alice, group.id()).send().expect(200);
        Message command = radio.agent().strays().next();
        assertThat(command.body()).doesNotContain(group.id(), alice, dispatcher.user());
        assertThat(key.open(command).get(0).texts("mcpttURI")).containsExactly(alice, dispatcher.user());
        assertThat(key.open(command).get(1).texts("group")).containsExactly(group.id());
    }
}
