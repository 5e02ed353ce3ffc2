package mcx.gms.it.rules;

import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.quick.WithSettings;
import mcx.gms.it.rig.GroupXml;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Public service identities that are more than a user at a domain (RFC 3261 19.1.4). */
@WithSettings({"gms.psi.subscription-proxy=sips:proxy@example.com", "gms.psi.gms=sip:gms@example.com:5062"})
class PsiAddressesTest extends QuickTest {

    @ParameterizedTest
    @CsvSource(textBlock = """
            sips:proxy@example.com,                  200
            SIPS:pr%6fxy@Example.com:5061,           200
            sip:proxy@example.com,                   404
            sip:gms@example.com:05062;transport=udp, 200
            sip:gms@example.com,                     404
            sip:gms@example.com:5060,                404
            """)
    void aRequestMustHaveTheSchemeAndThePortThatThePsiAsksFor(String uri, int status) {
        GroupXml group = GroupXml.of(alice);
        create(group);

        subscribe(call(alice))
                .uri(uri)
                .token(token(alice))
                .resources(group.byGroupId())
                .send()
                .expect(status);
    }
}
