package mcx.gms.it.rules;

import static mcx.gms.it.rig.IdentityServer.answering;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.nimbusds.jose.jwk.RSAKey;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import mcx.gms.auth.AccessTokens;
import mcx.gms.auth.Scope;
import mcx.gms.config.Settings;
import mcx.gms.it.quick.InProcessServer;
import mcx.gms.it.quick.TestClock;
import mcx.gms.it.rig.Certificates;
import mcx.gms.it.rig.IdentityServer;
import mcx.gms.it.rig.Issuer;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Xcap;
import mcx.gms.server.Refusal;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** An identity server that changes its keys, fails, or has a certificate of a private CA. */
class IdentityServerTest {
    private static final Issuer FIRST = Issuer.withNewKey("https://idms.example.com");
    private static final Issuer NEXT = Issuer.withNewKey(FIRST.name());
    private static final String USER = "sip:engine1@example.com";
    private static final String ACCEPTED = "accepted";
    private static final Duration PAUSE = Duration.ofSeconds(2);

    @AutoClose
    private final IdentityServer identityServer = new IdentityServer().publish(FIRST.key());

    private final TestClock clock = new TestClock();
    private final AccessTokens tokens = tokensOf(identityServer, Map.of());

    @ParameterizedTest(name = "kid {0}")
    @CsvSource(
            value = {"none", "always-the-same"},
            nullValues = "none")
    void aNewKeyIsLearntWithoutANewKeyId(String keyId) {
        for (Issuer issuer : List.of(FIRST, NEXT)) {
            Issuer signer = new Issuer(
                    issuer.name(), new RSAKey.Builder(issuer.key()).keyID(keyId).build());
            identityServer.publish(signer.key());

            assertThat(outcome(signer)).isEqualTo(ACCEPTED);
        }
    }

    @Test
    void badTokensCauseTwoFetchesInTwoSeconds() {
        AccessTokens stopped =
                new AccessTokens(Settings.of(settings(identityServer)), Clock.fixed(Instant.now(), ZoneOffset.UTC));
        String forged = NEXT.token(USER, header -> header.keyID(null), claims -> claims);

        assertThat(atOnce(() -> outcome(stopped, forged))).allMatch(outcome -> outcome.startsWith("401"));
        assertThat(atOnce(() -> outcome(stopped, forged))).allMatch(outcome -> outcome.startsWith("401"));
        assertThat(identityServer.fetches()).isEqualTo(2);
    }

    @Test
    void requestsThatComeTogetherShareOneFetch() {
        assertThat(atOnce(() -> outcome(FIRST))).containsOnly(ACCEPTED);
        assertThat(identityServer.fetches()).isOne();
    }

    static Stream<Arguments> faults() {
        return Stream.of(
                arguments("the connection fails", (HttpHandler) HttpExchange::close),
                arguments("status 500", answering(500, "")),
                arguments("status 404", answering(404, "")),
                arguments("status 302", answering(302, "")),
                arguments("is not a JWK set", answering(200, "<html>Maintenance</html>")),
                arguments("is not a JWK set", answering(200, "")),
                arguments("is not a JWK set", answering(200, "null")),
                arguments("is not a JWK set", answering(200, "{\"issuer\":\"x\"}")),
                arguments("larger than 256 KiB", answering(200, " ".repeat(300_000))),
                arguments("no key for signatures", answering(200, "{\"keys\":[]}")));
    }

    @ParameterizedTest(name = "{index}: {0}")
    @MethodSource("faults")
    void withoutKeysEveryCallerGets503UntilTheFaultEnds(String cause, HttpHandler fault) {
        identityServer.fail(fault);
        String token = FIRST.token(USER);

        assertThat(atOnce(() -> outcome(tokens, token)))
                .allSatisfy(outcome -> assertThat(outcome).startsWith("503").contains(cause));

        identityServer.recover();
        clock.skip(PAUSE);
        await().until(() -> outcome(FIRST).equals(ACCEPTED));
    }

    @Test
    void anAnswerThatNeverEndsIsGivenUp() {
        identityServer.fail(IdentityServer::stall);

        assertThat(atOnce(() -> outcome(FIRST)))
                .allSatisfy(outcome -> assertThat(outcome).startsWith("503").contains("no answer within 4 s"));
    }

    @Test
    void inAnOutageKnownKeysServeForTwelveHoursAndOthersGet503() {
        assertThat(outcome(FIRST)).isEqualTo(ACCEPTED);
        identityServer.fail(answering(502, ""));
        clock.skip(Duration.ofHours(11));

        assertThat(outcome(FIRST)).isEqualTo(ACCEPTED);
        assertThat(atOnce(() -> outcome(NEXT))).allMatch(outcome -> outcome.startsWith("503"));
        assertThat(outcome(tokens, NEXT.token(USER, header -> header.keyID(null), claims -> claims)))
                .startsWith("503");

        clock.skip(Duration.ofHours(1));
        assertThat(outcome(FIRST)).startsWith("503");
    }

    @Test
    void inAnOutageATokenThatIsSurelyBadStillGets401() {
        assertThat(outcome(FIRST)).isEqualTo(ACCEPTED);
        identityServer.fail(answering(502, ""));

        assertThat(Stream.of(
                        "nonsense",
                        NEXT.token(USER, claims -> claims.issuer("other")),
                        NEXT.token(USER, header -> header.keyID(FIRST.key().getKeyID()), claims -> claims)))
                .allMatch(token -> outcome(tokens, token).startsWith("401"));
    }

    @Test
    void aWithdrawnKeyEndsAfterFiveMinutes() {
        assertThat(outcome(FIRST)).isEqualTo(ACCEPTED);
        identityServer.publish(NEXT.key());
        assertThat(outcome(FIRST)).isEqualTo(ACCEPTED);

        clock.skip(Duration.ofMinutes(5));
        assertThat(outcome(FIRST)).startsWith("401").contains("unknown key");
    }

    @Test
    void keysAreRenewedBeforeARequestHasToWait() {
        assertThat(outcome(FIRST)).isEqualTo(ACCEPTED);
        identityServer.publish(NEXT.key());
        clock.skip(Duration.ofMinutes(4));

        assertThat(outcome(FIRST)).isEqualTo(ACCEPTED);
        await().until(() -> identityServer.fetches() == 2);
    }

    @Test
    void theTrustStoreVouchesForTheIdentityServer(@TempDir Path folder) {
        Path own = Certificates.generate(folder.resolve("idms.p12"), "https://idms.example.com");
        Map<String, String> trusting = Map.of(
                "gms.tls.trust-store",
                Certificates.trustStore(folder.resolve("trust.p12"), own).toString(),
                "gms.tls.trust-store-password",
                Certificates.PASSWORD);
        try (IdentityServer secure = IdentityServer.overTls(own).publish(FIRST.key())) {
            String token = FIRST.token(USER);
            Map<String, String> byAnotherName = new HashMap<>(trusting);
            byAnotherName.put("gms.auth.jwks-url", secure.jwksUrl().replace("127.0.0.1", "localhost"));

            assertThat(outcome(tokensOf(secure, trusting), token)).isEqualTo(ACCEPTED);
            assertThat(outcome(tokensOf(secure, Map.of()), token))
                    .startsWith("503")
                    .contains("certificate");
            assertThat(outcome(tokensOf(secure, byAnotherName), token))
                    .startsWith("503")
                    .contains("certificate");
        }
    }

    @Test
    void xcapAndSipSayWhenToTryAgain() {
        identityServer.fail(answering(503, ""));
        try (InProcessServer server = new InProcessServer(clock)
                        .configure("gms.auth.jwks-url=" + identityServer.jwksUrl(), "gms.auth.issuer=" + FIRST.name())
                        .start();
                SipAgent agent = server.agent("UDP")) {
            Xcap http = new Xcap(server).with("Authorization", "bearer  " + FIRST.token(USER));
            Radio radio = new Radio(agent, USER, FIRST.token(USER));
            List<Supplier<Message>> requests = List.of(
                    () -> http.get("xcap-caps/global/index"),
                    () -> radio.settings().send(),
                    () -> radio.thirdPartyRegister(agent, 600, radio.credentials())
                            .send());

            Stream.concat(requests.stream(), requests.stream())
                    .forEach(request -> assertThat(request.get()
                                    .expect(503, "keys cannot be fetched")
                                    .header("Retry-After"))
                            .isEqualTo("2"));

            identityServer.recover();
            clock.skip(PAUSE);
            requests.forEach(request -> request.get().expect(200));
        }
    }

    private static Map<String, String> settings(IdentityServer server) {
        return new HashMap<>(Map.of("gms.auth.jwks-url", server.jwksUrl(), "gms.auth.issuer", FIRST.name()));
    }

    private AccessTokens tokensOf(IdentityServer server, Map<String, String> more) {
        Map<String, String> settings = settings(server);
        settings.putAll(more);
        return new AccessTokens(Settings.of(settings), clock);
    }

    /** Of a token that the server has not seen before. */
    private String outcome(Issuer issuer) {
        return outcome(
                tokens,
                issuer.token(
                        USER,
                        claims -> claims.jwtID(UUID.randomUUID().toString())
                                .expirationTime(Date.from(clock.instant().plusSeconds(60)))));
    }

    private static String outcome(AccessTokens tokens, String token) {
        try {
            tokens.holder(token, Scope.PTT_SERVICE);
            return ACCEPTED;
        } catch (Refusal refusal) {
            return refusal.kind().httpStatus() + " " + refusal.getMessage();
        }
    }

    private static List<String> atOnce(Supplier<String> request) {
        List<CompletableFuture<String>> outcomes = Stream.generate(
                        () -> CompletableFuture.supplyAsync(request, task -> new Thread(task).start()))
                .limit(12)
                .toList();
        return outcomes.stream().map(CompletableFuture::join).toList();
    }
}
