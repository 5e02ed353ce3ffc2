package mcx.gms.regroup;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.logging.Logger;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.config.Partner;
import mcx.gms.config.Settings;
import mcx.gms.errand.Errand;
import mcx.gms.errand.ErrandStore;
import mcx.gms.group.ConstituentStore;
import mcx.gms.group.GroupNames;
import mcx.gms.group.Mark;
import mcx.gms.identity.GroupId;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.peer.HttpPeers;
import mcx.gms.peer.SipPeers;
import mcx.gms.peer.UplinkPurpose;
import mcx.gms.peer.Uplinks;
import mcx.gms.server.Transactions;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.XcapUri;
import mcx.gms.xcapdiff.PartnerWatch;
import mcx.gms.xcapdiff.XcapDiffEvents;
import mcx.gms.xml.XmlDocument;

/**
 * Follows a partner's temporary group for each constituent that the server has in it (TS 24.481 6.3.13.2.3). A mark whose
 * group is not there is removed. That heals what no roll-back can: a notification that arrives after its own undoing.
 */
@Singleton
final class StaleMarkCheck implements Errand, UplinkPurpose {
    private static final Logger LOG = Logger.getLogger(StaleMarkCheck.class.getName());

    private final Constituents constituents;
    private final ConstituentStore links;
    private final Uplinks uplinks;
    private final ErrandStore errands;
    private final HttpPeers peers;
    private final Transactions transactions;
    private final Audit trail;
    private final Settings settings;
    private final Clock clock;

    @Inject
    StaleMarkCheck(
            Constituents constituents,
            ConstituentStore links,
            Uplinks uplinks,
            ErrandStore errands,
            HttpPeers peers,
            Transactions transactions,
            Audit trail,
            Settings settings,
            Clock clock) {
        this.trail = trail;
        this.constituents = constituents;
        this.links = links;
        this.uplinks = uplinks;
        this.errands = errands;
        this.peers = peers;
        this.transactions = transactions;
        this.settings = settings;
        this.clock = clock;
    }

    /** Starts or stops following, as the mark comes or goes in the running transaction. */
    void review(Mark.Place place) {
        uplinks.review(name(), place.subject());
        errands.schedule(kind(), place.subject(), clock.instant());
    }

    @Override
    public String kind() {
        return name();
    }

    @Override
    public CompletableFuture<Ending> start(String subject) {
        Mark.Place place = Mark.Place.parse(subject);
        Optional<Instant> since = links.since(place.temporary(), place.constituent());
        Optional<Partner.Gms> owner = settings.gmsOf(place.temporary());
        if (since.isEmpty() || owner.isEmpty()) {
            return Errand.again(Optional.empty());
        }
        // The mark comes before its group, so a young one proves nothing.
        Instant grown = since.get().plus(settings.regroup().audit());
        if (grown.isAfter(clock.instant())) {
            return Errand.again(Optional.of(grown));
        }
        // A wrong XCAP root gives 404 too, and does so for the capabilities as well.
        XcapUri capabilities = new XcapUri(new DocumentSelector.ServerCapabilities(), Optional.empty(), "");
        return get(owner.get(), XcapUri.of(place.temporary()))
                .thenCombine(get(owner.get(), capabilities), (group, server) -> () -> {
                    if (group.status() == 404
                            ? server.isSuccess()
                            : group.isSuccess() && leavesOut(group, place.constituent())) {
                        transactions.run(() -> remove(place, since));
                    }
                    return Optional.of(clock.instant().plus(settings.regroup().audit()));
                });
    }

    /** The ID may have been given to another temporary group. */
    private boolean leavesOut(HttpPeers.Answer group, GroupId constituent) {
        return XmlDocument.parse(group.body(), settings.limits().xmlDepth())
                .root()
                .child(GroupNames.LIST_SERVICE)
                .filter(service ->
                        !service.anywhere(element -> element.is(GroupNames.groupInfo("constituent-MCPTT-group-ID"))
                                && GroupId.tryParse(element.text()).equals(Optional.of(constituent))))
                .isPresent();
    }

    private void remove(Mark.Place place, Optional<Instant> since) {
        constituents
                .lock(place.constituent())
                .filter(locked ->
                        links.since(place.temporary(), place.constituent()).equals(since))
                .ifPresent(locked -> {
                    trail.as(
                            Actor.SERVER,
                            () -> constituents.unmark(
                                    locked, place.temporary(), settings.psi().gms()));
                    review(place);
                    LOG.info(() -> "Removing the mark on " + place.constituent() + ": " + place.temporary()
                            + " does not have it");
                });
    }

    private CompletableFuture<HttpPeers.Answer> get(Partner.Gms owner, XcapUri uri) {
        return peers.send(
                owner,
                new HttpPeers.Request("GET", uri, settings.psi().gms()),
                settings.regroup().timeout());
    }

    @Override
    public String name() {
        return "mark";
    }

    @Override
    public String event() {
        return XcapDiffEvents.NAME;
    }

    @Override
    public Optional<SipPeers.Request> request(String subject) {
        Mark.Place place = Mark.Place.parse(subject);
        return links.since(place.temporary(), place.constituent())
                .flatMap(marked -> PartnerWatch.request(
                        settings, XcapUri.of(place.temporary()), McpttInfo.calling(place.constituent())));
    }

    @Override
    public void notified(String subject, XmlDocument body) {
        if (PartnerWatch.existing(body).isEmpty()) {
            refused(subject);
        }
    }

    @Override
    public void refused(String subject) {
        errands.schedule(kind(), subject, clock.instant());
    }
}
