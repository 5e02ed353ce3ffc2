package mcx.gms.affiliation;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.server.Tokens;

/** Keeps the current entity tag of each publication. */
public interface PublicationStore {

    /** A publication's new tag, with the {@code p-id} of the request that brings it. */
    record Renewal(Publication publication, String publishId, String entityTag) {

        Renewal(Publication publication, String publishId) {
            this(publication, publishId, Tokens.next());
        }
    }

    /** The publications with these tags, by tag. Nobody else can use them until the transaction ends. */
    Map<String, Publication> lock(List<String> entityTags);

    /** Each is of another publication. */
    void renew(List<Renewal> renewals);

    /** Gives the publication a new tag, and returns it. */
    default String renew(Publication publication, String publishId) {
        Renewal renewal = new Renewal(publication, publishId);
        renew(List.of(renewal));
        return renewal.entityTag();
    }

    /** The {@code p-id} that it was last renewed with, or the empty string. */
    String publishId(Publication publication);

    /** Forgets the affiliations that anybody has published for other clients of a user than these. */
    void keepOnlyAbout(McpttId user, Collection<ClientId> clients);

    /**
     * Forgets what anybody has published about a client whose binding has been deleted. If it was its user's last, that
     * goes for all that is about the user, and for the affiliations that the user has published for others.
     */
    void deleteAbout(McpttId user, ClientId client);

    default Publication require(String entityTag, Publication.Kind kind, Predicate<McpttId> isSender) {
        return require(lock(List.of(entityTag)), entityTag, kind, isSender);
    }

    /** RFC 3903 6, step 3. */
    static Publication require(
            Map<String, Publication> locked, String entityTag, Publication.Kind kind, Predicate<McpttId> isSender) {
        return Optional.ofNullable(locked.get(entityTag))
                .filter(publication -> publication.kind() == kind && isSender.test(publication.publisher()))
                .orElseThrow(() -> new Refusal(
                        Refusal.Kind.PRECONDITION_FAILED, "No publication has that SIP-If-Match; publish afresh"));
    }
}
