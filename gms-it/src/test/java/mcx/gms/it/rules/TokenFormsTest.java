package mcx.gms.it.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static mcx.gms.it.rig.IdentityServer.answering;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.MACSigner;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.KeyOperation;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.OctetKeyPair;
import com.nimbusds.jose.jwk.OctetSequenceKey;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.util.Base64URL;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.time.Clock;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import mcx.gms.auth.AccessTokens;
import mcx.gms.auth.Scope;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.it.rig.IdentityServer;
import mcx.gms.it.rig.Issuer;
import mcx.gms.server.Refusal;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Access tokens and key sets as different identity servers write them. */
class TokenFormsTest {
    private static final Issuer ISSUER = Issuer.withNewKey("https://idms.example.com");
    private static final String USER = "sip:engine1@example.com";
    private static final String SCOPE = "3gpp:mc:ptt_service";

    @AutoClose
    private final IdentityServer identityServer = new IdentityServer().publish(ISSUER.key());

    private final Map<String, String> settings = new HashMap<>(Map.of(
            "gms.auth.jwks-url",
            identityServer.jwksUrl(),
            "gms.auth.issuer",
            ISSUER.name(),
            "gms.auth.audience",
            "gms"));

    static Stream<String> goodTokens() {
        return Stream.concat(
                Stream.of(
                                "JWT",
                                "jwt",
                                "application/jwt",
                                "at+jwt",
                                "at+JWT",
                                "application/at+jwt",
                                "Application/AT+JWT")
                        .map(TokenFormsTest::typed),
                Stream.of(
                        withScopesIn("scp", "openid " + SCOPE),
                        withScopesIn("scp", List.of("openid", SCOPE)),
                        withScopesIn("scope", List.of("openid " + SCOPE)),
                        ISSUER.token(
                                USER, claims -> claims.claim("scope", "openid").claim("scp", SCOPE)),
                        with("aud", List.of("account", "gms")),
                        with("mcptt_id", List.of(USER)),
                        with("typ", "Bearer"),
                        with("token_use", "access"),
                        with("nonce", "n-0S6"),
                        withHeader(header -> header.keyID(null)),
                        withHeader(TokenFormsTest::bySha1Thumbprint),
                        withHeader(header -> header.keyID(null).x509CertSHA256Thumbprint(Base64URL.encode("print")))));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource
    void goodTokens(String token) {
        assertAccepted(token);
    }

    static Stream<Arguments> aRefusalNamesItsCause() {
        String[] good = ISSUER.token(USER).split("\\.");
        return Stream.of(
                arguments("has the type logout+jwt", typed("logout+jwt")),
                arguments("has the type ?, ", typed("\"\r\n")),
                arguments("is an ID token", with("typ", "ID")),
                arguments("is an ID token", with("token_use", "id")),
                arguments("is an ID token", with("tokenName", "id_token")),
                arguments("is an ID token", with("at_hash", "77QmUPtjPfzWtF2AnpK9RQ")),
                arguments("is a refresh token", with("typ", "Refresh")),
                arguments("is a refresh token", with("typ", "Offline")),
                arguments("is a refresh token", with("token_type", "refresh_token")),
                arguments("gms.auth.allow-missing-issuer", with("iss", null)),
                arguments("has no aud", with("aud", null)),
                arguments("has no mcptt_id", with("mcptt_id", List.of())),
                arguments("has several values in mcptt_id", with("mcptt_id", List.of(USER, "sip:b@example.com"))),
                arguments("its value is not a SIP or tel URI", with("mcptt_id", "engine1")),
                arguments("lacks the scope", withScopesIn("scp", SCOPE + "s")),
                arguments("is signed with an unknown key", withHeader(header -> header.keyID("other"))),
                arguments(
                        "critical header",
                        withHeader(header -> header.criticalParams(Set.of("x")).customParam("x", 1))),
                arguments("malformed claims", good[0] + "." + Base64URL.encode("{\"exp\":\"soon\"}") + "." + good[2]),
                arguments("is not a signed JWT", Base64URL.encode("null") + "." + good[1] + "." + good[2]),
                arguments("is encrypted", Base64URL.encode("{\"alg\":\"dir\",\"enc\":\"A128GCM\"}") + "..AA.AA.AA"));
    }

    @ParameterizedTest(name = "{index}: {0}")
    @MethodSource
    void aRefusalNamesItsCause(String cause, String token) {
        assertRefused(token, cause);
    }

    /** TS 33.180 B.2.2. */
    @Test
    void aTokenNeedsNoIssuerWhereThatIsAllowed() {
        settings.put("gms.auth.allow-missing-issuer", "true");
        settings.remove("gms.auth.audience");
        UnaryOperator<JWTClaimsSet.Builder> bare =
                claims -> claims.issuer(null).claim("aud", null).claim("client_id", "radio");

        assertAccepted(ISSUER.token(USER, bare));
        assertRefused(with("iss", "https://other.example.com"), "another issuer");
        assertRefused(Issuer.withNewKey(ISSUER.name()).token(USER, bare), "no valid signature");
    }

    @ParameterizedTest
    @ValueSource(strings = {"RS384", "RS512", "PS256", "PS512"})
    void anRsaKeyServesEachAlgorithmUnlessItNamesOne(String algorithm) throws Exception {
        String token = signed(JWSAlgorithm.parse(algorithm), new RSASSASigner(ISSUER.key()));
        assertAccepted(token);

        identityServer.publish(
                new RSAKey.Builder(ISSUER.key()).algorithm(JWSAlgorithm.RS256).build());
        assertRefused(token, "no valid signature");
    }

    @ParameterizedTest
    @CsvSource({"ES256, P-256", "ES384, P-384", "ES512, P-521"})
    void anEcKeyIsFoundAmongOthers(String algorithm, String curve) throws Exception {
        ECKey key = new ECKeyGenerator(Curve.parse(curve)).generate();
        identityServer.publish(ISSUER.key(), new ECKeyGenerator(Curve.P_256).generate(), key);

        assertAccepted(signed(JWSAlgorithm.parse(algorithm), new ECDSASigner(key)));
    }

    @ParameterizedTest
    @CsvSource({"EdDSA, Ed25519", "EdDSA, Ed448", "Ed25519, Ed25519"})
    void anEdwardsKeyVerifies(String algorithm, String curve) throws Exception {
        KeyPair pair = KeyPairGenerator.getInstance(curve).generateKeyPair();
        byte[] encoded = pair.getPublic().getEncoded();
        Base64URL point = Base64URL.encode(Arrays.copyOfRange(encoded, 12, encoded.length));
        identityServer.publish(ISSUER.key(), new OctetKeyPair.Builder(Curve.parse(curve), point).build());
        String header = Base64URL.encode("{\"alg\":\"" + algorithm + "\"}") + ".";
        String input = header + ISSUER.token(USER).split("\\.")[1];
        Signature signer = Signature.getInstance(curve);
        signer.initSign(pair.getPrivate());
        signer.update(input.getBytes(UTF_8));
        String signature = "." + Base64URL.encode(signer.sign());

        assertAccepted(input + signature);
        assertRefused(header + ISSUER.token("sip:b@example.com").split("\\.")[1] + signature, "no valid signature");
        assertRefused(input + ".AAAA", "no valid signature");
    }

    @Test
    void aSharedSecretSignsNothingEvenIfItIsPublished() throws Exception {
        OctetSequenceKey secret = new OctetSequenceKey.Builder(new byte[32]).build();
        identityServer.serve(
                "/jwks", answering(200, new JWKSet(List.of(secret, ISSUER.key().toPublicJWK())).toString(false)));

        assertRefused(signed(JWSAlgorithm.HS256, new MACSigner(secret)), "is signed with HS256");
    }

    @Test
    void keysForEncryptionSignNothing() {
        Issuer byUse = Issuer.withNewKey(ISSUER.name());
        Issuer byOperation = Issuer.withNewKey(ISSUER.name());
        identityServer.publish(
                new RSAKey.Builder(byUse.key()).keyUse(KeyUse.ENCRYPTION).build(),
                new RSAKey.Builder(byOperation.key())
                        .keyOperations(Set.of(KeyOperation.WRAP_KEY))
                        .build(),
                ISSUER.key());

        assertAccepted(ISSUER.token(USER));
        assertRefused(byUse.token(USER), "unknown key");
        assertRefused(byOperation.token(USER), "unknown key");
    }

    /** RFC 7517 5. */
    @Test
    void keysThatCannotBeReadArePassedOver() {
        JWK nameless = new RSAKey.Builder(ISSUER.key()).keyID(null).build().toPublicJWK();
        identityServer.serve(
                "/jwks",
                answering(
                        200,
                        "\uFEFF{\"keys\":[{\"kty\":\"AKP\"},{\"kty\":\"RSA\"},{\"kty\":\"EC\",\"crv\":\"BP-256\"},7,null,"
                                + nameless + "]}"));

        assertAccepted(ISSUER.token(USER));
    }

    private McpttId holder(String token) {
        return new AccessTokens(Settings.of(settings), Clock.systemUTC()).holder(token, Scope.PTT_SERVICE);
    }

    private void assertAccepted(String token) {
        assertThat(holder(token)).hasToString(USER);
    }

    private void assertRefused(String token, String cause) {
        assertThatThrownBy(() -> holder(token))
                .isInstanceOf(Refusal.class)
                .matches(refusal -> !Refusal.isOutage(refusal))
                .hasMessageContaining(cause);
    }

    private static String with(String claim, Object value) {
        return ISSUER.token(USER, claims -> claims.claim(claim, value));
    }

    private static String withScopesIn(String claim, Object scopes) {
        return ISSUER.token(USER, claims -> claims.claim("scope", null).claim(claim, scopes));
    }

    private static String typed(String type) {
        return withHeader(header -> header.type(new JOSEObjectType(type)));
    }

    private static String withHeader(UnaryOperator<JWSHeader.Builder> header) {
        return ISSUER.token(USER, header, claims -> claims);
    }

    @SuppressWarnings("deprecation") // AD FS still sends it.
    private static JWSHeader.Builder bySha1Thumbprint(JWSHeader.Builder header) {
        return header.keyID(null).x509CertThumbprint(Base64URL.encode("print"));
    }

    private static String signed(JWSAlgorithm algorithm, JWSSigner signer) throws Exception {
        SignedJWT token =
                new SignedJWT(new JWSHeader(algorithm), ISSUER.claims(USER).build());
        token.sign(signer);
        return token.serialize();
    }
}
