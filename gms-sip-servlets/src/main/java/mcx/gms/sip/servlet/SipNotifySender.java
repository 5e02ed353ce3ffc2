package mcx.gms.sip.servlet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import mcx.gms.keys.KeyReceipts;
import mcx.gms.peer.BodyPart;
import mcx.gms.protection.XmlProtection;
import mcx.gms.subscription.EventType;
import mcx.gms.subscription.NotifySender;
import mcx.gms.subscription.Subscription;

/** Builds each NOTIFY from its subscription's row. JSR 289 cannot send inside a dialog that it does not hold. */
@Singleton
final class SipNotifySender implements NotifySender {
    /** RFC 6665 4.2.2, and the timeout. */
    private static final Set<Integer> GONE =
            Set.of(404, 405, 408, 410, 416, 480, 481, 482, 483, 484, 485, 489, 501, 604);

    private final SipTransport transport;

    private final XmlProtection protection;
    private final KeyReceipts receipts;

    @Inject
    SipNotifySender(SipTransport transport, XmlProtection protection, KeyReceipts receipts) {
        this.receipts = receipts;
        this.protection = protection;
        this.transport = transport;
    }

    @Override
    public CompletionStage<Delivery> send(Notify notify) {

        Subscription subscription = notify.subscription();
        Optional<Parts.Written> body = notify.body().map(text -> new Parts.Written(notify.mediaType(), text));
        if (body.isPresent() && subscription.clientKey().isPresent()) {
            body = protection
                    .seal(
                            List.of(BodyPart.of(notify.mediaType(), body.get().text())),
                            subscription.subscriber(),
                            subscription.clientKey().get())
                    .map(Parts::write);
            if (body.isEmpty()) {
                return CompletableFuture.completedFuture(Delivery.SUBSCRIBER_GONE);
            }
        }
        EventType event = subscription.event();
        List<String> headers = new ArrayList<>(List.of(
                "Event: " + event.name() + (event.id().isEmpty() ? "" : ";id=" + event.id()),
                "Subscription-State: " + notify.state(),
                "SIP-ETag: " + notify.entityTag()));
        body.ifPresent(written -> headers.add("Content-Type: " + written.contentType()));
        Runnable acknowledged =
                receipts.forNotify(subscription.subscriber(), notify.body().orElse(""));
        return transport
                .send(
                        "NOTIFY",
                        subscription.dialog(),
                        notify.sequence(),
                        headers,
                        body.map(Parts.Written::text).orElse(""))
                .thenApply(response -> {
                    if (response.status() < 300) {
                        acknowledged.run();
                        return Delivery.ACCEPTED;
                    }
                    return GONE.contains(response.status()) ? Delivery.SUBSCRIBER_GONE : Delivery.FAILED;
                });
    }
}
