package mcx.gms.regroup;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.logging.Logger;
import mcx.gms.config.Settings;
import mcx.gms.errand.Errand;
import mcx.gms.errand.ErrandStore;
import mcx.gms.group.ConstituentStore;
import mcx.gms.group.Group;
import mcx.gms.group.Mark;
import mcx.gms.identity.GroupId;
import mcx.gms.peer.HttpPeers;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import mcx.gms.xcap.DocumentChanged;

/** Frees the constituents of a temporary group that is torn down (TS 24.481 6.3.15), or whose formation has failed. */
@Singleton
final class TearDown implements Errand {
    private static final Logger LOG = Logger.getLogger(TearDown.class.getName());

    private final Constituents constituents;
    private final ConstituentStore links;
    private final PartnerMembers partnerMembers;
    private final RegroupStore regroups;
    private final ErrandStore errands;
    private final HttpPeers peers;
    private final Transactions transactions;
    private final Settings settings;
    private final Clock clock;

    @Inject
    TearDown(
            Constituents constituents,
            ConstituentStore links,
            PartnerMembers partnerMembers,
            RegroupStore regroups,
            ErrandStore errands,
            HttpPeers peers,
            Transactions transactions,
            Settings settings,
            Clock clock) {
        this.constituents = constituents;
        this.links = links;
        this.partnerMembers = partnerMembers;
        this.regroups = regroups;
        this.errands = errands;
        this.peers = peers;
        this.transactions = transactions;
        this.settings = settings;
        this.clock = clock;
    }

    /** In the transaction that deletes a temporary group, unmarks the own constituents and records the partners'. */
    void groupDeleted(@Observes DocumentChanged change) {
        if (change.after().isPresent()
                || !(change.before().orElseThrow().content() instanceof Group group)
                || group.constituents().isEmpty()) {
            return;
        }
        List<GroupId> foreign = new ArrayList<>();
        group.constituents().stream()
                .sorted(Comparator.comparing(GroupId::uri))
                .forEach(id -> constituents
                        .lock(id)
                        .filter(document -> Group.of(document).marks().contains(group.id()))
                        .ifPresentOrElse(
                                document -> constituents.unmark(
                                        document, group.id(), settings.psi().gms()),
                                () -> foreign.add(id)));
        if (!foreign.isEmpty()) {
            links.remove(group.id(), foreign);
            foreign.forEach(partnerMembers::review);
            regroups.add(Regroup.loose(group.id(), foreign));
            // The request that deleted it has the first try.
            errands.schedule(kind(), group.id().uri(), clock.instant().plusSeconds(1));
        }
    }

    /** Has a regroup cleared away if it is still there when its holder's time is up. */
    void schedule(Regroup regroup) {
        errands.schedule(kind(), regroup.temporary().uri(), regroup.heldUntil());
    }

    /** Gives up a formation. If its time is not up yet, the marks go before the client is answered. */
    void abandon(Regroup formation) {
        transactions.run(() -> regroups.relock(formation)
                .ifPresent(current -> regroups.update(Regroup.loose(current.temporary(), current.told()))));
        if (formation.heldUntil().isAfter(clock.instant().plusMillis(100))) {
            tryNow(formation.temporary());
        }
    }

    /** Does the errand once, for a client that waits. */
    void tryNow(GroupId temporary) {
        try {
            start(temporary.uri()).join().finish();
        } catch (Refusal unfinished) {
            LOG.fine(unfinished::getMessage);
        }
    }

    @Override
    public String kind() {
        return "release";
    }

    @Override
    public CompletableFuture<Ending> start(String subject) {
        Instant now = clock.instant();
        record Seen(Regroup regroup, boolean taken) {}
        Optional<Seen> seen =
                transactions.call(() -> regroups.lock(new GroupId(subject)).map(found -> {
                    if (found.heldUntil().isAfter(now)) {
                        return new Seen(found, false);
                    }
                    Regroup taken = found.heldUntil(now.plus(settings.regroup().timeout()));
                    regroups.update(taken);
                    return new Seen(taken, true);
                }));
        return seen.filter(Seen::taken)
                .map(taken -> withdraw(taken.regroup()))
                .orElseGet(() -> Errand.again(seen.map(held -> now.plusSeconds(1))));
    }

    /** Deletes the marks at partners. A group that is no partner's any more is beyond reach, and is given up. */
    private CompletableFuture<Ending> withdraw(Regroup regroup) {
        Map<GroupId, CompletableFuture<HttpPeers.Answer>> answers = new LinkedHashMap<>();
        regroup.told()
                .forEach(id -> settings.gmsOf(id)
                        .ifPresent(peer -> answers.put(
                                id,
                                peers.send(
                                        peer,
                                        new HttpPeers.Request(
                                                "DELETE",
                                                Mark.address(id, regroup.temporary()),
                                                settings.psi().gms()),
                                        settings.regroup().timeout()))));
        return CompletableFuture.allOf(answers.values().toArray(CompletableFuture<?>[]::new))
                .thenApply(all -> () -> answered(regroup, answers));
    }

    private Optional<Instant> answered(Regroup regroup, Map<GroupId, CompletableFuture<HttpPeers.Answer>> answers) {
        answers.values()
                .removeIf(answer -> answer.join().isSuccess() || answer.join().status() == 404);
        transactions.run(() -> regroups.relock(regroup).ifPresent(current -> {
            if (answers.isEmpty()) {
                regroups.delete(current.temporary());
            } else {
                regroups.update(Regroup.loose(current.temporary(), List.copyOf(answers.keySet())));
            }
        }));
        if (!answers.isEmpty()) {
            throw new Refusal(
                    Refusal.Kind.UNAVAILABLE,
                    answers.keySet() + " may still be marked: "
                            + answers.values().iterator().next().join().summary());
        }
        return Optional.empty();
    }
}
