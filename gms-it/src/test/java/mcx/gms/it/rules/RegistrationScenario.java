package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.CoreRegister;
import mcx.gms.it.rig.Radio;

/** What the tests of registrations are written in. */
abstract class RegistrationScenario extends QuickTest {
    protected static String newIdentity() {
        return "tel:+1555" + ThreadLocalRandom.current().nextLong(1_000_000_000L);
    }

    protected CoreRegister core(Radio radio) {
        return new CoreRegister(udp(), radio);
    }

    /** Asks the server, with a fetch of the user's own status that this identity is asserted for. */
    protected boolean isKnownAs(Radio radio, String identity) {
        int status = radio.subscribe(radio.call(), radio.user())
                .header("Expires", 0)
                .header("P-Asserted-Identity", "<" + identity + ">")
                .send()
                .status();
        assertThat(status).isIn(200, 403, 404);
        return status == 200;
    }

    protected boolean isLoggedOn(Radio radio) {
        return !server().sql("select 1 from binding where (mcptt_id, client_id) = (?, ?)", radio.user(), radio.client())
                .isEmpty();
    }

    /** Lets time pass, and waits until every binding that lapses in it is gone. */
    protected void pass(long seconds) {
        skip(Duration.ofSeconds(seconds));
        await().until(() -> server().sql(
                        "select 1 from binding where registered_until <= ?::timestamptz",
                        server().clock().instant().toString())
                .isEmpty());
    }
}
