package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import mcx.gms.config.Settings;
import mcx.gms.demo.DemoPasswords;
import mcx.gms.identity.McpttId;
import mcx.gms.it.quick.InProcessServer;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.quick.TestClock;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Browsing;
import mcx.gms.it.rig.Department;
import mcx.gms.it.rig.Login;
import mcx.gms.it.rig.Login.Tokens;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Ports;
import mcx.gms.it.rig.Sql;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Who gives a user a password for the trial login, and what ends it and its grants. */
class UserPasswordsTest extends QuickTest {

    private final Admin admin = Admin.first(server());
    private final Login login = Login.at(server());
    private final String password = Login.newPassword(server(), alice);
    private final String route = "users/" + alice + "/password";

    @Test
    void aPasswordIsShownOnceAndAuditedAndNoSecretIsStored() {
        Tokens tokens = login.signIn(alice, password);
        String code = login.code(alice, password);

        assertThat(password).matches("[a-z2-9]{4}(-[a-z2-9]{4}){3}");
        assertThat(admin.get(route).toString()).contains("\"hasPassword\":true").doesNotContain(password);
        assertThat(server().sql("""
                select string_agg(line, ' ') from (select p::text as line from user_password p
                    union all select g::text from login_grant g union all select a::text from audit a) lines""") + server().log()).contains(alice).doesNotContain(password, code, tokens.refresh());
        admin.send("DELETE", route).expect(204);
        admin.send("DELETE", route).expect(404, "has no password");
        assertThat(admin.list("audit?user=" + alice, "action", "actor", "route"))
                .containsExactly(
                        "PASSWORD_REMOVED admin API",
                        "SIGNED_IN " + alice + " LOGIN",
                        "SIGNED_IN " + alice + " LOGIN",
                        "PASSWORD_SET admin API");
    }

    @ParameterizedTest
    @CsvSource({"POST, password, wrong", "DELETE, password, wrong", "POST, suspend, is suspended"})
    void thisEndsTheSignInItsCodesAndItsRefreshTokens(String method, String action, String cause) {
        Tokens tokens = login.signIn(alice, password);
        String code = login.code(alice, password);
        Tokens others = login.signIn(bob, Login.newPassword(server(), bob));

        assertThat(admin.send(method, "users/" + alice + "/" + action).status()).isIn(200, 204);

        login.submit(alice, password).expect(403, cause);
        login.redeem(code).expect(400, "invalid_grant");
        login.refresh(tokens.refresh()).expect(400, "invalid_grant");
        login.refresh(others.refresh()).expect(200);
    }

    @Test
    void aPasswordMayBeTypedInCapitalsAndWithOtherDashesOrNone() {
        assertThat(Stream.of(
                        password.toUpperCase(Locale.ROOT),
                        password.replace("-", ""),
                        password.replace('-', ' '),
                        password.replace('-', '\u2013'),
                        password.replace('-', '\u2212')))
                .allSatisfy(typed -> login.submit(alice, typed).expect(302));
        assertThat(Stream.of(password + "a", password.substring(1), password + "!", "---"))
                .allSatisfy(typed -> login.submit(alice, typed).expect(403, "wrong"));
    }

    @Test
    void theRemovalOfAUserTakesThePasswordButThatOfTheProfileDoesNot() {
        admin.send("PUT", "users/" + alice + "/profile", "{}").expect(200);
        admin.send("DELETE", "users/" + alice + "/profile").expect(204);
        Tokens tokens = login.signIn(alice, password);

        admin.send("DELETE", "users/" + alice).expect(200);

        login.submit(alice, password).expect(403, "wrong");
        login.refresh(tokens.refresh()).expect(400, "invalid_grant");
        assertThat(admin.list("audit?user=" + alice, "action")).contains("PASSWORD_REMOVED");
    }

    @Test
    void aResumedUserKeepsThePasswordButNoRefreshToken() {
        Tokens tokens = login.signIn(alice, password);
        admin.send("POST", "users/" + alice + "/suspend").expect(200);

        assertThat(login.submit(alice, "guess").expect(403).body()).doesNotContain("suspended");
        login.submit(alice, password).expect(403);
        await().untilAsserted(() -> assertThat(admin.list("users/" + alice + "/refusals", "request"))
                .contains("POST /idms/authorize"));
        admin.send("POST", "users/" + alice + "/resume").expect(200);

        login.refresh(tokens.refresh()).expect(400, "suspended");
        login.signIn(alice, password);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "insert into suspension values (?, now(), 'test')",
                "update user_password set digest = 'another' where mcptt_id = ?"
            })
    void aSignInWaitsForAChangeThatIsUnderWay(String change) throws SQLException {
        Sql sql = server().database();
        try (Connection other = DriverManager.getConnection(sql.url(), sql.user(), sql.password());
                PreparedStatement statement = other.prepareStatement(change)) {
            other.setAutoCommit(false);
            statement.setString(1, alice);
            statement.execute();

            CompletableFuture<Message> answer = CompletableFuture.supplyAsync(
                    () -> login.submit(alice, password), task -> new Thread(task).start());
            await().until(() -> answer.isDone()
                    || !sql.run(
                                    "select 1 from pg_stat_activity where wait_event_type = 'Lock' and datname = current_database()")
                            .isEmpty());
            other.commit();

            answer.join().expect(403);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {PROXY, MCS_SERVER, PARTNER, OUTSIDE_FUNCTION, "sip:gms@EXAMPLE.com", "sip:cf@mock.example.net"})
    void aServerGetsNoPassword(String identity) {
        admin.send("POST", "users/" + identity + "/password").expect(409, "a server's identity");

        assertThat(admin.pages().get("users/" + identity).expect(200).body()).doesNotContain("Give a password");
    }

    @Test
    void onlyAnAdminOfTheUsersAgencyGivesOne() {
        Department fire = Department.create(admin, "fire");
        String engine = fire.user("engine");

        admin.newOperator("desk", "{'role':'dispatcher'}").send("POST", route).expect(403, "gms-admin");
        Stream.of("GET", "POST", "DELETE")
                .forEach(method -> fire.admin().send(method, route).expect(404, "has no user"));
        admin.newOperator("rest", "{'role':'admin','agency':'default'}")
                .send("POST", "users/" + ADMINISTRATOR + "/password")
                .expect(404);
        login.signIn(alice, password);
        login.signIn(
                engine,
                fire.admin()
                        .send("POST", "users/" + engine + "/password")
                        .expect(200)
                        .json()
                        .get("password")
                        .asText());
        login.submit(engine, "guess").expect(403);

        await().untilAsserted(() -> assertThat(fire.admin().list("audit", "action", "user"))
                .contains("SIGNED_IN " + engine, "SIGN_IN_FAILED " + engine)
                .noneMatch(entry -> entry.contains(alice)));
    }

    @Test
    void aPasswordMayBeGivenToAnotherSystemsUserOnlyServerWide() {
        String outsider = "sip:chief@elsewhere.example";
        Department.create(admin, "fire").createGroup("north", outsider);
        Admin ofDefault = admin.newOperator("others", "{'role':'admin','agency':'default'}");

        ofDefault.send("POST", "users/" + outsider + "/password").expect(403, "another system");
        ofDefault.send("POST", route).expect(200);
        login.signIn(outsider, Login.newPassword(server(), outsider));
    }

    @Test
    void theUsersPageGivesAndWithdrawsOne() {
        Browsing browser = admin.pages();
        String page = "users/" + bob;
        browser.get(page).expect(200, "Give a password");

        browser.post(page + "/password", "csrf", browser.csrf()).expect(303);
        String shown = browser.get(page).body().replaceFirst("(?s).*only this once: ([\\w-]+).*", "$1");

        login.signIn(bob, shown);
        assertThat(browser.get(page).body()).contains("New password").doesNotContain(shown);
        browser.post(page + "/password/remove", "csrf", browser.csrf()).expect(303);
        login.submit(bob, shown).expect(403);
    }

    @Test
    void aRestartKeepsAllButWhatTheNewSettingsRuleOut() {
        try (InProcessServer other =
                new InProcessServer(new TestClock()).configure("gms.demo=true").start()) {
            Login radio = Login.at(other);
            String user1 = "sip:user1@example.com";
            String printed = DemoPasswords.of(other.bean(Settings.class))
                    .get(new McpttId(user1))
                    .text();
            assertThat(printed)
                    .isNotIn(DemoPasswords.of(server().bean(Settings.class))
                            .get(new McpttId(user1))
                            .text());
            Tokens tokens = radio.signIn(user1, printed);
            String ofBob = Login.newPassword(other, bob);
            Tokens promoted = radio.signIn(bob, ofBob);

            other.close();
            other.configure("gms.xcap.root=https://gms.example.com/idms/xcap/", "gms.auth.mcs-servers=" + bob)
                    .start();

            Xcap xcap = new Xcap(other).under("/idms/xcap/").bearer(tokens.access());
            xcap.get("xcap-caps/global/index").expect(200);
            radio.refresh(tokens.refresh()).expect(200);
            assertThat(radio.verified(radio.signIn(user1, printed).id())
                            .get("iss")
                            .asText())
                    .isEqualTo("https://gms.example.com/idms");
            radio.submit(bob, ofBob).expect(403, "identity");
            radio.refresh(promoted.refresh()).expect(400, "invalid_grant");

            other.close();
            other.configure(
                            "gms.auth.jwks-url=http://127.0.0.1:" + Ports.next() + "/",
                            "gms.auth.issuer=urn:example:idms")
                    .start();

            xcap.get("xcap-caps/global/index").expect(401, "another issuer");
            Stream.of(
                            radio.page(),
                            radio.refresh(tokens.refresh()),
                            radio.http().get("/idms/jwks"),
                            radio.http().get("/idms/.well-known/openid-configuration"),
                            Admin.first(other).send("POST", route))
                    .forEach(answer -> answer.expect(404, "gms.auth.jwks-url is set"));
        }
    }
}
