package mcx.gms.sip.servlet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;
import mcx.gms.affiliation.PresenceEvents;
import mcx.gms.affiliation.TupleFilter;
import mcx.gms.identity.McpttId;
import mcx.gms.subscription.EventPackage;

/** A SUBSCRIBE to affiliations, at the participating or the controlling function (TS 24.379 9.2.2.2.4, 9.2.2.3.4). */
@Singleton
final class PresenceRequests implements SubscriptionRequests {
    private final PresenceEvents events;
    private final Senders senders;

    @Inject
    PresenceRequests(PresenceEvents events, Senders senders) {
        this.events = events;
        this.senders = senders;
    }

    @Override
    public EventPackage events() {
        return events;
    }

    @Override
    public Authorized start(SipRequest request) {
        ServedRequests.requirePlainRequest(request);
        Optional<McpttId> function = senders.functionAtControlling(request);
        Optional<String> filter = request.xml(TupleFilter.MEDIA_TYPE).flatMap(TupleFilter::parse);
        if (function.isPresent()) {
            request.requireEndlessOrNone();
            return new Authorized(
                    function.get(),
                    events.authorize(function.get(), request.subject(), senders.admittedCallingUser(request), filter));
        }
        Senders.Sender sender = senders.user(request);
        return new Authorized(
                sender.user(), events.authorize(sender.user(), sender.client(), request.subject(), filter));
    }

    @Override
    public Review refresh(SipRequest request) {
        ServedRequests.requirePlainRequest(request);
        Optional<String> filter = request.xml(TupleFilter.MEDIA_TYPE).flatMap(TupleFilter::parse);
        boolean replaces = request.xml(TupleFilter.MEDIA_TYPE).isPresent();
        return subscription -> replaces ? events.refilter(subscription, filter) : Optional.empty();
    }
}
