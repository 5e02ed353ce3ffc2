package mcx.gms.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.Socket;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Browsing;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.OpenApi;
import mcx.gms.it.rig.Unchecked;
import mcx.gms.it.rig.Xcap;
import org.bouncycastle.crypto.generators.OpenBSDBCrypt;
import org.junit.jupiter.api.Test;

/** Who gets into the console and its API, and what each may do. */
class OperatorsIT extends WireTest {
    private final Admin admin = Admin.first(SERVER);

    private static Browsing signedIn(String operator, String password) {
        Browsing browser = new Browsing(new Xcap(SERVER));
        browser.post("sign-in", "operator", operator, "password", password).expect(303);
        return browser;
    }

    @Test
    void onlyAnOperatorsPasswordCounts() {
        Admin.anonymous(SERVER).send("GET", "groups").expect(401, "Sign in as an operator");
        Admin.anonymous(SERVER)
                .with("Authorization", "Bearer " + token(ADMINISTRATOR))
                .send("GET", "groups")
                .expect(401);
        Admin.of(SERVER, "admin", "wrong").send("GET", "groups").expect(401);
        Admin.of(SERVER, "../gms-operators/admin", SERVER.adminPassword())
                .send("GET", "groups")
                .expect(401);
        Browsing stranger = new Browsing(new Xcap(SERVER));

        assertThat(stranger.get("groups?q=a").expect(303).header("Location"))
                .isEqualTo("/gms-admin/sign-in?next=groups%3Fq%3Da");
        assertThat(stranger.get("assets/../api/groups").status()).isIn(303, 400, 401);
        stranger.post("sign-in", "operator", "admin", "password", "wrong").expect(403, "wrong");
        stranger.post("sign-in", "operator", "No/body", "password", "").expect(403, "wrong");
        stranger.post("sign-in", Collections.nCopies(2400, "a").toArray(String[]::new))
                .expect(400, "1,000 fields");
        stranger.get("assets/console.css").expect(200);
        stranger.get("").expect(303);
        assertThat(Unchecked.get(() -> Files.getPosixFilePermissions(SERVER.data("admin.password"))))
                .hasSize(2);
        assertThat(SERVER.log()).doesNotContain(SERVER.adminPassword());
    }

    @Test
    void aViewerReadsEverythingAndChangesNothing() {
        String group = groupOf(alice);
        String password = SERVER.gms("operator", "night.shift").output().strip();
        Admin viewer = Admin.of(SERVER, "night.shift", password);

        assertThat(viewer.get("groups/" + group).get("members").asInt()).isEqualTo(1);
        assertThat(OpenApi.operations())
                .filteredOn(operation -> !operation.startsWith("GET"))
                .hasSizeGreaterThan(10)
                .allSatisfy(operation -> viewer.send(
                                operation.split(" ")[0], operation.split(" /")[1].replaceAll("\\{\\w+}", group), "{}")
                        .expect(403, "needs the role"));
        Browsing browser = signedIn("night.shift", password);
        assertThat(browser.get("groups/" + group).expect(200, "read-only").body())
                .doesNotContain("/delete");
        browser.post("groups/" + group + "/delete", "csrf", browser.csrf()).expect(403, "gms-admin");
        browser.post("sign-out", "csrf", browser.csrf()).expect(303);
        browser.get("groups").expect(303);

        browser.post("sign-in", "operator", "Night.Shift", "password", password).expect(403);
        Browsing leftOpen = signedIn("night.shift", password);
        leftOpen.get("groups").expect(200);
        SERVER.gms("operator", "--role", "admin", "night.shift");
        viewer.send("GET", "groups").expect(401);
        leftOpen.get("groups").expect(303);

        String next = SERVER.gms("operator", "night.shift").output().strip();
        Admin promoted = Admin.of(SERVER, "night.shift", next);
        Browsing dismissed = signedIn("night.shift", next);
        promoted.send("DELETE", "groups/" + group).expect(204);
        dismissed.get("groups").expect(200);
        assertThat(SERVER.gms("operator", "--remove", "night.shift").status()).isZero();
        promoted.send("GET", "groups").expect(401);
        dismissed.get("groups").expect(303);
    }

    @Test
    void aFilesOperatorMayBeADispatcherAndNeverHidesOneInTheDatabase() {
        String stored = admin.addOperator("twin", "{'role':'admin','agency':'default'}");
        String filed =
                SERVER.gms("operator", "--role", "dispatcher", "twin").output().strip();
        Admin dispatcher = Admin.of(SERVER, "twin", filed);

        dispatcher
                .send("POST", "patches", "{'constituents':['" + groupOf(alice) + "','" + groupOf(bob) + "']}")
                .expect(201);
        dispatcher.send("GET", "operators").expect(403, "gms-admin");
        assertThat(Admin.of(SERVER, "twin", stored).list("operators?q=twin", "agency", "source"))
                .containsExactly("default database");
        assertThat(admin.list("operators?q=twin", "role", "source"))
                .containsExactly("admin database", "dispatcher file");

        Browsing browser = signedIn("twin", filed);
        admin.send("DELETE", "operators/twin").expect(204);
        browser.get("groups").expect(200);
        Admin.of(SERVER, "twin", "wrong").pages().get("groups").expect(401);
    }

    @Test
    void wrongPasswordsKeepOutNoOperatorOfAFile() {
        String password = SERVER.gms("operator", "besieged").output().strip();
        Admin stranger = Admin.of(SERVER, "besieged", "wrong");

        await().pollInterval(Duration.ofMillis(1))
                .until(() -> stranger.send("GET", "patches").status() == 429);

        Admin.of(SERVER, "besieged", password).send("GET", "patches").expect(200);
        await().untilAsserted(() -> assertThat(admin.list("audit?q=besieged", "action", "route"))
                .containsExactlyInAnyOrder("SIGNED_IN API", "SIGN_IN_FAILED API"));
    }

    @Test
    void aFileOfTheFirstReleaseStillCounts() throws IOException {
        Files.writeString(SERVER.data("wildfly/standalone/configuration/gms-operators/veteran.xml"), """
                <?xml version="1.0" encoding="UTF-8"?>
                <identity xmlns="urn:elytron:1.0">
                  <credentials><password format="crypt">%s</password></credentials>
                  <attributes><attribute name="Roles" value="gms-admin"/></attributes>
                </identity>
                """.formatted(
                        OpenBSDBCrypt.generate("2a", "old".toCharArray(), new byte[16], 5)));

        assertThat(Admin.of(SERVER, "veteran", "old").list("operators?q=veteran", "role", "source"))
                .containsExactly("admin file");
        signedIn("veteran", "old").get("operators").expect(200);
    }

    @Test
    void theCommandListsAndChangesTheOperatorsInTheDatabase() {
        String first = command("--agency", "default", "relief").output().strip();
        Browsing browser = signedIn("relief", first);
        assertThat(command("--database", "--role", "dispatcher", "relief")).isEqualTo(new Installation.Result(0, ""));
        browser.get("groups").expect(303);
        assertThat(command("--list").output().lines().map(line -> line.replaceAll(" +", " ")))
                .contains("admin admin file (server-wide)", "relief dispatcher database default");

        String next = command("--database", "relief").output().strip();
        Admin.of(SERVER, "relief", first).send("GET", "groups").expect(401);
        Admin.of(SERVER, "relief", next).send("GET", "groups").expect(200);
        assertThat(command("--agency", "navy", "relief"))
                .isEqualTo(new Installation.Result(1, "gms: There is no agency navy\n"));
        command("--server-wide", "relief");
        assertThat(admin.list("operators?q=relief", "role", "agency")).containsExactly("dispatcher");

        assertThat(command("--remove", "relief").output()).contains("give --database");
        assertThat(command("--remove", "--database", "relief").status()).isZero();
        Admin.of(SERVER, "relief", next).send("GET", "groups").expect(401);
    }

    @Test
    void theCommandTrustsTheTrustStore() {
        String url = "https://127.0.0.1:" + SERVER.httpsPort() + "/gms-admin/";
        Map<String, String> trusting = Map.of(
                "GMS_TLS_TRUST_STORE", SERVER.setting("gms.tls.key-store"),
                "GMS_TLS_TRUST_STORE_PASSWORD", SERVER.setting("gms.tls.key-store-password"));
        String gms = Installation.PROJECT.resolve("deploy/target/gms/bin/gms").toString();

        assertThat(command("--list", "--url", url).output()).contains("SSLHandshakeException");
        assertThat(Installation.execute(
                                trusting,
                                gms,
                                "operator",
                                "--data",
                                SERVER.data("").toString(),
                                "--list",
                                "--url",
                                url)
                        .output())
                .contains("(server-wide)");
    }

    private static Installation.Result command(String... arguments) {
        return SERVER.gms(
                "operator",
                Stream.concat(Stream.of("--port-offset", String.valueOf(SERVER.offset())), Stream.of(arguments))
                        .toArray(String[]::new));
    }

    @Test
    void anotherSiteCannotUseAnOperatorsSession() {
        String group = groupOf(alice);
        String delete = "groups/" + group + "/delete";
        Browsing browser = signedIn("admin", SERVER.adminPassword());
        String foreignToken = signedIn("admin", SERVER.adminPassword()).csrf();

        browser.post(delete).expect(403, "another session");
        browser.post(delete, "csrf", foreignToken).expect(403, "another session");
        browser.postFrom("https://other.example.net", delete, "csrf", browser.csrf())
                .expect(403, "another site");
        browser.postFrom("https://other.example.net", "api/groups/" + group + "/rekey")
                .expect(403, "another site");
        browser.postFrom("https://other.example.net", "sign-in", "operator", "admin", "password", "x")
                .expect(403, "another site");
        assertThat(admin.list("audit?group=" + group, "action")).containsExactly("GROUP_CREATED");

        browser.postFrom("http://gms1.example.com", delete, "csrf", browser.csrf())
                .expect(303);
        assertThat(admin.list("audit?group=" + group, "action", "route")).startsWith("GROUP_DELETED CONSOLE");
    }

    @Test
    void signingInMakesAFreshSessionAndLeadsOnlyToOwnPages() {
        Browsing browser = signedIn("admin", SERVER.adminPassword());
        Xcap earlier = browser.client();
        Function<String, Message> signIn =
                next -> browser.post("sign-in", "operator", "admin", "password", SERVER.adminPassword(), "next", next)
                        .expect(303);

        Message welcome = signIn.apply("users?q=a%20b");

        assertThat(welcome.header("Location")).isEqualTo("/gms-admin/users?q=a%20b");
        assertThat(welcome.header("Set-Cookie")).contains("HttpOnly", "SameSite=Lax");
        earlier.get("groups").expect(303);
        assertThat(signIn.apply("groups/../..//other.example.net").header("Location"))
                .isEqualTo("/gms-admin/");
        assertThat(browser.get("").expect(200).header("Content-Security-Policy"))
                .contains("default-src 'none'", "frame-ancestors 'none'");
    }

    @Test
    void everyPageKeepsUsersTextAsText() {
        String markup = "<script>alert(1)</script>";
        GroupXml group = GroupXml.of(alice).named(markup.replace("<", "&lt;"));
        create(group);
        replace(group.members(alice, bob).with("<!-- " + markup + " -->"));
        admin.send(
                        "POST",
                        "patches",
                        "{'name':'" + markup + "','constituents':['" + group.id() + "','" + groupOf(bob) + "']}")
                .expect(201);
        radio(alice).logOn().publish(group.id()).send().expect(200);
        watching(alice, group.byGroupId());
        Browsing browser = signedIn("admin", SERVER.adminPassword());
        String typed = URLEncoder.encode("\">" + markup, UTF_8);
        String job = admin.preview("group,priority\n" + group.id() + "," + markup)
                .get("id")
                .asText();

        assertThat(List.of(
                        "",
                        "groups?q=alert",
                        "groups/" + group.id(),
                        "groups/" + group.id() + "/versions?from=1",
                        "users?q=" + typed,
                        "users/" + alice + "?group=" + group.id(),
                        "users/" + alice + "?group=" + typed,
                        "patches?q=alert",
                        "patches/new?group=" + group.id(),
                        "audit?group=" + group.id(),
                        "imports/" + job,
                        "sign-in?next=" + typed))
                .allSatisfy(page -> assertThat(browser.get(page).expect(200).body())
                        .as(page)
                        .contains("&lt;script&gt;")
                        .doesNotContain(markup));
        assertThat(browser.get("groups/" + typed).expect(400).body())
                .contains("&lt;script&gt;")
                .doesNotContain(markup);
    }

    @Test
    void silentSendersDoNotShutOperatorsOut() {
        List<Socket> silent = Stream.generate(() -> Unchecked.get(() -> new Socket("127.0.0.1", SERVER.httpPort())))
                .limit(40)
                .toList();
        try {
            silent.forEach(socket -> Unchecked.run(() -> socket.getOutputStream()
                    .write(
                            "POST /gms-admin/sign-in HTTP/1.1\r\nHost: a\r\nContent-Type: application/x-www-form-urlencoded\r\nContent-Length: 99\r\n\r\noperator="
                                    .getBytes(UTF_8))));

            assertThat(atOnce(20, i -> admin.send("GET", "patches").status())).containsOnly(200);
        } finally {
            silent.forEach(socket -> Unchecked.run(socket::close));
        }
    }
}
