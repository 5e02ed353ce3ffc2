package mcx.gms.it.quick;

import com.nimbusds.jose.jwk.JWKSet;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Persistence;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.Date;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import javax.servlet.sip.SipServlet;
import javax.sql.DataSource;
import mcx.gms.config.Settings;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Issuer;
import mcx.gms.it.rig.Ports;
import mcx.gms.it.rig.ServerUnderTest;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Sql;
import mcx.gms.it.rig.Unchecked;
import mcx.gms.operator.OperatorFiles;
import mcx.gms.server.Gauge;
import mcx.gms.server.Server;
import mcx.gms.sip.servlet.SipTransport;
import org.jboss.weld.environment.se.WeldContainer;
import org.postgresql.ds.PGPoolingDataSource;

/** The product without WildFly, the SIP container and calls: its beans in this process, on a database of their own. */
public final class InProcessServer implements ServerUnderTest, AutoCloseable {
    /** Every such server takes its tokens. */
    public static final Issuer ISSUER = Issuer.withNewKey("urn:gms:trial-issuer");

    private static final Path TARGET = Installation.PROJECT.resolve("gms-it/target");
    private static final ServerLog LOG = new ServerLog(TARGET.resolve("quick.log"));
    private static final Map<String, String> TOKENS = new ConcurrentHashMap<>();

    private final Sql database = Databases.create();
    private final int httpPort = Ports.next();
    private final int sipPort = SipNetwork.INSTANCE.nextPort();
    private final int sparePort = SipNetwork.INSTANCE.nextPort();
    private final RecordingSipSender sip = new RecordingSipSender(sipPort);
    private final Path directory = Unchecked.get(() -> Files.createTempDirectory(TARGET, "in-process-"));
    private final Map<String, String> settings = new HashMap<>();
    private final Deque<AutoCloseable> parts = new ArrayDeque<>();
    private final TestClock clock;
    private WeldContainer beans;

    public InProcessServer(TestClock clock) {
        this.clock = clock;
        configure(
                "gms.xcap.root=http://127.0.0.1:" + httpPort + "/",
                "gms.auth.trial-keys="
                        + file("issuer.json", new JWKSet(ISSUER.key().toPublicJWK()).toString()),
                "gms.keys.master-key-file=" + file("master.keys", newMasterKey()));
    }

    /** A line of a master key file. */
    public static String newMasterKey() {
        byte[] key = new byte[32];
        new SecureRandom().nextBytes(key);
        return Base64.getEncoder().encodeToString(key) + "\n";
    }

    /** Each as {@code name=value}. They count from the next start. */
    public InProcessServer configure(String... lines) {
        Stream.of(lines).map(line -> line.split("=", 2)).forEach(pair -> settings.put(pair[0], pair[1]));
        return this;
    }

    /** Writes a file for a setting to name. */
    public Path file(String name, String text) {
        return Unchecked.get(() -> Files.writeString(directory.resolve(name), text));
    }

    public String setting(String name) {
        return settings.get(name);
    }

    /** After {@link #close} it starts again on the same database. */
    public InProcessServer start() {
        try {
            DataSource pool = pool();
            EntityManagerFactory entities =
                    Persistence.createEntityManagerFactory("gms", Map.of("jakarta.persistence.nonJtaDataSource", pool));
            parts.push(entities);
            beans = Beans.wire(Map.of(
                    Settings.class, Settings.of(settings),
                    Clock.class, clock,
                    OperatorFiles.class, WebApplications.realmIn(directory),
                    SipTransport.class, sip,
                    DataSource.class, pool,
                    EntityManagerFactory.class, entities));
            parts.push(beans);
            parts.push(bean(Server.class)::stop);
            bean(Server.class).start();
            parts.push(new WebApplications(beans, httpPort));
            SipServlet servlet = bean(SipServlet.class);
            parts.push(SipNetwork.INSTANCE.listen(
                    sipPort,
                    (request, back) -> Unchecked.run(
                            () -> servlet.service(new ServletRequestInProcess(request, sipPort, back), null))));
            return this;
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** The driver's own pool leaves a connection set up as it was, as WildFly's does. */
    @SuppressWarnings("deprecation")
    private DataSource pool() {
        PGPoolingDataSource pool = new PGPoolingDataSource();
        pool.setDataSourceName(database.url());
        pool.setUrl(database.url());
        pool.setUser(database.user());
        pool.setMaxConnections(24);
        parts.push(pool::close);
        return pool;
    }

    @Override
    public void close() {
        while (!parts.isEmpty()) {
            Unchecked.run(parts.pop()::close);
        }
    }

    /** A use case or a store, to be called directly. */
    public <T> T bean(Class<T> type) {
        return beans.select(type).get();
    }

    public RecordingSipSender sip() {
        return sip;
    }

    public int sipPort() {
        return sipPort;
    }

    /** The SIP port of the {@link #peer}. */
    public int sparePort() {
        return sparePort;
    }

    /** An agent at an address that settings can name. */
    public SipAgent peer() {
        return SipAgent.on(SipNetwork.INSTANCE, "UDP", sparePort, sipPort);
    }

    @Override
    public SipAgent agent(String transport) {
        return SipAgent.on(SipNetwork.INSTANCE, transport, SipNetwork.INSTANCE.nextPort(), sipPort);
    }

    @Override
    public int httpPort() {
        return httpPort;
    }

    /** It outlasts any time that a test skips. */
    @Override
    public String token(String user) {
        return TOKENS.computeIfAbsent(
                user,
                holder -> ISSUER.token(
                        holder,
                        claims ->
                                claims.expirationTime(Date.from(clock.instant().plus(Duration.ofDays(3650))))));
    }

    @Override
    public TestClock clock() {
        return clock;
    }

    @Override
    public String adminPassword() {
        return WebApplications.ADMIN_PASSWORD;
    }

    @Override
    public Sql database() {
        return database;
    }

    @Override
    public double metric(String name) {
        return beans.select(Gauge.class).stream()
                .filter(gauge -> gauge.name().equals(name))
                .findFirst()
                .orElseThrow()
                .value();
    }

    /** That of all servers in this process. */
    @Override
    public String log() {
        return LOG.text();
    }
}
