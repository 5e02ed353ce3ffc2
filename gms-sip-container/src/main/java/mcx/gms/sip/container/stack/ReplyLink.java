package mcx.gms.sip.container.stack;

import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.message.SIPMessage;
import java.net.InetSocketAddress;

/** The way back for one request that came over UDP. Its response is kept for retransmissions, so the stack may treat it as reliable. */
final class ReplyLink extends AnswerLink {

    private final String key;

    ReplyLink(Link arrival, String method, EchoedHeaders request) {
        super(arrival, method, request.chargingVectors());
        key = request.key();
    }

    /** Whether the request has come before. If it has been answered, it is answered again. */
    boolean absorbsRepeat() {
        return !connector.stack.replies().enter(key, (bytes, to) -> new Link(connector, channel, to).write(bytes));
    }

    /** RFC 3261 18.2.2 and RFC 3581: without {@code rport}, to the port in the Via. */
    @Override
    Runnable delivery(SIPMessage response) {
        Via via = response.getTopmostVia();
        int port = via.hasParameter(Via.RPORT) ? peer.getPort() : Flow.portOrDefault(via.getPort(), getTransport());
        byte[] bytes = response.encodeAsBytes(getTransport());
        return () -> answer(bytes, new InetSocketAddress(peer.getAddress(), port));
    }

    /** A refusal is kept too: else a repeat could be carried out after the sender has been told that it was not. */
    @Override
    void refuse(byte[] response) {
        answer(response, peer);
    }

    private void answer(byte[] response, InetSocketAddress to) {
        connector.stack.replies().keep(key, response, to);
        new Link(connector, channel, to).write(response);
    }

    @Override
    public boolean isReliable() {
        return true;
    }
}
