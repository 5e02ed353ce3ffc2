package mcx.gms.it.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Browsing;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.ServerUnderTest;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Sql;
import mcx.gms.it.rig.Xcap;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * Builds commit ee19b4a from the history, has it make a data directory, and opens that with today's {@code gms run}. It
 * leaves in {@code target/old-data} the files that {@code OldDatabaseTest} has a copy of.
 */
@EnabledIfSystemProperty(named = "upgrade", matches = "true", disabledReason = "It builds an old commit: -Dupgrade")
class OldDataDirectoryIT extends OldDataChecks {
    private static final String COMMIT = "ee19b4a";
    private static final Path TARGET = Installation.PROJECT.resolve("gms-it/target");

    /** Gives the statement that writes a table's rows as inserts. */
    private static final String INSERTS = """
            select format('select coalesce(string_agg(%L || concat_ws('', '', %s) || %L, ''''), '''') from %I',
                'insert into ' || attrelid::regclass || ' overriding system value values (',
                string_agg(format('quote_nullable(%I)', attname), ', ' order by attnum), E');\\n', attrelid::regclass)
            from pg_attribute where attrelid = ?::regclass and attnum > 0 and not attisdropped group by attrelid""";

    private final Installation server = new Installation("upgrade").configure(SETTING);
    private SipAgent agent;
    private String viewersPassword;
    private String officersPassword;

    @BeforeAll
    void fillTheOldServerAndStartTodays() throws IOException {
        run(build());
        viewersPassword = server.gms("operator", "night.shift").output().strip();
        officersPassword = server.gms("operator", "--role", "admin", "duty.officer")
                .output()
                .strip();
        Recording recording;
        try (OldData data = new OldData(server)) {
            recording = data.fill();
            Path out = Files.createDirectories(TARGET.resolve("old-data"));
            Files.writeString(out.resolve("recording.json"), recording.toJson());
            Files.writeString(out.resolve("rows.sql"), dump(server.database()));
            Files.writeString(out.resolve("master.keys"), Files.readString(server.data("master.keys")));
            server.close();
        }
        agent = SipAgent.udp(server, "127.0.0.1", recording.port());
        resume(recording, agent);
        run(Installation.PROJECT.resolve("deploy/target/gms"));
    }

    @AfterAll
    void stop() {
        server.close();
        if (agent != null) {
            agent.close();
        }
    }

    @Test
    void theOperatorsOfTheFilesKeepTheirPasswordsAndRoles() {
        String rekey = "groups/" + OldData.NORTH.id() + "/rekey";
        Admin viewer = Admin.of(server, "night.shift", viewersPassword);

        assertThat(viewer.list("groups", "group")).contains(OldData.NORTH.id());
        viewer.send("POST", rekey).expect(403);
        Admin.of(server, "duty.officer", officersPassword).send("POST", rekey).expect(204);
        new Browsing(new Xcap(server))
                .post("sign-in", "operator", "duty.officer", "password", officersPassword)
                .expect(303);
    }

    @Test
    void todaysCheckPasses() {
        Installation.Result check = server.gms("check", "--port-offset", String.valueOf(server.offset()));

        assertThat(check.status()).as(check.output()).isZero();
    }

    @Override
    protected ServerUnderTest server() {
        return server;
    }

    /** Not by {@link Installation#start}, which would make the old directory the template of other tests. */
    private void run(Path program) {
        // The old program does not know this setting, and no next hop here has a name.
        server.environment().remove(Installation.DNS_SERVERS);
        server.from(program)
                .launch(List.of(
                        program.resolve("bin/gms").toString(),
                        "run",
                        "--data",
                        server.data("").toString(),
                        "--port-offset",
                        String.valueOf(server.offset()),
                        "--config",
                        server.file("gms.properties").toString()));
    }

    /** Gives the directory of the old program. The old command builds itself, once. */
    private static Path build() {
        String clone = TARGET.resolve(COMMIT).toString();
        if (!Files.exists(Path.of(clone))) {
            Installation.succeed("git", "clone", "--quiet", "--no-checkout", Installation.PROJECT.toString(), clone);
        }
        Installation.succeed("git", "-C", clone, "checkout", "--quiet", COMMIT);
        Installation.succeed(clone + "/deploy/gms", "--help");
        return Path.of(clone, "deploy/target/gms");
    }

    /** The embedded PostgreSQL has no pg_dump. The tables come in the order of their creation, which suits the foreign keys. */
    private static String dump(Sql database) {
        String tables = database.run(
                "select string_agg(relname, ' ' order by oid) from pg_class where relkind = 'r' and relnamespace = 'public'::regnamespace");
        return "-- The rows of a database of commit " + COMMIT
                + ", for the schema of V8. Written by OldDataDirectoryIT.\n"
                + "set gms.audited = on;\ndelete from flyway_schema_history;\n"
                + Stream.of(tables.split(" "))
                        .map(table -> database.run(database.run(INSERTS, table)))
                        .collect(Collectors.joining())
                + database.run(
                        "select string_agg(format(E'select setval(%L, %s);\\n', sequencename, last_value), '') from pg_sequences where last_value is not null");
    }
}
