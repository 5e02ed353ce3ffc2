package mcx.gms.it.routing;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import javax.servlet.sip.SipServlet;
import mcx.gms.it.rig.Certificates;
import mcx.gms.it.rig.DnsServer;
import mcx.gms.it.rig.Installation;
import mcx.gms.it.rig.Ports;
import mcx.gms.it.rig.SipAgent;
import mcx.gms.it.rig.Unchecked;
import mcx.gms.sip.container.Contact;
import mcx.gms.sip.container.ContainerSettings;
import mcx.gms.sip.container.FinalResponse;
import mcx.gms.sip.container.OutgoingRequest;
import mcx.gms.sip.container.SipContainer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** The SIP container alone, on real sockets, and a DNS zone for each test, in which {@code host} is loopback. */
abstract class RoutingScenario {
    static final DnsServer.Zone CERTIFIED = DnsServer.shared().newZone();

    static SSLContext tls;
    static SipContainer container;

    final DnsServer.Zone zone = DnsServer.shared().newZone().add("host 60 A 127.0.0.1");
    final String uri = "sip:" + zone.name();
    private final List<AutoCloseable> hops = new ArrayList<>();

    /** Nobody listens at its first DNS server. */
    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        tls = context(folder.resolve("key.p12"));
        InetAddress loopback = InetAddress.getLoopbackAddress();
        container = new SipContainer(
                new ContainerSettings(
                        new InetSocketAddress(loopback, Ports.next()),
                        new InetSocketAddress(loopback, Ports.next()),
                        Optional.of(tls),
                        "127.0.0.1",
                        "example.com",
                        0,
                        0,
                        Optional::empty,
                        (method, status, nanos) -> {},
                        List.of("OPTIONS"),
                        Duration.ofMillis(50),
                        1,
                        1 << 18,
                        100,
                        List.of(
                                new InetSocketAddress(loopback, Ports.next()),
                                DnsServer.shared().address())),
                new SipServlet() {
                    private static final long serialVersionUID = 1;
                });
    }

    @AfterAll
    static void stop() {
        container.close();
    }

    @AfterEach
    void closeHops() {
        hops.forEach(hop -> Unchecked.run(hop::close));
    }

    static String srv(String name, int priority, int port) {
        return name + " 60 SRV " + priority + " 0 " + port + " host";
    }

    /** It answers 200. */
    SipAgent hop() {
        return keep(SipAgent.hop("127.0.0.1", Ports.next()));
    }

    <T extends AutoCloseable> T keep(T hop) {
        hops.add(hop);
        return hop;
    }

    static int status(String target) {
        return send(target, "").join().status();
    }

    static List<Integer> statuses(int count, String target) {
        return IntStream.range(0, count).mapToObj(i -> send(target, "")).toList().stream()
                .map(response -> response.join().status())
                .toList();
    }

    static CompletableFuture<FinalResponse> send(String target, String flow) {
        return container
                .send(request("NOTIFY", UUID.randomUUID().toString(), target, flow))
                .toCompletableFuture();
    }

    static OutgoingRequest request(String method, String callId, String target, String flow) {
        List<String> headers = List.of(
                "From: <sip:gms@example.com>;tag=1",
                "To: <sip:radio@example.com>",
                "Call-ID: " + callId,
                "CSeq: 1 " + method);
        return new OutgoingRequest(method, target, List.of(), headers, new Contact("", ""), "", flow);
    }

    /** It has, and trusts, one certificate for the name of {@link #CERTIFIED}. */
    private static SSLContext context(Path file) throws Exception {
        Installation.succeed(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=peer",
                "-ext",
                "SAN=dns:" + CERTIFIED.name(),
                "-keystore",
                file.toString(),
                "-storepass",
                Certificates.PASSWORD);
        KeyStore store = KeyStore.getInstance(file.toFile(), Certificates.PASSWORD.toCharArray());
        KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
        keys.init(store, Certificates.PASSWORD.toCharArray());
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
        return context;
    }
}
