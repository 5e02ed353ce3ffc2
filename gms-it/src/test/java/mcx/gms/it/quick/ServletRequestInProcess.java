package mcx.gms.it.quick;

import static java.nio.charset.StandardCharsets.UTF_8;

import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import java.lang.reflect.Proxy;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.UUID;
import java.util.function.Consumer;
import javax.servlet.AsyncContext;
import javax.servlet.DispatcherType;
import javax.servlet.ServletContext;
import javax.servlet.ServletRequest;
import javax.servlet.ServletResponse;
import javax.servlet.sip.SipServletResponse;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Unchecked;
import mcx.gms.sip.container.SipHead;
import mcx.gms.sip.container.restcomm.Messages;
import mcx.gms.sip.container.stack.EchoedHeaders;
import mcx.gms.sip.container.stack.HeaderParsers;
import mcx.gms.sip.container.stack.StackRequest;
import org.mobicents.servlet.sip.address.AddressImpl.ModifiableRule;
import org.mobicents.servlet.sip.core.SipService;
import org.mobicents.servlet.sip.message.SipFactoryImpl;
import org.mobicents.servlet.sip.message.SipServletRequestImpl;
import org.mobicents.servlet.sip.message.SipServletResponseImpl;
import org.mobicents.servlet.sip.startup.StaticServiceHolder;

/** A request as the servlets get it from the container, with the same reader and the same JSR 289 classes, but no transaction. */
@SuppressWarnings({"deprecation", "unchecked"}) // Inherited from Restcomm's class.
final class ServletRequestInProcess extends SipServletRequestImpl {
    private static final SipFactoryImpl FACTORY = factory();

    private final String localTag = UUID.randomUUID().toString();
    private final EchoedHeaders echo;
    private final int port;
    private final Consumer<String> back;

    /** @param port the server's */
    ServletRequestInProcess(Message request, int port, Consumer<String> back) {
        super(parse(request), FACTORY, null, null, null, false);
        this.echo = new EchoedHeaders(SipHead.of(this), source(request));
        this.port = port;
        this.back = back;
    }

    /** All that the factory asks of its host is the name of a class. */
    private static SipFactoryImpl factory() {
        StaticServiceHolder.sipStandardService = (SipService) Proxy.newProxyInstance(
                SipService.class.getClassLoader(),
                new Class<?>[] {SipService.class},
                (host, method, arguments) -> Messages.class.getName());
        SipFactoryImpl factory = new SipFactoryImpl(null);
        factory.initialize("gov.nist", false);
        HeaderParsers.install();
        return factory;
    }

    private static SIPRequest parse(Message request) {
        SipHead head = SipHead.parse(request.startLine() + "\r\n" + String.join("\r\n", request.headerLines()));
        return Unchecked.get(() -> new StackRequest(head, request.bytes(), source(request)));
    }

    /** There is no socket, so it is where the Via says. */
    private static InetSocketAddress source(Message request) {
        return new InetSocketAddress(
                InetAddress.getLoopbackAddress(),
                Integer.parseInt(request.header("Via").replaceFirst("[^;]*:(\\d+);.*", "$1")));
    }

    @Override
    public SipServletResponse createResponse(int status) {
        return createResponse(status, SIPResponse.getReasonPhrase(status));
    }

    @Override
    public SipServletResponse createResponse(int status, String reason) {
        SIPResponse response = ((SIPRequest) getMessage()).createResponse(status, reason);
        if (response.getToTag() == null) {
            response.setToTag(localTag);
        }
        response.addHeader("Contact: <sip:127.0.0.1:" + port + ">");
        return new SipServletResponseImpl(response, FACTORY, null, null, null, false, false) {
            @Override
            public void send() {
                back.accept(new String(echo.write(response), UTF_8));
            }

            @Override
            public void setContent(Object content, String type) {
                response.setMessageContent(type.split("/")[0], type.split("/")[1], (byte[]) content);
            }

            @Override
            protected ModifiableRule retrieveModifiableOverriden() {
                return null;
            }

            @Override
            public void setContentLengthLong(long length) {
                throw new UnsupportedOperationException();
            }
        };
    }

    /** It would look in the session. */
    @Override
    protected ModifiableRule retrieveModifiableOverriden() {
        return null;
    }

    // Restcomm's class predates these, and the servlets do not use them.

    @Override
    public long getContentLengthLong() {
        throw new UnsupportedOperationException();
    }

    @Override
    public Map<String, String[]> getParameterMap() {
        throw new UnsupportedOperationException();
    }

    @Override
    public ServletContext getServletContext() {
        throw new UnsupportedOperationException();
    }

    @Override
    public DispatcherType getDispatcherType() {
        throw new UnsupportedOperationException();
    }

    @Override
    public boolean isAsyncSupported() {
        throw new UnsupportedOperationException();
    }

    @Override
    public boolean isAsyncStarted() {
        throw new UnsupportedOperationException();
    }

    @Override
    public AsyncContext startAsync() {
        throw new UnsupportedOperationException();
    }

    @Override
    public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
        throw new UnsupportedOperationException();
    }

    @Override
    public AsyncContext getAsyncContext() {
        throw new UnsupportedOperationException();
    }
}
