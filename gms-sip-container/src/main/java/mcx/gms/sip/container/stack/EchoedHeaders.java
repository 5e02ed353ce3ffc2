package mcx.gms.sip.container.stack;

import static java.nio.charset.StandardCharsets.UTF_8;

import gov.nist.javax.sip.message.SIPResponse;
import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import javax.sip.message.Request;
import javax.sip.message.Response;
import mcx.gms.sip.container.HeaderValue;
import mcx.gms.sip.container.SipHead;
import org.jspecify.annotations.Nullable;

/**
 * Writes responses, with the headers that they repeat from their request (RFC 3261 8.2.6). It works on a malformed request
 * too.
 *
 * @param source where the request came from
 */
public record EchoedHeaders(SipHead request, InetSocketAddress source) {

    /** The stack's response has these from the {@link StackRequest}, not as the sender wrote them. */
    private static final Set<String> WRITTEN_HERE =
            Set.of("Via", "From", "To", "Call-ID", "CSeq", "Record-Route", "Content-Length");

    static boolean opensDialog(SipHead request) {
        return (request.method().equals(Request.INVITE) || request.method().equals(Request.SUBSCRIBE))
                && request.tag("To").isEmpty();
    }

    /** The bytes of a response that the stack has made. */
    public byte[] write(SIPResponse response) {
        StringBuilder own = new StringBuilder();
        response.getHeaders().forEachRemaining(header -> {
            if (!WRITTEN_HERE.contains(header.getName())) {
                header.encode(own);
            }
        });
        return write(
                response.getStatusCode(),
                response.getReasonPhrase(),
                response.getToTag(),
                own.toString(),
                Objects.requireNonNullElse(response.getRawContent(), new byte[0]));
    }

    /**
     * The bytes of any response.
     *
     * @param toTag for a request that has none
     * @param headers further lines, each with its end
     */
    byte[] write(int status, String reason, @Nullable String toTag, String headers, byte[] body) {
        StringBuilder text = new StringBuilder(512);
        text.append("SIP/2.0 ").append(status).append(' ').append(reason).append("\r\n");
        append(text, "Via", vias());
        if (status > Response.TRYING && status < Response.MULTIPLE_CHOICES && opensDialog(request)) {
            append(text, "Record-Route", request.texts("Record-Route"));
        }
        append(text, "From", request.value("From"));
        append(text, "To", request.value("To").map(to -> toTag == null || to.has("tag") ? to : to.with("tag", toTag)));
        append(text, "Call-ID", request.line("Call-ID"));
        append(text, "CSeq", request.value("CSeq"));
        append(text, "Timestamp", request.line("Timestamp"));
        text.append(headers).append("Content-Length: ").append(body.length).append("\r\n\r\n");
        byte[] head = text.toString().getBytes(UTF_8);
        return body.length == 0
                ? head
                : ByteBuffer.allocate(head.length + body.length)
                        .put(head)
                        .put(body)
                        .array();
    }

    /** RFC 3261 18.2.1 and RFC 3581. */
    private List<String> vias() {
        List<String> vias = new ArrayList<>(request.texts("Via"));
        request.value("Via").ifPresent(top -> {
            HeaderValue noted = top.with("received", NetUtil.toAddressString(source.getAddress()));
            vias.set(0, (top.has("rport") ? noted.with("rport", String.valueOf(source.getPort())) : noted).toString());
        });
        return vias;
    }

    private static void append(StringBuilder text, String name, Optional<?> value) {
        value.ifPresent(given -> text.append(name).append(": ").append(given).append("\r\n"));
    }

    private static void append(StringBuilder text, String name, List<String> values) {
        append(text, name, Optional.of(String.join(",", values)).filter(line -> !line.isEmpty()));
    }
}
