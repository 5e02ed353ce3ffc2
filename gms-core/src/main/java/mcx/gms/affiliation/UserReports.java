package mcx.gms.affiliation;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Tokens;
import mcx.gms.subscription.Claim;
import mcx.gms.subscription.Notice;
import mcx.gms.user.UserProfile;
import mcx.gms.user.UserRights;

/**
 * Shows a subscriber each revision of a user's status in turn (TS 24.379 9.2.2.2.5). What it has been told is stored as
 * the revision's number and a digest of what it saw of that.
 */
@Singleton
final class UserReports {
    private final StatusStore statuses;
    private final UserRights rights;
    private final Clock clock;

    @Inject
    UserReports(StatusStore statuses, UserRights rights, Clock clock) {
        this.statuses = statuses;
        this.rights = rights;
        this.clock = clock;
    }

    /** Reads the waiting revisions of all the claims with one query. */
    Function<Claim, Notice> reporter(List<Claim> claims) {
        Map<StatusStore.Position, List<Revision>> kept =
                statuses.from(claims.stream().map(UserReports::next).distinct().toList(), 2);
        return claim -> notice(claim, kept.getOrDefault(next(claim), List.of()));
    }

    private Notice notice(Claim claim, List<Revision> kept) {
        PresenceWatch watch = PresenceWatch.parse(claim.subscription().interest());
        McpttId user = new McpttId(watch.entity());
        McpttId subscriber = claim.subscription().subscriber();
        if (!rights.holds(subscriber, UserProfile.Right.SEE_AFFILIATIONS, user)) {
            return new Notice(Optional.empty(), "", Notice.Then.REJECT);
        }
        List<Revision> waiting = waiting(claim, kept);
        boolean full = claim.scope() == Claim.Scope.FULL_STATE;
        if (waiting.isEmpty() && !full) {
            return new Notice(Optional.empty(), claim.notified(), Notice.Then.WAIT_FOR_CHANGE);
        }
        Revision revision = waiting.isEmpty() ? statuses.latest(user) : waiting.get(0);
        List<Pidf.Tuple> tuples = tuples(revision.status(), watch);
        String digest = Tokens.digest(new Pidf("", tuples, "").toXml());
        boolean answersPublish = !claim.notified().isEmpty()
                && !revision.publishedFor().isEmpty()
                && watch.shows(revision.publishedFor());
        boolean news = full || answersPublish || !claim.notified().endsWith(digest);
        return new Notice(
                Optional.of(new Pidf(watch.entity(), tuples, answersPublish ? revision.publishId() : "").toXml())
                        .filter(body -> news),
                revision.number() + " " + digest,
                waiting.size() > 1 ? Notice.Then.NOTIFY_AGAIN : Notice.Then.WAIT_FOR_CHANGE);
    }

    /** The next revision to show, and the one after it if there is one. A last NOTIFY waits for none. Revision 0 is not stored. */
    private List<Revision> waiting(Claim claim, List<Revision> kept) {
        if (!claim.subscription().expiry().isAfter(clock.instant())) {
            return List.of();
        }
        StatusStore.Position next = next(claim);
        return next.number() > 0
                ? kept
                : Stream.concat(Stream.of(new Revision(next.user(), 0, UserStatus.NONE, "", "")), kept.stream())
                        .toList();
    }

    private static StatusStore.Position next(Claim claim) {
        PresenceWatch watch = PresenceWatch.parse(claim.subscription().interest());
        return new StatusStore.Position(
                new McpttId(watch.entity()),
                claim.notified().isEmpty()
                        ? watch.start()
                        : Long.parseLong(claim.notified().split(" ", 2)[0]) + 1);
    }

    /** A client without affiliations has a tuple too: that is how a dispatcher learns its ID. */
    private static List<Pidf.Tuple> tuples(UserStatus status, PresenceWatch watch) {
        return status.clients().stream()
                .filter(client -> watch.shows(client.value()))
                .sorted(Comparator.comparing(client -> !client.value().equals(watch.firstTuple())))
                .map(client -> new Pidf.Tuple(
                        client.value(), status.at(client).map(UserReports::item).toList()))
                .toList();
    }

    private static Map<String, String> item(Affiliation affiliation) {
        return Map.of(
                "group", affiliation.group().uri(),
                "status", affiliation.status().name().toLowerCase(Locale.ROOT),
                "expires", Pidf.expiry(affiliation.since()));
    }
}
