package mcx.gms.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LoginSettingsTest {

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/cb",
                "radio.example/cb",
                "app://host/cb#x",
                "https://*.example/cb",
                "app://a b",
                "app://é",
                "javascript:x"
            })
    void aRedirectUriMustBeWholeAndExact(String uri) {
        assertThatThrownBy(() -> Settings.of(Map.of("gms.login.redirect-uris", "app://good/cb, " + uri)))
                .hasMessageContaining("gms.login.redirect-uris: '" + uri + "' is not a whole URI");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mcptt://organization_mcptt/cb", "org.example.radio:/cb", "http://[::1]:19000/cb?a=b"})
    void anAppsOwnSchemeWillDo(String uri) {
        assertThat(Settings.of(Map.of("gms.login.redirect-uris", uri)).login().redirectUris())
                .containsExactly(uri);
    }
}
