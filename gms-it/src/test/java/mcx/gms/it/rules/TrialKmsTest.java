package mcx.gms.it.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URLEncoder;
import java.util.List;
import java.util.Locale;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.KeyRing;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Requests for key sets (TS 33.180 D.2.4), as other people's clients write them. */
class TrialKmsTest extends QuickTest {
    private static final long PERIOD = 2_592_000;

    private final long now = (server().clock().instant().getEpochSecond() + 2_208_988_800L) / PERIOD;

    /** Streamwide's library keeps only the last. */
    @Test
    void thePresentKeySetComesLast() {
        for (String request : List.of("keyprov", "keyprov/", "keyprov/" + alice, "keyprov/" + encoded(alice) + "/")) {
            assertThat(periodsIn(ask(alice, request))).as(request).containsExactly(now + 1, now);
        }
    }

    /** Streamwide's library asks for the first second of a period, in lower case and with the URI as it is. */
    @Test
    void aTimeSelectsTheKeySetOfItsPeriod() {
        for (long period = now - 3; period <= now + 1; period++) {
            String first = ntp(period * PERIOD);
            String last = ntp((period + 1) * PERIOD - 1).substring(0, 8) + "FFFFFFFF";
            for (String rest : List.of(
                    alice + "/" + first,
                    encoded(alice) + "/" + last.toUpperCase(Locale.ROOT),
                    alice + "/" + first.substring(0, 8) + "/")) {
                assertThat(periodsIn(ask(alice, "keyprov/" + rest))).as(rest).containsExactly(period);
            }
        }
        assertThat(ask(alice, "keyprov/" + alice + "/" + ntp((now + 1) * PERIOD))
                        .xml()
                        .texts("UserDecryptKey"))
                .containsExactly(
                        ask(alice, "keyprov").xml().texts("UserDecryptKey").get(0));
    }

    @Test
    void aFarTimeOrAnotherIdentityGetsNoKeys() {
        for (String time :
                List.of(ntp((now + 2) * PERIOD), ntp((now - 3) * PERIOD - 1), "0".repeat(16), "D6B4323200000000")) {
            ask(alice, "keyprov/" + alice + "/" + time).expect(403, "Key sets are given from");
        }
        String time = ntp(now * PERIOD);
        for (String rest : List.of(bob + "/" + time, encoded(bob) + "/" + time, bob + "/" + alice, time)) {
            ask(alice, "keyprov/" + rest).expect(403, "only the own");
        }
        for (String wrong : List.of("tomorrow", time + "0", time.substring(1), "-" + time.substring(1))) {
            ask(alice, "keyprov/" + alice + "/" + wrong).expect(400, "16 hexadecimal digits");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "sip:a/b@example.com",
                "sip:a%40b@example.com",
                "sip:+12025550100@example.com;user=phone",
                "tel:+12025550100"
            })
    void anIdentityMayComeEncodedOrAsItIs(String user) {
        for (String written : List.of(user, encoded(user))) {
            assertThat(periodsIn(ask(user, "keyprov/" + written))).endsWith(now);
            Message timed = ask(user, "keyprov/" + written + "/" + ntp(now * PERIOD));
            assertThat(periodsIn(timed)).containsExactly(now);
            assertThat(timed.xml().texts("UserUri")).containsOnly(user);
        }
    }

    /** openMCX refuses a response that names another URL. */
    @Test
    void aResponseNamesTheUrlOfItsRequest() {
        for (String request : List.of("init", "certcache/7", "keyprov/" + encoded(alice) + "/" + ntp(now * PERIOD))) {
            assertThat(ask(alice, request).expect(200).xml().texts("ClientReqUrl"))
                    .containsExactly(server().setting("gms.xcap.root") + KeyRing.KMS_PATH + request);
        }
    }

    private Message ask(String user, String request) {
        return new Xcap(server())
                .bearer(token(user))
                .with("Content-Type", "application/xml")
                .send("POST", KeyRing.KMS_PATH + request, new byte[0]);
    }

    private static List<Long> periodsIn(Message response) {
        return response.expect(200).xml().texts("KeyPeriodNo").stream()
                .map(Long::valueOf)
                .toList();
    }

    private static String ntp(long secondsSince1900) {
        return "%016x".formatted(secondsSince1900 << 32);
    }

    private static String encoded(String uri) {
        return URLEncoder.encode(uri, UTF_8);
    }
}
