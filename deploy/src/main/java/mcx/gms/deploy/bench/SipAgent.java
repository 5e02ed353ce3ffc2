package mcx.gms.deploy.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import mcx.gms.server.Tokens;

/** All of the generator's radios, on one UDP socket. It repeats requests as RFC 3261 says, and accepts every request. */
final class SipAgent {

    private static final Duration T1 = Duration.ofMillis(500);
    private static final int TRIES = 6;
    private static final int READS_AT_A_TIME = 256;
    private static final Message TIMEOUT = new Message("SIP/2.0 408 Request Timeout\r\n\r\n");

    /** The headers are whole lines. */
    record Request(String method, String from, String to, String headers, String body) {}

    private final Reactor reactor;
    private final DatagramChannel socket = DatagramChannel.open(StandardProtocolFamily.INET);
    private final ByteBuffer in = ByteBuffer.allocate(1 << 16);
    private final Map<String, Consumer<Message>> transactions = new HashMap<>();
    private final Map<String, Call> subscriptions = new HashMap<>();
    private final String own;
    private final String prefix = Tokens.next().substring(16);
    private long calls;
    private Function<Message, String> sdpFor = invite -> "";
    private long byes;

    SipAgent(Reactor reactor, InetSocketAddress server) throws IOException {
        this.reactor = reactor;
        socket.setOption(StandardSocketOptions.SO_RCVBUF, 8 << 20).connect(server);
        own = "127.0.0.1:" + socket.socket().getLocalPort();
        reactor.register(socket, SelectionKey.OP_READ, key -> read());
    }

    void send(Request request, Consumer<Message> answer) {
        new Call(request).send(request.headers(), request.body(), answer);
    }

    /** Sends an INVITE, and acknowledges its 200. */
    Call invite(Request request, Consumer<Message> answer) {
        Call call = new Call(request);
        call.send(request.headers(), request.body(), response -> {
            if (response.ending() == Outcome.DONE) {
                call.established(response);
                write(call.text("ACK", call.id + ".ack", "", ""));
            }
            answer.accept(response);
        });
        return call;
    }

    /** Sets the SDP with which an INVITE is accepted. */
    void answerWith(Function<Message, String> sdp) {
        sdpFor = sdp;
    }

    /** How many BYEs have come. */
    long byes() {
        return byes;
    }

    /** Done when the SUBSCRIBE is accepted and its first NOTIFY has come. */
    Call subscribe(Request request, Consumer<Outcome> ending) {
        Call call = new Call(request);
        subscriptions.put(call.id, call);
        Exchange exchange = new Exchange(reactor, ending);
        call.listener = notify -> exchange.notified();
        call.send(request.headers(), request.body(), response -> {
            if (response.ending() == Outcome.DONE) {
                call.established(response);
            } else {
                subscriptions.remove(call.id);
            }
            exchange.answered(response.ending());
        });
        return call;
    }

    private void read() throws IOException {
        for (int i = 0; i < READS_AT_A_TIME && socket.read(in.clear()) > 0; i++) {
            Message message = new Message(new String(in.array(), 0, in.position(), ISO_8859_1));
            if (message.text().startsWith("NOTIFY")) {
                notified(message);
            } else if (message.text().startsWith("INVITE")) {
                accept(
                        message,
                        ";tag=" + prefix + "\r\nContact: <sip:" + own + ">\r\nContent-Type: application/sdp",
                        sdpFor.apply(message));
            } else if (message.text().startsWith("BYE")) {
                byes++;
                accept(message, "", "");
            } else if (message.isResponse() && message.status() >= 200) {
                end(message.header("Call-ID") + "." + message.sequence(), message);
            }
        }
    }

    private void end(String transaction, Message response) {
        Optional.ofNullable(transactions.remove(transaction)).ifPresent(answer -> answer.accept(response));
    }

    private void accept(Message request, String afterTo, String body) {
        write("SIP/2.0 200 OK\r\nVia: " + request.header("Via") + "\r\nFrom: " + request.header("From") + "\r\nTo: "
                + request.header("To") + afterTo + "\r\nCall-ID: " + request.header("Call-ID") + "\r\nCSeq: "
                + request.header("CSeq") + "\r\nContent-Length: " + body.length() + "\r\n\r\n" + body);
    }

    private void notified(Message notify) {
        accept(notify, "", "");
        Call call = subscriptions.get(notify.header("Call-ID"));
        if (call != null && notify.sequence() > call.notified) {
            call.notified = notify.sequence();
            call.listener.accept(notify);
        }
    }

    private void write(String text) {
        try {
            socket.write(ByteBuffer.wrap(text.getBytes(ISO_8859_1)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The requests of one Call-ID. */
    final class Call {

        private final String id = prefix + calls++;
        private String method;
        private final String from;
        private final String event;
        private String target;
        private String to;
        private int sequence;
        private long notified = -1;
        private Consumer<Message> listener = notify -> {};

        private Call(Request first) {
            method = first.method();
            from = first.from();
            event = new Message("\r\n" + first.headers()).header("Event");
            target = first.to();
            to = "<" + first.to() + ">";
        }

        void onNotify(Consumer<Message> next) {
            listener = next;
        }

        /** Done when the last NOTIFY has come, or at once if the subscription was never granted. */
        void unsubscribe(Consumer<Outcome> ending) {
            if (!subscriptions.containsKey(id)) {
                reactor.after(Duration.ZERO, () -> ending.accept(Outcome.DONE));
                return;
            }
            Exchange exchange = new Exchange(reactor, ending);
            listener = notify -> {
                if (notify.header("Subscription-State").startsWith("terminated")) {
                    subscriptions.remove(id);
                    exchange.notified();
                }
            };
            send(
                    "Event: " + event + "\r\nExpires: 0\r\nP-Asserted-Identity: <" + from + ">\r\n",
                    "",
                    response -> exchange.answered(response.ending()));
        }

        void hangUp(Consumer<Message> answer) {
            method = "BYE";
            send("", "", answer);
        }

        private void established(Message response) {
            String contact = response.header("Contact");
            to = response.header("To");
            target = contact.substring(contact.indexOf('<') + 1, contact.indexOf('>'));
        }

        private void send(String headers, String body, Consumer<Message> answer) {
            String transaction = id + "." + ++sequence;
            transactions.put(transaction, answer);
            transmit(transaction, 0, text(method, transaction, headers, body));
        }

        private String text(String name, String transaction, String headers, String body) {
            return name + " " + target + " SIP/2.0\r\nVia: SIP/2.0/UDP " + own + ";branch=z9hG4bK" + transaction
                    + "\r\nMax-Forwards: 70\r\nFrom: <" + from + ">;tag=" + id + "\r\nTo: " + to
                    + "\r\nCall-ID: " + id + "\r\nCSeq: " + sequence + " " + name + "\r\nContact: <sip:radio@" + own
                    + ">\r\n" + headers + "Content-Length: " + body.length() + "\r\n\r\n" + body;
        }

        private void transmit(String transaction, int tries, String text) {
            if (tries == TRIES) {
                end(transaction, TIMEOUT);
            } else if (transactions.containsKey(transaction)) {
                write(text);
                reactor.after(T1.multipliedBy(1L << Math.min(tries, 3)), () -> transmit(transaction, tries + 1, text));
            }
        }
    }
}
