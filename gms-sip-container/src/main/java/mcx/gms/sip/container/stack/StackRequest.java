package mcx.gms.sip.container.stack;

import static java.nio.charset.StandardCharsets.UTF_8;

import gov.nist.core.Host;
import gov.nist.core.NameValue;
import gov.nist.javax.sip.SIPConstants;
import gov.nist.javax.sip.address.AddressImpl;
import gov.nist.javax.sip.address.GenericURI;
import gov.nist.javax.sip.header.AddressParametersHeader;
import gov.nist.javax.sip.header.CSeq;
import gov.nist.javax.sip.header.CallID;
import gov.nist.javax.sip.header.Contact;
import gov.nist.javax.sip.header.From;
import gov.nist.javax.sip.header.MaxForwards;
import gov.nist.javax.sip.header.RecordRoute;
import gov.nist.javax.sip.header.RequestLine;
import gov.nist.javax.sip.header.To;
import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.parser.URLParser;
import java.net.InetSocketAddress;
import java.net.URLEncoder;
import java.text.ParseException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import javax.servlet.sip.SipServletRequest;
import javax.sip.InvalidArgumentException;
import mcx.gms.sip.container.HeaderValue;
import mcx.gms.sip.container.SipHead;
import mcx.gms.sip.container.SipUri;
import org.mobicents.servlet.sip.message.SipServletRequestImpl;

/**
 * A request as JAIN-SIP and Restcomm get it: the few headers that a transaction needs, made from a head that has passed
 * the {@link Grammar}. Their own parsers refuse or misread legal spellings. They see no Route, Join or Replaces, so they
 * neither relay the request nor look for other calls.
 */
public final class StackRequest extends SIPRequest {

    /** The stack tells transactions apart by their branches alone, and drops a request whose branch is in use. */
    private static final AtomicLong BRANCHES = new AtomicLong();

    private final transient SipHead head;

    public StackRequest(SipHead head, byte[] body, InetSocketAddress source)
            throws ParseException, InvalidArgumentException {
        this.head = head;
        setRequestLine(new RequestLine(uri(head.requestUri()), head.method()));
        setHeader(via(TopVia.of(head).orElseThrow()));
        setHeader(party(new From(), head.value("From").orElseThrow()));
        setHeader(party(new To(), head.value("To").orElseThrow()));
        setHeader(new CallID(head.line("Call-ID").orElseThrow()));
        setHeader(new CSeq(head.sequence().orElseThrow(), head.method()));
        setHeader(new MaxForwards(1));
        Optional<HeaderValue> contact =
                head.value("Contact").filter(value -> !value.value().equals("*"));
        if (contact.isPresent()) {
            setHeader(party(new Contact(), contact.get()));
        }
        Optional<HeaderValue> route = head.value("Record-Route");
        if (route.isPresent()) {
            setHeader(party(new RecordRoute(), route.get()));
        }
        if (body.length > 0) {
            setMessageContent(body);
        }
        setRemoteAddress(source.getAddress());
        setRemotePort(source.getPort());
        setPeerPacketSourceAddress(source.getAddress());
        setPeerPacketSourcePort(source.getPort());
    }

    public static SipHead headOf(SipServletRequest request) {
        return ((StackRequest) ((SipServletRequestImpl) request).getMessage()).head;
    }

    /** The {@link Grammar} has done that. */
    @Override
    public void checkHeaders() {}

    private static Via via(TopVia top) throws ParseException, InvalidArgumentException {
        Via via = new Via();
        via.setTransport(top.transport());
        via.setHost(new Host(top.host()));
        if (top.port() > 0) {
            via.setPort(top.port());
        }
        via.setBranch(SIPConstants.BRANCH_MAGIC_COOKIE + BRANCHES.incrementAndGet());
        if (top.symmetric()) {
            via.setRPort();
        }
        return via;
    }

    /** Restcomm decodes escapes in a tag, and never returns from one that is cut short. So the tag is given escaped. */
    private static <T extends AddressParametersHeader> T party(T header, HeaderValue value) throws ParseException {
        AddressImpl address = new AddressImpl();
        address.setURI(uri(value.value()));
        header.setAddress(address);
        value.written("tag")
                .map(tag -> URLEncoder.encode(tag, UTF_8).replace("+", "%20"))
                .ifPresent(tag -> header.setParameter(new NameValue("tag", tag)));
        return header;
    }

    private static GenericURI uri(String text) throws ParseException {
        Optional<SipUri> sip = SipUri.parse(text);
        if (sip.isPresent()) {
            return uri(sip.get());
        }
        try {
            return text.regionMatches(true, 0, "tel:", 0, "tel:".length()) ? new URLParser(text).parse() : unreadable();
        } catch (ParseException | RuntimeException e) {
            return unreadable();
        }
    }

    private static GenericURI unreadable() throws ParseException {
        return new GenericURI("unreadable:uri");
    }

    private static GenericURI uri(SipUri given) {
        gov.nist.javax.sip.address.SipUri uri = new gov.nist.javax.sip.address.SipUri();
        uri.setSecure(given.secure());
        uri.setHost(new Host(given.host()));
        if (!given.user().isEmpty()) {
            uri.setUser(given.user());
        }
        if (given.port() > 0) {
            uri.setPort(given.port());
        }
        for (String name : List.of("user", "transport")) {
            given.parameter(name).ifPresent(value -> uri.setUriParm(name, value));
        }
        return uri;
    }
}
