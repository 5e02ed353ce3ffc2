package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.it.rig.Certificates;
import mcx.gms.it.rig.Chromium;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Login;
import mcx.gms.it.rig.Login.Tokens;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The trial login, as real clients use it. */
class LoginIT extends WireTest {

    private final Login login = Login.at(SERVER);

    @Test
    void mcopSignsInAndLogsOn() {
        Message response = login.redeem(login.code(alice, Login.newPassword(SERVER, alice)));
        Tokens tokens = Tokens.of(response);

        assertThat(response.header("Cache-Control")).isEqualTo("no-store");
        assertThat(tokens.json().get("token_type").asText()).isEqualTo("Bearer");
        assertThat(tokens.json().get("expires_in").asInt()).isEqualTo(86_400);
        JsonNode claims = login.verified(tokens.access());
        assertThat(Stream.of("mcptt_id", "mcvideo_id", "mcdata_id")
                        .map(name -> claims.get(name).asText()))
                .containsOnly(alice);
        assertThat(claims.get("client_id").asText()).isEqualTo(Login.CLIENT);
        assertThat(claims.get("scope").asText()).isEqualTo(Login.ALL_SCOPES);
        assertThat(login.verified(tokens.id()).has("nonce")).isFalse();
        new Radio(udp(), alice, tokens.access()).logOn();
        subscribe(call(alice))
                .token(tokens.id())
                .resources(GroupXml.of().byGroupId())
                .send()
                .expect(403);
        new Xcap(SERVER)
                .bearer(Tokens.of(login.refresh(tokens.refresh())).access())
                .get("xcap-caps/global/index")
                .expect(200);
    }

    @Test
    void openMcxDiscoversTheLoginOverHttpsAndFillsInItsForm() throws IOException, InterruptedException {
        HttpClient https = HttpClient.newBuilder()
                .sslContext(Certificates.context(SERVER, Optional.empty()))
                .build();
        URI issuer = URI.create("https://127.0.0.1:" + SERVER.httpsPort() + "/idms");
        JsonNode metadata = new ObjectMapper()
                .readTree(send(https, HttpRequest.newBuilder(URI.create(issuer + "/.well-known/openid-configuration")))
                        .body());
        assertThat(metadata.get("issuer").asText()).isEqualTo(issuer.toString());
        assertThat(metadata.get("jwks_uri").asText()).isEqualTo(issuer + "/jwks");
        assertThat(metadata.get("code_challenge_methods_supported")).hasToString("[\"S256\"]");

        Login client = login.with("client_id", "openmcx").with("nonce", "n-1").with("acr_values", "3gpp:acr:password");
        URI authorize = URI.create(metadata.get("authorization_endpoint").asText() + "?"
                + client.target().split("\\?", 2)[1]);
        String page = send(https, HttpRequest.newBuilder(authorize).header("Cookie", "any=1"))
                .body();
        assertThat(page)
                .containsOnlyOnce("<form")
                .containsOnlyOnce("type=\"text\"")
                .containsOnlyOnce("type=\"password\"")
                .doesNotContain("<select", "<textarea");
        String action = page.replaceFirst("(?s).*<form method=\"post\" action=\"(.*?)\".*", "$1")
                .replace("&amp;", "&");
        HttpResponse<String> redirect = send(
                https,
                HttpRequest.newBuilder(authorize.resolve(action))
                        .header("Content-Type", Login.FORM)
                        .POST(HttpRequest.BodyPublishers.ofString(
                                "username=" + alice + "&password=" + Login.newPassword(SERVER, alice))));

        Tokens tokens = Tokens.of(client.redeem(
                redirect.headers().firstValue("Location").orElseThrow().replaceFirst(".*code=([^&]+).*", "$1")));
        for (Tokens each : List.of(tokens, Tokens.of(client.refresh(tokens.refresh())))) {
            JsonNode id = client.verified(each.id());
            assertThat(Stream.of("iss", "aud", "sub", "mcptt_id", "nonce", "acr")
                            .map(name -> id.get(name).asText()))
                    .containsExactly(issuer.toString(), "openmcx", alice, alice, "n-1", "3gpp:acr:password");
            new Xcap(SERVER).bearer(each.access()).get("xcap-caps/global/index").expect(200);
        }
    }

    private static HttpResponse<String> send(HttpClient client, HttpRequest.Builder request)
            throws IOException, InterruptedException {
        return client.send(request.build(), HttpResponse.BodyHandlers.ofString());
    }

    @Test
    void thePageCannotBeFramedOrKept() {
        Message page = login.page().expect(200);

        assertThat(page.header("Content-Security-Policy")).contains("default-src 'none'", "frame-ancestors 'none'");
        assertThat(Stream.of("X-Frame-Options", "Cache-Control", "Referrer-Policy")
                        .map(page::header))
                .containsExactly("DENY", "no-store", "no-referrer");
        login.http().send("OPTIONS", "/idms/authorize", new byte[0]).expect(200);
    }

    @Test
    @Tag("interop")
    void aBrowserShowsTheFormAndSendsIt() {
        String password = Login.newPassword(SERVER, alice);
        try (Chromium browser = new Chromium(SERVER)) {
            browser.open(".." + login.target());
            assertThat(browser.unnamedControls()).isEmpty();
            assertThat(browser.find("button").getCssValue("background-color"))
                    .as("the policy lets the style through")
                    .contains("37, 99, 201");
            browser.find("#username").sendKeys(alice, Keys.TAB, "guess", Keys.ENTER);
            browser.expect("The name or the password is wrong");
            browser.photograph("login");

            browser.find("#password").sendKeys(password, Keys.ENTER);

            await().until(() -> !SERVER.sql("select id from login_grant where mcptt_id = ?", alice)
                    .isEmpty());
        }
    }

    @Test
    void thePrintedPasswordsOfTheDemoWork() {
        List<MatchResult> printed = Pattern.compile("(?m)^User +(\\S+) +password (\\S+)$")
                .matcher(SERVER.console().split("GMS ready", 2)[0])
                .results()
                .toList();

        assertThat(printed)
                .map(line -> Login.claims(
                                login.signIn(line.group(1), line.group(2)).access())
                        .get("mcptt_id")
                        .asText())
                .containsExactly(
                        "sip:dispatcher@example.com",
                        "sip:user1@example.com",
                        "sip:user2@example.com",
                        "sip:user3@example.com");
    }
}
