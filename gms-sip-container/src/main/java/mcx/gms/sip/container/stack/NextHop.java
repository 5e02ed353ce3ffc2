package mcx.gms.sip.container.stack;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Locale;
import java.util.Optional;
import javax.sip.address.SipURI;

/**
 * What a request's first route, or else its Request-URI, says about where it goes (RFC 3263 4).
 *
 * @param name the URI's host, without brackets
 * @param host that, or its {@code maddr}
 * @param address the host, if it is an IP address
 * @param port negative if there is none
 * @param transport empty if DNS may choose
 * @param flow how the dialog's last request came, if it came from this hop
 */
record NextHop(
        String name,
        String host,
        Optional<InetAddress> address,
        int port,
        Optional<String> transport,
        Optional<Flow> flow) {

    /** @param keepsTls whether a dialog that came over TLS stays there if the URI names no transport */
    static NextHop of(SipURI uri, Optional<Flow> arrival, boolean keepsTls) {
        String host = Optional.ofNullable(uri.getParameter("maddr"))
                .filter(maddr -> !maddr.isEmpty())
                .orElse(uri.getHost());
        Optional<Flow> flow = arrival.filter(came -> came.isFrom(host, uri.getPort()));
        Optional<String> transport = uri.isSecure()
                ? Optional.of("TLS")
                : Optional.ofNullable(uri.getTransportParam())
                        .map(named -> named.toUpperCase(Locale.ROOT))
                        .or(() -> flow.map(Flow::transport))
                        .or(() -> arrival.map(Flow::transport).filter(came -> keepsTls && came.equals("TLS")));
        return new NextHop(bare(uri.getHost()), host, literal(host), uri.getPort(), transport, flow);
    }

    /** Never looks a name up. */
    static Optional<InetAddress> literal(String host) {
        return Optional.ofNullable(NetUtil.createInetAddressFromIpAddressString(host));
    }

    private static String bare(String host) {
        int start = host.startsWith("[") ? 1 : 0;
        int end = host.length() - (host.endsWith("]") || host.endsWith(".") ? 1 : 0);
        return host.substring(start, end).toLowerCase(Locale.ROOT);
    }

    /** The target at this address, where no SRV record has a say. */
    Target at(InetAddress found) {
        String over = transport.orElse("UDP");
        return new Target(name, over, new InetSocketAddress(found, Flow.portOrDefault(port, over)));
    }

    /** Where the hop has sent from: its connection, or its side of a NAT. */
    Optional<Target> sender() {
        return flow.filter(came -> transport.equals(Optional.of(came.transport())))
                .map(came -> new Target(name, came.transport(), came.source()));
    }

    boolean isBehindNat() {
        return flow.isPresent()
                && address.isPresent()
                && !flow.get().source().equals(at(address.get()).address());
    }

    /** Whether the URI could lead to a target that was found for another. */
    boolean admits(Target target) {
        return name.equals(target.name())
                && name.equals(bare(host))
                && (port < 0 || port == target.address().getPort())
                && transport.map(target.transport()::equals).orElse(true);
    }
}
