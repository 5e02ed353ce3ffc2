package mcx.gms.it.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.stream.IntStream;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.quick.WithSettings;
import mcx.gms.it.rig.Issuer;
import mcx.gms.it.rig.Login;
import mcx.gms.it.rig.Login.Tokens;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules of the trial login's form, codes and tokens. */
@WithSettings({
    "gms.auth.audience=gms",
    "gms.login.token-minutes=60",
    "gms.login.redirect-uris=" + Login.REDIRECT + ", https://radio.example/cb?app=1"
})
class LoginTest extends QuickTest {

    private static final String CAPS = "xcap-caps/global/index";

    private final Login login = Login.at(server());
    private final String password = Login.newPassword(server(), alice);

    private Message use(String token) {
        return new Xcap(server()).bearer(token).get(CAPS);
    }

    private static void expectError(Message response, String error, String cause) {
        assertThat(response.expect(400, cause).json().get("error").asText()).isEqualTo(error);
    }

    private String grants() {
        return server().sql("select count(*) from login_grant where mcptt_id = ?", alice);
    }

    @Test
    void onlyTheAccessTokenOpensTheServerAndOnlyUntilItExpires() {
        Tokens tokens = login.signIn(alice, password);

        use(tokens.access()).expect(200);
        use(tokens.id()).expect(401, "is an ID token");
        use(tokens.refresh()).expect(401, "not a signed JWT");
        assertThat(tokens.json().get("expires_in").asInt()).isEqualTo(3600);
        skip(Duration.ofMinutes(61));
        use(tokens.access()).expect(401, "expired");
        use(Tokens.of(login.refresh(tokens.refresh())).access()).expect(200);
    }

    @Test
    void theLoginsNameCountsOnlyWithItsKey() {
        String issuer =
                Login.claims(login.signIn(alice, password).access()).get("iss").asText();

        use(new Issuer(issuer, ISSUER.key()).token(alice)).expect(401, "no valid signature");
        use(token(alice)).expect(200);
    }

    @Test
    void aCodeAndARefreshTokenCannotStandForEachOther() {
        String code = login.code(alice, password);

        expectError(login.refresh(code), "invalid_grant", "unknown");
        Tokens tokens = Tokens.of(login.redeem(code));
        expectError(login.redeem(tokens.refresh()), "invalid_grant", "unknown");
        expectError(login.refresh(tokens.access()), "invalid_grant", "unknown");
    }

    @Test
    void aCodeIsRedeemedOnceAlsoInARace() {
        String code = login.code(alice, password);

        assertThat(atOnce(8, i -> login.redeem(code).status()))
                .containsOnly(200, 400)
                .containsOnlyOnce(200);
        expectError(login.redeem(code), "invalid_grant", "used");
    }

    @Test
    void aCodeLastsAMinuteAndARefreshTokenThirtyDaysLongerThanItsAccessToken() {
        Tokens first = login.signIn(alice, password);
        String code = login.code(alice, password);

        skip(Duration.ofSeconds(61));
        expectError(login.redeem(code), "invalid_grant", "expired");
        skip(Duration.ofDays(30));
        Tokens second = Tokens.of(login.refresh(first.refresh()));
        skip(Duration.ofDays(30).plusMinutes(61));
        expectError(login.refresh(second.refresh()), "invalid_grant", "expired");
        login.code(alice, password);
        assertThat(grants()).isEqualTo("1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            client_id     | other                                       | invalid_grant          | another client_id
            redirect_uri  | https://radio.example/cb?app=1              | invalid_grant          | another redirect_uri
            code_verifier | 0123456789012345678901234567890123456789012 | invalid_grant          | does not match
            code_verifier | short                                       | invalid_request        | 43
            code_verifier | ''                                          | invalid_request        | code_verifier
            client_id     | ''                                          | invalid_request        | client_id
            redirect_uri  | ''                                          | invalid_request        | redirect_uri
            redirect_uri  | a b                                         | invalid_request        | redirect_uri
            code          | ''                                          | invalid_request        | code
            code          | ' '                                         | invalid_request        | code
            grant_type    | ''                                          | invalid_request        | grant_type
            grant_type    | password                                    | unsupported_grant_type | grant_type
            """)
    void aCodeIsBoundToItsRequestAndAWrongTryDoesNotSpendIt(String name, String value, String error, String cause) {
        String code = login.code(alice, password);

        expectError(login.redeem(code, name, value), error, cause);
        login.redeem(code).expect(200);
    }

    @Test
    void aClientMayNameItselfInABasicHeader() {
        Xcap http = login.http()
                .with(
                        "Authorization",
                        "Basic " + Base64.getEncoder().encodeToString((Login.CLIENT + ":any").getBytes(UTF_8)));

        new Login(http, login.verifier(), login.parameters())
                .redeem(login.code(alice, password), "client_id", "")
                .expect(200);
    }

    @Test
    void aRefreshTokenIsGoodUntilItsSuccessorIsUsed() {
        String first = login.signIn(alice, password).refresh();
        String missed = Tokens.of(login.refresh(first)).refresh();
        String second = Tokens.of(login.refresh(first)).refresh();

        expectError(login.refresh(missed), "invalid_grant", "replaced");
        expectError(login.refresh(second, "client_id", "other"), "invalid_grant", "another client_id");
        login.refresh(second, "client_id", "", "scope", "").expect(200);
        expectError(login.refresh(first), "invalid_grant", "replaced");
    }

    @Test
    void aRefreshGetsFewerScopesButNoMore() {
        Login narrow = login.with("scope", "3gpp:mc:ptt_service 3gpp:mc:ptt_group_management_service");
        String first = narrow.signIn(alice, password).refresh();

        expectError(login.refresh(first), "invalid_scope", "was not granted");
        Tokens less = Tokens.of(narrow.refresh(first, "scope", "3gpp:mc:ptt_service"));
        use(less.access()).expect(403, "lacks the scope");
        use(Tokens.of(narrow.refresh(less.refresh(), "scope", "")).access()).expect(200);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            3gpp:mcptt:ptt_server 3gpp:mcptt:group_management_server | 3gpp:mcptt:ptt_server 3gpp:mcptt:group_management_server | 200
            openid  cims:provisioning 3gpp:mc:ptt_group_management_service | openid 3gpp:mc:ptt_group_management_service    | 200
            openid openid                                            | openid                                                   | 403
            """)
    void theKnownScopesAreGranted(String asked, String granted, int status) {
        Tokens tokens = login.with("scope", asked).signIn(alice, password);

        assertThat(tokens.json().get("scope").asText()).isEqualTo(granted);
        use(tokens.access()).expect(status);
        assertThat(Login.claims(tokens.id()).get("mcptt_id").asText()).isEqualTo(alice);
        assertThat(Login.claims(tokens.id()).has("mcdata_id")).isFalse();
    }

    @Test
    void withoutAScopeAllAreGranted() {
        assertThat(login.with("scope", "")
                        .with("state", "")
                        .signIn(alice, password)
                        .json()
                        .get("scope")
                        .asText()
                        .split(" "))
                .containsExactlyInAnyOrder(Login.ALL_SCOPES.split(" "));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "mcptt://organization_mcptt/cb/",
                "mcptt://organization_mcptt/cb?x=1",
                "mcptt://organization_mcptt/cb#x",
                "MCPTT://organization_mcptt/cb",
                "mcptt://organization_mcptt/cb/../x",
                "mcptt://organization_mcptt/cb ",
                "https://radio.example/cb",
                "javascript:alert(1)",
                "\"><script>alert(1)</script>"
            })
    void nothingLeadsToAnUnlistedRedirectUri(String uri) {
        Login other = login.with("redirect_uri", uri);
        String credentials = "username=" + alice + "&password=" + password;

        for (Message page : List.of(
                other.page(),
                other.with("response_type", "x").page(),
                other.http().post(other.target(), Login.FORM, credentials))) {
            assertThat(page.expect(400, "redirect_uri").headers("Location")).isEmpty();
            assertThat(page.body()).doesNotContain("<form", "<script");
        }
        assertThat(grants()).isEqualTo("0");
    }

    @Test
    void theFormCannotNameASecondRedirectUri() {
        login.http()
                .post(login.target(), Login.FORM, "redirect_uri=app://x/&username=" + alice + "&password=" + password)
                .expect(400, "several values");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            response_type         | token                   | unsupported_response_type
            response_type         | code id_token           | unsupported_response_type
            response_type         | ''                      | invalid_request
            client_id             | ''                      | invalid_request
            client_id             | ' '                     | invalid_request
            client_id             | 'a\tb'                  | invalid_request
            code_challenge        | ''                      | invalid_request
            code_challenge        | short                   | invalid_request
            code_challenge_method | plain                   | invalid_request
            code_challenge_method | ''                      | invalid_request
            response_mode         | fragment                | invalid_request
            scope                 | email                   | invalid_scope
            prompt                | none                    | login_required
            prompt                | "né"                    | invalid_request
            request               | a.b.c                   | request_not_supported
            request_uri           | urn:example:request     | request_uri_not_supported
            """)
    void aBadRequestGoesBackToItsClient(String name, String value, String error) {
        Login bad = login.with(name, value);

        assertThat(bad.returned(bad.page()))
                .containsEntry("error", error)
                .containsKey("error_description")
                .doesNotContainKey("code");
    }

    @ParameterizedTest
    @ValueSource(strings = {"\"><script>alert(1)</script>", " a+b &c=%41#'é😀 ", "${x}%s"})
    void theSendersTextStaysText(String text) {
        Login odd =
                login.with("state", text).with("nonce", text).with("redirect_uri", "https://radio.example/cb?app=1");

        assertThat(odd.submit(text, text).expect(403, "wrong").body()).doesNotContain("<script");
        assertThat(odd.returned(odd.submit(alice, password))).containsEntry("app", "1");
        assertThat(Login.claims(odd.signIn(alice, password).id()).get("nonce").asText())
                .isEqualTo(text);
    }

    @Test
    void whatIsTooLongOrNoFormIsRefusedWithItsCause() {
        Xcap http = login.http();

        login.with("state", "s".repeat(2049)).page().expect(400, "2048");
        Login nul = login.with("nonce", "a\0b");
        assertThat(nul.returned(nul.page()).get("error_description")).contains("nonce");
        expectError(http.post("/idms/token", Login.FORM, "a=" + "b".repeat(8192)), "invalid_request", "8192");
        expectError(login.redeem("\0"), "invalid_request", "one line");
        expectError(login.refresh("\0"), "invalid_request", "one line");
        expectError(http.post("/idms/token", Login.FORM, "code=%zz"), "invalid_request", "escape");
        expectError(http.post("/idms/token", "application/json", "{}"), "invalid_request", Login.FORM);
        expectError(
                http.with("Content-Encoding", "gzip").post("/idms/token", Login.FORM, "a"),
                "invalid_request",
                "Content-Encoding");
        assertThat(http.get("/idms/token").expect(405).header("Allow")).isEqualTo("POST, OPTIONS");
        http.delete("/idms/jwks").expect(405);
        http.get("/idms/userinfo").expect(404, "openid-configuration");
    }

    @Test
    void aClientMayPostItsRequestButAPasswordInAQueryIsIgnored() {
        login.http()
                .post("/idms/authorize", Login.FORM, login.target().split("\\?", 2)[1])
                .expect(200, "<form");

        assertThat(login.with("username", alice)
                        .with("password", password)
                        .page()
                        .expect(200)
                        .body())
                .doesNotContain(password);
        assertThat(grants()).isEqualTo("0");
    }

    @Test
    void aNameMayBeShortAndWhatCannotBeSeenDoesNotCount() {
        String bare = alice.substring("sip:".length());

        for (String name :
                List.of(bare, bare.replace("@example.com", ""), " SIP:" + bare.replace("example", "EXAMPLE") + " ")) {
            assertThat(Login.claims(login.signIn(name, "\uFEFF" + password + "\u00A0\r\n")
                                    .access())
                            .get("mcptt_id")
                            .asText())
                    .isEqualTo(alice);
        }
    }

    @Test
    void anUnknownNameAndAWrongPasswordLookAlike() {
        Login.newPassword(server(), bob);

        assertThat(login.submit(bob, password).expect(403).body().replace(bob, stranger))
                .isEqualTo(login.submit(stranger, password).expect(403).body());
        login.submit(alice, "").expect(403, "wrong");
    }

    @Test
    void guessesAreThrottledMakeNoRowsAndKeepNobodyOut() {
        await().pollInterval(Duration.ofMillis(1))
                .until(() -> login.submit(alice, "guess").status() == 429);
        IntStream.range(0, 30).forEach(i -> login.submit("nobody" + i, "guess"));

        assertThat(grants()).isEqualTo("0");
        login.submit(bob, "guess").expect(403);
        login.signIn(alice, password);
        await().until(() -> server().sql(
                        "select count(*) from audit where action = 'SIGN_IN_FAILED' and mcptt_id = ?", alice)
                .equals("1"));
        assertThat(server().sql("select id from audit where actor || detail ~ 'nobody|guess'"))
                .isEmpty();
    }

    @Test
    void aUsersGrantsAreBoundedAndOpenCodesPushNoRadioOut() {
        Tokens tokens = login.signIn(alice, password);
        server().sql("""
                insert into login_grant (mcptt_id, issuer, client_id, redirect_uri, challenge, scope, signed_in, expires, code)
                select mcptt_id, issuer, client_id, redirect_uri, challenge, scope, signed_in, signed_in + interval '59 s', mcptt_id || n
                from login_grant, generate_series(1, 150) n where mcptt_id = ?""", alice);

        String code = login.code(alice, password);

        assertThat(grants()).isEqualTo("101");
        login.redeem(code).expect(200);
        login.refresh(tokens.refresh()).expect(200);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            127.0.0.1:PORT       |                           | http://127.0.0.1:PORT
            localhost:PORT       |                           | http://localhost:PORT
            [::1]:PORT           |                           | http://[::1]:PORT
            node-a:PORT          | X-Forwarded-Proto: https  | http://127.0.0.1:PORT
            balancer.example     |                           | http://127.0.0.1:PORT
            balancer.example:444 |                           | http://127.0.0.1:PORT
            """)
    void theIssuerIsWhereTheClientHasComeOrElseAtTheXcapRoot(String host, String header, String origin)
            throws IOException {
        String port = String.valueOf(server().httpPort());
        try (Socket socket = new Socket("127.0.0.1", server().httpPort())) {
            socket.getOutputStream()
                    .write(("GET /idms/.well-known/openid-configuration HTTP/1.1\r\nHost: " + host.replace("PORT", port)
                                    + "\r\n" + (header == null ? "" : header + "\r\n") + "\r\n")
                            .getBytes(UTF_8));
            JsonNode metadata = Message.read(new BufferedInputStream(socket.getInputStream()))
                    .orElseThrow()
                    .expect(200)
                    .json();

            assertThat(metadata.get("issuer").asText()).isEqualTo(origin.replace("PORT", port) + "/idms");
            assertThat(metadata.get("token_endpoint").asText()).isEqualTo(origin.replace("PORT", port) + "/idms/token");
        }
    }
}
