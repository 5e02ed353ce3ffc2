package mcx.gms.sip.container;

import java.net.InetAddress;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.TooManyListenersException;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import javax.servlet.sip.SipServlet;
import javax.servlet.sip.SipServletRequest;
import javax.sip.InvalidArgumentException;
import javax.sip.SipException;
import mcx.gms.sip.container.restcomm.Restcomm;
import mcx.gms.sip.container.stack.Flow;
import mcx.gms.sip.container.stack.Requests;
import mcx.gms.sip.container.stack.ServerInvites;
import mcx.gms.sip.container.stack.Stack;
import mcx.gms.sip.container.stack.StackLog;
import mcx.gms.sip.container.stack.Transactions;
import mcx.gms.sip.container.stack.Workers;

/** A running SIP container with one servlet. */
public final class SipContainer implements AutoCloseable {

    /** In the order of closing. */
    private final Deque<Runnable> parts = new ArrayDeque<>();

    private final ContainerSettings settings;
    private final Workers workers;
    private final Stack stack;
    private final Restcomm restcomm;
    private final Requests requests;

    /** Starts listening. The caller's context class loader is that of the container's threads. */
    public SipContainer(ContainerSettings settings, SipServlet servlet) {
        this.settings = settings;
        try {
            parts.push(StackLog.open()::close);
            workers = new Workers(settings.workers());
            stack = new Stack(settings, workers);
            parts.push(stack::stop);
            restcomm = new Restcomm(settings, stack, servlet);
            parts.push(restcomm::close);
            parts.push(workers::close);
            stack.listen(new Transactions(settings, restcomm, workers), restcomm::add);
            requests = new Requests(settings, stack);
            parts.push(requests::close);
        } catch (SipException | InvalidArgumentException | TooManyListenersException e) {
            close();
            throw new IllegalStateException("SIP cannot start: " + e.getMessage(), e);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /**
     * Notes how a request arrived, so that a later request to the same hop can take the same way back: over the same
     * connection, or to the same side of a NAT.
     */
    public static String flowOf(SipServletRequest request) {
        return Flow.of(request).toString();
    }

    public static InetAddress sourceOf(SipServletRequest request) {
        return Flow.of(request).source().getAddress();
    }

    /** The value of a Route header that leads to the hop which a request came from. */
    public static String routeBack(SipServletRequest request) {
        return Flow.of(request).route();
    }

    /** Ask while the INVITE is unanswered. */
    public static ReceivedInvite inviteOf(SipServletRequest invite) {
        return ServerInvites.of(invite);
    }

    /** The Contact of a response to this request. */
    public String contact(SipServletRequest request, Contact contact) {
        Flow flow = Flow.of(request);
        return contact.value(settings, flow.transport(), flow.sips());
    }

    /**
     * Sends an INVITE, and returns the action that cancels it. The container acknowledges a refusal. Each 2xx, repeated
     * or from another fork, goes to the consumer, which must {@link #acknowledge} it (RFC 6026 7.2).
     */
    public Runnable invite(OutgoingRequest invite, Consumer<FinalResponse> responses) {
        return requests.invite(invite, responses);
    }

    /** Sends the ACK of a 2xx, which has no transaction. */
    public void acknowledge(OutgoingRequest ack) {
        requests.acknowledge(ack);
    }

    /** Sends a request as a client transaction. Never waits, and never fails but through the response. */
    public CompletionStage<FinalResponse> send(OutgoingRequest request) {
        return requests.send(request);
    }

    /** Whether no request is being served or waits to be. */
    public boolean isIdle() {
        return workers.isIdle() && sessions() == 0;
    }

    /** For each transport, whether its port is open. */
    public Map<String, Boolean> listening() {
        return stack.listening();
    }

    public int sessions() {
        return restcomm.sessions();
    }

    public int transactions() {
        return stack.transactions();
    }

    /** Frees the ports and ends the threads. */
    @Override
    public void close() {
        while (!parts.isEmpty()) {
            parts.pop().run();
        }
    }
}
