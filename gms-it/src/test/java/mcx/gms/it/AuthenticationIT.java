package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import mcx.gms.it.rig.Certificates;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tokens and client certificates over HTTPS. */
class AuthenticationIT extends WireTest {
    private static final String ASSERTED = "X-3GPP-Asserted-Identity";

    private final GroupXml group = GroupXml.of(alice, bob);

    @BeforeEach
    void createGroup() {
        create(group);
    }

    @Test
    void httpsServesUsersByTokenAndPeersByCertificate(@TempDir Path folder) {
        https(Optional.empty()).bearer(token(owner)).get(group.byGroupId()).expect(200);
        https(Optional.empty()).with(ASSERTED, bob).get(group.byGroupId()).expect(403);
        Path untrusted = Certificates.generate(folder.resolve("other.p12"), PARTNER);
        https(Optional.of(untrusted)).with(ASSERTED, bob).get(group.byGroupId()).expect(403);

        Message forwarded = https(Optional.of(SERVER.file("partner.p12")))
                .with(ASSERTED, bob)
                .get(group.byGroupId());
        assertThat(forwarded.expect(200).xml().values("entry", "uri")).containsExactly(bob);
    }

    private static Xcap https(Optional<Path> certificate) {
        return new Xcap(
                Certificates.context(SERVER, certificate).getSocketFactory(), SERVER.httpsPort(), "/", List.of());
    }
}
