package mcx.gms.sip.servlet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import mcx.gms.auth.Authenticator;
import mcx.gms.auth.Throttle;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.regroup.PartnerMembers;
import mcx.gms.regroup.PartnerSubscribers;
import mcx.gms.server.Refusal;
import mcx.gms.sip.container.SipUri;
import mcx.gms.subscription.EventPackage;
import mcx.gms.suspension.UserAdmission;
import mcx.gms.user.Binding;
import mcx.gms.xcapdiff.DiffProcessing;
import mcx.gms.xcapdiff.ResourceList;
import mcx.gms.xcapdiff.Watchlist;
import mcx.gms.xcapdiff.XcapDiffEvents;

/** An xcap-diff SUBSCRIBE: of a client or an MCS server at the proxy, or of another GMS (TS 24.481 6.3.13.3). */
@Singleton
final class XcapDiffRequests implements SubscriptionRequests {
    private final XcapDiffEvents events;
    private final Authenticator authenticator;
    private final Senders senders;
    private final PartnerSubscribers partners;
    private final PartnerMembers partnerMembers;
    private final Throttle throttle;
    private final Settings settings;
    private final UserAdmission admission;

    @Inject
    XcapDiffRequests(
            XcapDiffEvents events,
            Authenticator authenticator,
            Senders senders,
            PartnerSubscribers partners,
            PartnerMembers partnerMembers,
            Throttle throttle,
            Settings settings,
            UserAdmission admission) {
        this.admission = admission;
        this.throttle = throttle;
        this.events = events;
        this.authenticator = authenticator;
        this.senders = senders;
        this.partners = partners;
        this.partnerMembers = partnerMembers;
        this.settings = settings;
    }

    @Override
    public EventPackage events() {
        return events;
    }

    @Override
    public Authorized start(SipRequest request) {
        request.requireAddressedTo(settings.psi().forClients().toArray(McpttId[]::new));
        List<String> uris =
                uris(request).or(() -> directList(request)).orElseThrow(() -> request.lacks(ResourceList.MEDIA_TYPE));
        McpttId subscriber = sender(request, uris).or(() -> loggedOn(request)).orElseThrow(() -> anonymous(request));
        admit(request, throttle.admit(subscriber));
        checkPartner(request, uris);
        consultPartners(request, subscriber, uris);
        return new Authorized(subscriber, events.authorize(subscriber, new Watchlist(mode(request), uris), List.of()));
    }

    /**
     * Clients refresh without a body, and so without a token. They keep their list and their identity. A server, which may
     * read everything, must say who it is to change its list (6.3.13.3.2.3).
     */
    @Override
    public Review refresh(SipRequest request) {
        Optional<List<String>> uris = uris(request);
        if (uris.isEmpty() && request.info().isEmpty() && !request.parts().isEmpty()) {
            throw request.lacks(ResourceList.MEDIA_TYPE);
        }
        Optional<McpttId> sender = sender(request, uris.orElse(List.of()));
        Optional<McpttId> asking = uris.flatMap(list -> sender.or(() -> loggedOn(request)));
        asking.ifPresent(user -> consultPartners(request, admit(request, user), uris.orElseThrow()));
        return subscription -> {
            Watchlist old = Watchlist.parse(subscription.interest());

            boolean unproven =
                    sender.isEmpty() && uris.isPresent() && settings.auth().isServer(subscription.subscriber());
            if (unproven || !sender.orElse(subscription.subscriber()).equals(subscription.subscriber())) {
                throw Refusal.forbidden("The subscription is someone else's");
            }
            if (uris.filter(list -> !events.scopes(old.uris()).containsAll(events.scopes(list)))
                            .isPresent()
                    && !asking.equals(Optional.of(subscription.subscriber()))) {
                throw Refusal.forbidden(
                        "A list that needs another scope than the subscription has needs an access token");
            }
            return Optional.of(new Watchlist(mode(request), uris.orElse(old.uris())))
                    .filter(wanted -> !wanted.equals(old))
                    .map(wanted -> {
                        checkPartner(request, wanted.uris());
                        return events.authorize(subscription.subscriber(), wanted, old.uris());
                    });
        };
    }

    private static Refusal anonymous(SipRequest request) {
        return Refusal.forbidden(
                request.isFromTrustedPeer()
                                && SipRequest.assertionFault(request.head()).isPresent()
                        ? "The request has no access token"
                        : "The request has no access token, and no trusted peer asserts an authorized MCS server or a user who is logged on");
    }

    private McpttId admit(SipRequest request, McpttId subscriber) {
        return gms(request).isPresent() ? admission.requireAsserted(subscriber) : admission.require(subscriber);
    }

    private Optional<McpttId> sender(SipRequest request, List<String> uris) {
        return gms(request)
                .map(gms -> partners.subscriber(
                        admission.require(gms), request.info().orElseThrow()))
                .or(() -> authenticator.sipSender(
                        request.info().flatMap(McpttInfo::accessToken),
                        request.assertedIdentities(),
                        events.scopes(uris)));
    }

    /** The MCOP client may send no token here. Its user has shown one at service authorisation. */
    private Optional<McpttId> loggedOn(SipRequest request) {
        return senders.binding(request).map(Binding::user);
    }

    /** The other GMS that sends the request for someone. */
    private Optional<McpttId> gms(SipRequest request) {
        return request.info()
                .filter(info -> info.accessToken().isEmpty())
                .flatMap(info -> request.assertedIdentities().stream()
                        .filter(settings.auth().groupServers()::contains)
                        .findFirst());
    }

    private void checkPartner(SipRequest request, List<String> uris) {
        gms(request).ifPresent(gms -> partners.check(gms, request.info().orElseThrow(), uris));
    }

    private void consultPartners(SipRequest request, McpttId subscriber, List<String> uris) {
        if (settings.partners().isEmpty()) {
            return;
        }
        partnerMembers.introduce(
                subscriber,
                events.groups(uris).stream().flatMap(Optional::stream).toList());
        if (gms(request).isEmpty()) {
            events.consultPartners(subscriber, uris);
        }
    }

    private static DiffProcessing mode(SipRequest request) {
        return DiffProcessing.of(request.eventParameter("diff-processing"));
    }

    private Optional<List<String>> directList(SipRequest request) {
        return SipUri.parse(request.head().requestUri())
                .flatMap(uri -> uri.parameter("auid"))
                .flatMap(events::directList);
    }

    private static Optional<List<String>> uris(SipRequest request) {
        return request.xml(ResourceList.MEDIA_TYPE).map(ResourceList::uris);
    }
}
