package mcx.gms.sip.container.stack;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The stored note of how a request arrived. */
class FlowTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "UDP 192.0.2.1 5062 radio.example.com:5060",
                "TCP 0:0:0:0:0:0:0:1 40000 [::1]:5060",
                "UDP fe80:0:0:0:0:0:0:1%2 5060 [fe80::1]:5060",
                "TLS 2001:db8:0:0:0:0:0:7 40000 [2001:db8::7]:5061 sips"
            })
    void aStoredFlowIsReadWhole(String text) {
        assertThat(Flow.parse(text)).map(Flow::toString).contains(text);
    }

    @ParameterizedTest
    @CsvSource({
        "[2001:db8::7], 40000, true",
        "[2001:DB8:0::0007], 40000, true",
        "[2001:db8::7], -1, false",
        "[fd00:0:0:0:0:0:0:9], -1, true",
        "[fd00::9], 5062, false",
        "[fd00::8], 5060, false"
    })
    void aHopIsTheSenderByItsSourceOrItsViaInAnySpelling(String host, int port, boolean isSender) {
        Flow flow = Flow.parse("UDP 2001:db8:0:0:0:0:0:7 40000 [fd00::9]:5060").orElseThrow();

        assertThat(flow.isFrom(host, port)).isEqualTo(isSender);
    }

    @Test
    void theRouteBackHasBracketsAndNoZone() {
        assertThat(Flow.parse("UDP fe80:0:0:0:0:0:0:1%2 5060 a:5060"))
                .map(Flow::route)
                .contains("<sip:[fe80::1]:5060;transport=udp;lr>");
    }
}
