package mcx.gms.sip.media;

import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.channels.DatagramChannel;
import java.util.Optional;
import java.util.logging.Logger;
import java.util.stream.Stream;
import mcx.gms.config.Network;

/** Which peers the media ports reach, and by which address each peer reaches them. Ports on {@code ::} have both families. */
final class MediaAddresses {
    private static final Logger LOG = Logger.getLogger(MediaAddresses.class.getName());
    private static final int DISCARD_PORT = 9;

    private MediaAddresses() {}

    /** Why ports on this address cannot send to a peer. Those on the network alone send nothing to the services on loopback. */
    static Optional<String> obstacle(InetAddress local, InetAddress peer) {
        boolean bothFamilies = local.isAnyLocalAddress() && !(local instanceof Inet4Address);
        if (!bothFamilies && !family(peer).equals(family(local))) {
            return Optional.of("its media ports have only " + family(local));
        }
        if (!local.isAnyLocalAddress() && peer.isLoopbackAddress() != local.isLoopbackAddress()) {
            return Optional.of("its media ports are " + (local.isLoopbackAddress() ? "only" : "not") + " on loopback");
        }
        return bothFamilies && source(peer).isEmpty()
                ? Optional.of("it has no " + family(peer) + " route there")
                : Optional.empty();
    }

    /** The address to name to a peer, who must be answered in its own family (RFC 6157 4.1). */
    static String facing(InetAddress local, String advertised, InetAddress peer) {
        return local.isAnyLocalAddress() && advertised.contains(":") == peer instanceof Inet4Address
                ? source(peer).map(MediaAddresses::text).orElse(advertised)
                : advertised;
    }

    /** The address of a host name, in a family that ports on {@code local} have. */
    static String resolved(InetAddress local, String host) {
        try {
            return Stream.of(InetAddress.getAllByName(host))
                    .filter(address -> address instanceof Inet4Address || !(local instanceof Inet4Address))
                    .findFirst()
                    .map(MediaAddresses::text)
                    .orElseThrow(UnknownHostException::new);
        } catch (UnknownHostException e) {
            LOG.warning(() -> "SDP will name " + host + ", which has no " + family(local)
                    + " address. Set gms.calls.advertised-address");
            return host;
        }
    }

    /** Without the zone that the address of an interface has, for which SDP has no place. */
    static String text(InetAddress address) {
        return Network.host(address).replace("[", "").replace("]", "");
    }

    /** The address that the kernel would send from. Connecting a UDP socket sends nothing. */
    private static Optional<InetAddress> source(InetAddress peer) {
        try (DatagramChannel probe = DatagramChannel.open()) {
            probe.connect(new InetSocketAddress(peer, DISCARD_PORT));
            return Optional.of(probe.socket().getLocalAddress());
        } catch (IOException noRoute) {
            return Optional.empty();
        }
    }

    private static String family(InetAddress address) {
        return address instanceof Inet4Address ? "IPv4" : "IPv6";
    }
}
