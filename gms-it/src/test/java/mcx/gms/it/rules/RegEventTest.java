package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import mcx.gms.it.quick.WithSettings;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.CoreRegister;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.SipAgent;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The server as a subscriber to the {@code reg} event. */
@WithSettings("gms.registration.reg-event=true")
class RegEventTest extends RegistrationScenario {
    private final String number = newIdentity();
    private SipAgent scscf;
    private Radio radio;

    @BeforeEach
    void startCore() {
        scscf = udp();
        radio = radio(alice);
    }

    @Test
    void aDeregistrationByTheNetworkLogsOffAndEndsTheSubscription() {
        Message subscribe = subscribed();
        assertThat(subscribe.startLine()).isEqualTo("SUBSCRIBE " + radio.publicIdentity() + " SIP/2.0");
        assertThat(Stream.of("Event", "Accept", "P-Asserted-Identity").map(subscribe::header))
                .containsExactly("reg", "application/reginfo+xml", "<" + Radio.FUNCTION + ">");
        notify(subscribe, registration(radio.publicIdentity(), "active", contact(radio, "active", "registered")))
                .expect(200);
        assertThat(isLoggedOn(radio)).isTrue();

        notify(
                        subscribe,
                        registration(radio.publicIdentity(), "terminated", contact(radio, "terminated", "deactivated")))
                .expect(200);

        assertThat(isLoggedOn(radio)).isFalse();
        Call dialog = scscf.call(subscribe.header("Call-ID"), "", "");
        assertThat(dialog.next().header("Expires")).isEqualTo("0");
    }

    @Test
    void onlyTheDeviceWhoseContactHasEndedIsLoggedOff() {
        Message subscribe = subscribed();
        Radio other = radio(bob);
        new CoreRegister(scscf, other).of(radio.publicIdentity()).withToken().register(6000);

        notify(subscribe, registration(radio.publicIdentity(), "active", contact(radio, "active", "refreshed")))
                .expect(200);
        assertThat(isLoggedOn(other)).as("one that a NOTIFY leaves out").isTrue();
        notify(subscribe, registration(radio.publicIdentity(), "active", contact(other, "terminated", "rejected")))
                .expect(200);

        assertThat(Stream.of(radio, other).map(this::isLoggedOn)).containsExactly(true, false);
    }

    @Test
    void aShortenedRegistrationLapsesEarlier() {
        notify(
                        subscribed(),
                        registration(
                                radio.publicIdentity(), "active", contact(radio, "active", "shortened' expires='60")))
                .expect(200);
        assertThat(isLoggedOn(radio)).isTrue();

        pass(60);

        assertThat(isLoggedOn(radio)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anIdentityThatEndsAloneLeavesTheOthers(boolean subscribedOne) {
        String lost = subscribedOne ? radio.publicIdentity() : number;
        String kept = subscribedOne ? number : radio.publicIdentity();

        notify(
                        subscribed(),
                        registration(lost, "terminated", contact(radio, "terminated", "unregistered"))
                                + registration(kept, "active", contact(radio, "active", "created")))
                .expect(200);

        assertThat(Stream.of(lost, kept).map(identity -> isKnownAs(radio, identity)))
                .containsExactly(false, true);
    }

    @Test
    void aNotifyThatIsNotAboutTheSubscriptionChangesNothing() {
        Message subscribe = subscribed();
        Radio other = radio(bob).logOn();

        notify(subscribe, registration(other.publicIdentity(), "terminated", ""))
                .expect(200);
        notify(subscribe, registration(radio.publicIdentity(), "paused", contact(radio, "paused", "x")))
                .expect(200);
        scscf.strays()
                .notify(subscribe, "active")
                .part("application/reginfo+xml", "<other/>")
                .send()
                .expect(400, "reginfo");

        assertThat(List.of(radio, other)).allMatch(this::isLoggedOn);
    }

    @Test
    void aCoreThatRefusesIsAskedAgainLaterAndTheOperatorIsTold() {
        scscf.strays().answering(403);
        Message first = subscribed();
        await().until(() -> !server().sql(
                        "select 1 from errand where subject = ? and due_at > ?::timestamptz + interval '9 minutes'",
                        "reg " + radio.publicIdentity(),
                        server().clock().instant().toString())
                .isEmpty());
        await().untilAsserted(() -> assertThat(server().sql("select cause from refusal where mcptt_id = ?", alice))
                .contains("403"));

        skip(Duration.ofMinutes(10));

        assertThat(scscf.strays().next().header("Call-ID")).isNotEqualTo(first.header("Call-ID"));
        assertThat(isLoggedOn(radio)).isTrue();
    }

    /** Registers and logs on, and returns the SUBSCRIBE. It must come to the Contact of the REGISTER, whoever sent that. */
    private Message subscribed() {
        core(radio)
                .withToken()
                .associated(number)
                .lasting(6000)
                .header("Contact", "<sip:" + scscf.hostPort() + ">")
                .send()
                .expect(200);
        return scscf.strays().next();
    }

    private Message notify(Message subscribe, String registrations) {
        return scscf.strays()
                .notify(subscribe, "active;expires=3600")
                .part(
                        "application/reginfo+xml",
                        "<reginfo xmlns='urn:ietf:params:xml:ns:reginfo' version='0' state='full'>" + registrations
                                + "</reginfo>")
                .send();
    }

    private static String registration(String identity, String state, String contacts) {
        return "<registration aor='" + identity + "' id='r' state='" + state + "'>" + contacts + "</registration>";
    }

    private static String contact(Radio device, String state, String event) {
        return "<contact id='c' state='" + state + "' event='" + event
                + "'><uri>sip:ue@192.0.2.1</uri><unknown-param name='+sip.instance'>\"&lt;" + device.client()
                + "&gt;\"</unknown-param></contact>";
    }
}
