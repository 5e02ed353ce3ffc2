package mcx.gms.sip.container.stack;

import gov.nist.javax.sip.header.ExtensionHeaderImpl;
import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPResponse;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.sip.message.Response;
import mcx.gms.sip.container.SipHead;
import mcx.gms.sip.container.Stopwatch;
import org.jspecify.annotations.Nullable;

/** The way back for one request. It adds the {@link ChargingVector} to responses, and tells the {@link Stopwatch} of the first final one. */
class AnswerLink extends Link {
    private final long arrived = System.nanoTime();
    private final AtomicBoolean answered = new AtomicBoolean();
    private final String method;
    private final Optional<String> chargingVector;

    /** Set before the stack gets the request, if that is an INVITE. */
    ServerInvites.@Nullable Invite invite;

    @Nullable
    SipHead head;

    AnswerLink(Link arrival, String method, List<String> chargingVectors) {
        super(arrival.connector, arrival.channel, arrival.peer);
        this.method = method;
        this.chargingVector = chargingVectors.isEmpty()
                ? Optional.empty()
                : ChargingVector.answering(
                        chargingVectors.get(0), connector.stack.settings().operator());
    }

    @Override
    public final void sendMessage(SIPMessage message) {
        if (message instanceof SIPResponse response) {
            note(response.getStatusCode());
            chargingVector.ifPresent(value -> {
                ExtensionHeaderImpl header = new ExtensionHeaderImpl(ChargingVector.NAME);
                header.setValue(value);
                response.setHeader(header);
            });
        }
        if (invite != null && message instanceof SIPResponse response) {
            invite.respond(response, delivery(response));
        } else {
            delivery(message).run();
        }
    }

    final void refuse(Rejection rejection, EchoedHeaders request) {
        note(rejection.status());
        refuse(rejection.response(request, connector.stack.settings().host()));
    }

    /** The action that sends a response, as often as it is run. */
    Runnable delivery(SIPMessage response) {
        byte[] bytes = response.encodeAsBytes(getTransport());
        return () -> write(bytes);
    }

    void refuse(byte[] response) {
        write(response);
    }

    private void note(int status) {
        if (status >= Response.OK && !answered.getAndSet(true)) {
            connector.stack.settings().stopwatch().answered(method, status, System.nanoTime() - arrived);
        }
    }
}
