package mcx.gms.sip.media;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MediaAddressesTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        ::1         | ::1         | ''
        ::          | ::1         | ''
        ::          | 127.0.0.1   | ''
        0.0.0.0     | 127.0.0.1   | ''
        2001:db8::1 | 2001:db8::2 | ''
        ::1         | 127.0.0.1   | its media ports have only IPv6
        127.0.0.1   | ::1         | its media ports have only IPv4
        0.0.0.0     | ::1         | its media ports have only IPv4
        ::1         | 2001:db8::2 | its media ports are only on loopback
        2001:db8::1 | ::1         | its media ports are not on loopback
        """)
    void aPeerOutOfReachIsToldWhy(InetAddress local, InetAddress peer, String cause) {
        assertThat(MediaAddresses.obstacle(local, peer).orElse("")).isEqualTo(cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        ::      | 2001:db8::1 | ::1       | 2001:db8::1
        ::      | 2001:db8::1 | 127.0.0.1 | 127.0.0.1
        ::      | 192.0.2.1   | ::1       | ::1
        0.0.0.0 | 192.0.2.1   | 127.0.0.1 | 192.0.2.1
        ::1     | 2001:db8::1 | ::1       | 2001:db8::1
        """)
    void aPeerIsAnsweredInItsOwnFamily(InetAddress local, String advertised, InetAddress peer, String named) {
        assertThat(MediaAddresses.facing(local, advertised, peer)).isEqualTo(named);
    }

    @Test
    void anAddressInSdpHasNeitherZoneNorBrackets() throws IOException {
        InetAddress ofInterface =
                Inet6Address.getByAddress(null, InetAddress.getByName("::1").getAddress(), 1);

        assertThat(MediaAddresses.text(ofInterface)).isEqualTo("::1");
        assertThat(MediaAddresses.resolved(InetAddress.getByName("::"), "[::1]"))
                .isEqualTo("::1");
    }
}
