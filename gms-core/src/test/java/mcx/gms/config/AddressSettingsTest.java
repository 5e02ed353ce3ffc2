package mcx.gms.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** IPv6 addresses in settings. */
class AddressSettingsTest {
    @ParameterizedTest
    @CsvSource({
        "::1, ::1",
        "[::1], ::1",
        "[::], ::",
        "2001:0DB8:0:0:0:0:0:0007, 2001:db8::7",
        "[2001:db8:0:0:1:0:0:1], 2001:db8::1:0:0:1",
        "2001:0:0:1:0:0:0:1, 2001:0:0:1::1",
        "2001:db8:0:1:1:1:10:0, 2001:db8:0:1:1:1:10:0",
        "fd00:0:0:0:0:0:0:0, fd00::",
        "64:ff9b::192.0.2.1, 64:ff9b::c000:201"
    })
    void everyAddressIsTakenWithOrWithoutBrackets(String given, String address) {
        Settings settings = Settings.of(Map.of(
                "gms.sip.bind-address", given,
                "gms.sip.advertised-host", given,
                "gms.sip.trusted-peers", "192.0.2.1, " + given + "/64",
                "gms.sip.dns-servers", given,
                "gms.sip.outbound-proxy", "sip:" + given + ";transport=tcp",
                "gms.http.bind-address", given,
                "gms.http.management-address", given,
                "gms.calls.advertised-address", given,
                "gms.calls.media-networks", given));

        InetAddress parsed = Network.parse(address).base();
        assertThat(List.of(
                        settings.sip().bindAddress(),
                        settings.http().bindAddress(),
                        settings.http().managementAddress().orElseThrow(),
                        settings.calls().advertisedAddress().orElseThrow()))
                .containsOnly(address);
        assertThat(settings.sip().advertisedHost()).contains("[" + address + "]");
        assertThat(settings.sip().outboundProxy()).contains("<sip:[" + address + "];transport=tcp;lr>");
        assertThat(settings.sip().dnsServers()).containsExactly(new InetSocketAddress(parsed, 53));
        assertThat(settings.sip().trusts(parsed)).isTrue();
        assertThat(settings.calls().allowsMediaTo(parsed)).isTrue();
    }

    @Test
    void aPortFollowsTheBrackets() {
        SipSettings sip = Settings.of(Map.of(
                        "gms.sip.dns-servers", "[::1]:5353, 192.0.2.53:54",
                        "gms.sip.outbound-proxy", "sips:orig@[::1]:5071;lr;maddr=[::2]"))
                .sip();

        assertThat(sip.dnsServers())
                .containsExactly(new InetSocketAddress("::1", 5353), new InetSocketAddress("192.0.2.53", 54));
        assertThat(sip.outboundProxy()).contains("<sips:orig@[::1]:5071;lr;maddr=[::2]>");
    }

    @ParameterizedTest
    @CsvSource({
        "gms.sip.bind-address,    [::],             gms.sip.advertised-host: needed",
        "gms.sip.bind-address,    [::1]:5060,       is not an IP address",
        "gms.sip.bind-address,    [127.0.0.1],      is not an IP address",
        "gms.sip.bind-address,    fe80::1%eth0,     is not an IP address",
        "gms.sip.advertised-host, 1:2:3,            is not an IP address",
        "gms.sip.advertised-host, host:5060,        is not a host",
        "gms.sip.outbound-proxy,  sip:[:::]:5060,   is not an IP address",
        "gms.sip.dns-servers,     ns.example.com,   is not an IP address",
        "gms.sip.dns-servers,     [::1]:65536,      a port from 1 to 65535",
        "gms.xcap.root,           http://::1:8080/, IPv6 address in brackets"
    })
    void aFaultIsNamed(String name, String value, String message) {
        assertThatThrownBy(() -> Settings.of(Map.of(name, value))).hasMessageContaining(message);
    }
}
