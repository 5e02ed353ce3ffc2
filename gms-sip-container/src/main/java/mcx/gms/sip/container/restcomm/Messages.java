package mcx.gms.sip.container.restcomm;

import static java.util.Objects.requireNonNull;

import gov.nist.javax.sip.address.SipUri;
import gov.nist.javax.sip.message.SIPRequest;
import javax.sip.Dialog;
import javax.sip.Transaction;
import javax.sip.header.ContactHeader;
import javax.sip.message.Request;
import javax.sip.message.Response;
import mcx.gms.sip.container.stack.Flow;
import org.jspecify.annotations.Nullable;
import org.mobicents.servlet.sip.SipConnector;
import org.mobicents.servlet.sip.core.MobicentsSipFactory;
import org.mobicents.servlet.sip.core.MobicentsSipServletMessageFactory;
import org.mobicents.servlet.sip.core.message.MobicentsSipServletRequest;
import org.mobicents.servlet.sip.core.message.MobicentsSipServletResponse;
import org.mobicents.servlet.sip.core.session.MobicentsSipSession;
import org.mobicents.servlet.sip.message.SipFactoryImpl;
import org.mobicents.servlet.sip.startup.StaticServiceHolder;

/** Makes the JSR 289 face of each JAIN-SIP message. Restcomm creates this class by its name. */
public final class Messages implements MobicentsSipServletMessageFactory {
    private @Nullable SipFactoryImpl factory;

    @Override
    public MobicentsSipServletRequest createSipServletRequest(
            Request request,
            MobicentsSipSession session,
            Transaction transaction,
            Dialog dialog,
            boolean createDialog) {
        return new HostedRequest(request, getMobicentsSipFactory(), session, transaction, dialog, createDialog);
    }

    @Override
    public MobicentsSipServletResponse createSipServletResponse(
            Response response,
            Transaction transaction,
            MobicentsSipSession session,
            Dialog dialog,
            boolean received,
            boolean retransmission) {
        secureContact(response, transaction);
        return new HostedResponse(
                response, getMobicentsSipFactory(), transaction, session, dialog, received, retransmission);
    }

    /** A request for a {@code sips:} URI gets such a Contact (RFC 3261 12.1.1). Restcomm always writes {@code sip:}. */
    private static void secureContact(Response response, Transaction transaction) {
        if (response.getHeader(ContactHeader.NAME) instanceof ContactHeader contact
                && contact.getAddress().getURI() instanceof SipUri uri
                && transaction.getRequest() instanceof SIPRequest request
                && Flow.isSips(request)) {
            SipConnector tls = StaticServiceHolder.sipStandardService.findSipConnector("TLS");
            if (tls != null) {
                uri.setSecure(true);
                uri.setPort(tls.getStaticServerPort());
                uri.removeParameter("transport");
            }
        }
    }

    @Override
    public SipFactoryImpl getMobicentsSipFactory() {
        return requireNonNull(factory);
    }

    @Override
    public void setMobicentsSipFactory(MobicentsSipFactory factory) {
        this.factory = (SipFactoryImpl) factory;
    }
}
