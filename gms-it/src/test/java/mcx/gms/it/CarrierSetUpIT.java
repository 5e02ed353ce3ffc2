package mcx.gms.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Browsing;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Issuer;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.OidcProvider;
import mcx.gms.it.rig.Ports;
import mcx.gms.it.rig.Postgres;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Scenario;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** A server set up as a carrier would: an outside database, an identity server, an ID policy, and few trusted peers. */
@BesideTheOthers
@ExtendWith(SharedServer.class)
class CarrierSetUpIT extends Scenario {
    private static final Issuer IDENTITY = Issuer.withNewKey("https://idms.example.com");
    private static final String ONE_PSI = "sip:mcptt.example.com";
    private static final String ANNEX_ID = "sip:correctMCPTTGroupID@example.com";
    private static final List<JWK> PUBLISHED =
            new CopyOnWriteArrayList<>(List.of(IDENTITY.key().toPublicJWK()));
    private static final AtomicInteger FETCHES = new AtomicInteger();

    private static final Map<String, String> EVERYWHERE = Map.of("agency", "*");

    private static OidcProvider operators;
    private static HttpServer identityServer;
    private static Installation carrier;
    private static Postgres database;

    @BeforeAll
    static void start() throws IOException {
        identityServer = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        identityServer.createContext("/jwks", exchange -> {
            FETCHES.incrementAndGet();
            byte[] keys = new JWKSet(PUBLISHED).toString().getBytes(UTF_8);
            exchange.sendResponseHeaders(200, keys.length);
            exchange.getResponseBody().write(keys);
            exchange.close();
        });
        identityServer.start();
        operators = new OidcProvider();
        carrier = new Installation("carrier");
        database = new Postgres(carrier.file("database"), Ports.next()).create().start();
        carrier.seeded()
                .configure(
                        "gms.console.oidc-provider-url=" + operators.url(),
                        "gms.console.oidc-agency-claim=agency",
                        "gms.console.oidc-secret-file="
                                + Files.writeString(carrier.file("oidc.secret"), OidcProvider.SECRET + "\n"),
                        "gms.db.url=" + database.sql().url(),
                        "gms.db.user=" + Postgres.USER,
                        "gms.db.password=" + Postgres.PASSWORD,
                        "gms.auth.jwks-url=http://127.0.0.1:"
                                + identityServer.getAddress().getPort() + "/jwks",
                        "gms.auth.issuer=" + IDENTITY.name(),
                        "gms.auth.audience=gms",
                        "gms.auth.mcs-servers=" + MCS_SERVER,
                        "gms.groups.id-patterns=" + ANNEX_ID + ",sip:tg-*@example.com",
                        "gms.sip.trusted-peers=127.0.0.0/31",
                        "gms.sip.outbound-proxy=sip:127.0.0.1:" + carrier.sparePort(),
                        "gms.psi.subscription-proxy=" + ONE_PSI,
                        "gms.psi.participating=" + ONE_PSI,
                        "gms.psi.controlling=" + ONE_PSI,
                        "gms.xcap.root=/xcap-root")
                .start();
    }

    @AfterAll
    static void stop() {
        List<ProcessHandle> children = carrier.launcher().descendants().toList();
        carrier.close();
        database.close();
        identityServer.stop(0);
        operators.close();
        assertThat(children).as("SIGTERM stops everything").isNotEmpty().noneMatch(ProcessHandle::isAlive);
        assertThat(carrier.log()).doesNotContain("ERROR", Postgres.PASSWORD);
    }

    @Override
    protected Installation server() {
        return carrier;
    }

    private static Xcap with(String token) {
        return new Xcap(carrier).under("/xcap-root/").bearer(token);
    }

    /** TS 24.481 annex A.2. */
    private void walkTheAnnex(String document) {
        Xcap user1 = with(IDENTITY.token("sip:user1@example.com"));
        String path = "org.openmobilealliance.groups/users/sip:user1@example.com/groupdocument1.xml";
        String type = Xcap.GROUP_TYPE + "; charset=\"utf-8\"";

        Message refusal =
                user1.put(path, type, document).expectConflict("uniqueness-failure", "URI constraint violated");
        assertThat(refusal.xml().texts("alt-value")).containsExactly(ANNEX_ID);
        user1.put(path, type, document.replace("wrongMCPTT", "correctMCPTT")).expect(201);
        user1.delete(path).expect(200);
    }

    @Test
    void aGroupIdOutsideThePatternsGetsOneInside() {
        walkTheAnnex(GroupXml.of(alice).id("sip:wrongMCPTTGroupID@example.com").toString());
    }

    @Test
    @Tag("interop")
    void theAnnexDocumentIsAcceptedAsPrinted() throws IOException {
        walkTheAnnex(Files.readString(PublishedSchemasIT.PROTOCOL.resolve("examples/seed-a2-group-draft-names.xml")));
    }

    @Test
    void documentsAreInTheOutsideDatabaseAndBelowTheRoot() {
        GroupXml group = GroupXml.of(alice);
        String etag = with(IDENTITY.token(owner))
                .put(group.in(owner), group)
                .expect(201)
                .etag();

        assertThat(carrier.sql("select etag from document where group_id = ?", group.id()))
                .isEqualTo(etag);
        assertThat(carrier.data("database")).doesNotExist();
        with(IDENTITY.token(owner)).under("/").get(group.in(owner)).expect(404, "/xcap-root/");
    }

    @Test
    void keysAreCachedAndANewOneIsLearnt() {
        String caps = "xcap-caps/global/index";
        with(IDENTITY.token(alice)).get(caps).expect(200);
        int fetched = FETCHES.get();
        with(IDENTITY.token(bob)).get(caps).expect(200);
        assertThat(FETCHES).hasValue(fetched);

        Issuer rotated = Issuer.withNewKey(IDENTITY.name());
        with(rotated.token(alice)).get(caps).expect(401);
        PUBLISHED.add(rotated.key().toPublicJWK());
        await().until(() -> with(rotated.token(alice)).get(caps).status() == 200);
    }

    @Test
    void theAudienceIsCheckedAndTheTrialIssuerIsOff() {
        with(IDENTITY.token(alice, claims -> claims.audience("kms")))
                .get("xcap-caps/global/index")
                .expect(401, "audience");

        assertThat(carrier.gms("token", alice).output()).contains("trial issuer is off");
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
        bearing.apply(IDENTITY.token(alice)).send("GET", "groups").expect(401);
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

    @Test
    void onlyATrustedPeerAssertsIdentities() {
        Function<String, Message> from =
                source -> subscribe(keep(SipAgent.udp(carrier, source)).call(MCS_SERVER, ONE_PSI))
                        .header("P-Asserted-Identity", "<" + MCS_SERVER + ">")
                        .resources(GroupXml.of().byGroupId())
                        .send();

        from.apply("127.0.0.2").expect(403, "no trusted peer");
        from.apply("127.0.0.1").expect(200);
        SipAgent outsider = keep(SipAgent.udp(carrier, "127.0.0.2"));
        new Radio(outsider, alice, IDENTITY.token(alice))
                .settings()
                .uri(ONE_PSI)
                .send()
                .expect(403, "101");
        outsider.call(alice, ONE_PSI).request("REGISTER").send().expect(403, "trusted-peers");
    }

    @Test
    void onePsiWithoutAUserPartServesAllAndMessagesGoThroughTheOutboundProxy() {
        SipAgent proxy = keep(SipAgent.udp(carrier, "127.0.0.1", carrier.sparePort()));
        Radio radio = new Radio(keep(SipAgent.udp(carrier)), alice, IDENTITY.token(alice));
        radio.settings().uri(ONE_PSI).send().expect(200);

        radio.recommend(alice, ANNEX_ID).uri(ONE_PSI).send().expect(200);

        Message passedOn = Stream.generate(proxy.strays()::next)
                .filter(request -> request.startLine().startsWith("MESSAGE"))
                .findFirst()
                .orElseThrow();
        assertThat(passedOn.header("Route")).isEqualTo("<sip:" + proxy.hostPort() + ";lr>");
    }

    @Test
    void callsAreOffWithoutTheDemo() {
        try (SipAgent agent = SipAgent.udp(carrier)) {
            for (String method : List.of("INVITE", "BYE", "UPDATE")) {
                assertThat(agent.call("sip:a@example.com", Radio.FUNCTION)
                                .request(method)
                                .send()
                                .expect(405, method)
                                .header("Allow"))
                        .doesNotContain("INVITE");
            }
        }
    }

    @Test
    void checkWorksWithAUsersToken(@TempDir Path folder) throws IOException {
        Path token = Files.writeString(folder.resolve("token"), IDENTITY.token(alice));

        assertThat(carrier.gms("check", "--port-offset", "" + carrier.offset(), "--token-file", token.toString())
                        .output())
                .contains("All steps passed");
    }
}
