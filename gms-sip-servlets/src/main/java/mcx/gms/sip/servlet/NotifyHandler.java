package mcx.gms.sip.servlet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import mcx.gms.affiliation.Pidf;
import mcx.gms.peer.Uplinks;
import mcx.gms.registration.RegInfo;
import mcx.gms.server.Refusal;
import mcx.gms.xcapdiff.XcapDiffEvents;

/** NOTIFY, for the subscriptions that this server holds at its peers. */
@Singleton
final class NotifyHandler {
    private final Uplinks uplinks;

    @Inject
    NotifyHandler(Uplinks uplinks) {
        this.uplinks = uplinks;
    }

    void handle(SipRequest request) throws IOException {
        if (!request.isFromTrustedPeer()) {
            throw Refusal.forbidden("A NOTIFY is taken only from gms.sip.trusted-peers");
        }
        uplinks.notified(
                request.dialogId(),
                request.sequence(),
                request.header("Subscription-State").orElse(""),
                request.xml(Pidf.MEDIA_TYPE)
                        .or(() -> request.xml(XcapDiffEvents.MEDIA_TYPE))
                        .or(() -> request.xml(RegInfo.MEDIA_TYPE)));
        request.message().createResponse(200).send();
    }
}
