package mcx.gms.affiliation;

import static java.util.stream.Collectors.toSet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import mcx.gms.audit.Denials;
import mcx.gms.config.Settings;
import mcx.gms.errand.Errand;
import mcx.gms.errand.ErrandStore;
import mcx.gms.identity.McpttId;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.peer.BodyPart;
import mcx.gms.peer.SipPeers;
import mcx.gms.peer.UplinkPurpose;
import mcx.gms.peer.Uplinks;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import mcx.gms.xml.XmlDocument;

/** The participating function towards a partner's controlling function (TS 24.379 9.2.2.2.6 and 9.2.2.2.7). */
@Singleton
final class PartnerGroups implements Errand, UplinkPurpose {
    private final UserStatusWriter statusWriter;
    private final StatusStore store;
    private final Uplinks uplinks;
    private final ErrandStore errands;
    private final SipPeers peers;
    private final Transactions transactions;
    private final Denials denials;
    private final Settings settings;
    private final Clock clock;

    @Inject
    PartnerGroups(
            UserStatusWriter statusWriter,
            StatusStore store,
            Uplinks uplinks,
            ErrandStore errands,
            SipPeers peers,
            Transactions transactions,
            Denials denials,
            Settings settings,
            Clock clock) {
        this.denials = denials;
        this.statusWriter = statusWriter;
        this.store = store;
        this.uplinks = uplinks;
        this.errands = errands;
        this.peers = peers;
        this.transactions = transactions;
        this.settings = settings;
        this.clock = clock;
    }

    @Override
    public String kind() {
        return PartnerAffiliation.KIND;
    }

    @Override
    public String name() {
        return PartnerAffiliation.KIND;
    }

    @Override
    public String event() {
        return PresenceEvents.NAME;
    }

    /** About a day. A partner that is away for longer keeps an affiliation that has ended here. */
    @Override
    public int maxFailures() {
        return 2000;
    }

    /** Publishes the clients that want the group. A failure removes the group from them all. */
    @Override
    public CompletableFuture<Ending> start(String subject) {
        PartnerAffiliation remote = PartnerAffiliation.parse(subject);
        UserStatus sent = store.latest(remote.user()).status();
        List<Affiliation> requested = sent.requestedFor(remote.group());
        Pidf pidf = new Pidf(
                remote.group().uri(),
                List.of(new Pidf.Tuple(
                        remote.user().uri(),
                        requested.stream()
                                .map(affiliation ->
                                        Map.of("client", affiliation.client().value()))
                                .toList())),
                remote.publishId(sent));
        return request("PUBLISH", remote, !requested.isEmpty(), BodyPart.of(Pidf.MEDIA_TYPE, pidf.toXml()))
                .map(request -> peers.send(request).thenApply(Optional::of))
                .orElseGet(() -> CompletableFuture.completedFuture(Optional.empty()))
                .thenApply(answer -> () -> answered(remote, sent, answer));
    }

    private Optional<Instant> answered(PartnerAffiliation remote, UserStatus sent, Optional<SipPeers.Answer> answer) {
        List<Affiliation> requested = sent.requestedFor(remote.group());
        boolean accepted = answer.filter(SipPeers.Answer::isSuccess).isPresent();
        transactions.run(() -> {
            change(
                    remote,
                    waitingPublishId(sent, remote),
                    now -> sent.affiliations().contains(now) && !(accepted && now.isWanted())
                            ? Optional.empty()
                            : Optional.of(now));
            uplinks.review(name(), remote.subject());
            if (accepted && !requested.isEmpty()) {
                errands.schedule(
                        PartnerDeadline.KIND, remote.subject(), clock.instant().plus(patience()));
            }
        });
        if (requested.isEmpty()
                && answer.filter(got -> !got.isSuccess() && !got.isRefusal()).isPresent()) {
            throw new Refusal(Refusal.Kind.UNAVAILABLE, "The partner has not heard that the user has left");
        }
        return Optional.empty();
    }

    @Override
    public Optional<SipPeers.Request> request(String subject) {
        PartnerAffiliation remote = PartnerAffiliation.parse(subject);
        return store.latest(remote.user()).status().requestedFor(remote.group()).isEmpty()
                ? Optional.empty()
                : request(
                        "SUBSCRIBE",
                        remote,
                        true,
                        BodyPart.of(TupleFilter.MEDIA_TYPE, TupleFilter.write(remote.user())));
    }

    @Override
    public void notified(String subject, XmlDocument body) {
        PartnerAffiliation remote = PartnerAffiliation.parse(subject);
        Pidf pidf = Pidf.parse(body);
        List<Map<String, String>> items = pidf.tuples().stream()
                .filter(tuple -> McpttId.tryParse(tuple.id()).equals(Optional.of(remote.user())))
                .flatMap(tuple -> tuple.items().stream())
                .toList();
        Set<String> listed =
                items.stream().map(item -> item.getOrDefault("client", "")).collect(toSet());
        UserStatus status = statusWriter.lock(remote.user()).status();
        boolean answersOurs = pidf.publishId().equals(remote.publishId(status));
        change(remote, waitingPublishId(status, remote), now -> {
            boolean present = listed.contains(now.client().value());
            if (now.status() != Affiliation.Status.AFFILIATING) {
                return Optional.of(now).filter(kept -> present);
            }
            if (present && (answersOurs || pidf.publishId().isEmpty())) {
                return Optional.of(now.as(Affiliation.Status.AFFILIATED));
            }
            return Optional.of(now).filter(waiting -> !answersOurs);
        });
        items.stream()
                .flatMap(item -> halfway(item).stream())
                .min(Comparator.naturalOrder())
                .ifPresent(time -> errands.schedule(kind(), subject, time));
    }

    @Override
    public void refused(String subject) {
        change(PartnerAffiliation.parse(subject), "", now -> Optional.empty());
    }

    /** Gives up the affiliations on which the partner's NOTIFY is overdue. Returns when the next one will be. */
    Optional<Instant> expire(PartnerAffiliation remote) {
        return transactions.call(() -> {
            Instant oldest = clock.instant().minus(patience());
            change(
                    remote,
                    waitingPublishId(statusWriter.lock(remote.user()).status(), remote),
                    now -> Optional.of(now)
                            .filter(kept -> kept.status() != Affiliation.Status.AFFILIATING
                                    || kept.since().isAfter(oldest)));
            return waiting(statusWriter.lock(remote.user()).status(), remote)
                    .map(affiliation -> affiliation.since().plus(patience()))
                    .min(Comparator.naturalOrder());
        });
    }

    /** Twice timer F. */
    private Duration patience() {
        return settings.sip().t1().multipliedBy(128);
    }

    private static Stream<Affiliation> waiting(UserStatus status, PartnerAffiliation remote) {
        return status.requestedFor(remote.group()).stream()
                .filter(affiliation -> affiliation.status() == Affiliation.Status.AFFILIATING);
    }

    private static String waitingPublishId(UserStatus status, PartnerAffiliation remote) {
        return waiting(status, remote).map(Affiliation::publishId).findFirst().orElse("");
    }

    /** When to publish again, for a controlling function that grants less than a year. */
    private Optional<Instant> halfway(Map<String, String> item) {
        try {
            Duration left = Duration.between(clock.instant(), OffsetDateTime.parse(item.getOrDefault("expires", "")));
            return left.toDays() < 365
                    ? Optional.of(clock.instant().plusSeconds(Math.max(1, left.toSeconds() / 2)))
                    : Optional.empty();
        } catch (DateTimeParseException unstated) {
            return Optional.empty();
        }
    }

    private void change(
            PartnerAffiliation remote, String publishId, Function<Affiliation, Optional<Affiliation>> change) {
        Revision before = statusWriter.lock(remote.user());
        UserStatus after =
                before.status().map(now -> now.group().equals(remote.group()) ? change.apply(now) : Optional.of(now));
        if (!after.equals(before.status())) {
            if (after.requestedFor(remote.group()).size()
                    < before.status().requestedFor(remote.group()).size()) {
                denials.note(
                        remote.user(),
                        "Affiliation to " + remote.group(),
                        "The partner's controlling function has refused or ended it, or has not answered");
            }
            Optional<UserStatusWriter.Published> cause = before.status().affiliations().stream()
                    .filter(old -> !publishId.isEmpty() && old.publishId().equals(publishId))
                    .findFirst()
                    .map(old -> new UserStatusWriter.Published(publishId, old.client()));
            statusWriter.write(List.of(new UserStatusWriter.Transition(before, List.of(after), cause)));
        }
    }

    /** Empty if the group is no longer a partner's. */
    private Optional<SipPeers.Request> request(
            String method, PartnerAffiliation remote, boolean lasting, BodyPart part) {
        return settings.ownerOf(remote.group())
                .flatMap(partner -> partner.controlling()
                        .map(function -> new SipPeers.Request(
                                method,
                                settings.psi().participating(),
                                function,
                                partner.sipRoute(),
                                Map.of("Event", event(), "Expires", String.valueOf(lasting ? Affiliation.SECONDS : 0)),
                                List.of(
                                        BodyPart.of(
                                                McpttInfo.MEDIA_TYPE,
                                                McpttInfo.write(remote.group().uri(), remote.user())),
                                        part))));
    }
}
