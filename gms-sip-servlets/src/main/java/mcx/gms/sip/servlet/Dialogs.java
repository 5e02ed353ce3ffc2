package mcx.gms.sip.servlet;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.servlet.sip.SipServletResponse;
import mcx.gms.server.Refusal;
import mcx.gms.sip.container.FinalResponse;
import mcx.gms.sip.container.HeaderValue;
import mcx.gms.sip.container.SipContainer;
import mcx.gms.sip.container.SipUri;
import mcx.gms.subscription.Dialog;

/** Reads the state of a dialog from the messages that make it or move it (RFC 3261 12). */
public final class Dialogs {
    private static final Set<String> TRANSPORTS = Set.of("udp", "tcp", "tls");

    private Dialogs() {}

    /** The dialog of a request to the server. Its target is empty if the request has no Contact. */
    public static Dialog of(SipRequest request, SipServletResponse response) {
        Dialog.Id named = request.dialogId();
        if (named.remoteTag().isEmpty()) {
            throw Refusal.malformed("The From header has no tag");
        }
        String localTag =
                request.isInDialog() ? named.localTag() : response.getTo().getParameter("tag");
        return new Dialog(
                new Dialog.Id(named.callId(), localTag, named.remoteTag()),
                request.value("To").orElseThrow().with("tag", localTag).toString(),
                request.header("From").orElseThrow(),
                target(request),
                request.headers("Record-Route"),
                SipContainer.flowOf(request.message()));
    }

    /** After a response to the server's request: 12.1.2 for a new dialog; for one that exists, only the target can change. */
    public static Dialog after(Dialog dialog, FinalResponse response) {
        String target = contactOf(response).orElse(dialog.remoteTarget());
        if (!dialog.id().remoteTag().isEmpty()) {
            return dialog.movedTo(target, dialog.flow());
        }
        String remoteParty = response.header("To").orElse(dialog.remoteParty());
        String tag = HeaderValue.parse(remoteParty).written("tag").orElse("");
        List<String> routeSet = new ArrayList<>(response.headers().apply("Record-Route"));
        Collections.reverse(routeSet);
        return new Dialog(
                new Dialog.Id(dialog.id().callId(), dialog.id().localTag(), tag),
                dialog.localParty(),
                remoteParty,
                target,
                routeSet,
                "");
    }

    /** The URI in a response's Contact. */
    public static Optional<String> contactOf(FinalResponse response) {
        return response.header("Contact")
                .map(contact -> HeaderValue.parse(contact).value())
                .map(uri -> SipUri.parse(uri).map(SipUri::toString).orElse(uri));
    }

    /** The Contact's URI, or the empty string. Refuses a dialog into which no request could be sent. */
    private static String target(SipRequest request) {
        List<HeaderValue> contacts = request.values("Contact");
        Optional<SipUri> target = request.value("Contact").flatMap(contact -> SipUri.parse(contact.value()));
        if (contacts.size() > 1 || (target.isEmpty() && !contacts.isEmpty())) {
            throw Refusal.malformed("The Contact must be one SIP URI");
        }
        boolean reachable = request.value("Record-Route")
                .map(route ->
                        SipUri.parse(route.value()).filter(Dialogs::isReachable).isPresent())
                .orElseGet(() -> target.map(Dialogs::isReachable).orElse(true));
        if (!reachable) {
            throw Refusal.malformed(
                    "The first Record-Route, or else the Contact, must be a SIP URI for UDP, TCP or TLS");
        }
        return target.map(SipUri::toString).orElse("");
    }

    private static boolean isReachable(SipUri hop) {
        return hop.parameter("transport").map(TRANSPORTS::contains).orElse(true);
    }
}
