package mcx.gms.sip.container.stack;

import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.stack.SIPTransaction;
import gov.nist.javax.sip.stack.ServerRequestInterface;
import java.text.ParseException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.logging.Level;
import java.util.logging.Logger;
import javax.sip.InvalidArgumentException;
import javax.sip.message.Request;
import javax.sip.message.Response;
import mcx.gms.sip.container.SipHead;

/** Takes a message that has arrived, refuses it if it is broken or unwanted, and else hands it to the stack. */
final class Inbound {

    private static final Logger LOG = Logger.getLogger(Inbound.class.getName());
    private static final Set<String> WITHIN_CALL = Set.of(Request.INVITE, Request.UPDATE, Request.BYE);

    private Inbound() {}

    /** An ACK is never answered, nor is what has no Via. */
    static void receive(Frame frame, Link arrival) {
        Stack stack = arrival.connector.stack;
        SipHead head = frame.headers();
        if (head.isResponse()) {
            if (frame.fault().isEmpty()) {
                stack.clientTransactions().answered(frame);
            }
        } else if (head.method().equals(Request.ACK)) {
            if (frame.fault().isEmpty()) {
                stack.invites().acknowledge(head);
            }
        } else if (!head.lines("Via").isEmpty()) {
            answer(frame, new AnswerLink(arrival, head), stack);
        }
    }

    /** Refusing must cost far less than serving, so repeats and overload come first. */
    private static void answer(Frame request, AnswerLink link, Stack stack) {
        if (!link.absorbsRepeat()) {
            request.fault()
                    .or(() -> continuesCall(request.headers(), stack) ? stack.overload() : stack.obstacle())
                    .or(() -> tryToAccept(request, link))
                    .ifPresent(link::refuse);
        }
    }

    /** A call needs no database to go on or to end, and a node that drains is waiting for it to end. */
    private static boolean continuesCall(SipHead request, Stack stack) {
        String method = request.method();
        return (method.equals(Request.CANCEL)
                        || (WITHIN_CALL.contains(method) && request.tag("To").isPresent()))
                && stack.settings().methods().contains(method);
    }

    private static Optional<Rejection> tryToAccept(Frame request, AnswerLink link) {
        try {
            Optional<Rejection> fault = Grammar.fault(request).or(() -> viaFault(link));
            return fault.isPresent() ? fault : accept(request, link);
        } catch (ParseException | InvalidArgumentException | RuntimeException e) {
            LOG.log(
                    Level.FINE,
                    StackLog.shortened(e),
                    () -> "The stack cannot take a message from " + link.getPeerAddress());
            return Optional.of(Rejection.badRequest("The message is malformed"));
        }
    }

    private static Optional<Rejection> viaFault(AnswerLink link) {
        if (link.via().isEmpty()) {
            return Optional.of(Rejection.badRequest(Grammar.malformed("Via")));
        }
        return link.via()
                .map(TopVia::transport)
                .filter(named -> !named.equalsIgnoreCase(link.getTransport()))
                .map(named -> Rejection.badRequest(
                        "The Via names " + named + ", but the request came over " + link.getTransport()));
    }

    /** Restcomm would relay a method that it does not serve. */
    private static Optional<Rejection> accept(Frame frame, AnswerLink link)
            throws ParseException, InvalidArgumentException {
        SipHead head = frame.headers();
        String method = head.method();
        List<String> methods = link.connector.stack.settings().methods();
        ServerInvites invites = link.connector.stack.invites();
        SIPRequest request = new StackRequest(head, frame.body().array(), link.peer);
        if (method.equals(Request.CANCEL)) {
            return invites.cancel(head, request, link) ? Optional.empty() : noSuch("call to cancel");
        }
        if (!methods.contains(method)) {
            return Optional.of(new Rejection(
                    Response.METHOD_NOT_ALLOWED,
                    "The method " + method + " is not supported",
                    "Allow: " + String.join(", ", methods)));
        }
        boolean inDialog = head.tag("To").isPresent();
        if (!inDialog && method.equals(Request.NOTIFY)) {
            return noSuch("subscription without a tag in To");
        }
        if (!inDialog && link.isMerged()) {
            return Optional.of(Rejection.merged(method));
        }
        return method.equals(Request.INVITE)
                ? invites.enter(head, link).or(() -> handOver(request, link))
                : handOver(request, link);
    }

    private static Optional<Rejection> noSuch(String thing) {
        return Optional.of(new Rejection(Response.CALL_OR_TRANSACTION_DOES_NOT_EXIST, "There is no " + thing, ""));
    }

    private static Optional<Rejection> handOver(SIPRequest request, Link link) {
        ServerRequestInterface handler = link.connector.stack.newSIPServerRequest(request, link);
        if (handler == null) {
            return Optional.of(Rejection.overloaded());
        }
        try {
            handler.processRequest(request, link);
        } finally {
            release(handler);
        }
        return Optional.empty();
    }

    private static void release(Object handler) {
        if (handler instanceof SIPTransaction transaction && !transaction.passToListener()) {
            transaction.releaseSem();
        }
    }
}
