package mcx.gms.deploy.check;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import mcx.gms.config.Network;
import mcx.gms.deploy.Failure;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Tokens;

/** A SIP user agent on one TCP connection, which does one thing at a time. */
public final class SipProbe implements Closeable {
    private static final int TIMEOUT_MILLIS = 20_000;

    /** A message that has arrived. */
    record Message(List<String> head, String body) {

        String header(String name) {
            return head.stream()
                    .filter(line -> line.regionMatches(true, 0, name + ":", 0, name.length() + 1))
                    .map(line -> line.substring(name.length() + 1).strip())
                    .findFirst()
                    .orElse("");
        }
    }

    /** A series of requests under one Call-ID, which becomes a dialog if they are SUBSCRIBEs or the first is an INVITE. */
    final class Call {
        private final String id = Tokens.next();
        private final McpttId user;
        private final McpttId server;
        private String to;
        private int sequence;

        Call(McpttId user, McpttId server) {
            this.user = user;
            this.server = server;
            this.to = "<" + server + ">";
        }

        /** Sends a request with these body parts, by media type, and fails unless the answer is 200. */
        Message send(String method, List<String> headers, Map<String, String> parts) {
            start(method, headers, parts);
            return finish(method);
        }

        void start(String method, List<String> headers, Map<String, String> parts) {
            sequence += method.equals("ACK") ? 0 : 1;
            List<String> head = new ArrayList<>(List.of(
                    method + " " + server + " SIP/2.0",
                    "Via: SIP/2.0/TCP " + self() + ";branch=z9hG4bK" + Tokens.next(),
                    "Max-Forwards: 70",
                    "From: <" + user + ">;tag=" + id,
                    "To: " + to,
                    "Call-ID: " + id,
                    "CSeq: " + sequence + " " + method,
                    contact(),
                    "P-Asserted-Identity: <" + user + ">",
                    "Content-Type: multipart/mixed;boundary=" + id));
            head.addAll(headers);
            StringBuilder body = new StringBuilder();
            parts.forEach(
                    (type, text) -> body.append("--" + id + "\r\nContent-Type: " + type + "\r\n\r\n" + text + "\r\n"));
            write(head, parts.isEmpty() ? "" : body + "--" + id + "--\r\n");
        }

        Message finish(String method) {
            Message response = next(
                    message -> isFinal(message) && message.header("Call-ID").equals(id));
            if (!response.head().get(0).startsWith("SIP/2.0 200")) {
                throw new Failure(method + " got " + response.head().get(0) + " " + response.header("Warning"));
            }
            to = method.matches("SUBSCRIBE|INVITE") ? response.header("To") : to;
            return response;
        }
    }

    private final Socket socket = new Socket();
    private final InputStream in;
    private final List<Message> early = new ArrayList<>();

    public SipProbe(InetSocketAddress server) {
        try {
            socket.connect(server, TIMEOUT_MILLIS);
            socket.setSoTimeout(TIMEOUT_MILLIS);
            in = new BufferedInputStream(socket.getInputStream());
        } catch (IOException e) {
            throw new Failure("No SIP server at " + Network.host(server.getAddress()) + ":" + server.getPort() + " ("
                    + e.getMessage() + ")");
        }
    }

    Call call(McpttId user, McpttId server) {
        return new Call(user, server);
    }

    InetAddress ownAddress() {
        return socket.getLocalAddress();
    }

    InetAddress serverAddress() {
        return socket.getInetAddress();
    }

    Message nextNotify() {
        return accept("NOTIFY", "");
    }

    /** Waits for the next request with this method, and accepts it, with this SDP if there is any. A refusal that comes first is the fault. */
    Message accept(String method, String sdp) {
        Message request = next(message -> message.head().get(0).matches(method + " .*|SIP/2\\.0 [3-6].*"));
        if (isFinal(request)) {
            throw new Failure("No " + method + " came, but " + request.head().get(0) + " " + request.header("Warning"));
        }
        List<String> head = new ArrayList<>(List.of("SIP/2.0 200 OK"));
        Stream.of("Via", "From", "Call-ID", "CSeq").forEach(name -> head.add(name + ": " + request.header(name)));
        head.add("To: " + request.header("To") + (sdp.isEmpty() ? "" : ";tag=" + Tokens.next()));
        head.addAll(sdp.isEmpty() ? List.of() : List.of(contact(), "Content-Type: application/sdp"));
        write(head, sdp);
        return request;
    }

    private static boolean isFinal(Message message) {
        return message.head().get(0).matches("SIP/2\\.0 [2-6].*");
    }

    private String self() {
        return Network.host(ownAddress()) + ":" + socket.getLocalPort();
    }

    private String contact() {
        return "Contact: <sip:" + self() + ";transport=tcp>";
    }

    private Message next(Predicate<Message> wanted) {
        while (early.stream().noneMatch(wanted)) {
            early.add(read());
        }
        Message found = early.stream().filter(wanted).findFirst().orElseThrow();
        early.remove(found);
        return found;
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private void write(List<String> head, String body) {
        String text =
                String.join("\r\n", head) + "\r\nContent-Length: " + body.getBytes(UTF_8).length + "\r\n\r\n" + body;
        try {
            socket.getOutputStream().write(text.getBytes(UTF_8));
        } catch (IOException e) {
            throw new Failure("The SIP connection is lost (" + e.getMessage() + ")");
        }
    }

    private Message read() {
        try {
            StringBuilder text = new StringBuilder();
            while (text.indexOf("\r\n\r\n", text.length() - 4) < 0) {
                int next = in.read();
                if (next < 0) {
                    throw new EOFException("the server closed the connection");
                }
                text.append((char) next);
            }
            Message head = new Message(text.toString().lines().toList(), "");
            return new Message(
                    head.head(), new String(in.readNBytes(Integer.parseInt(head.header("Content-Length"))), UTF_8));
        } catch (IOException e) {
            throw new Failure("No SIP message came (" + e.getMessage() + ")");
        }
    }
}
