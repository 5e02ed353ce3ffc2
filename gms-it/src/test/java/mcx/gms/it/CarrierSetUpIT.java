package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import mcx.gms.it.rig.Certificates;
import mcx.gms.it.rig.CoreRegister;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.IdentityServer;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Issuer;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.OidcProvider;
import mcx.gms.it.rig.Ports;
import mcx.gms.it.rig.Postgres;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** A server set up as a carrier would: an outside database, an identity server, a private CA, an ID policy, and few trusted peers. */
@BesideTheOthers
@ExtendWith(SharedServer.class)
class CarrierSetUpIT extends ProviderChecks {
    private static final Issuer IDENTITY = Issuer.withNewKey("https://idms.example.com");
    private static final String ONE_PSI = "sip:mcptt.example.com";
    private static final String ANNEX_ID = "sip:correctMCPTTGroupID@example.com";
    private static IdentityServer identityServer;
    private static Postgres database;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        carrier = new Installation("carrier");
        Path provider = Certificates.generate(carrier.file("provider.p12"), MCS_SERVER);
        Path partner = Certificates.generate(carrier.file("partner.p12"), MCS_SERVER);
        // Only Java trusts the identity server, and only the trust store the provider.
        Path known = Certificates.generate(folder.resolve("known.p12"), IDENTITY.name());
        identityServer = IdentityServer.overTls(known).publish(IDENTITY.key());
        operators = new OidcProvider(IdentityServer.overTls(provider));
        database = new Postgres(carrier.file("database"), Ports.next()).create().start();
        carrier.seeded()
                .environment()
                .merge(
                        "JAVA_OPTS",
                        " -Djavax.net.ssl.trustStore=" + Certificates.trustStore(folder.resolve("cacerts"), known)
                                + " -Djavax.net.ssl.trustStorePassword=" + Certificates.PASSWORD,
                        String::concat);
        carrier.configure(
                        "gms.console.oidc-provider-url=" + operators.url(),
                        "gms.console.oidc-agency-claim=agency",
                        "gms.console.oidc-secret-file="
                                + Files.writeString(carrier.file("oidc.secret"), OidcProvider.SECRET + "\n"),
                        "gms.db.url=" + database.sql().url(),
                        "gms.db.user=" + Postgres.USER,
                        "gms.db.password=" + Postgres.PASSWORD,
                        "gms.tls.trust-store=" + Certificates.trustStore(carrier.file("trust.p12"), provider, partner),
                        "gms.tls.trust-store-password=" + Certificates.PASSWORD,
                        "gms.tls.client-cas=partner",
                        "gms.auth.jwks-url=" + identityServer.jwksUrl(),
                        "gms.auth.issuer=" + IDENTITY.name(),
                        "gms.auth.audience=gms",
                        "gms.auth.mcs-servers=" + MCS_SERVER,
                        "gms.groups.id-patterns=" + ANNEX_ID + ",sip:tg-*@example.com",
                        "gms.sip.trusted-peers=127.0.0.0/31",
                        "gms.registration.reg-event=true",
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
        identityServer.close();
        operators.close();
        assertThat(children).as("SIGTERM stops everything").isNotEmpty().noneMatch(ProcessHandle::isAlive);
        assertThat(carrier.log().replaceAll("-Djavax.net.ssl.\\S+", "")).doesNotContain("ERROR", Postgres.PASSWORD);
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
        int fetched = identityServer.fetches();
        with(IDENTITY.token(bob)).get(caps).expect(200);
        assertThat(identityServer.fetches()).isEqualTo(fetched);

        Issuer rotated = Issuer.withNewKey(IDENTITY.name());
        with(rotated.token(alice)).get(caps).expect(401);
        identityServer.publish(IDENTITY.key(), rotated.key());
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
    void aCaThatIsThereForOutgoingConnectionsVouchesForNoClient() {
        Function<String, Message> showing = store -> new Xcap(
                        Certificates.context(carrier, Optional.of(carrier.file(store)))
                                .getSocketFactory(),
                        carrier.httpsPort(),
                        "/xcap-root/",
                        List.of())
                .get("xcap-caps/global/index");

        showing.apply("partner.p12").expect(200);
        showing.apply("provider.p12").expect(403, "no access token");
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
    void aDeregistrationByTheNetworkIsSeenInTheRegEvent() {
        SipAgent scscf = keep(SipAgent.udp(carrier));
        Radio radio = new Radio(keep(SipAgent.udp(carrier)), bob, IDENTITY.token(bob));
        new CoreRegister(scscf, radio).withToken().register(600);
        Message subscribe = scscf.strays().next();
        assertThat(subscribe.header("Event")).isEqualTo("reg");
        radio.publish().uri(ONE_PSI).send().expect(200);

        scscf.strays()
                .notify(subscribe, "terminated;reason=noresource")
                .part(
                        "application/reginfo+xml",
                        "<reginfo xmlns='urn:ietf:params:xml:ns:reginfo' version='0' state='full'><registration aor='"
                                + radio.publicIdentity() + "' id='1' state='terminated'/></reginfo>")
                .send()
                .expect(200);

        radio.publish().uri(ONE_PSI).send().expect(404, "141");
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

        Files.writeString(token, IDENTITY.token(alice, claims -> claims.claim("mcptt_id", null)));
        assertThat(carrier.gms("check", "--token-file", token.toString()).output())
                .contains("has no mcptt_id");
    }
}
