package mcx.gms.it.quick;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.util.concurrent.atomic.AtomicInteger;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Sql;
import mcx.gms.it.rig.Unchecked;

/** The one PostgreSQL of the quick tier, on loopback. It ends with the process, and nothing in it has to outlive a crash. */
final class Databases {
    private static final AtomicInteger COUNT = new AtomicInteger();
    private static final String URL = start();

    private Databases() {}

    /** An empty one, with the encoding and the collation that {@code gms run} gives its own. */
    static Sql create() {
        String name = "gms" + COUNT.incrementAndGet();
        new Sql(URL + "postgres", "postgres", "")
                .run("create database " + name + " owner gms template template0 encoding 'UTF8' locale 'C'");
        return new Sql(URL + name, "gms", "");
    }

    private static String start() {
        EmbeddedPostgres postgres = Unchecked.get(() -> EmbeddedPostgres.builder()
                .setOverrideWorkingDirectory(
                        Installation.PROJECT.resolve("gms-it/target/postgres").toFile())
                .setLocaleConfig("locale", "C")
                .setServerConfig("listen_addresses", "127.0.0.1")
                .setServerConfig("unix_socket_directories", "")
                .start());
        String url = "jdbc:postgresql://127.0.0.1:" + postgres.getPort() + "/";
        new Sql(url + "postgres", "postgres", "").run("create role gms login");
        return url;
    }
}
