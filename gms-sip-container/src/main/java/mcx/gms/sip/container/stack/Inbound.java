package mcx.gms.sip.container.stack;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import gov.nist.javax.sip.SIPConstants;
import gov.nist.javax.sip.header.MaxForwards;
import gov.nist.javax.sip.header.RequestLine;
import gov.nist.javax.sip.header.StatusLine;
import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.parser.StringMsgParser;
import gov.nist.javax.sip.stack.SIPTransaction;
import gov.nist.javax.sip.stack.ServerRequestInterface;
import java.text.ParseException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.regex.Pattern;
import javax.servlet.sip.SipServletRequest;
import javax.sip.header.RouteHeader;
import javax.sip.message.Request;
import javax.sip.message.Response;
import mcx.gms.sip.container.SipHead;
import org.mobicents.servlet.sip.message.SipServletRequestImpl;

/** Parses a message that has arrived, refuses it if it is broken or unwanted, and else hands it to the stack. */
public final class Inbound {
    private static final Logger LOG = Logger.getLogger(Inbound.class.getName());

    /** A malformed header of another name is ignored (RFC 3261 8.2.2). */
    private static final Pattern ESSENTIAL = Pattern.compile(
            "(?i)via|v|from|f|to|t|call-id|i|cseq|contact|m|content-type|c|event|o|expires|record-route|require|sip-if-match");

    private static final Pattern OTHER_VERSION = Pattern.compile("\\S++ \\S++ SIP/(?!2\\.0\\s)");

    private static final Set<String> WITHIN_CALL = Set.of(Request.INVITE, Request.UPDATE, Request.BYE);

    private Inbound() {}

    public static SipHead headOf(SipServletRequest request) {
        SIPRequest message = (SIPRequest) ((SipServletRequestImpl) request).getMessage();
        return message.getMessageChannel() instanceof AnswerLink link
                ? requireNonNull(link.head)
                : SipHead.parse(message.encode());
    }

    /** Refusing must cost far less than serving, so repeats and overload are dealt with before parsing. */
    static void receive(Frame frame, Link arrival) {
        Stack stack = arrival.connector.stack;
        if (frame.head().startsWith("SIP/")) {
            if (frame.fault().isEmpty()) {
                stack.clientTransactions().answered(frame, new ResponseHeaders(frame));
            }
            return;
        }
        Optional<EchoedHeaders> request = EchoedHeaders.of(frame.head());
        String method = frame.head().substring(0, Math.max(0, frame.head().indexOf(' ')));
        AnswerLink link = request.isPresent() && !arrival.isConnection()
                ? new ReplyLink(arrival, method, request.get())
                : new AnswerLink(
                        arrival,
                        method,
                        request.map(EchoedHeaders::chargingVectors).orElse(List.of()));
        if (link instanceof ReplyLink datagram && datagram.absorbsRepeat()) {
            return;
        }
        frame.fault()
                .or(() -> request.filter(echo -> !continuesCall(method, echo, stack))
                                .isPresent()
                        ? stack.obstacle()
                        : stack.overload().filter(full -> request.isPresent()))
                .or(() -> tryToAccept(frame, link))
                .ifPresent(refusal -> request.ifPresent(echo -> link.refuse(refusal, echo)));
    }

    /** A call needs no database to go on or to end, and a node that drains is waiting for it to end. */
    private static boolean continuesCall(String method, EchoedHeaders request, Stack stack) {
        return (method.equals(Request.CANCEL) || (WITHIN_CALL.contains(method) && request.isInDialog()))
                && stack.settings().methods().contains(method);
    }

    private static Optional<Rejection> tryToAccept(Frame frame, AnswerLink link) {
        try {
            return accept(frame, link);
        } catch (ParseException e) {
            return Optional.of(Rejection.badRequest(String.valueOf(e.getMessage())));
        } catch (RuntimeException e) {
            LOG.log(
                    Level.FINE,
                    StackLog.shortened(e),
                    () -> "The stack cannot take a message from " + link.getPeerAddress());
            return Optional.of(Rejection.badRequest("The message is malformed"));
        }
    }

    private static Optional<Rejection> accept(Frame frame, AnswerLink link) throws ParseException {
        // The stack's parser reads any version as 2.0.
        if (OTHER_VERSION.matcher(frame.head()).lookingAt()) {
            return Optional.of(new Rejection(Response.VERSION_NOT_SUPPORTED, "The version must be SIP/2.0", ""));
        }
        SIPMessage message = parse(frame);
        link.head = SipHead.parse(frame.head().getBytes(ISO_8859_1));
        message.setRemoteAddress(link.getPeerPacketSourceAddress());
        message.setRemotePort(link.getPeerPort());
        return accept((SIPRequest) message, link);
    }

    static SIPMessage parse(Frame frame) throws ParseException {
        if (frame.head().indexOf('\0') >= 0) {
            throw new ParseException("A header contains a NUL character", 0);
        }
        SIPMessage message = new StringMsgParser()
                .parseSIPMessage(
                        frame.head().getBytes(ISO_8859_1), false, false, (cause, partial, type, line, text) -> {
                            String name = line.split(":", 2)[0].strip();
                            if (type == RequestLine.class || type == StatusLine.class) {
                                throw new ParseException("The first line is malformed", 0);
                            }
                            if (ESSENTIAL.matcher(name).matches()) {
                                throw new ParseException("The " + name + " header is malformed", 0);
                            }
                        });
        if (frame.body().isReadable()) {
            message.setMessageContent(frame.body().array());
        }
        return message;
    }

    private static Optional<Rejection> accept(SIPRequest request, AnswerLink link) throws ParseException {
        List<String> methods = link.connector.stack.settings().methods();
        ServerInvites invites = link.connector.stack.invites();
        if (request.getMethod().equals(Request.ACK)) {
            invites.acknowledge(request);
            return Optional.empty();
        }
        if (request.getMethod().equals(Request.CANCEL)) {
            if (methods.contains(Request.CANCEL)) {
                request.checkHeaders();
                noteSource(request, link);
                if (invites.cancel(request, link)) {
                    return Optional.empty();
                }
            }
            return Optional.of(
                    new Rejection(Response.CALL_OR_TRANSACTION_DOES_NOT_EXIST, "There is no call to cancel", ""));
        }
        if (!methods.contains(request.getMethod())) {
            return Optional.of(new Rejection(
                    Response.METHOD_NOT_ALLOWED,
                    "The method " + request.getMethod() + " is not supported",
                    "Allow: " + String.join(", ", methods)));
        }
        if (request.getMaxForwards() == null) {
            request.setHeader(new MaxForwards());
        }
        request.checkHeaders();
        noteSource(request, link);

        // The server is a request's last hop. With a Route or a method that it does not serve, Restcomm would relay it.
        request.removeHeader(RouteHeader.NAME);
        // It would also look for the calls that these name.
        request.removeHeader("Join");
        request.removeHeader("Replaces");

        return request.getMethod().equals(Request.INVITE)
                ? invites.enter(request, link).or(() -> handOver(request, link))
                : handOver(request, link);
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

    /** RFC 3261 18.2.1 and RFC 3581. A response goes to the address that the request came from, whatever its Via says. */
    private static void noteSource(SIPRequest request, Link link) throws ParseException {
        Via via = request.getTopmostVia();
        if (!link.getTransport().equalsIgnoreCase(via.getTransport())) {
            throw new ParseException(
                    "The Via names " + via.getTransport() + ", but the request came over " + link.getTransport(), 0);
        }
        if (via.getBranch() == null || !via.getBranch().startsWith(SIPConstants.BRANCH_MAGIC_COOKIE)) {
            throw new ParseException("The Via has no branch that starts with " + SIPConstants.BRANCH_MAGIC_COOKIE, 0);
        }
        via.removeParameter(Via.MADDR);
        via.setReceived(link.getPeerAddress());
        if (via.hasParameter(Via.RPORT)) {
            via.setParameter(Via.RPORT, String.valueOf(link.getPeerPort()));
        }
        request.setPeerPacketSourceAddress(link.getPeerPacketSourceAddress());
        request.setPeerPacketSourcePort(link.getPeerPort());
    }

    private static void release(Object handler) {
        if (handler instanceof SIPTransaction transaction && !transaction.passToListener()) {
            transaction.releaseSem();
        }
    }
}
