package mcx.gms.login;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.nimbusds.oauth2.sdk.AuthorizationCode;
import java.net.URI;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.Map;
import mcx.gms.config.LoginSettings;
import mcx.gms.config.Settings;
import mcx.gms.server.Refusal;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodeRequestTest {

    private static final LoginSettings SETTINGS = Settings.of(Map.of()).login();
    private static final String LISTED = "mcptt://organization_mcptt/cb";
    private static final Map<String, String> GOOD = Map.of(
            "response_type", "code",
            "client_id", "radio",
            "redirect_uri", LISTED,
            "code_challenge", "a".repeat(43),
            "code_challenge_method", "S256");

    @ParameterizedTest
    @CsvSource({
        "http://127.0.0.1/cb,      http://127.0.0.1:51004/cb,               true",
        "http://[::1]:19000/cb,    http://[::1]:51004/cb,                   true",
        "http://127.0.0.1/cb,      http://127.0.0.1:51004/other,            false",
        "http://127.0.0.1/cb,      http://[::1]:51004/cb,                   false",
        "http://127.0.0.1/cb,      http://127.0.0.1:1@radio.example/cb,     false",
        "http://127.0.0.1/cb,      http://127.0.0.1:1.radio.example/cb,     false",
        "http://127.0.0.1.example, http://127.0.0.1:1.example,              false",
        "http://radio.example/cb,  http://radio.example:51004/cb,           false"
    })
    void onlyALoopbackAddressMayHaveAnotherPortThanTheListedOne(String listed, String asked, boolean accepted) {
        LoginSettings settings =
                Settings.of(Map.of("gms.login.redirect-uris", listed)).login();
        Parameters parameters = Parameters.parse("redirect_uri=" + URLEncoder.encode(asked, UTF_8));

        if (accepted) {
            assertThat(Redirect.of(parameters, settings).uri()).isEqualTo(asked);
        } else {
            assertThatThrownBy(() -> Redirect.of(parameters, settings)).hasMessageContaining("is not in");
        }
    }

    @Provide
    Arbitrary<Map<String, String>> changes() {
        return Arbitraries.maps(
                        Arbitraries.of(
                                "response_type",
                                "client_id",
                                "redirect_uri",
                                "scope",
                                "state",
                                "nonce",
                                "code_challenge",
                                "code_challenge_method",
                                "response_mode",
                                "prompt"),
                        Arbitraries.oneOf(
                                Arbitraries.strings()
                                        .withChars(" \t\0\"&=%+#?aé\u2003")
                                        .ofMaxLength(4),
                                Arbitraries.of("code", "none", "none login", "openid", "query", "S256", LISTED + "/")))
                .ofMaxSize(3);
    }

    @Property(seed = "16", tries = 3000)
    void aRequestIsRefusedOrLeadsToTheListedUriWithItsOwnState(@ForAll("changes") Map<String, String> changes) {
        Map<String, String> fields = new HashMap<>(GOOD);
        fields.putAll(changes);
        String query = fields.entrySet().stream()
                .map(field -> field.getKey() + "=" + URLEncoder.encode(field.getValue(), UTF_8))
                .collect(joining("&"));
        URI location;
        try {
            String action = CodeRequest.parse(Parameters.parse(query), SETTINGS).action();
            location = CodeRequest.parse(Parameters.parse(URI.create(action).getRawQuery()), SETTINGS)
                    .answer(new AuthorizationCode());
        } catch (CodeRequest.Returned refusal) {
            location = refusal.location();
        } catch (Refusal shown) {
            assertThat(changes.keySet()).anyMatch(shown.getMessage()::contains);
            return;
        }

        assertThat(location.toString()).startsWith(LISTED + "?");
        assertThat(Parameters.parse(location.getRawQuery()).get("state").orElse(""))
                .isEqualTo(changes.getOrDefault("state", ""));
    }
}
