package mcx.gms.sip.servlet;

import java.util.List;
import java.util.concurrent.CompletionStage;
import mcx.gms.sip.container.FinalResponse;
import mcx.gms.subscription.Dialog;

/** What the servlets need of the network. */
public interface SipTransport {
    /** The host by which others know this server. */
    String host();

    /** Sends a request with the dialog's headers, and these others. */
    CompletionStage<FinalResponse> send(String method, Dialog dialog, long sequence, List<String> headers, String body);
}
