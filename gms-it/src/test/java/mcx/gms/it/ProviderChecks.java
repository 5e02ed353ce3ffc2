package mcx.gms.it;

import static mcx.gms.it.rig.IdentityServer.answering;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.util.Arrays;
import java.util.Collections;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Browsing;
import mcx.gms.it.rig.IdentityServer;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Issuer;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.OidcProvider;
import mcx.gms.it.rig.Scenario;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;

/** Operators who sign in at an OpenID Connect provider. {@link CarrierSetUpIT} has the server for them. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
abstract class ProviderChecks extends Scenario {
    private static final Map<String, String> EVERYWHERE = Map.of("agency", "*");

    static OidcProvider operators;
    static Installation carrier;

    @AfterEach
    void endOutage() {
        operators.server().recover();
    }

    @Test
    @Order(1)
    void aProviderThatIsDownFromTheStartConcernsOnlyItsOwnOperators() {
        operators.server().fail(answering(502, ""));
        Browsing browser = new Browsing(new Xcap(carrier));

        assertThat(browser.get("sign-in/oidc")
                        .expect(503, "metadata cannot be fetched")
                        .header("Retry-After"))
                .isEqualTo("2");
        assertThat(groupsWith(Map.of()).expect(503, "status 502").header("Retry-After"))
                .isEqualTo("2");
        groupsWith(Map.of("aud", "gms")).expect(401);

        AtomicInteger asked = new AtomicInteger();
        operators.server().fail(exchange -> {
            asked.incrementAndGet();
            exchange.close();
        });
        String password = carrier.gms("operator", "duty").output().strip();
        browser.post("sign-in", "operator", "duty", "password", password).expect(303);
        browser.get("").expect(200, "duty");
        Admin.of(carrier, "duty", password).send("GET", "groups").expect(200);
        assertThat(asked).hasValue(0);

        operators.server().recover();
        await().until(() -> groupsWith(Map.of()).status() == 200);
    }

    @Test
    void aNewKeyOfTheProviderGets503UntilItCanBeFetched() {
        groupsWith(Map.of()).expect(200);
        operators.server().fail(HttpExchange::close);
        groupsWith(Map.of()).expect(200);

        operators.changeKey();
        await().untilAsserted(() -> groupsWith(Map.of()).expect(503, "keys cannot be fetched"));
        operators.server().recover();
        await().until(() -> groupsWith(Map.of()).status() == 200);
    }

    @Test
    void aSignInThatTheProviderCannotFinishGets503() {
        Map<String, HttpHandler> faults = Map.of(
                "the connection fails", HttpExchange::close,
                "status 500", answering(500, "{\"error\":\"unknown_error\"}"),
                "status 200, and no token", answering(200, "<html>Maintenance</html>"),
                "oidc-client-id and secret", answering(401, "{\"error\":\"invalid_client\"}"));
        Browsing browser = new Browsing(new Xcap(carrier));
        Supplier<String> wayBack = () ->
                operators.signIn(browser.get("sign-in/oidc").expect(302).header("Location"), "early", "gms-admin");

        faults.forEach((cause, fault) -> {
            operators.server().fail(fault);
            browser.get(wayBack.get()).expect(503, cause);
        });
        operators.server().recover();
        browser.get(wayBack.get().replace("code=", "code=x")).expect(403, "invalid_grant");
        browser.get("sign-in/oidc?error=temporarily_unavailable").expect(503);
        browser.get("sign-in/oidc?error=access_denied").expect(403, "access_denied");
    }

    @Test
    void aSessionOutlastsAnOutageAndCanBeEndedInIt() {
        Browsing stays = signedInAtProvider(OidcProvider.HURRIED, EVERYWHERE, "gms-admin");
        operators.server().fail(answering(503, ""));
        await().untilAsserted(() -> stays.get("groups").expect(503, "gives no token"));
        stays.get("sign-in").expect(200);
        operators.server().recover();
        stays.get("groups").expect(200, OidcProvider.HURRIED);

        Browsing leaves = signedInAtProvider(OidcProvider.HURRIED, EVERYWHERE, "gms-admin");
        operators.server().fail(answering(503, ""));
        await().untilAsserted(() -> leaves.get("groups").expect(503));
        leaves.post("sign-out").expect(303);
        operators.server().recover();
        leaves.get("groups").expect(303);
    }

    @Test
    void afterATimeoutOperatorsDoNotQueueForTheProvider() {
        Browsing browser = signedInAtProvider(OidcProvider.HURRIED, EVERYWHERE, "gms-admin");
        AtomicInteger asked = new AtomicInteger();
        operators.server().fail(exchange -> {
            asked.incrementAndGet();
            IdentityServer.stall(exchange);
        });

        await().untilAsserted(() -> browser.get("groups").expect(503, "no answer within 4 s"));
        browser.get("groups").expect(503, "no answer within 4 s");
        assertThat(asked).hasValue(1);

        operators.server().recover();
        await().until(() -> browser.get("groups").status() == 200);
    }

    @Test
    void aSessionEndsWhenTheProviderRefusesItsRefreshToken() {
        Browsing browser = signedInAtProvider(OidcProvider.HURRIED, EVERYWHERE, "gms-admin");
        operators.server().fail(answering(400, "{\"error\":\"invalid_grant\"}"));

        await().until(() -> browser.get("groups").status() == 303);
        operators.server().recover();
        browser.get("groups").expect(303);
    }

    @Test
    void theRefusalOfAnOperatorsTokenNamesItsCause() {
        groupsWith(Map.of("aud", "gms")).expect(401, "lacks gms-console in aud");
        groupsWith(Map.of("iss", "https://other.example.com")).expect(401, "another issuer");
        groupsWith(Map.of("exp", new Date(1000))).expect(401, "expired at");
        groupsWith(Map.of("typ", "ID")).expect(401, "is an ID token");
        groupsWith(Map.of("typ", "other")).expect(401, "typ with the value Bearer");
        groupsWith(Collections.singletonMap("iat", null)).expect(401, "has no iat");
    }

    @Test
    void anOddTokenOfAnOperatorIsRefusedWithItsCause() {
        groupsWith(Map.of("roles", "gms-viewer")).expect(403, "in an array");
        groupsWith(Map.of("realm_access", "gms-viewer")).expect(403, "wrong type");
        Admin.anonymous(carrier)
                .with("Authorization", "Bearer bnVsbA.e30.AAAA")
                .send("GET", "groups")
                .expect(401, "is not a signed JWT");
    }

    @Test
    void anOperatorWithoutAUserNameIsKnownByTheSubject() {
        Map<String, Object> claims = new HashMap<>(EVERYWHERE);
        claims.put("sub", "248289761001");
        claims.put("preferred_username", null);

        groupsWith(claims).expect(200);
        signedInAtProvider("248289761001", claims, "gms-admin").get("").expect(200, "248289761001");
    }

    @Test
    void behindATlsProxyTheWayBackIsThePublicUrl() {
        Browsing browser = new Browsing(new Xcap(carrier)
                .with("X-Forwarded-Proto", "https")
                .with("X-Forwarded-Host", "gms.example.com")
                .with("X-Forwarded-For", "192.0.2.7"));

        Message toProvider = browser.get("sign-in/oidc").expect(302);
        String wayBack = operators.signIn(toProvider.header("Location"), "remote", EVERYWHERE, "gms-admin");
        assertThat(wayBack).startsWith("https://gms.example.com/gms-admin/sign-in/oidc?");
        assertThat(toProvider.headers("Set-Cookie"))
                .isNotEmpty()
                .allSatisfy(cookie -> assertThat(cookie).containsIgnoringCase("; secure"));

        Message answer = browser.get(wayBack);
        while (answer.status() / 100 == 3) {
            assertThat(answer.header("Location")).matches("(https://gms.example.com)?/gms-admin/.*");
            answer = browser.get(answer.header("Location"));
        }
        assertThat(browser.get("api/audit?q=remote").expect(200).body())
                .as("a proxy that no setting names cannot state an address")
                .contains("from 127.0.0.1");
        browser.postFrom("https://gms.example.com", "sign-out", "csrf", browser.csrf())
                .expect(303);
    }

    private static Message groupsWith(Map<String, ?> more) {
        Map<String, Object> claims = new HashMap<>(EVERYWHERE);
        claims.putAll(more);
        return Admin.anonymous(carrier)
                .with(
                        "Authorization",
                        "bearer " + operators.token("script", OidcProvider.CLIENT, List.of("gms-viewer"), claims))
                .send("GET", "groups");
    }

    @Test
    void theApiTakesTheOperatorsTokensOfTheCarriersProvider() {
        Function<String, Admin> bearing = token -> Admin.anonymous(carrier).with("Authorization", "Bearer " + token);
        String profile = "users/" + alice + "/profile";
        Admin admin =
                bearing.apply(operators.token("day-shift", OidcProvider.CLIENT, List.of("gms-admin"), EVERYWHERE));

        admin.send("PUT", profile, "{}").expect(200);

        assertThat(admin.list("audit?user=" + alice, "actor")).containsExactly("day-shift");
        bearing.apply(operators.token("audit", OidcProvider.CLIENT, List.of("gms-viewer"), EVERYWHERE))
                .send("DELETE", profile)
                .expect(403, "gms-admin");
        bearing.apply(operators.token("guest", OidcProvider.CLIENT, List.of()))
                .send("GET", "groups")
                .expect(403, "gms-viewer");
        bearing.apply(operators.token("radio", "gms", List.of("gms-admin")))
                .send("GET", "groups")
                .expect(401);
        bearing.apply(Issuer.withNewKey("https://idms.example.com").token(alice))
                .send("GET", "groups")
                .expect(401);
        Admin.anonymous(carrier).send("GET", "groups").expect(401);
        assertThat(carrier.data("admin.password")).doesNotExist();
    }

    @Test
    void aClaimConfinesAnOperatorToAnAgency() {
        Function<Map<String, ?>, Admin> bearing = claims -> Admin.anonymous(carrier)
                .with(
                        "Authorization",
                        "Bearer " + operators.token("chief", OidcProvider.CLIENT, List.of("gms-admin"), claims));
        Admin serverWide = bearing.apply(EVERYWHERE);
        serverWide.addOperator("everywhere", "{'role':'admin'}");
        Admin confined = bearing.apply(Map.of("agency", List.of("default")));

        confined.addOperator("local", "{'role':'viewer','agency':'default'}");

        assertThat(confined.list("operators", "name")).containsExactly("local");
        bearing.apply(Map.of()).send("GET", "groups").expect(403, "the name of one agency");
        bearing.apply(Map.of("agency", "navy")).send("GET", "groups").expect(403, "agency navy");
        for (Object malformed : Arrays.asList(null, "", 7, List.of(), List.of("default", "navy"), Map.of())) {
            bearing.apply(Collections.singletonMap("agency", malformed))
                    .send("GET", "groups")
                    .expect(403, "the name of one agency");
        }
        serverWide.send("DELETE", "operators/everywhere").expect(204);

        Browsing browser = signedInAtProvider("captain", Map.of("agency", "default"), "gms-dispatcher");
        browser.get("groups").expect(200, "captain");
        browser.get("operators").expect(403, "gms-admin");
        browser.post("sign-out", "csrf", browser.csrf()).expect(303);
        assertThat(serverWide.list("audit?q=captain", "action", "detail"))
                .containsExactly("SIGNED_OUT from 127.0.0.1", "SIGNED_IN as dispatcher of default, from 127.0.0.1");

        Browsing refused = signedInAtProvider("admiral", Map.of("agency", "navy"), "gms-admin");
        refused.get("groups").expect(403, "agency navy");
        refused.post("sign-out", "csrf", refused.csrf()).expect(303);
        refused.get("groups").expect(303);
    }

    private static Browsing signedInAtProvider(String operator, Map<String, ?> idClaims, String role) {
        Browsing browser = new Browsing(new Xcap(carrier));
        Message answer = browser.get(
                operators.signIn(browser.get("sign-in/oidc").expect(302).header("Location"), operator, idClaims, role));
        while (answer.status() / 100 == 3) {
            answer = browser.get(answer.header("Location"));
        }
        return browser;
    }

    @Test
    void anOperatorSignsInAtTheCarriersProviderOrWithAPassword() {
        Browsing stranger = new Browsing(new Xcap(carrier));
        stranger.get(stranger.get("").expect(303).header("Location")).expect(200, "sign-in/oidc");

        Browsing browser = signedInAtProvider("late-shift", EVERYWHERE, "gms-admin");

        browser.get("").expect(200, "late-shift");
        browser.post("patches", "csrf", browser.csrf(), "name", "Ü").expect(403, "two constituents");
        browser.post("sign-out", "csrf", browser.csrf()).expect(303);
        browser.get("").expect(303);
        browser.post(
                        "sign-in",
                        "operator",
                        "spare",
                        "password",
                        carrier.gms("operator", "spare").output())
                .expect(303);
        browser.get("").expect(200, "spare (read-only)");
        Admin.of(carrier, "script", carrier.gms("operator", "script").output().strip())
                .send("GET", "groups")
                .expect(200);
    }
}
