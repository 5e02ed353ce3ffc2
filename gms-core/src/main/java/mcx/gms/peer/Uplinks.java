package mcx.gms.peer;

import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import mcx.gms.config.Settings;
import mcx.gms.errand.Errand;
import mcx.gms.errand.ErrandStore;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Lifecycle;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import mcx.gms.subscription.Dialog;
import mcx.gms.xml.XmlDocument;

/** The subscriber's side of RFC 6665. It keeps each subscription that is wanted alive, across restarts of either end. */
@Singleton
public final class Uplinks implements Errand, Lifecycle {
    private static final String KIND = "uplink";

    /** A peer that has dropped a subscription says nothing, so it is refreshed long before it expires. */
    private static final long LONGEST_REFRESH_SECONDS = 600;

    private final Instance<UplinkPurpose> purposes;
    private final UplinkStore store;
    private final ErrandStore errands;
    private final SipPeers peers;
    private final Transactions transactions;
    private final Settings settings;
    private final Clock clock;

    private record Attempt(Uplink uplink, SipPeers.Request request, boolean wanted) {}

    @Inject
    Uplinks(
            Instance<UplinkPurpose> purposes,
            UplinkStore store,
            ErrandStore errands,
            SipPeers peers,
            Transactions transactions,
            Settings settings,
            Clock clock) {
        this.purposes = purposes;
        this.store = store;
        this.errands = errands;
        this.peers = peers;
        this.transactions = transactions;
        this.settings = settings;
        this.clock = clock;
    }

    /** Has the subscription for a subject started, refreshed or ended, as its purpose now wants it. */
    public void review(String purpose, String subject) {
        review(purpose, subject, clock.instant());
    }

    public void review(String purpose, String subject, Instant time) {
        errands.schedule(KIND, purpose + " " + subject, time);
    }

    /**
     * Takes a NOTIFY.
     *
     * @param state the value of {@code Subscription-State}
     */
    public void notified(Dialog.Id dialog, long sequence, String state, Optional<XmlDocument> body) {
        transactions.run(() -> {
            Uplink uplink = store.lockByDialog(dialog.callId(), dialog.localTag())
                    .filter(found ->
                            !found.isEstablished() || found.dialog().id().equals(dialog))
                    .orElseThrow(() -> new Refusal(Refusal.Kind.NO_SUCH_DIALOG, "There is no such subscription"));
            if (sequence <= uplink.remoteSequence()) {
                return;
            }
            UplinkPurpose purpose = purpose(uplink.purpose());
            body.ifPresent(xml -> purpose.notified(uplink.subject(), xml));
            if (state.matches("(?i)terminated.*")) {
                store.delete(uplink);
                if (state.matches("(?i).*reason\\s*=\\s*(rejected|noresource).*")) {
                    purpose.refused(uplink.subject());
                }
                boolean atOnce = state.matches("(?i).*reason\\s*=\\s*(deactivated|timeout).*");
                review(
                        uplink.purpose(),
                        uplink.subject(),
                        clock.instant()
                                .plus(purpose.pause().filter(any -> !atOnce).orElse(Duration.ofSeconds(1))));
            } else {
                store.save(new Uplink(
                        uplink.purpose(), uplink.subject(), uplink.dialog(), uplink.localSequence(), sequence));
            }
        });
    }

    @Override
    public String kind() {
        return KIND;
    }

    @Override
    public CompletableFuture<Ending> start(String key) {
        String[] parts = key.split(" ", 2);
        UplinkPurpose purpose = purpose(parts[0]);
        Optional<Attempt> prepared = transactions.call(() -> prepare(purpose, parts[1]));
        if (prepared.isEmpty()) {
            return Errand.again(Optional.empty());
        }
        Attempt attempt = prepared.get();
        return peers.send(
                        attempt.request(),
                        attempt.uplink().dialog(),
                        attempt.uplink().localSequence())
                .thenApply(answer -> () -> answered(purpose, attempt, answer));
    }

    private Optional<Instant> answered(UplinkPurpose purpose, Attempt attempt, SipPeers.Answer answer) {
        boolean wanted = transactions.call(() -> record(purpose, attempt, answer));
        if (wanted && !answer.isSuccess() && answer.status() != 481) {
            String cause = "The peer answered " + answer.status() + " "
                    + answer.warning().orElse(answer.reason());
            Duration pause = purpose.pause().orElseThrow(() -> new Refusal(Refusal.Kind.UNAVAILABLE, cause));
            purpose.postponed(attempt.uplink().subject(), cause);
            return Optional.of(clock.instant().plus(pause));
        }
        long seconds = answer.isSuccess() ? Math.min(answer.expires().orElse(60L) / 2, LONGEST_REFRESH_SECONDS) : 0;
        return wanted ? Optional.of(clock.instant().plusSeconds(Math.max(1, seconds))) : Optional.empty();
    }

    /** The dialog is stored before the request goes, since a NOTIFY may overtake the response. */
    private Optional<Attempt> prepare(UplinkPurpose purpose, String subject) {
        Optional<Uplink> old = store.lock(purpose.name(), subject);
        Optional<Uplink> next = old.filter(Uplink::isEstablished)
                .map(uplink -> new Uplink(
                        uplink.purpose(),
                        subject,
                        uplink.dialog(),
                        uplink.localSequence() + 1,
                        uplink.remoteSequence()));
        Optional<SipPeers.Request> request = purpose.request(subject);
        if (request.isEmpty()) {
            // With the row gone, a peer that misses this request learns from the 481 to its next NOTIFY.
            old.ifPresent(store::delete);
            return next.map(uplink -> new Attempt(uplink, unsubscribe(purpose, uplink), false));
        }
        Uplink uplink = next.orElseGet(() -> new Uplink(
                purpose.name(),
                subject,
                SipPeers.start(request.get(), settings.sip().outboundProxy()),
                1,
                -1));
        store.save(uplink);
        return Optional.of(new Attempt(uplink, request.get().with("Event", purpose.event()), true));
    }

    private static SipPeers.Request unsubscribe(UplinkPurpose purpose, Uplink uplink) {
        String party = uplink.dialog().localParty();
        McpttId self = new McpttId(party.substring(1, party.indexOf('>')));
        return new SipPeers.Request(
                "SUBSCRIBE", self, self, Optional.empty(), Map.of("Event", purpose.event(), "Expires", "0"), List.of());
    }

    /** Returns whether the subscription is still wanted. */
    private boolean record(UplinkPurpose purpose, Attempt attempt, SipPeers.Answer answer) {
        Uplink sent = attempt.uplink();
        store.lockByDialog(sent.dialog().id().callId(), sent.dialog().id().localTag())
                .ifPresent(current -> {
                    if (answer.isSuccess()) {
                        store.save(new Uplink(
                                current.purpose(),
                                current.subject(),
                                answer.dialog(),
                                current.localSequence(),
                                current.remoteSequence()));
                    } else if (answer.isRefusal()
                            || !current.isEstablished()
                            || purpose.pause().isPresent()) {
                        store.delete(current);
                    }
                    if (answer.isRefusal() && answer.status() != 481) {
                        purpose.refused(current.subject());
                    }
                });
        return attempt.wanted()
                && (answer.isSuccess() || purpose.request(sent.subject()).isPresent());
    }

    private UplinkPurpose purpose(String name) {
        return purposes.stream()
                .filter(purpose -> purpose.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    @Override
    public Stage stage() {
        return Stage.DATA;
    }

    /** While this server was away, peers may have given up on it. */
    @Override
    public void start() {
        purposes.stream()
                .filter(purpose -> purpose.pause().isEmpty())
                .forEach(purpose -> errands.hasten(KIND, purpose.name() + " ", clock.instant()));
    }
}
