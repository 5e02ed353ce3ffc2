package mcx.gms.deploy.check;

import static mcx.gms.deploy.check.Steps.require;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.stream.Stream;
import mcx.gms.config.Network;
import mcx.gms.deploy.Failure;
import mcx.gms.identity.McpttId;
import mcx.gms.mikey.Bytes;
import mcx.gms.peer.BodyPart;
import mcx.gms.server.Tokens;

/** A SIP user agent on one TCP connection, which does one thing at a time. */
public final class SipProbe implements Closeable {
    private static final int TIMEOUT_MILLIS = 20_000;
    private static final int TRIES = 5;
    private static final String FINAL = "SIP/2\\.0 [2-6]";

    /** RFC 5626 4.4.1. The server closes a new connection that stays silent, and the first request may be long in coming. */
    private static final byte[] KEEP_ALIVE = Bytes.utf8("\r\n\r\n").toArray();

    /** A series of requests under one Call-ID, which becomes a dialog if they are SUBSCRIBEs or the first is an INVITE. */
    final class Call {
        private final String id = Tokens.next();
        private final McpttId user;
        private final String target;
        private String to;
        private int sequence;

        private Call(McpttId user, String target, McpttId to) {
            this.user = user;
            this.target = target;
            this.to = "<" + to + ">";
        }

        /** Sends a request, and fails unless the answer is 200. */
        void send(String method, List<String> headers, List<BodyPart> parts) {
            accepted(method, ask(method, headers, parts));
        }

        /** Sends a request, and again while the server asks for that: it opens only a few key uploads at a time. */
        SipMessage ask(String method, List<String> headers, List<BodyPart> parts) {
            for (int tries = 1; ; tries++) {
                start(method, headers, parts);
                SipMessage response = response();
                String seconds = response.header("Retry-After");
                if (tries == TRIES || !response.startsWith("SIP/2\\.0 503") || !seconds.matches("\\d")) {
                    return response;
                }
                LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(Long.parseLong(seconds)));
            }
        }

        void start(String method, List<String> headers, List<BodyPart> parts) {
            sequence += method.equals("ACK") ? 0 : 1;
            List<String> head = new ArrayList<>(List.of(
                    method + " " + target + " SIP/2.0",
                    "Via: SIP/2.0/TCP " + self() + ";branch=z9hG4bK" + Tokens.next(),
                    "Max-Forwards: 70",
                    "From: <" + user + ">;tag=" + id,
                    "To: " + to,
                    "Call-ID: " + id,
                    "CSeq: " + sequence + " " + method,
                    contact(),
                    "P-Asserted-Identity: <" + user + ">"));
            head.addAll(headers);
            write(SipMessage.of(head, parts));
        }

        SipMessage finish(String method) {
            return accepted(method, response());
        }

        /** Waits for the next NOTIFY of this dialog, and accepts it. */
        SipMessage nextNotify() {
            return answer(next("NOTIFY", message -> message.startsWith("NOTIFY ") && has(message)), "");
        }

        private SipMessage response() {
            return next("response", message -> message.startsWith(FINAL) && has(message));
        }

        private SipMessage accepted(String method, SipMessage response) {
            require(response.startsWith("SIP/2\\.0 200"), method + " got " + response.outcome());
            to = method.matches("SUBSCRIBE|INVITE") ? response.header("To") : to;
            return response;
        }

        private boolean has(SipMessage message) {
            return message.header("Call-ID").equals(id);
        }
    }

    final Leftovers leftovers = new Leftovers();

    private final Socket socket = new Socket();
    private final InputStream in;
    private final List<SipMessage> early = new ArrayList<>();

    public SipProbe(InetSocketAddress server) {
        try {
            socket.connect(server, TIMEOUT_MILLIS);
            socket.setSoTimeout(TIMEOUT_MILLIS);
            in = new BufferedInputStream(socket.getInputStream());
            socket.getOutputStream().write(KEEP_ALIVE);
        } catch (IOException e) {
            throw new Failure("No SIP server at " + Network.host(server.getAddress()) + ":" + server.getPort() + " ("
                    + e.getMessage() + ")");
        }
    }

    Call call(McpttId user, McpttId function) {
        return new Call(user, function.uri(), function);
    }

    /** For the user's REGISTERs. */
    Call registration(McpttId user) {
        return new Call(user, "sip:" + user.domain().orElse(self()), user);
    }

    InetAddress ownAddress() {
        return socket.getLocalAddress();
    }

    InetAddress serverAddress() {
        return socket.getInetAddress();
    }

    /** Waits for the next request with this method, and accepts it, with this SDP if there is any. A refusal that comes first is the fault. */
    SipMessage accept(String method, String sdp) {
        SipMessage request = next(method, message -> message.startsWith(method + " |SIP/2\\.0 [3-6]"));
        require(!request.startsWith(FINAL), "No " + method + " came, but " + request.outcome());
        return answer(request, sdp);
    }

    @Override
    public void close() throws IOException {
        leftovers.endAll();
        socket.close();
    }

    private SipMessage answer(SipMessage request, String sdp) {
        List<String> head = new ArrayList<>(List.of("SIP/2.0 200 OK"));
        Stream.of("Via", "From", "Call-ID", "CSeq").forEach(name -> head.add(name + ": " + request.header(name)));
        head.add("To: " + request.header("To") + (sdp.isEmpty() ? "" : ";tag=" + Tokens.next()));
        head.addAll(sdp.isEmpty() ? List.of() : List.of(contact(), "Content-Type: application/sdp"));
        write(new SipMessage(head, Bytes.utf8(sdp)));
        return request;
    }

    private String self() {
        return Network.host(ownAddress()) + ":" + socket.getLocalPort();
    }

    private String contact() {
        return "Contact: <sip:" + self() + ";transport=tcp>";
    }

    private SipMessage next(String name, Predicate<SipMessage> wanted) {
        try {
            while (early.stream().noneMatch(wanted)) {
                early.add(SipMessage.read(in));
            }
        } catch (IOException e) {
            throw new Failure("No " + name + " came (" + e.getMessage() + ")");
        }
        SipMessage found = early.stream().filter(wanted).findFirst().orElseThrow();
        early.remove(found);
        return found;
    }

    private void write(SipMessage message) {
        try {
            socket.getOutputStream().write(message.toArray());
        } catch (IOException e) {
            throw new Failure("The SIP connection is lost (" + e.getMessage() + ")");
        }
    }
}
