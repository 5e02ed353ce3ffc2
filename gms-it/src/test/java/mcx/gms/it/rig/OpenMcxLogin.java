package mcx.gms.it.rig;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import javax.net.SocketFactory;

/** The login of the openMCX client: over HTTPS, from the issuer's URL alone, with its checks of the ID token. */
final class OpenMcxLogin {

    /** What the guide has an operator put into {@code oauth.scope}. */
    private static final String SCOPE = "openid 3gpp:mc:ptt_service 3gpp:mc:ptt_key_management_service"
            + " 3gpp:mc:ptt_config_management_service 3gpp:mc:ptt_group_management_service";

    private final String nonce = UUID.randomUUID().toString();
    private final String issuer;
    private final String user;
    private final LoginForm form;
    private final JsonNode discovery;
    private String refreshToken = "";

    OpenMcxLogin(String issuer, SocketFactory tls, String user) {
        this.issuer = issuer;
        this.user = user;
        Xcap http = Xcap.at(issuer, tls);
        this.form = new LoginForm(
                Login.over(http).with("scope", SCOPE).with("nonce", nonce).with("acr_values", "3gpp:acr:password"),
                tls);
        this.discovery =
                http.get("/.well-known/openid-configuration").expect(200).json();
        assertThat(discovery.path("issuer").asText()).isEqualTo(issuer);
    }

    /** Gives the access token. */
    String signIn(String password) {
        return ask(form.grant(form.code(endpoint("authorization_endpoint"), user, password)), true);
    }

    String renew() {
        return ask(
                Map.of("grant_type", "refresh_token", "refresh_token", refreshToken, "client_id", Login.CLIENT), false);
    }

    private String ask(Map<String, String> grant, boolean first) {
        Login.Tokens tokens = Login.Tokens.of(form.post(endpoint("token_endpoint"), grant));
        assertThat(tokens.json().path("token_type").asText()).isEqualToIgnoringCase("bearer");
        JWTClaimsSet claims = Unchecked.get(() -> verified(SignedJWT.parse(tokens.id())));
        assertThat(claims.getIssuer()).isEqualTo(issuer);
        assertThat(claims.getAudience()).containsExactly(Login.CLIENT);
        assertThat(claims.getSubject()).isNotBlank();
        assertThat(claims.getIssueTime()).isBeforeOrEqualTo(Instant.now());
        assertThat(claims.getExpirationTime()).isInTheFuture();
        assertThat(claims.getClaims())
                .containsEntry("mcptt_id", user)
                .as("it would hold these against its MCPTT client ID and its public identity")
                .doesNotContainKeys("client_id", "sip_uri");
        if (first || claims.getClaim("nonce") != null) {
            assertThat(claims.getClaim("nonce")).isEqualTo(nonce);
        }
        refreshToken = tokens.refresh();
        return tokens.access();
    }

    private JWTClaimsSet verified(SignedJWT token) throws Exception {
        JWKSet keys = JWKSet.parse(
                Xcap.at(endpoint("jwks_uri"), form.tls()).get("").expect(200).body());
        assertThat(token.getHeader().getAlgorithm()).isEqualTo(JWSAlgorithm.RS256);
        assertThat(token.verify(new RSASSAVerifier(
                        keys.getKeyByKeyId(token.getHeader().getKeyID()).toRSAKey())))
                .isTrue();
        return token.getJWTClaimsSet();
    }

    private String endpoint(String name) {
        assertThat(discovery.path(name).asText()).as(name).startsWith("https://");
        return discovery.get(name).asText();
    }
}
