package mcx.gms.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** When the server's JVM has IPv6. */
class IpStackTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gms.sip.bind-address         | 0.0.0.0                                    | true
            gms.sip.bind-address         | ::                                         | false
            gms.http.management-address  | 0:0:0:0:0:0:0:1                            | false
            gms.sip.dns-servers          | 192.0.2.1:53,192.0.2.2:53                  | true
            gms.sip.dns-servers          | 192.0.2.1,[2001:db8::53]:53                | false
            gms.sip.trusted-peers        | 127.0.0.1,::1                              | true
            gms.db.url                   | jdbc:postgresql://db:5432,[fd00::2]:5432/g | false
            gms.auth.jwks-url            | https://[2001:db8::1]/keys                 | false
            gms.partners.other.xcap-root | http://[::1]:8080/                         | false
            gms.xcap.root                | https://[2001:db8::1]/                     | true
            """)
    void onlyAnAddressThatItListensOnOrConnectsToTurnsItOn(String name, String value, boolean ipv4Only) {
        assertThat(IpStack.withOption(
                        List.of("-Xmx1g", "-Djava.net.preferIPv4Stack=true"),
                        Map.of(name, value),
                        folder.resolve("none")))
                .containsExactly("-Xmx1g", "-Djava.net.preferIPv4Stack=" + ipv4Only);
    }

    @ParameterizedTest
    @CsvSource({"2001:db8::54, '', false", "192.0.2.53, '', true", "2001:db8::54, 192.0.2.1, true"})
    void soDoSystemDnsServersThatHaveOnlyIpv6(String second, String configured, boolean ipv4Only) throws IOException {
        Path resolvConf = Files.writeString(
                folder.resolve("resolv.conf"), "nameserver 2001:db8::53\nnameserver " + second + "\n");

        assertThat(IpStack.withOption(List.of(), Map.of("gms.sip.dns-servers", configured), resolvConf))
                .containsExactly("-Djava.net.preferIPv4Stack=" + ipv4Only);
    }

    @Test
    void anOperatorCanTurnItOn() {
        assertThat(IpStack.withOption(List.of("-Djava.net.preferIPv4Stack=false"), Map.of(), folder.resolve("none")))
                .containsExactly("-Djava.net.preferIPv4Stack=false");
    }
}
