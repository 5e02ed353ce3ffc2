package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import javax.net.SocketFactory;
import mcx.gms.it.quick.InProcessServer;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.quick.TestClock;
import mcx.gms.it.quick.WithSettings;
import mcx.gms.it.rig.Browsing;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the console believes of a proxy's headers. */
@WithSettings("gms.console.trusted-proxies=127.0.0.1,10.0.0.0/8")
class TlsProxyTest extends QuickTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            https://gms1.example.com      | 192.0.2.7            | X-Forwarded-Proto: https & X-Forwarded-For: 192.0.2.7
            https://gms.example.com       | 192.0.2.7            | X-Forwarded-Proto: HTTPS, http & X-Forwarded-Host: gms.example.com:443 & X-Forwarded-For: 198.51.100.1, 192.0.2.7:4711, 10.0.0.1
            https://gms.example.com:8444  | 2001:db8:0:0:0:0:0:1 | X-Forwarded-Proto: https & X-Forwarded-Host: gms.example.com & X-Forwarded-Port: 8444 & X-Forwarded-For: 2001:db8::1
            https://[2001:db8::2]:8444    | 2001:db8:0:0:0:0:0:1 | Forwarded: For="[2001:db8::1]:4711";proto=https;host="[2001:db8::2]:8444"
            https://gms1.example.com      | 127.0.0.1            | X-Forwarded-Proto: https & X-Forwarded-Host: a/b@c & X-Forwarded-For: unknown
            https://gms1.example.com      | 127.0.0.1            | X-Forwarded-Proto: https & X-Forwarded-Host: [::::]
            https://gms1.example.com      | 127.0.0.1            | X-Forwarded-Proto: https & Forwarded: for=192.0.2.9;host=other.example.com
            """)
    void aTrustedProxyStatesTheUrlAndTheAddress(String origin, String address, String headers) {
        Xcap proxy = new Xcap(SocketFactory.getDefault(), server().httpPort(), "/", List.of(headers.split(" & ")));

        signIn(proxy, "https://other.example.com").expect(403, "another site");
        assertThat(signIn(proxy, origin).expect(303).header("Set-Cookie")).containsIgnoringCase("; secure");
        assertThat(lastSignIn()).endsWith("from " + address);
    }

    @Test
    void aProxyOnThisMachineDoesNotOpenPlainHttpToOthers() {
        Xcap proxy = new Xcap(server()).with("X-Forwarded-Proto", "http");

        signIn(proxy.with("X-Forwarded-For", "192.0.2.7"), "http://gms1.example.com")
                .expect(403, "only over HTTPS");
        signIn(proxy.with("X-Forwarded-For", "127.0.0.1"), "http://gms1.example.com")
                .expect(303);
    }

    @Test
    void anotherSenderIsNotBelieved() {
        try (InProcessServer other = new InProcessServer(new TestClock())
                .configure("gms.console.trusted-proxies=192.0.2.1")
                .start()) {
            Xcap sender =
                    new Xcap(other).with("X-Forwarded-Proto", "https").with("X-Forwarded-Host", "gms.example.com");

            signIn(sender, "https://gms.example.com").expect(403, "another site");
            assertThat(signIn(sender, "http://gms1.example.com").expect(303).header("Set-Cookie"))
                    .doesNotContainIgnoringCase("secure");
        }
    }

    private Message signIn(Xcap http, String origin) {
        return new Browsing(http)
                .postFrom(origin, "sign-in", "operator", "admin", "password", server().adminPassword());
    }

    private String lastSignIn() {
        return server().sql("select detail from audit where action = 'SIGNED_IN' order by id desc limit 1");
    }
}
