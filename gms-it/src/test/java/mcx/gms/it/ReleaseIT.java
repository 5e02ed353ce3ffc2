package mcx.gms.it;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.ManualPage;
import mcx.gms.it.rig.Release;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** The release archive, outside the checkout. It comes first, so that its first run overlaps the shared server's. */
@BesideTheOthers
@Order(0)
class ReleaseIT {
    private final Path home = Release.home();

    @Test
    void theUnitsCommandLineRunsTheServerWithoutMaven() throws IOException {
        try (Installation server = new Installation("release").from(home)) {
            Path noMaven = Files.createDirectories(server.file("bin")).resolve("mvn");
            assertThat(Files.writeString(noMaven, "#!/bin/sh\nexit 1\n")
                            .toFile()
                            .setExecutable(true))
                    .isTrue();
            server.environment().put("PATH", noMaven.getParent() + ":" + System.getenv("PATH"));
            List<String> command = new ArrayList<>(Stream.of(unit("ExecStart").split(" "))
                    .map(word -> word.replace("/opt/gms", home.toString())
                            .replace("/var/lib/gms", server.data("").toString())
                            .replace("/etc/gms", home.resolve("etc").toString()))
                    .toList());
            command.addAll(List.of("--port-offset", "" + server.offset()));

            server.launch(command);

            Installation.Result check = server.gms("check", "--port-offset", "" + server.offset());
            assertThat(check.output())
                    .startsWith("skipped a radio's power-on: gms.cms.enabled is off\nok      create a group\n")
                    .contains("All steps passed");
            tryTheExamples(server);
            server.close();
            assertThat(server.launcher().exitValue()).hasToString(unit("SuccessExitStatus"));

            Files.writeString(server.data("master.keys"), Base64.getEncoder().encodeToString(new byte[32]));
            assertThat(server.gms("run", "--port-offset", "" + server.offset()).output())
                    .as("a start that fails in the deployment names its cause")
                    .contains("has no key that opens");
        }
    }

    private void tryTheExamples(Installation server) throws IOException {
        Path examples = home.resolve("examples");
        assertThat(examples.toFile().list()).containsExactlyInAnyOrder("fleet", "harbour-patrol.xml", "watch");

        // The sample settings admit only users with a profile, and let only those of the check create groups.
        String owner = "sip:check-examples@example.com";
        Admin.first(server).send("PUT", "users/" + owner + "/profile", "{}").expect(200);
        new Xcap(server)
                .bearer(server.token(owner))
                .put(
                        "org.openmobilealliance.groups/users/" + owner + "/harbour.xml",
                        Xcap.GROUP_TYPE,
                        Files.readString(examples.resolve("harbour-patrol.xml")))
                .expect(201);

        Map<String, String> environment = new HashMap<>(server.environment());
        environment.putAll(Map.of("DATA", server.data("").toString(), "SIP_PORT", "" + server.sipPort()));
        Installation.Result watched = Installation.execute(
                environment, examples.resolve("watch").toString(), owner, "sip:harbour-patrol@example.com", "1");
        assertThat(watched.output()).contains("NOTIFY", "new-etag");
        assertThat(watched.status()).isZero();

        Stream<String> files =
                Stream.of(examples.resolve("fleet").toFile().listFiles()).map(String::valueOf);
        String[] arguments = Stream.concat(Stream.of("--port-offset", "" + server.offset()), files)
                .toArray(String[]::new);
        assertThat(server.gms("import", arguments).output()).contains("group created: 3", "Imported");
    }

    @Test
    void everyPageThatTheManualLinksToIsInIt() {
        List<ManualPage> pages = ManualPage.allIn(home);

        assertThat(pages)
                .flatMap(ManualPage::linkedFiles)
                .contains(home.resolve("docs/reference/configuration.md"), home.resolve("LICENSE"));
        assertThat(pages).flatMap(ManualPage::brokenLinks).isEmpty();
    }

    @Test
    void theSampleSettingsAreAllKnown() throws IOException {
        Installation server = new Installation("sample")
                .from(home)
                .configure(Files.readString(home.resolve("etc/gms.properties")).replace("#gms.", "gms."));

        assertThat(server.gms("run", "--config", server.file("gms.properties").toString())
                        .output()
                        .lines())
                .isNotEmpty()
                .allMatch(line -> line.matches(".*('/etc/gms/.*' is not|it does not name) a readable file"));
    }

    @Test
    void theEarHasNeitherTheVendorsReporterNorLog4j() throws IOException {
        List<String> sources = new ArrayList<>();
        try (ZipFile ear = new ZipFile(home.resolve("server/gms-ear.ear").toFile())) {
            for (ZipEntry library : Collections.list(ear.entries())) {
                ZipInputStream jar = new ZipInputStream(new BufferedInputStream(ear.getInputStream(library)));
                for (ZipEntry entry = jar.getNextEntry(); entry != null; entry = jar.getNextEntry()) {
                    if (entry.getName().matches("org/restcomm/commons/statistics/.*class|org/apache/log4j/net/.*")) {
                        sources.add(library.getName());
                    }
                }
            }
        }
        assertThat(sources).containsOnly("lib/gms-sip-container.jar");
    }

    private String unit(String key) throws IOException {
        return Files.readAllLines(home.resolve("etc/gms.service")).stream()
                .filter(line -> line.startsWith(key + "="))
                .map(line -> line.substring(key.length() + 1))
                .findFirst()
                .orElseThrow();
    }
}
