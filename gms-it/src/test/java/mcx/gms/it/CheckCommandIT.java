package mcx.gms.it;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import mcx.gms.it.rig.AlteringProxy;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Issuer;
import mcx.gms.it.rig.SipAgent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code gms check}. {@link InstallIT} runs it with XML protection, and {@link ReleaseIT} without configuration documents. */
class CheckCommandIT extends WireTest {
    private static final String LEFT_BEHIND = Stream.of(
                    "document where xui",
                    "subscription where subscriber",
                    "suspension where mcptt_id",
                    "binding where mcptt_id",
                    "registration r where r::text",
                    "user_password where mcptt_id")
            .map(rows -> "select '" + rows + "' from " + rows + " like '%sip:check-%'")
            .collect(joining(" union "));

    @Test
    void twoAtOnceShowEachStepAndCleanUp() {
        CompletableFuture<Installation.Result> other = CompletableFuture.supplyAsync(CheckCommandIT::check);

        assertThat(List.of(check(), other.join())).allSatisfy(check -> {
            assertThat(check.output())
                    .startsWith("ok      get the initial configuration")
                    .doesNotContain("skipped")
                    .containsSubsequence(
                            "default profile",
                            "log in with PKCE",
                            "register",
                            "at the CMS",
                            "UE configuration",
                            "user profile",
                            "service configuration",
                            "affiliate the radio",
                            "the profile's NOTIFY",
                            "switch the radio off",
                            "create",
                            "subscribe",
                            "change",
                            "NOTIFY",
                            "read",
                            "affiliated",
                            "delete",
                            "ok      broadcast",
                            "ok      hear",
                            "ok      release",
                            "ok      suspend a member",
                            "ok      be refused",
                            "ok      resume",
                            "ok      find the log-off in the audit trail",
                            "All steps passed");
            assertThat(check.status()).isZero();
        });
        assertCleanedUp();
    }

    @Test
    void withAUsersTokenItChangesNothingAboutThatUser(@TempDir Path folder) throws IOException {
        Path token = Files.writeString(folder.resolve("token"), token(alice));

        assertThat(check("--token-file", token.toString()).output())
                .containsSubsequence(
                        "skipped the login and REGISTER",
                        "ok      find that group in the profile",
                        "ok      suspend a member",
                        "All steps passed");
        assertThat(SERVER.sql("select string_agg(action, ' ') from audit where mcptt_id = ?", alice)
                        .toString())
                .contains("LOGGED_OFF")
                .doesNotContain("SUSPENDED", "PASSWORD", "PROFILE");
    }

    @Test
    void theDemoNeedsNoScopeForConfigurationInAUsersToken(@TempDir Path folder) throws IOException {
        String scopes = "3gpp:mc:ptt_service 3gpp:mc:ptt_group_management_service 3gpp:mc:ptt_key_management_service";
        Path token = Files.writeString(
                folder.resolve("token"), Issuer.trial(SERVER).token(alice, claims -> claims.claim("scope", scopes)));

        assertThat(check("--token-file", token.toString()).output())
                .containsSubsequence("skipped a radio's power-on: the token lacks the scope", "All steps passed");
    }

    @ParameterizedTest(name = "{2}")
    @CsvSource(delimiter = '|', textBlock = """
            <Default-user-profile[^>]*>                   | ''  | get the default profile       | lacks Default-user-profile
            (code_verifier=)                              | $1x | log in with PKCE              | invalid_grant
            (<integrity-protection>)false                 | $11 | get the service configuration | but gms.keys.require-xml-protection is false
            (?s)<entry index="0">.*"1">.*?</entry>        | ''  | find that group               | The user profile does not list sip:check-
            """)
    void aFaultEndsItWithTheStepAndTheCause(String pattern, String replacement, String step, String cause) {
        Installation.Result check = checkThrough(body -> body.replaceFirst(pattern, replacement));

        assertThat(check.output()).containsSubsequence("FAILED  " + step, cause).doesNotContain("All steps passed");
        assertThat(check.status()).isEqualTo(1);
        assertCleanedUp();
    }

    /** The profile is broken too, which ends the check early. */
    @ParameterizedTest
    @ValueSource(strings = {"$1http://127.0.0.1:%d/idms/token", "$1$2/realms/mcx/token"})
    void itGivesNoPasswordToAnotherIdentityServer(String endpoint) {
        Installation.Result check = checkThrough(body -> body.replaceFirst(
                        "(<idms-token-endpoint>)(http://[^/]*)[^<]*", endpoint.formatted(SERVER.sparePort()))
                .replace("MCPTTGroupInfo", "Other"));

        assertThat(check.output())
                .containsSubsequence(
                        "skipped the login: the initial configuration names another identity server",
                        "ok      log the radio on",
                        "FAILED  get the user profile");
    }

    /** The profile is broken too, which ends the check early. */
    @Test
    void itsSipConnectionOutlastsASlowLogin() {
        Installation.Result check = checkThrough(body -> {
            if (body.contains("code_verifier=")) {
                try (SipAgent silent = SipAgent.tcp(SERVER)) {
                    silent.awaitDisconnection();
                }
            }
            return body.replace("MCPTTGroupInfo", "Other");
        });

        assertThat(check.output()).containsSubsequence("ok      register the radio", "FAILED  get the user profile");
    }

    @Test
    void itFailsWithoutAServerOrWithABadToken(@TempDir Path folder) throws IOException {
        assertThat(SERVER.gms("check", "--port-offset", "" + (SERVER.offset() + 5))
                        .status())
                .isEqualTo(1);

        Path token = Files.writeString(
                folder.resolve("token"), Issuer.withNewKey("other").token(alice));
        Installation.Result refused = check("--token-file", token.toString());
        assertThat(refused.status()).isEqualTo(1);
        assertThat(refused.output()).contains("FAILED  create", "401");
    }

    /** The documents name another port than the proxy's, as they do where the XCAP root is a proxy's address. */
    private static Installation.Result checkThrough(UnaryOperator<String> change) {
        try (AlteringProxy proxy = new AlteringProxy(SERVER.httpPort(), change)) {
            return check("--http-port", "" + (proxy.port() - SERVER.offset()));
        }
    }

    private static Installation.Result check(String... options) {
        return SERVER.gms(
                "check",
                Stream.concat(Stream.of("--port-offset", "" + SERVER.offset()), Stream.of(options))
                        .toArray(String[]::new));
    }

    private static void assertCleanedUp() {
        await().untilAsserted(() -> assertThat(SERVER.sql(LEFT_BEHIND)).isEmpty());
    }
}
