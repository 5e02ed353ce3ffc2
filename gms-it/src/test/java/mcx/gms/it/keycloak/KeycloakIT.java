package mcx.gms.it.keycloak;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.util.Base64URL;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.jwt.SignedJWT;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.text.ParseException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import javax.net.ssl.SSLContext;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Certificates;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.ManualPage;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Ports;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Unchecked;
import mcx.gms.it.rig.Xcap;
import org.commonmark.node.FencedCodeBlock;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The realm, the commands and the settings of the guide, with a real Keycloak. It and the server are behind nginx. */
@EnabledIfSystemProperty(named = "keycloak.home", matches = ".+", disabledReason = "It downloads Keycloak: -Pkeycloak")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class KeycloakIT {
    private static final String USER = "sip:engine1@example.com";
    private static final String SCOPES =
            "openid 3gpp:mc:ptt_service 3gpp:mc:ptt_group_management_service 3gpp:mc:ptt_key_management_service";
    private static final String CAPS = "xcap-caps/global/index";
    private static final Deque<AutoCloseable> PARTS = new ArrayDeque<>();

    private static Installation gms;
    private static Keycloak keycloak;
    private static SSLContext tls;
    private static String login;
    private static String publicUrl;

    @BeforeAll
    static void followTheGuide() throws Exception {
        gms = new Installation("keycloak");
        int loginPort = Ports.next();
        int publicPort = Ports.next();
        login = "https://127.0.0.1:" + loginPort;
        publicUrl = "https://127.0.0.1:" + publicPort;
        Path certificate = Certificates.generate(gms.file("idms.p12"), login);
        Certificates.trustStore(gms.file("trust.p12"), certificate);
        tls = Certificates.context(certificate);

        keycloak = new Keycloak(gms.file(""), login);
        PARTS.push(keycloak);
        PARTS.push(
                new Nginx(gms.file(""), certificate, Map.of(loginPort, keycloak.port(), publicPort, gms.httpPort())));
        Files.writeString(gms.file("mcx-realm.json"), fromGuide("\"realm\": \"mcx\""));
        keycloak.awaitStart();
        keycloak.run(fromGuide("create realms"));

        PARTS.push(gms);
        gms.configure(
                        fromGuide("realms/mcx"),
                        fromGuide("gms.tls.trust-store=").replace("the-stores-password", Certificates.PASSWORD),
                        "gms.console.trusted-proxies=127.0.0.1")
                .start();
    }

    @AfterAll
    static void stop() {
        PARTS.forEach(part -> Unchecked.run(part::close));
    }

    /** The block with those words, with this test's addresses. */
    private static String fromGuide(String words) {
        return ManualPage.of("docs/guides/identity-server.md").blocks().stream()
                .map(FencedCodeBlock::getLiteral)
                .filter(block -> block.contains(words))
                .findFirst()
                .orElseThrow()
                .replace("https://login.example.com", login)
                .replace("https://gms.example.com", publicUrl)
                .replace("/etc/gms", gms.file("").toString());
    }

    @Test
    void aRadiosTokenServesTheMainFlows() throws IOException {
        String token = radioTokens(SCOPES).get("access_token").toString();
        Path file = Files.writeString(gms.file("user.token"), token);

        assertServed(token);
        assertThat(gms.gms("check", "--port-offset", "" + gms.offset(), "--token-file", file.toString())
                        .output())
                .contains("All steps passed");
        new Xcap(Certificates.context(gms, Optional.empty()).getSocketFactory(), gms.httpsPort(), "/", List.of())
                .bearer(token)
                .get(CAPS)
                .expect(200);
    }

    @Test
    void theOtherTokensOfASignInAreRefusedByName() {
        Map<String, Object> tokens = radioTokens(SCOPES);

        caps(tokens.get("id_token")).expect(401, "is an ID token");
        caps(tokens.get("refresh_token")).expect(401, "is a refresh token");
        caps(radioTokens("openid").get("access_token")).expect(403, "lacks the scope");
        groups(tokens.get("access_token")).expect(401, "lacks gms-console in aud");
    }

    @ParameterizedTest
    @ValueSource(strings = {"PS256", "ES256", "EdDSA", "RS256"})
    void eachKindOfKeyIsLearnt(String algorithm) throws ParseException {
        keycloak.run("""
                kcadm.sh update clients/radio -r mcx -s 'attributes."access.token.signed.response.alg"=%s' \\
                    -s 'attributes."access.token.header.type.rfc9068"=true'
                """.formatted(algorithm));
        String token = radioTokens(SCOPES).get("access_token").toString();

        assertThat(header(token).toJSONObject()).containsEntry("alg", algorithm).containsEntry("typ", "at+jwt");
        assertServed(token);
    }

    @Test
    @Order(1)
    void theRealmsKeyChangesWhileTheServerRuns() throws Exception {
        String before = radioTokens(SCOPES).get("access_token").toString();
        assertServed(before);
        groups(operatorToken()).expect(200);

        keycloak.run(fromGuide("create components"));
        String after = radioTokens(SCOPES).get("access_token").toString();

        assertThat(header(after).getKeyID()).isNotEqualTo(header(before).getKeyID());
        assertServed(after);
        groups(operatorToken()).expect(200);
    }

    @Test
    void anOperatorSignsInThroughTheProxy() throws Exception {
        Browser browser = new Browser(tls);

        HttpResponse<String> overview = browser.signIn(publicUrl + "/gms-admin/sign-in/oidc", "night.shift");

        assertThat(overview.uri()).hasToString(publicUrl + "/gms-admin/");
        assertThat(overview.body()).contains("night.shift");
        assertThat(browser.cookies().get("gms-session")).containsIgnoringCase("; secure");
        assertThat(browser.open(publicUrl + "/gms-admin/operators").body()).contains("needs the role gms-admin");
        String csrf = Browser.find("name=\"csrf\" value=\"(\\w+)\"", overview.body());
        assertThat(browser.postFrom(publicUrl, publicUrl + "/gms-admin/sign-out", Map.of("csrf", csrf))
                        .uri())
                .hasPath("/gms-admin/sign-in");
        caps(operatorToken()).expect(401, "another audience");
    }

    @Test
    void aRadiosUserIsNoOperator() {
        HttpResponse<String> page = new Browser(tls).signIn(publicUrl + "/gms-admin/sign-in/oidc", "engine1");

        assertThat(page.statusCode()).isEqualTo(403);
        assertThat(page.body()).contains("needs the role");
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void withoutKeycloakKnownKeysServeAndANewOneGets503() {
        assertServed(radioTokens(SCOPES).get("access_token").toString());
        String unseen = radioTokens(SCOPES).get("access_token").toString();
        keycloak.run(fromGuide("create components").replace("200", "300"));
        String withNewKey = radioTokens(SCOPES).get("access_token").toString();
        keycloak.close();

        assertServed(unseen);
        await().untilAsserted(() -> caps(withNewKey).expect(503, "status 502"));
        logOn(withNewKey).expect(503, "status 502");
    }

    private static void assertServed(String token) {
        await().untilAsserted(() -> caps(token).expect(200));
        logOn(token).expect(200);
    }

    private static Message caps(Object token) {
        return new Xcap(tls.getSocketFactory(), URI.create(publicUrl).getPort(), "/", List.of())
                .bearer(token.toString())
                .get(CAPS);
    }

    private static Message groups(Object token) {
        return Admin.anonymous(gms).with("Authorization", "Bearer " + token).send("GET", "groups");
    }

    /** And off again, since a user has only a few clients. */
    private static Message logOn(String token) {
        try (SipAgent agent = SipAgent.udp(gms)) {
            Radio radio = new Radio(agent, USER, token);
            Message answer = radio.settings().send();
            if (answer.status() == 200) {
                radio.logOff();
            }
            return answer;
        }
    }

    private static JWSHeader header(String token) throws ParseException {
        return SignedJWT.parse(token).getHeader();
    }

    private static Map<String, Object> radioTokens(String scopes) {
        return tokens(
                "engine1",
                Map.of("client_id", "radio", "redirect_uri", "com.example.radio:/signed-in", "scope", scopes),
                "");
    }

    private static Object operatorToken() throws IOException {
        return tokens(
                        "night.shift",
                        Map.of(
                                "client_id",
                                "gms-console",
                                "redirect_uri",
                                publicUrl + "/gms-admin/sign-in/oidc",
                                "scope",
                                "openid"),
                        Files.readString(gms.file("console.secret")).strip())
                .get("access_token");
    }

    /** The authorization code flow with PKCE. */
    private static Map<String, Object> tokens(String user, Map<String, String> client, String secret) {
        String endpoint = login + "/realms/mcx/protocol/openid-connect/";
        String verifier = UUID.randomUUID() + "-" + UUID.randomUUID();
        Browser browser = new Browser(tls, client.get("redirect_uri"));
        String wayBack = browser.signIn(
                        endpoint + "auth?response_type=code&code_challenge_method=S256&code_challenge="
                                + Base64URL.encode(Unchecked.get(() -> MessageDigest.getInstance("SHA-256"))
                                        .digest(verifier.getBytes(UTF_8)))
                                + "&"
                                + Browser.encode(client),
                        user)
                .headers()
                .firstValue("Location")
                .orElseThrow();
        Map<String, String> form = new HashMap<>(client);
        form.putAll(Map.of(
                "grant_type",
                "authorization_code",
                "code",
                Browser.find("[?&]code=([^&]+)", wayBack),
                "code_verifier",
                verifier,
                "client_secret",
                secret));
        HttpResponse<String> answer = browser.post(endpoint + "token", form);
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
        return Unchecked.get(() -> JSONObjectUtils.parse(answer.body()));
    }
}
