package mcx.gms.affiliation;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import mcx.gms.user.UserProfile;
import mcx.gms.user.UserRights;

/** Takes a user's affiliation PUBLISH, the own or in mandatory mode another's (TS 24.379 9.2.2.2.3). */
@Singleton
public final class ParticipatingFunction {

    /**
     * A PUBLISH.
     *
     * @param served the {@code mcptt-request-uri}
     * @param ownClient the sender's client, for a removal that names none
     * @param removal whether its {@code Expires} is 0
     */
    public record Publish(
            McpttId sender,
            Optional<McpttId> served,
            Optional<ClientId> ownClient,
            Optional<Pidf> pidf,
            Optional<String> ifMatch,
            boolean removal) {}

    /** A request that has been understood. A refresh has no list. */
    private record Intent(PublicationStore.Renewal renewal, Optional<AffiliationRequests.GroupList> list) {}

    private final AffiliationRequests affiliationRequests;
    private final PublicationStore publications;
    private final UserRights rights;
    private final PresenceEvents presence;
    private final Function<Publish, Optional<String>> publisher;

    @Inject
    ParticipatingFunction(
            AffiliationRequests affiliationRequests,
            PublicationStore publications,
            UserRights rights,
            PresenceEvents presence,
            Transactions transactions) {
        this.affiliationRequests = affiliationRequests;
        this.publications = publications;
        this.rights = rights;
        this.presence = presence;
        this.publisher = transactions.combined(requests -> transactions.call(() -> publishAll(requests)));
    }

    /** Refuses a sender who may not change this user's affiliations. */
    public void authorize(McpttId sender, McpttId served) {
        if (!sender.equals(served)) {
            rights.require(sender, UserProfile.Right.AFFILIATE_OTHERS, served);
            if (presence.isGroup(served)) {
                throw Refusal.forbidden(served + " is a group, not a user");
            }
        }
    }

    /** An entity tag for a request that was ignored. The client will send it with its next one. */
    public String emptyPublication(McpttId sender) {
        return publications.renew(new Publication(Publication.Kind.USER_STATUS, sender, sender.uri(), ""), "");
    }

    /** Returns the new entity tag, or nothing if the body is about someone else, which the standard silently ignores. */
    public Optional<String> publish(Publish request) {
        return publisher.apply(request);
    }

    private List<Optional<String>> publishAll(List<Publish> requests) {
        Map<String, Publication> tagged = publications.lock(
                requests.stream().flatMap(request -> request.ifMatch().stream()).toList());
        List<Optional<Intent>> intents =
                requests.stream().map(request -> intent(request, tagged)).toList();
        List<Intent> heeded = intents.stream().flatMap(Optional::stream).toList();
        if (heeded.stream()
                        .map(intent -> intent.renewal().publication().resource())
                        .distinct()
                        .count()
                < heeded.size()) {
            throw new Refusal(Refusal.Kind.CONFLICT, "Requests for one user cannot share a transaction");
        }
        affiliationRequests.grant(
                heeded.stream().flatMap(intent -> intent.list().stream()).toList());
        publications.renew(heeded.stream().map(Intent::renewal).toList());
        return intents.stream()
                .map(intent -> intent.map(found -> found.renewal().entityTag()))
                .toList();
    }

    private Optional<Intent> intent(Publish request, Map<String, Publication> tagged) {
        Optional<Publication> earlier = request.ifMatch()
                .map(tag ->
                        PublicationStore.require(tagged, tag, Publication.Kind.USER_STATUS, request.sender()::equals));
        McpttId user = request.served()
                .or(() -> earlier.map(publication -> new McpttId(publication.resource())))
                .orElseThrow(() -> Refusal.malformed("The mcptt-info body must name the user in mcptt-request-uri"));
        authorize(request.sender(), user);
        if (request.pidf().filter(pidf -> !pidf.isAbout(user.uri())).isPresent()) {
            return Optional.empty();
        }
        ClientId client = client(request, user, earlier);
        String publishId = request.pidf().map(Pidf::publishId).orElse("");
        Optional<List<GroupId>> wanted = request.removal()
                ? Optional.of(List.of())
                : request.pidf()
                        .map(pidf -> pidf.onlyTuple().values("group").stream()
                                .map(GroupId::new)
                                .toList());
        // A removal gets a tag that works too: the MCOP client sends its last one, and gives up on a 412.
        return Optional.of(new Intent(
                new PublicationStore.Renewal(
                        new Publication(Publication.Kind.USER_STATUS, request.sender(), user.uri(), client.value()),
                        publishId),
                wanted.map(groups -> new AffiliationRequests.GroupList(
                        request.sender(),
                        user,
                        client,
                        groups,
                        publishId,
                        request.ownClient().filter(own -> user.equals(request.sender()))))));
    }

    private static ClientId client(Publish request, McpttId user, Optional<Publication> earlier) {
        return request.pidf()
                .filter(pidf -> !(request.removal() && pidf.tuples().isEmpty()))
                .map(pidf -> new ClientId(pidf.onlyTuple().id()))
                .or(() -> earlier.filter(publication -> publication.resource().equals(user.uri())
                                && !publication.instance().isEmpty())
                        .map(publication -> new ClientId(publication.instance())))
                .or(() -> request.ownClient().filter(own -> request.removal() && user.equals(request.sender())))
                .orElseThrow(() -> Refusal.malformed("The request needs a body of the type " + Pidf.MEDIA_TYPE));
    }
}
