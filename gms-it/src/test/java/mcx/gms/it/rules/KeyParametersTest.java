package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.KeyRing;
import org.junit.jupiter.api.Test;

/** The form in which key parameters are sent (TS 33.180 E.6.1). */
class KeyParametersTest extends OutsideKmsScenario {
    @Test
    void aChangeOfFormReplacesThePayloadsAndKeepsTheKey() {
        carrier.start();
        GroupXml group = newGroup();
        List<KeyRing.Key> keys = keysOf(alice).next(subscribeToKeys(group));

        carrier.close();
        kms.rewrite(response -> "<");
        carrier.configure(
                        "gms.keys.parameters-form=framed",
                        "gms.keys.parameters-message-type=10",
                        "gms.keys.parameters-payload-iei=0x78",
                        "gms.keys.parameters-iei=0x79")
                .start();
        assertFailing("not well-formed");
        assertThat(subscribeToKeys(group).next().xml().elements("GKTP"))
                .as("the old form, while no other can be made")
                .isEmpty();
        assertAccepted(response -> response);
        assertThat(keysOf(alice).expectingFramed(10, 0x78, 0x79).next(subscribeToKeys(group)))
                .isEqualTo(keys);

        carrier.close();
        carrier.configure(
                        "gms.keys.parameters-form=",
                        "gms.keys.parameters-message-type=",
                        "gms.keys.parameters-payload-iei=",
                        "gms.keys.parameters-iei=")
                .start();
        assertThat(keysOf(alice).next(subscribeToKeys(group))).isEqualTo(keys);
    }
}
