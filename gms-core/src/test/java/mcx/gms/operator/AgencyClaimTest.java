package mcx.gms.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.util.JSONObjectUtils;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import mcx.gms.identity.AgencyName;
import mcx.gms.server.Refusal;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AgencyClaimTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            agency                     | {"agency": "fire"}                          | fire
            agency                     | {"agency": ["Fire"]}                        | fire
            org.agency                 | {"org": {"agency": "fire"}}                 | fire
            https://example.com/agency | {"https://example.com/agency": "fire"}      | fire
            example.com.agency         | {"example.com": {"agency": "fire"}}         | fire
            agency                     | {"agency": "*"}                             |
            org.agency                 | {"org": {"agency": ["*"]}}                  |
            """)
    void aClaimNamesOneAgencyOrTheWholeServer(String claim, String token, String agency) throws ParseException {
        assertThat(new AgencyClaim(claim).in(List.of(Map.of(), JSONObjectUtils.parse(token))))
                .isEqualTo(Optional.ofNullable(agency).map(AgencyName::new));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "null",
                "\"\"",
                "\"**\"",
                "\"/fire\"",
                "7",
                "true",
                "[]",
                "[null]",
                "[[\"fire\"]]",
                "[\"fire\", \"police\"]",
                "{}"
            })
    void anythingElseIsRefused(String value) throws ParseException {
        Map<String, Object> token = JSONObjectUtils.parse("{\"org\": {\"agency\": " + value + "}}");

        assertThatThrownBy(() -> new AgencyClaim("org.agency").in(List.of(token)))
                .hasMessage(
                        "The claim org.agency of your token must be the name of one agency, or * for the whole server");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{}", "null", "\"fire\"", "[{\"agency\": \"fire\"}]"})
    void aTokenWithoutTheClaimIsRefused(String value) throws ParseException {
        Map<String, Object> token = JSONObjectUtils.parse("{\"org\": " + value + "}");

        assertThatThrownBy(() -> new AgencyClaim("org.agency").in(List.of(token)))
                .isInstanceOf(Refusal.class);
    }

    @Property(seed = "1", tries = 300)
    void noOtherTextMeansTheWholeServer(@ForAll String text) {
        Assume.that(!text.equals("*"));
        try {
            assertThat(new AgencyClaim("agency").in(List.of(Map.of("agency", text))))
                    .hasValueSatisfying(agency -> assertThat(agency.value()).isEqualToIgnoringCase(text));
        } catch (Refusal refusal) {
            assertThat(refusal.kind()).isEqualTo(Refusal.Kind.FORBIDDEN);
        }
    }
}
