package mcx.gms.sip.container;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;

/**
 * How the container listens.
 *
 * @param plain the address for UDP and TCP
 * @param secure the address for TLS, which is used if there is a TLS context
 * @param host the host written into Via, Contact and Warning
 * @param operator the inter-operator identifier in P-Charging-Vector
 * @param advertisedPort the port in Contact for UDP and TCP, or 0 for the one listened on
 * @param advertisedTlsPort the same for TLS
 * @param obstacle why new requests must get 503 at present, if they must
 * @param methods what the servlet handles; other requests get 405 before they reach it
 * @param dnsServers those that are asked for next hops, or none for the system's
 */
public record ContainerSettings(
        InetSocketAddress plain,
        InetSocketAddress secure,
        Optional<SSLContext> tls,
        String host,
        String operator,
        int advertisedPort,
        int advertisedTlsPort,
        Supplier<Optional<String>> obstacle,
        Stopwatch stopwatch,
        List<String> methods,
        Duration t1,
        int workers,
        int maxMessageBytes,
        int maxConnections,
        List<InetSocketAddress> dnsServers) {

    /** With the system's DNS servers. */
    public ContainerSettings(
            InetSocketAddress plain,
            InetSocketAddress secure,
            Optional<SSLContext> tls,
            String host,
            String operator,
            int advertisedPort,
            int advertisedTlsPort,
            Supplier<Optional<String>> obstacle,
            Stopwatch stopwatch,
            List<String> methods,
            Duration t1,
            int workers,
            int maxMessageBytes,
            int maxConnections) {
        this(
                plain,
                secure,
                tls,
                host,
                operator,
                advertisedPort,
                advertisedTlsPort,
                obstacle,
                stopwatch,
                methods,
                t1,
                workers,
                maxMessageBytes,
                maxConnections,
                List.of());
    }

    /** Via keeps the port listened on, since only the node that sent a request can take its response. */
    public int contactPort(String transport) {
        int advertised = transport.equalsIgnoreCase("TLS") ? advertisedTlsPort : advertisedPort;
        return advertised > 0 ? advertised : ownPort(transport);
    }

    int ownPort(String transport) {
        return (transport.equalsIgnoreCase("TLS") ? secure : plain).getPort();
    }
}
