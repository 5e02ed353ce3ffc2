package mcx.gms.sip.servlet;

import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.servlet.sip.SipServletResponse;
import mcx.gms.auth.Throttle;
import mcx.gms.sip.container.HeaderValue;
import mcx.gms.subscription.Claim;
import mcx.gms.subscription.Courier;
import mcx.gms.subscription.EventType;
import mcx.gms.subscription.Notifier;
import mcx.gms.subscription.Subscriptions;
import mcx.gms.suspension.UserAdmission;

/** SUBSCRIBE, for every event package (RFC 6665 4.2.1). */
@Singleton
final class SubscribeHandler {
    /** The default of RFC 5875 4.5 and of RFC 3856 6.4. */
    private static final long DEFAULT_SECONDS = 3600;

    private final Map<String, SubscriptionRequests> packages = new TreeMap<>();
    private final Subscriptions subscriptions;
    private final Notifier notifier;
    private final Courier courier;
    private final Throttle throttle;
    private final UserAdmission admission;

    @Inject
    SubscribeHandler(
            Instance<SubscriptionRequests> packages,
            Subscriptions subscriptions,
            Notifier notifier,
            Courier courier,
            Throttle throttle,
            UserAdmission admission) {
        this.admission = admission;
        this.throttle = throttle;
        this.courier = courier;
        packages.forEach(known -> this.packages.put(known.events().name(), known));
        this.subscriptions = subscriptions;
        this.notifier = notifier;
    }

    /** The value of {@code Allow-Events}. */
    String events() {
        return String.join(", ", packages.keySet());
    }

    void handle(SipRequest request) throws IOException {
        SubscriptionRequests requests = packages.get(request.event());
        if (requests == null) {
            throw SipRefusal.badEvent(request.event(), events());
        }
        requireAccepted(request, requests.events().mediaType());
        // Creating the response chooses the local tag.
        SipServletResponse response = request.message().createResponse(200);
        Subscriptions.Request subscribe = new Subscriptions.Request(
                Dialogs.of(request, response),
                new EventType(request.event(), request.eventParameter("id").orElse("")),
                request.sequence(),
                request.expires().orElse(DEFAULT_SECONDS),
                request.header("Suppress-If-Match"),
                request.parts().keyId());
        Subscriptions.Granted granted;
        if (request.isInDialog()) {
            SubscriptionRequests.Review review = requests.refresh(request);
            granted = subscriptions.refresh(subscribe, subscription -> {
                admission.requireAsserted(throttle.admit(request.parts().owned(subscription.subscriber())));
                return review.apply(subscription);
            });
        } else {
            SubscriptionRequests.Authorized authorized = requests.start(request);
            granted = subscriptions.start(
                    subscribe, request.parts().owned(authorized.subscriber()), authorized.interest());
        }
        Optional<Claim> spared = subscribe
                .suppressIfMatch()
                .flatMap(tag -> granted.claim()
                        .flatMap(claim -> courier.spare(
                                claim, tag, request.isInDialog() ? Claim.Scope.SUPPRESSED : Claim.Scope.CONFIRMATION)));
        if (spared.isPresent() && request.isInDialog()) {
            response.setStatus(204, "No Notification");
        }
        response.setHeader("Expires", String.valueOf(granted.seconds()));
        response.send();
        notifier.deliver(spared.or(granted::claim).stream().toList());
    }

    /** The closest range that covers the type decides, and a quality of 0 rules it out (RFC 3261 20.1). */
    private static void requireAccepted(SipRequest request, String mediaType) {
        List<HeaderValue> ranges = request.values("Accept");
        if (!ranges.isEmpty()
                && Stream.of(mediaType, "application/*", "*/*")
                        .flatMap(covering ->
                                ranges.stream().filter(range -> range.value().equals(covering)))
                        .limit(1)
                        .allMatch(range -> range.parameter("q")
                                .filter(quality -> quality.matches("0\\.?0*"))
                                .isPresent())) {
            throw new SipRefusal(406, "Notifications are of the type " + mediaType, Map.of("Accept", mediaType));
        }
    }
}
