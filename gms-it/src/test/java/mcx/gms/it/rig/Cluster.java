package mcx.gms.it.rig;

import static org.awaitility.Awaitility.await;

import com.nimbusds.jose.jwk.JWKSet;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** Two nodes on one PostgreSQL, which they reach through a proxy, with a UDP balancer before them. */
public final class Cluster implements AutoCloseable {
    public static final String PROXY = "sip:gms-proxy@example.com";
    public static final String MCS_SERVER = "sip:mcptt-server@example.com";
    public static final int REQUESTS_PER_SECOND = 25;
    public static final int HTTP_REQUESTS = 16;

    public final Installation a = new Installation("node-a");
    public final Installation b = new Installation("node-b");
    public final Postgres database =
            new Postgres(a.file("database"), Ports.next()).create().start();
    public final TcpProxy network = new TcpProxy(database.port());
    public final UdpBalancer balancer = new UdpBalancer(a.sipPort(), b.sipPort());

    /** The second host in the nodes' JDBC URL. */
    public final int standbyPort = Ports.next();

    /** Where the GMS of the groups in {@code partner.example} is. */
    public final int partnerPort = Ports.next();

    private final Issuer issuer = Issuer.withNewKey("urn:gms:trial-issuer");
    private final Map<String, String> tokens = new ConcurrentHashMap<>();

    public Cluster() {
        String[] settings = {
            "gms.db.url=jdbc:postgresql://127.0.0.1:%d,127.0.0.1:%d/postgres?targetServerType=primary"
                    .formatted(network.port(), standbyPort),
            "gms.db.user=" + Postgres.USER,
            "gms.db.password=" + Postgres.PASSWORD,
            "gms.keys.master-key-file="
                    + file("master.keys", Base64.getEncoder().encodeToString(new SecureRandom().generateSeed(32))),
            "gms.auth.trial-keys=" + file("issuer.json", new JWKSet(issuer.key().toPublicJWK()).toString()),
            "gms.auth.mcs-servers=" + MCS_SERVER,
            "gms.xcap.root=http://gms.example.com/",
            "gms.cms.enabled=true",
            "gms.sip.advertised-port=" + balancer.port(),
            "gms.sip.t1-millis=200",
            "gms.sip.workers=4",
            "gms.calls.enabled=true",
            "gms.calls.silence-seconds=60",
            "gms.http.max-requests=" + HTTP_REQUESTS,
            "gms.limits.requests-per-second=" + REQUESTS_PER_SECOND,
            "gms.regroup.timeout-seconds=4",
            "gms.partners=other",
            "gms.partners.other.group-ids=sip:*@partner.example",
            "gms.partners.other.gms-psi=sip:gms@partner.example",
            "gms.partners.other.sip-route=sip:127.0.0.1:" + partnerPort,
            "gms.partners.other.xcap-root=http://127.0.0.1:" + partnerPort + "/",
            "gms.partners.other.token-file=" + file("partner.token", "for-tests")
        };
        nodes().forEach(node -> node.seeded().configure(settings));
    }

    public List<Installation> nodes() {
        return List.of(a, b);
    }

    /** Starts the nodes that are down, at the same time, and waits until both are ready. */
    public void revive() {
        nodes().stream()
                .map(node -> CompletableFuture.runAsync(() -> revive(node), work -> new Thread(work).start()))
                .toList()
                .forEach(CompletableFuture::join);
    }

    /** A node that is ready. One is started only if both are down. */
    public Installation anyNode() {
        return revive(b.isRunning() ? b : a);
    }

    public String token(String user) {
        return tokens.computeIfAbsent(user, issuer::token);
    }

    public Xcap as(String user, Installation node) {
        return new Xcap(node).bearer(token(user));
    }

    public Request subscribe(Call call, String user, String... uris) {
        return refresh(call).token(token(user)).resources(uris);
    }

    public static Request refresh(Call call) {
        return call.request("SUBSCRIBE").header("Event", "xcap-diff").header("Expires", 600);
    }

    public String sql(String statement, Object... arguments) {
        return database.sql().run(statement, arguments);
    }

    /** Waits until every change has been told to those subscribers whose IDs are like the pattern, and they have answered. */
    public void awaitQuiet(String subscribers) {
        await("the NOTIFYs to " + subscribers)
                .until(() -> sql(
                                "select 1 from change union all select 1 from subscription where subscriber like ? and (due_at is not null or lease_until is not null)",
                                subscribers)
                        .isEmpty());
    }

    @Override
    public void close() {
        nodes().parallelStream().forEach(Installation::close);
        balancer.close();
        network.close();
        database.close();
    }

    private static Installation revive(Installation node) {
        if (!node.isRunning()) {
            node.start();
        }
        await("a ready node").until(new Management(node)::isReady);
        return node;
    }

    private Path file(String name, String line) {
        return Unchecked.get(() -> Files.writeString(a.file(name), line + "\n"));
    }
}
