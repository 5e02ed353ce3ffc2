package mcx.gms.it.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import java.util.Map;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Issuer;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Tokens and asserted identities over HTTP. */
class AuthenticationTest extends QuickTest {
    private static final String ASSERTED = "X-3GPP-Asserted-Identity";

    private final GroupXml group = GroupXml.of(alice, bob);
    private final Xcap anonymous = new Xcap(server());

    @BeforeEach
    void createGroup() {
        create(group);
    }

    @Test
    void aBadTokenGets401WithItsCause() {
        String[] good = token(owner).split("\\.");
        String unsigned = Base64.getUrlEncoder().withoutPadding().encodeToString("{\"alg\":\"none\"}".getBytes(UTF_8));
        Map<String, String> causes = Map.of(
                "nonsense",
                "not a signed JWT",
                unsigned + "." + good[1] + ".",
                "not a signed JWT",
                good[0] + "." + token(alice).split("\\.")[1] + "." + good[2],
                "no valid signature",
                Issuer.withNewKey(ISSUER.name()).token(owner),
                "no valid signature",
                ISSUER.token(
                        owner,
                        claims -> claims.expirationTime(Date.from(Instant.now().minusSeconds(60)))),
                "expired",
                ISSUER.token(owner, claims -> claims.expirationTime(null)),
                "no expiry",
                ISSUER.token(
                        owner,
                        claims -> claims.notBeforeTime(Date.from(Instant.now().plusSeconds(600)))),
                "not valid yet",
                ISSUER.token(owner, claims -> claims.issuer("other")),
                "another issuer",
                ISSUER.token(owner, claims -> claims.claim("mcptt_id", null).subject(owner)),
                "no mcptt_id");

        causes.forEach((token, cause) -> assertThat(anonymous
                        .bearer(token)
                        .get(group.byGroupId())
                        .expect(401, cause)
                        .header("WWW-Authenticate"))
                .startsWith("Bearer error=\"invalid_token\""));
    }

    @Test
    void aBrokenAddressIsExplainedOnlyToAKnownSender() {
        String broken = "org.%zz/global/index";

        anonymous.get(broken).expect(403, "no access token");
        anonymous.bearer(token(owner)).get(broken).expect(400, "percent-escape");
        subscribe(udp().call(alice, PROXY)).resources(broken).send().expect(403, "no access token");
        subscribe(udp().call(alice, PROXY))
                .token(token(alice))
                .resources(broken)
                .send()
                .expect(400, "percent-escape");
    }

    @Test
    void theScopeIsCheckedInBothSpellings() {
        String wrong = ISSUER.token(owner, claims -> claims.claim("scope", "3gpp:mc:ptt_service"));
        String old = ISSUER.token(
                owner, claims -> claims.claim("scope", List.of("openid", "3gpp:mcptt:group_management_server")));

        assertThat(anonymous.bearer(wrong).get(group.byGroupId()).expect(403).header("WWW-Authenticate"))
                .contains("insufficient_scope");
        anonymous.bearer(old).get(group.byGroupId()).expect(200);
    }

    @Test
    void anAssertedIdentityAloneProvesNothing() {
        anonymous.get(group.byGroupId()).expect(403, "no access token");
        anonymous.with(ASSERTED, MCS_SERVER).get(group.byGroupId()).expect(403, "proved itself");
        anonymous
                .bearer("bad")
                .with(ASSERTED, MCS_SERVER)
                .get(group.byGroupId())
                .expect(401);
        as(stranger).with(ASSERTED, owner).get(group.byGroupId()).expect(403, stranger);
    }

    @Test
    void aServerAssertsOnlyWhatItMay() {
        as(MCS_SERVER)
                .with(ASSERTED, '"' + MCS_SERVER + '"')
                .get(group.byGroupId())
                .expect(200);
        as(MCS_SERVER).with(ASSERTED, owner).delete(group.byGroupId()).expect(403, "may not assert");
        as(PARTNER).with(ASSERTED, MCS_SERVER).get(group.byGroupId()).expect(403, "may not assert");
        as(PARTNER).with(ASSERTED, ADMINISTRATOR).get(group.byGroupId()).expect(403, "may not assert");

        assertThat(as(PARTNER).with(ASSERTED, bob).get(group.byGroupId()).xml().values("entry", "uri"))
                .containsExactly(bob);
    }
}
