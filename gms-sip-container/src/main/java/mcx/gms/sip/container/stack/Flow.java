package mcx.gms.sip.container.stack;

import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.stack.MessageProcessor;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Locale;
import java.util.Optional;
import javax.servlet.sip.SipServletRequest;
import javax.sip.address.SipURI;
import javax.sip.address.URI;
import javax.sip.header.ContactHeader;
import javax.sip.header.Header;
import javax.sip.header.HeaderAddress;
import javax.sip.header.RecordRouteHeader;
import org.mobicents.servlet.sip.message.SipServletRequestImpl;

/**
 * How a request arrived.
 *
 * @param sentBy the host and port that the sender gave as its own, in its Via
 * @param sips whether its dialog is one of {@code sips:} URIs
 */
public record Flow(String transport, InetSocketAddress source, String sentBy, boolean sips) {
    private static final String SIPS = " sips";

    public Flow(String transport, InetSocketAddress source, String sentBy) {
        this(transport, source, sentBy, false);
    }

    public static Flow of(SipServletRequest request) {
        SIPRequest message = (SIPRequest) ((SipServletRequestImpl) request).getMessage();
        Via via = message.getTopmostVia();
        String transport = via.getTransport().toUpperCase(Locale.ROOT);
        int sentByPort = portOrDefault(via.getPort(), transport);
        // Over UDP, only rport promises that the sender listens where it sends from.
        boolean symmetric = !transport.equals("UDP") || via.hasParameter(Via.RPORT);
        return new Flow(
                transport,
                new InetSocketAddress(
                        message.getPeerPacketSourceAddress(),
                        symmetric ? message.getPeerPacketSourcePort() : sentByPort),
                via.getHost() + ":" + sentByPort,
                isSips(message));
    }

    /** Whether the request calls for a {@code sips:} Contact (RFC 3261 12.1.1). */
    public static boolean isSips(SIPRequest request) {
        Header hop = Optional.ofNullable(request.getHeader(RecordRouteHeader.NAME))
                .orElseGet(() -> request.getHeader(ContactHeader.NAME));
        return isSips(request.getRequestURI())
                || (hop instanceof HeaderAddress named
                        && isSips(named.getAddress().getURI()));
    }

    private static boolean isSips(URI uri) {
        return uri instanceof SipURI sip && sip.isSecure();
    }

    /** The text is a stored format. */
    static Optional<Flow> parse(String text) {
        String[] parts = text.split(" ", -1);
        return parts.length < 4
                ? Optional.empty()
                : NextHop.literal(parts[1])
                        .map(address -> new Flow(
                                parts[0],
                                // The zone of a link-local address is the name of an interface.
                                address.isLinkLocalAddress()
                                        ? new InetSocketAddress(parts[1], Integer.parseInt(parts[2]))
                                        : new InetSocketAddress(address, Integer.parseInt(parts[2])),
                                parts[3],
                                text.endsWith(SIPS)));
    }

    static int portOrDefault(int port, String transport) {
        return port > 0 ? port : MessageProcessor.getDefaultPort(transport);
    }

    /** By the address that it came from, so that a Via cannot send the server elsewhere. */
    public String route() {
        String host = NetUtil.bytesToIpAddress(source.getAddress().getAddress());
        return "<sip:" + (host.contains(":") ? "[" + host + "]" : host) + ":" + source.getPort() + ";transport="
                + transport.toLowerCase(Locale.ROOT) + ";lr>";
    }

    /** Whether the request came from this hop itself. An IPv6 address has many spellings. */
    boolean isFrom(String host, int port) {
        int hopPort = portOrDefault(port, transport);
        if ((host + ":" + hopPort).equalsIgnoreCase(sentBy)) {
            return true;
        }
        Optional<InetAddress> address = NextHop.literal(host);
        return address.isPresent()
                && (source.equals(new InetSocketAddress(address.get(), hopPort))
                        || (sentBy.endsWith(":" + hopPort)
                                && address.equals(NextHop.literal(sentBy.substring(0, sentBy.lastIndexOf(':'))))));
    }

    @Override
    public String toString() {
        return transport + " " + source.getAddress().getHostAddress() + " " + source.getPort() + " " + sentBy
                + (sips ? SIPS : "");
    }
}
