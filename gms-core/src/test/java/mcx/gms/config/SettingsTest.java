package mcx.gms.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Checking settings, and their documentation. */
class SettingsTest {

    @ParameterizedTest
    @CsvSource({
        "gms.demo,              yes,             gms.demo: 'yes' is not true or false",
        "gms.sip.trusted-peers, 10.0.0.0/33,     is not a CIDR block",
        "gms.sip.trusted-peers, cscf.example,    is not an IP address",
        "gms.sip.bind-address,  0.0.0.0,         gms.sip.advertised-host: needed",
        "gms.cms.plmn,          262,             gms.cms.plmn: '262' is not an MCC and an MNC",
        "gms.cms.call-rights,   allow-regroup,   gms.cms.call-rights: 'allow-regroup' is not one of",
        "gms.cms.idms-auth-endpoint, https://h/a, gms.cms.idms-token-endpoint: set it together",
        "gms.auth.jwks-url,     https://h/keys,  gms.auth.issuer: set it together",
        "gms.auth.mcs-servers,  server,          is not a SIP or tel URI",
        "gms.groups.id-patterns, sip:*@other.org, is not in one of gms.groups.domains",
        "gms.tls.key-store,     missing.p12,     is not a readable file",
        "gms.tls.client-cas,    partner,         NONE or an alias",
        "gms.xcap.rot,          /,               gms.xcap.rot: no such setting",
        "GMS_SIP_WORKER,        1,               GMS_SIP_WORKER: no such setting",
    })
    void aFaultIsNamed(String name, String value, String message) {
        assertThatThrownBy(() -> Settings.of(Map.of(name, value))).hasMessageContaining(message);
    }

    @Test
    void radiosMustBeToldOfAnIdentityServersEndpoints() {
        assertThatThrownBy(() -> Settings.of(Map.of(
                        "gms.cms.enabled", "true", "gms.auth.jwks-url", "https://h/keys", "gms.auth.issuer", "h")))
                .hasMessageContaining("gms.cms.idms-auth-endpoint: with gms.auth.jwks-url");
    }

    @Test
    void variablesOfOtherProgramsAreLeftAlone() {
        assertThat(Settings.of(Map.of("GMS_HOME", "x", "GMS_SERVICE_PORT", "1")))
                .isEqualTo(Settings.of(Map.of()));
    }

    @ParameterizedTest
    @CsvSource({
        "192.0.2.0/25, 192.0.2.127, true",
        "192.0.2.0/25, 192.0.2.128, false",
        "::1, ::1, true",
        "::/0, 192.0.2.1, false"
    })
    void aNetworkContainsItsAddresses(String network, String address, boolean contained) {
        assertThat(Network.parse(network).contains(Network.parse(address).base()))
                .isEqualTo(contained);
    }

    @Test
    void theManualListsExactlyTheSettingsThatExist() throws IOException {
        Stream<String> documented = Pattern.compile("(?m)^\\| `(gms\\.[^`]+)`")
                .matcher(Files.readString(Path.of("../docs/reference/configuration.md")))
                .results()
                .map(row -> row.group(1));

        assertThat(documented)
                .containsExactlyInAnyOrderElementsOf(
                        Settings.defaults(name -> Optional.of("name").filter(value -> name.equals("gms.partners")))
                                .keySet());
    }
}
