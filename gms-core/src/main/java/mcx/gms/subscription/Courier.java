package mcx.gms.subscription;

import static java.util.Objects.requireNonNull;

import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import mcx.gms.audit.Denials;
import mcx.gms.server.Refusal;
import mcx.gms.server.Tokens;
import mcx.gms.suspension.UserAdmission;

/** Turns claims into NOTIFY requests, and their answers into outcomes (RFC 6665 4.2.2). */
@Singleton
public final class Courier {
    private static final Logger LOG = Logger.getLogger(Courier.class.getName());

    /** With waits of 1, 2, 4 ... 64 seconds, a subscriber has about two minutes to recover. */
    private static final int MAX_RETRIES = 7;

    private final Map<String, EventPackage> packages = new HashMap<>();
    private final NotifySender sender;
    private final Denials denials;
    private final Clock clock;
    private final UserAdmission admission;

    @Inject
    Courier(
            Instance<EventPackage> packages,
            NotifySender sender,
            Denials denials,
            Clock clock,
            UserAdmission admission) {
        this.admission = admission;
        this.denials = denials;
        packages.forEach(known -> this.packages.put(known.name(), known));
        this.sender = sender;
        this.clock = clock;
    }

    /**
     * If the subscriber of a fresh claim already has the current state, the claim that spares it that state (RFC 5839 6).
     *
     * @param entityTag of the state that it has, or {@code *}
     */
    public Optional<Claim> spare(Claim claim, String entityTag, Claim.Scope scope) {
        Notice current = eventPackage(claim).reporter(List.of(claim)).apply(claim);
        boolean known = entityTag.equals("*") || entityTag.equals(entityTag(claim, current));
        return known && current.then() != Notice.Then.REJECT
                ? Optional.of(claim.with(current.notified(), scope))
                : Optional.empty();
    }

    private EventPackage eventPackage(Claim claim) {
        return requireNonNull(packages.get(claim.subscription().event().name()));
    }

    private static String entityTag(Claim claim, Notice notice) {
        return Tokens.digest(claim.subscription().interest() + "\n" + notice.notified());
    }

    /** Reads what a batch has in common, for sending its claims one by one from one thread. */
    FairDelivery.Sender sender(List<Claim> claims) {
        Map<EventPackage, Function<Claim, Notice>> reporters = new HashMap<>();
        claims.stream()
                .collect(Collectors.groupingBy(this::eventPackage))
                .forEach((eventPackage, batch) -> reporters.put(eventPackage, reporter(eventPackage, batch)));
        return (claim, outcomes) -> {
            EventPackage eventPackage = eventPackage(claim);
            try {
                return deliver(claim, eventPackage, requireNonNull(reporters.get(eventPackage)), outcomes);
            } catch (RuntimeException e) {
                LOG.log(
                        Refusal.isOutage(e) ? Level.FINE : Level.WARNING,
                        e,
                        () -> "Cannot notify " + claim.subscription().subscriber());
                outcomes.accept(deferred(claim));
                return 0;
            }
        };
    }

    /** If the batch cannot be read as a whole, each claim is read by itself, so that one bad row holds up no other. */
    private Function<Claim, Notice> reporter(EventPackage eventPackage, List<Claim> batch) {
        try {
            admission.prepare(batch.stream().map(claim -> claim.subscription().subscriber()));
            return eventPackage.reporter(batch);
        } catch (RuntimeException e) {
            return claim -> eventPackage.reporter(List.of(claim)).apply(claim);
        }
    }

    private long deliver(
            Claim claim, EventPackage eventPackage, Function<Claim, Notice> reporter, Consumer<Outcome> outcomes) {
        Subscription subscription = claim.subscription();
        long millisLeft =
                Duration.between(clock.instant(), subscription.expiry()).toMillis();
        boolean expired = millisLeft <= 0;
        Claim.Scope scope = expired && claim.scope() == Claim.Scope.CHANGES ? Claim.Scope.FULL_STATE : claim.scope();
        Notice report = subscription.dormant()
                ? new Notice(Optional.empty(), claim.notified(), Notice.Then.WAIT_FOR_CHANGE)
                : reporter.apply(claim.with(claim.notified(), scope));
        // Asked after the state was read, so that nothing which is newer than a suspension can go out.
        boolean barred = admission.objection(subscription.subscriber()).isPresent();
        Notice notice = barred ? new Notice(Optional.empty(), "", Notice.Then.REJECT) : report;
        boolean rejected = notice.then() == Notice.Then.REJECT;
        boolean last = expired || rejected;
        Function<Boolean, Outcome> done = sent -> last
                ? new Outcome.Ended(claim)
                : new Outcome.Informed(claim, notice.notified(), sent, notice.then() == Notice.Then.NOTIFY_AGAIN);
        if (notice.body().isEmpty() && !rejected && !scope.isAlwaysSent()) {
            outcomes.accept(done.apply(false));
            return 0;
        }
        String state = state(barred || (rejected && !expired), millisLeft);
        NotifySender.Notify notify = new NotifySender.Notify(
                subscription,
                claim.sequence(),
                state,
                entityTag(claim, notice),
                eventPackage.mediaType(),
                notice.body());
        sender.send(notify)
                .thenAccept(delivery -> outcomes.accept(
                        delivery == NotifySender.Delivery.ACCEPTED || last
                                ? done.apply(true)
                                : failed(claim, delivery)));
        return (long) notice.notified().length() + notice.body().orElse("").length();
    }

    private static String state(boolean rejected, long millisLeft) {
        if (rejected) {
            return "terminated;reason=rejected";
        }
        return millisLeft <= 0 ? "terminated;reason=timeout" : "active;expires=" + (millisLeft + 999) / 1000;
    }

    private Outcome failed(Claim claim, NotifySender.Delivery delivery) {
        if (delivery == NotifySender.Delivery.FAILED && claim.failures() < MAX_RETRIES) {
            return deferred(claim);
        }
        Subscription subscription = claim.subscription();
        denials.note(
                subscription.subscriber(),
                "NOTIFY " + subscription.event().name() + " to "
                        + subscription.dialog().remoteTarget(),
                "The client refused it or did not answer, so its subscription has ended");
        return new Outcome.Ended(claim);
    }

    private Outcome deferred(Claim claim) {
        Instant now = clock.instant();
        return claim.subscription().expiry().isAfter(now)
                ? new Outcome.Deferred(claim, now.plusSeconds(1L << Math.min(claim.failures(), MAX_RETRIES)))
                : new Outcome.Ended(claim);
    }
}
