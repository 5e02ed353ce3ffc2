package mcx.gms.affiliation;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.subscription.Claim;
import mcx.gms.subscription.EventPackage;
import mcx.gms.subscription.Interest;
import mcx.gms.subscription.Notice;
import mcx.gms.subscription.Subscription;
import mcx.gms.user.UserProfile;
import mcx.gms.user.UserRights;
import mcx.gms.user.UserStore;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.Documents;

/** Subscriptions to the affiliations of a user or to a group (TS 24.379 9.2.2.2.4, 9.2.2.3.4). */
@Singleton
public final class PresenceEvents implements EventPackage {
    public static final String NAME = "presence";

    private final UserReports userReports;
    private final GroupReports groupReports;
    private final StatusStore statuses;
    private final UserStore users;
    private final Documents documents;
    private final UserRights rights;

    @Inject
    PresenceEvents(
            UserReports userReports,
            GroupReports groupReports,
            StatusStore statuses,
            UserStore users,
            Documents documents,
            UserRights rights) {
        this.userReports = userReports;
        this.groupReports = groupReports;
        this.statuses = statuses;
        this.users = users;
        this.documents = documents;
        this.rights = rights;
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String mediaType() {
        return Pidf.MEDIA_TYPE;
    }

    /** Whether a URI names one of the server's groups. A user who has a profile or has logged on goes before a group of the same name. */
    public boolean isGroup(McpttId uri) {
        return documents
                        .find(new DocumentSelector.ByGroupId(new GroupId(uri.uri())))
                        .isPresent()
                && statuses.latest(uri).number() == 0
                && users.stored(List.of(uri)).isEmpty();
    }

    /** A user's subscription to the own status, to another user's, or to a group. */
    public Interest authorize(
            McpttId subscriber, Optional<ClientId> ownClient, String entity, Optional<String> filter) {
        McpttId target = new McpttId(entity);
        if (!target.equals(subscriber) && isGroup(target)) {
            return groupReports.authorize(
                    subscriber, new PresenceWatch(PresenceWatch.Subject.GROUP, entity, filter.orElse(""), "", 0));
        }
        if (!target.equals(subscriber)) {
            rights.require(subscriber, UserProfile.Right.SEE_AFFILIATIONS, target);
        }
        String first = ownClient
                .filter(own -> target.equals(subscriber))
                .map(ClientId::value)
                .orElse("");
        return new PresenceWatch(
                        PresenceWatch.Subject.USER,
                        entity,
                        client(filter),
                        first,
                        statuses.latest(target).number())
                .interest();
    }

    /** An outside participating function's subscription for one of its users. */
    public Interest authorize(McpttId function, String group, McpttId user, Optional<String> filter) {
        if (!filter.flatMap(McpttId::tryParse).equals(Optional.of(user))) {
            throw Refusal.forbidden("The filter must name the calling user");
        }
        return groupReports.authorize(
                function, new PresenceWatch(PresenceWatch.Subject.MEMBER, group, user.uri(), "", 0));
    }

    /** The interest after a refresh that brings a filter. A participating function keeps the one that it has. */
    public Optional<Interest> refilter(Subscription subscription, Optional<String> filter) {
        PresenceWatch old = PresenceWatch.parse(subscription.interest());
        String tuple = old.subject() == PresenceWatch.Subject.USER ? client(filter) : filter.orElse("");
        return old.subject() == PresenceWatch.Subject.MEMBER
                ? Optional.empty()
                : Optional.of(new PresenceWatch(old.subject(), old.entity(), tuple, old.firstTuple(), old.start())
                        .interest());
    }

    @Override
    public Function<Claim, Notice> reporter(List<Claim> claims) {
        Function<Claim, Notice> ofUsers = userReports.reporter(
                claims.stream().filter(PresenceEvents::watchesUser).toList());
        Function<Claim, Notice> ofGroups = groupReports.reporter();
        return claim -> (watchesUser(claim) ? ofUsers : ofGroups).apply(claim);
    }

    private static boolean watchesUser(Claim claim) {
        return PresenceWatch.parse(claim.subscription().interest()).subject() == PresenceWatch.Subject.USER;
    }

    private static String client(Optional<String> filter) {
        return filter.map(ClientId::new).map(ClientId::value).orElse("");
    }
}
