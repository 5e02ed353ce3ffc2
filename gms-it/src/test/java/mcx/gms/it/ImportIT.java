package mcx.gms.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.GroupXml;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Message;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Import and export through the command, and at full size. */
class ImportIT extends WireTest {
    private final Admin admin = Admin.first(SERVER);
    private final String fire = GroupXml.of().id().replace("tg-", "tg-a");

    private static List<String> changes(JsonNode job) {
        assertThat(job.get("state").asText()).as("%s", job).isIn("READY", "DONE");
        return Admin.rows(job.at("/report/changes"), "action", "group", "user");
    }

    private JsonNode applied(JsonNode job) {
        JsonNode done = admin.apply(job);
        assertThat(done.get("state").asText()).as("%s", done).isEqualTo("DONE");
        return done;
    }

    private static Installation.Result gms(String command, String... arguments) {
        return SERVER.gms(
                command,
                Stream.concat(Stream.of("--port-offset", "" + SERVER.offset()), Stream.of(arguments))
                        .toArray(String[]::new));
    }

    @Test
    void theCommandImportsAndItsExportImportsToTheSame() throws IOException {
        Path groups = Files.writeString(
                SERVER.file("groups ü.csv"),
                "Group;Name\r\n" + fire + ";=1+Größe\r\n",
                Charset.forName("windows-1252"));
        Path members = Files.writeString(
                SERVER.file("members.txt"), "USER\tGROUP\r\n" + alice + "\t" + fire, StandardCharsets.UTF_16);

        assertThat(gms("import", "--dry-run", members.toString()).output())
                .contains("members.txt, row 2, column group: There is no group");
        assertThat(gms("import", groups.toString(), members.toString()).output())
                .contains("windows-1252", "member added: 1", "Imported");
        assertThat(admin.get("groups/" + fire).get("name").asText()).isEqualTo("=1+Größe");

        Path workbook = SERVER.file("fleet.xlsx");
        assertThat(gms("export", workbook.toString()).status()).isZero();
        assertThat(admin.send("GET", "exports/groups.csv").expect(200).body())
                .contains(fire + ",'=1+Größe,sip:gms@example.com,0,no,no\r\n");
        admin.send("DELETE", "groups/" + fire).expect(204);
        assertThat(changes(admin.previewWith("replaceMembers=true", Files.readAllBytes(workbook))))
                .filteredOn(change -> change.contains(fire))
                .containsExactly("GROUP_CREATED " + fire, "MEMBER_ADDED " + fire + " " + alice);
    }

    /** Also a locale that is not installed, which counts as C. */
    @ParameterizedTest
    @ValueSource(strings = {"C", "xx_XX.UTF-8"})
    void theCommandsWorkWhateverTheLocale(String locale) throws IOException {
        admin.send("POST", "groups", "{'group':'" + fire + "','name':'Möwe'}").expect(201);
        Path file = Files.writeString(SERVER.file("Löschboot groups.csv"), "group,name\n" + fire + ",Löschboot");
        List<String> gms = List.of(Installation.PROJECT.resolve("deploy/gms").toString());

        assertThat(inLocale(locale, gms, "import", file).output()).contains("Möwe", "→", "Löschboot", "Imported");
        assertThat(inLocale(locale, gms, "export", file).output()).contains("Wrote " + file);
        assertThat(Files.readString(file)).contains(fire + ",Löschboot,");
    }

    /** As on a machine that has no UTF-8 locale for the script to choose. */
    @Test
    void whatTheLocaleCannotHoldIsBlamedOnIt() throws IOException {
        admin.send("POST", "groups", "{'group':'" + fire + "','name':'Quay'}").expect(201);
        Path file = Files.writeString(SERVER.file("plain.csv"), "group,name\n" + fire + ",Löschboot");
        List<String> java =
                List.of("java", "-cp", Installation.PROJECT + "/deploy/target/gms/lib/*", "mcx.gms.deploy.Gms");

        Installation.Result path = inLocale("C", java, "import", SERVER.file("Löschboot.csv"));
        assertThat(path.status()).isNotZero();
        assertThat(path.output()).contains("locale", "LC_ALL").hasLineCount(1);
        assertThat(inLocale("C", java, "import", file).output()).contains("locale", "LC_ALL", "Imported");
        assertThat(admin.get("groups/" + fire).get("name").asText()).isEqualTo("Löschboot");
    }

    private static Installation.Result inLocale(String locale, List<String> program, String command, Path file) {
        Stream<Object> arguments =
                Stream.of(command, "--data", SERVER.data(""), "--port-offset", SERVER.offset(), file);
        return Installation.execute(
                Map.of("LC_ALL", locale),
                Stream.concat(program.stream(), arguments.map(String::valueOf)).toArray(String[]::new));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            multipart/form-data; boundary=b | --b--/
            multipart/form-data; boundary=b | ``
            multipart/form-data; boundary=b | no boundary
            multipart/form-data; boundary=b | --b/{file}
            multipart/form-data; boundary=b | --b//no headers/--b--/
            multipart/form-data; boundary=b | --b/Content-Disposition: form-data//x/--b--/
            multipart/form-data; boundary=b | --b/Content-Disposition: form-data; name="a"//x/--b--/
            multipart/form-data; boundary=c | --b/{file}/--b--/
            multipart/form-data             | --b/{file}/--b--/
            text/csv                        | ``
            """)
    void anUploadWithoutAWholeFileGets400(String type, String body) {
        String file = "Content-Disposition: form-data; name=\"file\"; filename=\"fleet.csv\"\r\n\r\ngroup";
        String text = body.replace("/", "\r\n").replace("{file}", file);

        admin.with("Content-Type", type)
                .send("POST", "imports", text.getBytes(UTF_8))
                .expect(400);
    }

    @Test
    void aCodePageMayBeStatedInTheMediaType() {
        byte[] csv = ("group,name\n" + fire + ",Łódź").getBytes(Charset.forName("windows-1250"));
        Message started =
                admin.with("Content-Type", "text/csv; charset=windows-1250").send("POST", "imports", csv);

        String job = "imports/" + started.expect(202).json().get("id").asText();
        assertThat(await().until(() -> admin.get(job), status -> status.has("report"))
                        .toString())
                .contains("Łódź");
    }

    /** The server has a heap of 1 GB. */
    @Test
    void aHundredThousandRowsAreImported() {
        List<String> groups = IntStream.range(0, 100)
                .mapToObj(i -> fire.replace("@", "-" + i + "@"))
                .toList();
        String members = IntStream.range(0, 100_000)
                .mapToObj(i -> groups.get(i % 100) + ",sip:unit" + i + "@example.com,Unit " + i)
                .collect(joining("\n", "group,user,name\n", ""));

        JsonNode done = applied(admin.preview("group\n" + String.join("\n", groups), members));

        assertThat(done.at("/report/counts/MEMBER_ADDED").asInt()).isEqualTo(100_000);
        assertThat(admin.list("groups?q=" + fire.split("@")[0], "members"))
                .hasSize(100)
                .containsOnly("1000");
        SERVER.sql("delete from document where group_id like ?", fire.split("@")[0] + "%");
    }
}
