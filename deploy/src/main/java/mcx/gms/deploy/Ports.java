package mcx.gms.deploy;

import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.List;
import mcx.gms.config.Network;
import mcx.gms.config.Settings;
import picocli.CommandLine.Option;

/** The server's ports. */
public final class Ports {

    @Option(names = "--port-offset", paramLabel = "N", description = "Added to every port (default: 0).")
    int offset;

    @Option(
            names = "--http-port",
            paramLabel = "N",
            description = "The HTTP port, before the offset (default: ${DEFAULT-VALUE}).")
    int httpPort = 8080;

    int http() {
        return httpPort + offset;
    }

    int https() {
        return 8443 + offset;
    }

    int sip() {
        return 5060 + offset;
    }

    int sips() {
        return 5061 + offset;
    }

    /** Of the peer in a benchmark. */
    int peer() {
        return 5090 + offset;
    }

    int management() {
        return 9990 + offset;
    }

    void requireValid() {
        if (offset < 0 || management() > 65_535) {
            throw new Failure("--port-offset must be from 0 to " + (65_535 - 9990));
        }
        if (httpPort < 1 || httpPort > 65_535 - offset) {
            throw new Failure("--http-port must be from 1 to " + (65_535 - offset));
        }
    }

    /** Finds a port that is taken before WildFly does, which would take far longer to say so. */
    void requireFree(Settings settings) {
        requireValid();
        String web = settings.http().bindAddress();
        String signalling = settings.sip().bindAddress();
        for (InetSocketAddress address : List.of(
                new InetSocketAddress(web, http()),
                new InetSocketAddress(web, https()),
                new InetSocketAddress(signalling, sip()),
                new InetSocketAddress(signalling, sips()),
                new InetSocketAddress(managementAddress(settings), management()))) {
            try (ServerSocket probe = new ServerSocket()) {
                probe.bind(address);
            } catch (IOException e) {
                throw new Failure("Cannot listen on port %d of %s (%s). Try --port-offset"
                        .formatted(address.getPort(), Network.host(address.getAddress()), e.getMessage()));
            }
        }
    }

    /** Without a final slash. */
    String managementUrl(Settings settings) {
        return "http://" + host(managementAddress(settings)) + ":" + management();
    }

    private static String managementAddress(Settings settings) {
        return settings.http().managementAddress().orElse("127.0.0.1");
    }

    /** The host in a URL that reaches a listener on this address from this machine. */
    public static String host(String bindAddress) {
        InetAddress address = Network.parse(bindAddress.replaceFirst("%.*", "")).base();
        if (address.isAnyLocalAddress()) {
            return address instanceof Inet6Address ? "[::1]" : "127.0.0.1";
        }
        return Network.host(address);
    }
}
