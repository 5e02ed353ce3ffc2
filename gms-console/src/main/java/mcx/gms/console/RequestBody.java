package mcx.gms.console;

import io.undertow.server.Connectors;
import io.undertow.server.HttpServerExchange;
import io.undertow.servlet.handlers.ServletRequestContext;
import io.undertow.util.Headers;
import io.undertow.util.HttpString;
import io.undertow.util.ImmediatePooledByteBuffer;
import jakarta.ws.rs.ServerErrorException;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import mcx.gms.coding.ContentCodings;
import mcx.gms.server.Refusal;
import org.xnio.streams.ChannelInputStream;

/** The body of the request that the calling thread serves. */
final class RequestBody {
    private RequestBody() {}

    static void checkSize(long bytes, int limit) {
        if (bytes > limit) {
            throw new Refusal(Refusal.Kind.TOO_LARGE, "The request is larger than " + limit + " bytes");
        }
    }

    /**
     * Reads a body that is packed or of unknown length, and puts its plain form in its place. So the readers of JSON,
     * forms and files all get that, within the limit.
     */
    static void makePlain(int limit) {
        HttpServerExchange exchange = ServletRequestContext.requireCurrent().getExchange();
        String framing = String.join(",", lines(exchange, Headers.TRANSFER_ENCODING));
        if (!framing.isEmpty() && !framing.equalsIgnoreCase("chunked")) {
            throw new ServerErrorException(
                    "The only transfer coding is chunked, not " + Refusal.quote(framing),
                    Response.Status.NOT_IMPLEMENTED);
        }
        ContentCodings codings = ContentCodings.of(lines(exchange, Headers.CONTENT_ENCODING));
        if (codings.unsupported().isPresent()) {
            exchange.getResponseHeaders().put(Headers.ACCEPT_ENCODING, ContentCodings.ACCEPTED);
        } else if (codings.isIdentity() && (exchange.getRequestContentLength() >= 0 || exchange.isRequestComplete())) {
            return;
        }
        byte[] plain = codings.decode(read(exchange, limit), limit);
        if (plain.length > 0) {
            Connectors.ungetRequestBytes(exchange, new ImmediatePooledByteBuffer(ByteBuffer.wrap(plain)));
        }
        Connectors.resetRequestChannel(exchange);
    }

    private static byte[] read(HttpServerExchange exchange, int limit) {
        try {
            byte[] sent = new ChannelInputStream(exchange.getRequestChannel()).readNBytes(limit + 1);
            checkSize(sent.length, limit);
            return sent;
        } catch (IOException e) {
            throw Refusal.malformed("The body is cut short, or its chunks are malformed");
        }
    }

    private static List<String> lines(HttpServerExchange exchange, HttpString name) {
        return Objects.requireNonNullElse(exchange.getRequestHeaders().get(name), List.of());
    }
}
