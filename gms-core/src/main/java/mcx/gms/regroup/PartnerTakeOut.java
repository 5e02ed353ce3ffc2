package mcx.gms.regroup;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.logging.Logger;
import mcx.gms.config.Settings;
import mcx.gms.errand.Errand;
import mcx.gms.errand.ErrandStore;
import mcx.gms.group.ConstituentStore;
import mcx.gms.group.Mark;
import mcx.gms.keys.Rekeying;
import mcx.gms.peer.HttpPeers;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import mcx.gms.xcap.XcapUri;

/** Tells a partner that an own constituent has left its temporary group. One that refuses is asked for new keys at least. */
@Singleton
final class PartnerTakeOut implements Errand {
    private static final Logger LOG = Logger.getLogger(PartnerTakeOut.class.getName());

    private final ConstituentStore links;
    private final Rekeying rekeying;
    private final ErrandStore errands;
    private final HttpPeers peers;
    private final Transactions transactions;
    private final Settings settings;
    private final Clock clock;

    @Inject
    PartnerTakeOut(
            ConstituentStore links,
            Rekeying rekeying,
            ErrandStore errands,
            HttpPeers peers,
            Transactions transactions,
            Settings settings,
            Clock clock) {
        this.links = links;
        this.rekeying = rekeying;
        this.errands = errands;
        this.peers = peers;
        this.transactions = transactions;
        this.settings = settings;
        this.clock = clock;
    }

    void schedule(Mark.Place place) {
        errands.schedule(kind(), place.subject(), clock.instant());
    }

    @Override
    public String kind() {
        return "take-out";
    }

    /** There is nothing to tell if the group has been patched in again meanwhile. */
    @Override
    public CompletableFuture<Ending> start(String subject) {
        Mark.Place place = Mark.Place.parse(subject);
        HttpPeers.Request request = new HttpPeers.Request(
                "POST",
                XcapUri.of(place.temporary()),
                settings.psi().gms(),
                Map.of("Content-Type", Gmop.MEDIA_TYPE),
                Gmop.takeOut(place.constituent()).getBytes(UTF_8));
        return settings.gmsOf(place.temporary())
                .filter(peer ->
                        links.since(place.temporary(), place.constituent()).isEmpty())
                .map(peer -> peers.send(peer, request, settings.regroup().timeout())
                        .<Ending>thenApply(answer -> () -> answered(place, answer)))
                .orElseGet(() -> Errand.again(Optional.empty()));
    }

    private Optional<Instant> answered(Mark.Place place, HttpPeers.Answer answer) {
        if (PartnerRekey.TRANSIENT.contains(answer.status())) {
            throw new Refusal(Refusal.Kind.UNAVAILABLE, answer.summary());
        }
        if (!answer.isSuccess() && answer.status() != 404) {
            LOG.warning(() -> place.temporary() + " still lists " + place.constituent() + ": its GMS answers "
                    + answer.summary());
            transactions.run(() -> rekeying.replaceExposed(place.temporary(), TakeOut.CAUSE));
        }
        return Optional.empty();
    }
}
