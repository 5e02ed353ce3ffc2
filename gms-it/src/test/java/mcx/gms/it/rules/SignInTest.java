package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import mcx.gms.audit.Actor;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Browsing;
import mcx.gms.it.rig.Xcap;
import mcx.gms.operator.Operator;
import mcx.gms.operator.OperatorFiles;
import mcx.gms.operator.Password;
import mcx.gms.operator.PasswordChecks;
import mcx.gms.operator.Role;
import mcx.gms.server.Refusal;
import org.bouncycastle.crypto.generators.OpenBSDBCrypt;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Sessions, wrong passwords, and what the audit trail has of them. */
class SignInTest extends QuickTest {
    private static final String FIRE_ADMIN = "{'role':'admin','agency':'fire'}";

    private final Admin admin = Admin.first(server());
    private final AtomicInteger realmChecks = new AtomicInteger();

    @BeforeEach
    void addAnAgency() {
        server().database().run("insert into agency values ('fire', '{}', '{}') on conflict do nothing");
    }

    private Browsing signedIn(String operator, String password) {
        Browsing browser = new Browsing(new Xcap(server()));
        browser.post("sign-in", "operator", operator, "password", password).expect(303);
        return browser;
    }

    private List<String> trailOf(String actor) {
        return server().database()
                .run(
                        "select coalesce(string_agg(concat_ws(' ', route, agency, action, detail), E'\\n' order by id), '')"
                                + " from audit where actor = ?",
                        actor)
                .lines()
                .toList();
    }

    private static String shownPassword(Browsing browser) {
        return browser.get("operators")
                .expect(200, "only this once")
                .body()
                .replaceFirst("(?s).*once: ([\\w-]+).*", "$1");
    }

    /** Against a realm in which everybody has the password "right". */
    private boolean passes(String name, String password, String address) {
        return server().bean(PasswordChecks.class)
                .check(new PasswordChecks.Attempt(name, new Password(password), Actor.Route.API, address), () -> {
                    realmChecks.incrementAndGet();
                    return Optional.of(new Operator(name, Role.VIEWER, Optional.empty()))
                            .filter(operator -> password.equals("right"));
                })
                .isPresent();
    }

    @Test
    void everyChangeToAnOperatorEndsItsSessions() {
        List<Consumer<String>> changes = List.of(
                path -> admin.send("PUT", path, "{'role':'viewer','agency':'fire'}")
                        .expect(200),
                path -> admin.send("PUT", path, "{'role':'admin'}").expect(200),
                path -> admin.send("POST", path + "/password").expect(200),
                path -> admin.send("DELETE", path).expect(204),
                path -> {
                    admin.send("DELETE", path).expect(204);
                    admin.send("PUT", path, FIRE_ADMIN).expect(201);
                });
        for (int i = 0; i < changes.size(); i++) {
            String name = "shift" + i;
            Browsing browser = signedIn(name, admin.addOperator(name, FIRE_ADMIN));
            admin.send("PUT", "operators/" + name, FIRE_ADMIN).expect(200);
            browser.get("operators").expect(200, name);

            changes.get(i).accept("operators/" + name);

            browser.get("api/operators").expect(401);
            browser.get("operators").expect(303);
        }
    }

    @Test
    void signInsAndSignOutsAreInTheTrail() {
        String password = admin.addOperator("noor", FIRE_ADMIN);
        Browsing browser = new Browsing(new Xcap(server()));
        assertThat(browser.post("sign-in", "operator", "noor", "password", password, "next", "operators?q=a")
                        .header("Location"))
                .isEqualTo("/gms-admin/operators?q=a");
        browser.post("sign-out", "csrf", browser.csrf()).expect(303);
        browser.get("groups").expect(303);
        Admin script = admin.as("noor", password);
        IntStream.range(0, 5).forEach(i -> script.send("GET", "operators").expect(200));
        skip(Duration.ofMinutes(61));
        assertThat(script.send("GET", "operators").headers("Set-Cookie")).isEmpty();

        assertThat(trailOf("noor"))
                .containsExactly(
                        "CONSOLE fire SIGNED_IN as admin of fire, from 127.0.0.1",
                        "CONSOLE fire SIGNED_OUT from 127.0.0.1",
                        "API fire SIGNED_IN as admin of fire, from 127.0.0.1",
                        "API fire SIGNED_IN as admin of fire, from 127.0.0.1");
    }

    @Test
    void wrongPasswordsAreCountedAndKeepNobodyOut() {
        String password = admin.addOperator("omar", FIRE_ADMIN);
        String first = "API fire SIGN_IN_FAILED wrong name or password, from 127.0.0.1";
        admin.as("omar", "wrong").send("GET", "groups").expect(401);
        await().untilAsserted(() -> assertThat(trailOf("omar")).containsExactly(first));

        for (int i = 0; i < 40; i++) {
            admin.as("omar", "gms_" + "a".repeat(24)).send("GET", "groups").expect(401);
            assertThat(admin.as("omar", "wrong").send("GET", "groups").status()).isIn(401, 429);
            assertThat(admin.as("admin", "wrong").send("GET", "groups").status())
                    .isIn(401, 429);
        }

        assertThat(trailOf("omar")).containsExactly(first);
        skip(Duration.ofMinutes(10));
        await().untilAsserted(() -> assertThat(trailOf("omar"))
                .containsExactly(
                        first, "API fire SIGN_IN_FAILED wrong name or password, 80 times, last from 127.0.0.1"));
        admin.as("omar", password).send("GET", "operators").expect(200);
        admin.send("GET", "operators").expect(200);
    }

    @Test
    void anUnknownNameIsNotKept() {
        Browsing browser = new Browsing(new Xcap(server()));
        for (int i = 0; i < 30; i++) {
            browser.post("sign-in", "operator", "hunter" + i, "password", "gms_" + "a".repeat(24))
                    .expect(403, "wrong");
        }
        for (String header : List.of("Basic !", "Basic ", "basic aHVudGVy", "Basic AGh1bnRlcjr/")) {
            Admin.anonymous(server())
                    .with("Authorization", header)
                    .send("GET", "groups")
                    .expect(401);
        }

        await().untilAsserted(() -> assertThat(trailOf("(unknown)"))
                .filteredOn(entry -> entry.startsWith("CONSOLE SIGN_IN_FAILED"))
                .hasSize(1));
        assertThat(server().database().run("select string_agg(a::text, ' ') from audit a") + server().log())
                .doesNotContain("hunter");
    }

    @Test
    void aFilesPasswordIsHashedOnceUntilTheFileChanges() throws Exception {
        Path file = server().bean(OperatorFiles.class).file("pat");
        String text = OpenBSDBCrypt.generate("2a", "right".toCharArray(), new byte[16], 4) + " \"gms-viewer\"";
        Files.writeString(file, text);

        for (int i = 0; i < 10; i++) {
            assertThat(passes("pat", "right", "192.0.2.1")).isTrue();
            assertThat(passes("pat", "wrong", "192.0.2.1")).isFalse();
        }
        assertThat(realmChecks).hasValue(1);

        Files.writeString(file, text + "\n");
        assertThat(passes("pat", "right", "192.0.2.1")).isTrue();
        assertThat(realmChecks).hasValue(2);
    }

    @Test
    void aCarriersRealmIsAskedEachTimeButNotWithoutEnd() {
        assertThat(IntStream.range(0, 50)).allMatch(i -> passes("Directory User", "right", "192.0.2.1"));
        assertThat(realmChecks.getAndSet(0)).isEqualTo(50);

        int throttled = 0;
        for (int i = 0; i < 200; i++) {
            try {
                assertThat(passes("Directory User", "wrong", "192.0.2.2")).isFalse();
            } catch (Refusal refusal) {
                assertThat(refusal.kind()).isEqualTo(Refusal.Kind.THROTTLED);
                throttled++;
            }
        }

        assertThat(throttled).isBetween(100, 180).isEqualTo(200 - realmChecks.get());
        assertThat(passes("Directory User", "right", "192.0.2.1")).isTrue();
    }

    @Test
    void thePageAddsChangesAndRemovesOperators() {
        admin.addOperator("boss", "{'role':'admin'}");
        Browsing chief = signedIn("chief", admin.addOperator("chief", FIRE_ADMIN));
        String csrf = chief.csrf();

        chief.post("operators", "csrf", csrf, "name", " watch ", "role", "dispatcher", "agency", "fire")
                .expect(303);
        Admin watch = admin.as("watch", shownPassword(chief));
        watch.pages().get("operators").expect(403, "gms-admin");
        String page = chief.get("operators?q=watch")
                .expect(200, "selected>dispatcher")
                .body();
        assertThat(chief.get("operators").body()).doesNotContain("only this once", "boss", "server-wide", "default");

        String stamp = page.replaceFirst("(?s).*name=\"stamp\" value=\"(\\w+)\".*", "$1");
        chief.post("operators/watch", "csrf", csrf, "stamp", stamp, "role", "viewer", "agency", "*")
                .expect(403, "only for the agency fire");
        chief.post("operators/watch", "csrf", csrf, "stamp", stamp, "role", "viewer", "agency", "fire")
                .expect(303);
        chief.post("operators/watch", "csrf", csrf, "stamp", stamp, "role", "admin", "agency", "fire")
                .expect(409, "Reload");
        chief.post("operators", "csrf", csrf, "name", "watch", "role", "admin", "agency", "fire")
                .expect(409, "not available");
        assertThat(admin.get("operators/watch").get("role").asText()).isEqualTo("viewer");
        chief.post("operators/watch/remove", "csrf", csrf).expect(303);
        watch.send("GET", "groups").expect(401);

        chief.post("operators/chief/password", "csrf", csrf).expect(303);
        signedIn("chief", shownPassword(chief)).get("operators").expect(200);
    }

    @Test
    void aFormWithoutAnAgencyMakesNoServerWideOperator() {
        Browsing browser = signedIn("admin", server().adminPassword());

        browser.get("operators").expect(200, "In a file of this node");
        browser.post("operators", "csrf", browser.csrf(), "name", "ravi", "role", "admin")
                .expect(400, "agency");
        browser.post("operators", "csrf", browser.csrf(), "name", "ravi", "role", "admin", "agency", "*")
                .expect(303);

        assertThat(admin.list("operators?q=ravi", "name", "role", "agency")).containsExactly("ravi admin");
    }
}
