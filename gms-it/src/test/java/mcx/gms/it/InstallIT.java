package mcx.gms.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import mcx.gms.it.rig.Certificates;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Management;
import mcx.gms.it.rig.Ports;
import mcx.gms.it.rig.Postgres;
import mcx.gms.it.rig.Release;
import mcx.gms.it.rig.Scenario;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Xcap;
import mcx.gms.it.rig.Xml;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** {@code gms install}, from the release archive into a stock WildFly that has an application at {@code /}. */
@BesideTheOthers
@ExtendWith(SharedServer.class)
class InstallIT extends Scenario {
    private static final String PASSWORD = "a $ecret ${word}";
    private static final String HARDENED_WITH_CMS = """
            gms.keys.require-xml-protection=true
            gms.cms.enabled=true
            gms.calls.enabled=true
            gms.xcap.root=https://gms.example.com/""";
    private static final String SETTINGS = "/subsystem=microprofile-config-smallrye/config-source=gms";

    private final Installation site = new Installation("beside others").from(Release.home());
    private final Management console = new Management(site);
    private final Path home = site.file("wildfly-" + System.getProperty("wildfly.version"));
    private final Path configuration = home.resolve("standalone/configuration/standalone.xml");
    private final Postgres database =
            new Postgres(site.file("database"), Ports.next()).create().start();
    private final String url = database.sql().url().replaceFirst("postgres$", "installed");

    private Process wildFly;

    @Override
    protected Installation server() {
        return site;
    }

    @AfterEach
    void stopAll() {
        stop();
        database.close();
    }

    private void stop() {
        if (wildFly != null) {
            wildFly.descendants().forEach(ProcessHandle::destroy);
            wildFly.onExit().join();
        }
    }

    @Test
    void installsOnceAndServesBesideTheOthersAsTheConsoleSays() throws IOException {
        prepareStock();
        refusesWhatCannotWork();

        configure("gms.limits.xml-depth=20", "gms.auth.audience=<\"${é}\">", HARDENED_WITH_CMS);
        assertThat(install(0)).contains("Installed in", "trial token issuer is on");
        String installed = Files.readString(configuration);
        assertThat(installed).doesNotContain("ecret ", site.setting("gms.tls.key-store-password"));
        assertThat(install(0)).contains("Nothing has changed");
        assertThat(configuration).hasContent(installed);

        start();
        assertOthersWork();
        checkPassesAndCleansUp();
        assertThat(install(1)).contains("That WildFly is running");
        String operator =
                "admin:" + Files.readString(site.data("admin.password")).strip();
        at(8180).with("Authorization", "Basic " + Base64.getEncoder().encodeToString(operator.getBytes(UTF_8)))
                .get("gms-admin/api/groups")
                .expect(200);
        at(8080).get("gms-admin/api/groups").expect(404);

        changesInTheConsoleTakeEffect();

        console.execute("/deployment=gms.ear", "undeploy");
        at(8180).get("xcap-caps/global/index").expect(503);
        assertOthersWork();
        stop();

        configure("gms.limits.xml-depth=21");
        assertThat(install(0)).contains("Installed in", "gms.limits.uri-length keeps the value");
        assertThat(listed())
                .containsEntry("gms.limits.xml-depth", "21")
                .containsEntry("gms.limits.uri-length", "300")
                .containsEntry("gms.auth.audience", "");
    }

    private void prepareStock() throws IOException {
        assertThat(install(1)).contains("There is no WildFly in");
        Path jar = Path.of(System.getProperty("java.home"), "bin", "jar");
        Installation.succeed(
                "env",
                "-C",
                site.file("").toString(),
                jar.toString(),
                "xf",
                Release.home().resolve("server/wildfly-dist.zip").toString());
        Path pages = Files.createDirectories(site.file("pages"));
        Files.writeString(pages.resolve("duty roster.txt"), "Night shift");
        Installation.succeed(
                jar.toString(),
                "cf",
                home.resolve("standalone/deployments/ROOT.war").toString(),
                "-C",
                pages.toString(),
                ".");
        database.sql().run("create role installed login password '" + PASSWORD + "'");
        database.sql().run("create database installed owner installed");
    }

    private void refusesWhatCannotWork() throws IOException {
        String stock = Files.readString(configuration);
        site.configure();
        assertThat(install(1)).contains("gms.db.url: needed");
        site.configure("gms.db.url=" + url, "gms.db.password=wrong");
        assertThat(install(1)).contains("gms.db.url: cannot connect", "password authentication failed");
        configure("gms.tls.trust-store-password=é");
        assertThat(install(1)).contains("gms.tls.trust-store-password: must be printable ASCII");
        assertThat(site.gms("install", home.toString(), "--http-port", "8080").output())
                .contains("The socket binding http has port 8080");
        assertThat(configuration).hasContent(stock);
    }

    private void checkPassesAndCleansUp() {
        assertThat(site.gms("check", "--port-offset", "" + site.offset(), "--http-port", "8180")
                        .output())
                .doesNotContain("skipped")
                .containsSubsequence(
                        "ok      log in",
                        "ok      hear",
                        "ok      be refused without XML protection",
                        "All steps passed");
        assertThat(site.sql("select mcptt_id from client_key union select mcptt_id from suspension"))
                .isEmpty();
    }

    private void changesInTheConsoleTakeEffect() {
        String longUri = "org.openmobilealliance.groups/global/byGroupID/sip:" + "a".repeat(250) + "@example.com";
        Xcap user = new Xcap(
                        Certificates.context(site, Optional.empty()).getSocketFactory(),
                        8543 + site.offset(),
                        "/",
                        List.of())
                .bearer(site.gms("token", alice).output().strip());
        user.get("xcap-caps/global/index").expect(200);
        assertThat(user.get(longUri).status()).isNotEqualTo(414);

        console.execute(SETTINGS, "map-put", "name", "properties", "key", "gms.limits.uri-length", "value", "300");
        console.execute(SETTINGS, "map-put", "name", "properties", "key", "gms.limits.xml-depth", "value", "30");
        console.execute(
                "/socket-binding-group=standard-sockets/socket-binding=gms-sip",
                "write-attribute",
                "name",
                "port",
                "value",
                "5062");
        console.reload();

        await().atMost(Duration.ofMinutes(3))
                .ignoreExceptions()
                .until(() -> user.get(longUri).status() == 414 && console.isReady());
        SipAgent moved = udp();
        moved.turnTo(site.sparePort());
        moved.call(alice, PROXY).request("OPTIONS").send().expect(200);
        assertThat(Installation.isFree(site.sipPort())).isTrue();
    }

    private void assertOthersWork() {
        at(8080).get("duty%20roster.txt").expect(200, "Night shift");
        console.execute("/subsystem=datasources/data-source=ExampleDS", "test-connection-in-pool");
    }

    private void configure(String... settings) {
        site.configure(
                "gms.db.url=" + url,
                "gms.db.user=installed",
                "gms.db.password=" + PASSWORD,
                String.join("\n", settings));
    }

    private String install(int status) {
        Installation.Result result = site.gms(
                "install",
                home.toString(),
                "--config",
                site.file("gms.properties").toString(),
                "--port-offset",
                "" + site.offset());
        assertThat(result.status()).as(result.output()).isEqualTo(status);
        return result.output();
    }

    /** With WildFly's own script, and without any variable of the GMS. */
    private void start() throws IOException {
        Path log = site.file("console.log");
        ProcessBuilder script = new ProcessBuilder(
                        "sh",
                        home.resolve("bin/standalone.sh").toString(),
                        "-Djboss.socket.binding.port-offset=" + site.offset())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile());
        script.environment().putAll(site.environment());
        wildFly = script.start();
        await().atMost(Duration.ofMinutes(5))
                .until(() -> !wildFly.isAlive() || Files.readString(log).matches("(?s).*WFLYSRV002[56].*"));
        assertThat(Files.readString(log)).contains("WFLYSRV0025");
    }

    private Xcap at(int port) {
        return new Xcap(javax.net.SocketFactory.getDefault(), port + site.offset(), "/", List.of());
    }

    private Map<String, String> listed() throws IOException {
        return new Xml(Files.readString(configuration))
                .elements("property").stream()
                        .filter(property -> property.getAttribute("name").startsWith("gms."))
                        .collect(Collectors.toMap(
                                property -> property.getAttribute("name"), property -> property.getAttribute("value")));
    }
}
