package mcx.gms.call.media;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.function.Function;
import mcx.gms.config.Network;
import mcx.gms.server.Refusal;

/**
 * Where a peer has one stream.
 *
 * @param address the last that it has named, or the wildcard if there has been none
 * @param open whether anything may be sent there
 */
record Destination(InetSocketAddress address, boolean open) {
    private static final Destination NONE = new Destination(new InetSocketAddress(0), false);

    /** A name is never looked up. No address is 0.0.0.0 (RFC 3264 8.4), {@code ::}, or a name in {@code .invalid} (RFC 6157 4.1). */
    static Destination of(MediaDescription stream, Function<InetAddress, Optional<String>> obstacle) {
        if (stream.port() == 0 || stream.connection().matches("(?i)(.*\\.)?invalid\\.?")) {
            return NONE;
        }
        InetAddress address = literal(stream.connection());
        if (address.isAnyLocalAddress()) {
            return NONE;
        }
        Optional<String> cause =
                address.isMulticastAddress() ? Optional.of("it has no multicast") : obstacle.apply(address);
        if (cause.isPresent()) {
            throw Sdp.unusable("names " + Refusal.quote(stream.connection())
                    + ", to which this server cannot send media: " + cause.get());
        }
        return new Destination(new InetSocketAddress(address, stream.port()), true);
    }

    /** A peer that withdraws its address may still send from it. */
    Destination following(Destination earlier) {
        return open ? this : new Destination(earlier.address, false);
    }

    Optional<InetAddress> host() {
        return Optional.of(address.getAddress()).filter(host -> !host.isAnyLocalAddress());
    }

    /** Some stacks write the brackets of a URI, or a zone. What follows a slash is for multicast. */
    private static InetAddress literal(String text) {
        try {
            return Network.parse(text.replaceFirst("^\\[(.*)]$", "$1").replaceFirst("[%/].*", ""))
                    .base();
        } catch (IllegalArgumentException e) {
            throw Sdp.unusable("must give an IP address, not " + Refusal.quote(text));
        }
    }
}
