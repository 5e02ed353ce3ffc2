package mcx.gms.sip.container.stack;

import gov.nist.javax.sip.message.SIPRequest;
import java.util.logging.Logger;
import javax.sip.DialogTerminatedEvent;
import javax.sip.IOExceptionEvent;
import javax.sip.RequestEvent;
import javax.sip.ResponseEvent;
import javax.sip.ServerTransaction;
import javax.sip.SipException;
import javax.sip.SipListener;
import javax.sip.SipProvider;
import javax.sip.TimeoutEvent;
import javax.sip.TransactionTerminatedEvent;
import mcx.gms.sip.container.ContainerSettings;
import mcx.gms.sip.container.restcomm.Restcomm;

/**
 * Hears what the stack's transactions report. Requests go to the servlet on the {@link Workers}.
 * Responses belong to {@link ClientTransactions}, and never come here.
 */
public final class Transactions implements SipListener {
    private static final Logger LOG = Logger.getLogger(Transactions.class.getName());

    private final ContainerSettings settings;
    private final Restcomm restcomm;
    private final Workers workers;

    public Transactions(ContainerSettings settings, Restcomm restcomm, Workers workers) {
        this.settings = settings;
        this.restcomm = restcomm;
        this.workers = workers;
    }

    @Override
    public void processRequest(RequestEvent event) {
        SipProvider provider = (SipProvider) event.getSource();
        try {
            ServerTransaction transaction = provider.getNewServerTransaction(event.getRequest());
            transaction.setRetransmitTimer((int) settings.t1().toMillis());
            workers.execute(() -> restcomm.dispatch(new RequestEvent(provider, transaction, null, event.getRequest())));
        } catch (SipException e) {
            LOG.fine(() -> "A request gets no transaction: " + e.getClass());
            ((AnswerLink) ((SIPRequest) event.getRequest()).getMessageChannel()).refuse(Rejection.overloaded());
        }
    }

    @Override
    public void processResponse(ResponseEvent event) {}

    @Override
    public void processTimeout(TimeoutEvent event) {}

    @Override
    public void processTransactionTerminated(TransactionTerminatedEvent event) {
        if (event.isServerTransaction()) {
            restcomm.forget(event.getServerTransaction());
        }
    }

    @Override
    public void processIOException(IOExceptionEvent event) {}

    @Override
    public void processDialogTerminated(DialogTerminatedEvent event) {}
}
