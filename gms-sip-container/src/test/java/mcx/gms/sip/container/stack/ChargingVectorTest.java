package mcx.gms.sip.container.stack;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import mcx.gms.sip.container.HeaderValue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChargingVectorTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        icid-value=1a2b                                         | icid-value=1a2b;term-ioi=own
        ICID-Value = 1a2b ; Orig-IOI = far ; term-ioi=old       | icid-value=1a2b;orig-ioi=far;term-ioi=own
        icid-value="Ay/0=";icid-generated-at=[::1];orig-ioi=far | icid-value="Ay/0=";orig-ioi=far;term-ioi=own
        icid-value="a;orig-ioi=b \\" c"                         | icid-value="a;orig-ioi=b \\" c";term-ioi=own
        orig-ioi=far                                            |
        icid-value="open                                        |
        icid-value=café                                         |
        """)
    void aResponseRepeatsTheIdentifierAndTheOrigin(String value, String expected) {
        assertThat(ChargingVector.answering(HeaderValue.parse(value), "own")).isEqualTo(Optional.ofNullable(expected));
    }

    @Test
    void aValueOfMoreThan256CharactersIsNotRepeated() {
        assertThat(ChargingVector.answering(HeaderValue.parse("icid-value=" + "a".repeat(256)), "own"))
                .isPresent();
        assertThat(ChargingVector.answering(HeaderValue.parse("icid-value=\"" + "a".repeat(30_000) + "\""), "own"))
                .isEmpty();
    }
}
