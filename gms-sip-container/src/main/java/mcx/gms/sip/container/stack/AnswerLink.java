package mcx.gms.sip.container.stack;

import gov.nist.javax.sip.header.ExtensionHeaderImpl;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPResponse;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.sip.message.Response;
import mcx.gms.sip.container.SipHead;
import mcx.gms.sip.container.Stopwatch;
import mcx.gms.sip.container.Warnings;
import org.jspecify.annotations.Nullable;

/**
 * The way back for one request. It keeps each response for retransmissions, so the stack may treat it as reliable. It adds
 * the {@link ChargingVector} to responses, and tells the {@link Stopwatch} of the first final one.
 */
final class AnswerLink extends Link {

    private final long arrived = System.nanoTime();
    private final AtomicBoolean answered = new AtomicBoolean();
    private final SipHead request;
    private final Optional<TopVia> via;

    /** The same for a request and its retransmissions. */
    private final String key;

    /** Set before the stack gets the request, if that is outside a dialog. */
    private @Nullable String origin;

    /** Set before the stack gets the request, if that is an INVITE. */
    ServerInvites.@Nullable Invite invite;

    AnswerLink(Link arrival, SipHead request) {
        super(arrival.connector, arrival.channel, arrival.peer);
        this.request = request;
        via = TopVia.of(request);
        key = (isConnection() ? getPeerAddress() : "") + "\n"
                + request.line("Via").orElse("") + request.lines("From") + request.lines("To")
                + request.lines("Call-ID") + request.lines("CSeq");
    }

    Optional<TopVia> via() {
        return via;
    }

    /** Whether the request has come before. If it has been answered, it is answered again. */
    boolean absorbsRepeat() {
        return !connector.stack.replies().enter(key, this::write);
    }

    /**
     * Whether a request outside a dialog has come by another way already (RFC 3261 8.2.2.2). One that was refused has
     * changed nothing, and does not count.
     */
    boolean isMerged() {
        String claimed = request.line("Call-ID") + " " + request.tag("From") + request.texts("CSeq");
        if (!connector.stack.replies().claim(claimed)) {
            return true;
        }
        origin = claimed;
        return false;
    }

    @Override
    public void sendMessage(SIPMessage message) {
        SIPResponse response = (SIPResponse) message;
        note(response.getStatusCode());
        request.value(ChargingVector.NAME)
                .flatMap(vector -> ChargingVector.answering(
                        vector, connector.stack.settings().operator()))
                .ifPresent(value -> {
                    ExtensionHeaderImpl header = new ExtensionHeaderImpl(ChargingVector.NAME);
                    header.setValue(value);
                    response.setHeader(header);
                });
        Runnable delivery = delivery(new EchoedHeaders(request, peer).write(response));
        if (invite == null) {
            delivery.run();
        } else {
            invite.respond(response, delivery);
        }
    }

    /**
     * A refusal is kept too: else a repeat could be carried out after the sender has been told that it was not. Its tag is
     * the same for a retransmission (RFC 3261 8.2.7).
     */
    void refuse(Rejection rejection) {
        note(rejection.status());
        String headers = (rejection.header().isEmpty() ? "" : rejection.header() + "\r\n") + "Warning: "
                + Warnings.of(connector.stack.settings().host(), rejection.cause()) + "\r\n";
        byte[] response = new EchoedHeaders(request, peer)
                .write(
                        rejection.status(),
                        SIPResponse.getReasonPhrase(rejection.status()),
                        Integer.toHexString(key.hashCode()),
                        headers,
                        new byte[0]);
        delivery(response).run();
    }

    @Override
    public boolean isReliable() {
        return true;
    }

    /** The action that sends a response, as often as it is run. */
    private Runnable delivery(byte[] response) {
        InetSocketAddress to = destination();
        SentResponses replies = connector.stack.replies();
        String transaction = key;
        Link way = new Link(connector, channel, to);
        return () -> {
            replies.keep(transaction, response, to);
            way.write(response);
        };
    }

    /**
     * RFC 3261 18.2.2 and RFC 3581: a datagram without {@code rport} is answered at the port in its Via. The address is always
     * the one that it came from, whatever the Via says.
     */
    private InetSocketAddress destination() {
        return via.filter(top -> !isConnection() && !top.symmetric())
                .map(top -> new InetSocketAddress(peer.getAddress(), Flow.portOrDefault(top.port(), getTransport())))
                .orElse(peer);
    }

    private void write(byte[] response, InetSocketAddress to) {
        new Link(connector, channel, to).write(response);
    }

    private void note(int status) {
        if (status >= Response.OK && !answered.getAndSet(true)) {
            connector.stack.settings().stopwatch().answered(request.method(), status, System.nanoTime() - arrived);
            if (origin != null && status >= Response.MULTIPLE_CHOICES) {
                connector.stack.replies().release(origin);
            }
        }
    }
}
