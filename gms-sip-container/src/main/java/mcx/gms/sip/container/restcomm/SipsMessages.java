package mcx.gms.sip.container.restcomm;

import gov.nist.javax.sip.address.SipUri;
import gov.nist.javax.sip.message.SIPRequest;
import javax.sip.Dialog;
import javax.sip.Transaction;
import javax.sip.header.ContactHeader;
import javax.sip.message.Request;
import javax.sip.message.Response;
import mcx.gms.sip.container.stack.Flow;
import org.mobicents.servlet.sip.SipConnector;
import org.mobicents.servlet.sip.core.MobicentsSipFactory;
import org.mobicents.servlet.sip.core.MobicentsSipServletMessageFactory;
import org.mobicents.servlet.sip.core.message.MobicentsSipServletRequest;
import org.mobicents.servlet.sip.core.message.MobicentsSipServletResponse;
import org.mobicents.servlet.sip.core.session.MobicentsSipSession;
import org.mobicents.servlet.sip.startup.StaticServiceHolder;

/**
 * {@link Messages}, with a {@code sips:} Contact in each response whose request calls for one (RFC 3261 12.1.1). Restcomm
 * always writes {@code sip:}. It creates this class by its name.
 */
public final class SipsMessages implements MobicentsSipServletMessageFactory {
    private final Messages messages = new Messages();

    @Override
    public MobicentsSipServletResponse createSipServletResponse(
            Response response,
            Transaction transaction,
            MobicentsSipSession session,
            Dialog dialog,
            boolean received,
            boolean retransmission) {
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
        return messages.createSipServletResponse(response, transaction, session, dialog, received, retransmission);
    }

    @Override
    public MobicentsSipServletRequest createSipServletRequest(
            Request request,
            MobicentsSipSession session,
            Transaction transaction,
            Dialog dialog,
            boolean createDialog) {
        return messages.createSipServletRequest(request, session, transaction, dialog, createDialog);
    }

    @Override
    public MobicentsSipFactory getMobicentsSipFactory() {
        return messages.getMobicentsSipFactory();
    }

    @Override
    public void setMobicentsSipFactory(MobicentsSipFactory factory) {
        messages.setMobicentsSipFactory(factory);
    }
}
