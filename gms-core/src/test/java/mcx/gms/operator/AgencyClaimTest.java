package mcx.gms.operator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.jose.util.JSONObjectUtils;
import java.text.ParseException;
import java.util.Map;
import java.util.Optional;
import mcx.gms.identity.AgencyName;
import mcx.gms.server.Refusal;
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
            agency                     | {"roles": []}                               |
            org.agency                 | {"org": {}}                                 |
            """)
    void aClaimNamesOneAgencyOrIsAbsent(String claim, String token, String agency) throws ParseException {
        assertThat(new AgencyClaim(claim).in(JSONObjectUtils.parse(token)))
                .isEqualTo(Optional.ofNullable(agency).map(AgencyName::new));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "null",
                "\"\"",
                "\"*\"",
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

        assertThatThrownBy(() -> new AgencyClaim("org.agency").in(token))
                .hasMessage("The claim org.agency of your token must be the name of one agency");
    }

    @ParameterizedTest
    @ValueSource(strings = {"null", "\"fire\"", "[{\"agency\": \"fire\"}]"})
    void aPathThroughWhatIsNoObjectIsRefused(String value) throws ParseException {
        Map<String, Object> token = JSONObjectUtils.parse("{\"org\": " + value + "}");

        assertThatThrownBy(() -> new AgencyClaim("org.agency").in(token)).isInstanceOf(Refusal.class);
    }

    @Property(seed = "1", tries = 300)
    void noTextMeansTheWholeServer(@ForAll String text) {
        try {
            assertThat(new AgencyClaim("agency").in(Map.of("agency", text)))
                    .hasValueSatisfying(agency -> assertThat(agency.value()).isEqualToIgnoringCase(text));
        } catch (Refusal refusal) {
            assertThat(refusal.kind()).isEqualTo(Refusal.Kind.FORBIDDEN);
        }
    }
}
