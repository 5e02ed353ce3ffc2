package mcx.gms.sip.container.stack;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import gov.nist.javax.sip.Utils;
import gov.nist.javax.sip.address.AddressFactoryImpl;
import java.nio.ByteBuffer;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.sip.address.SipURI;
import mcx.gms.sip.container.ContainerSettings;
import mcx.gms.sip.container.HeaderValue;
import mcx.gms.sip.container.OutgoingRequest;

/** A request, written but for the headers that depend on its target (RFC 3261 8.1.1, 12.2.1.1). */
final class RequestText {
    /** About what Via, Contact, Max-Forwards and Content-Length add. */
    private static final int OWN_HEADER_BYTES = 200;

    /** A request as it goes out, and its way. */
    @SuppressWarnings("ArrayRecordComponent") // Requests are never compared.
    record Wire(String branch, String head, byte[] bytes, Link link) {}

    private final OutgoingRequest request;
    private final NextHop hop;
    private final boolean sips;
    private final String head;
    private final byte[] body;

    RequestText(OutgoingRequest request) throws ParseException {
        this.request = request;
        boolean direct = request.routeSet().isEmpty();
        String first =
                direct ? "<" + request.target() + ">" : request.routeSet().get(0);
        SipURI uri = (SipURI) new AddressFactoryImpl()
                .createAddress("<" + HeaderValue.parse(first).value() + ">")
                .getURI();
        Optional<Flow> arrival = Flow.parse(request.flow());
        boolean sipsTarget = request.target().regionMatches(true, 0, "sips:", 0, "sips:".length());
        // What was asked for over TLS is not sent in the clear unless the asker or a proxy says so.
        hop = NextHop.of(uri, arrival, direct || sipsTarget);
        sips = sipsTarget || uri.isSecure() || arrival.filter(Flow::sips).isPresent();
        head = head(request, uri);
        body = request.body().getBytes(UTF_8);
    }

    /** A first route without {@code lr} is a strict router, which wants to be the Request-URI. */
    private static String head(OutgoingRequest request, SipURI hop) {
        List<String> routes = new ArrayList<>(request.routeSet());
        boolean strict = !routes.isEmpty() && !hop.hasLrParam();
        if (strict) {
            routes.remove(0);
            routes.add("<" + request.target() + ">");
        }
        return request.method() + " " + (strict ? hop : request.target()) + " SIP/2.0\r\n"
                + Stream.concat(routes.stream().map(route -> "Route: " + route), request.headers().stream())
                        .map(header -> header + "\r\n")
                        .collect(joining());
    }

    NextHop hop() {
        return hop;
    }

    int size() {
        return head.length() + OWN_HEADER_BYTES + body.length;
    }

    /** With a new branch each time. */
    Wire over(Link link, ContainerSettings settings) {
        String branch = Utils.getInstance().generateBranchId();
        String sentBy = settings.host() + ":" + link.getPort();

        int headersStart = head.indexOf('\n') + 1;
        String text = head.substring(0, headersStart)
                + "Via: SIP/2.0/" + link.getTransport() + " " + sentBy + ";branch=" + branch + ";rport\r\n"
                + "Max-Forwards: 70\r\n" + head.substring(headersStart)
                + (head.startsWith("MESSAGE") || head.startsWith("BYE") || head.startsWith("ACK")
                        ? ""
                        : "Contact: " + request.contact().value(settings, link.getTransport(), sips) + "\r\n")
                + "Content-Length: " + body.length + "\r\n\r\n";
        byte[] start = text.getBytes(UTF_8);
        return new Wire(
                branch,
                text,
                ByteBuffer.allocate(start.length + body.length)
                        .put(start)
                        .put(body)
                        .array(),
                link);
    }
}
