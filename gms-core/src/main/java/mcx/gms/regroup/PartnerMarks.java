package mcx.gms.regroup;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.logging.Logger;
import mcx.gms.config.Settings;
import mcx.gms.group.Group;
import mcx.gms.group.GroupUsage;
import mcx.gms.group.Mark;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.Documents;
import mcx.gms.xcap.ETag;
import mcx.gms.xcap.Preconditions;
import mcx.gms.xcap.XcapUri;
import mcx.gms.xml.XmlElement;

/** The marks that another GMS places on the server's groups, and removes (TS 24.481 6.3.14.3.2, 6.3.15). */
@Singleton
final class PartnerMarks {

    private static final Logger LOG = Logger.getLogger(PartnerMarks.class.getName());

    private final Constituents constituents;
    private final StaleMarkCheck staleMarks;
    private final Documents documents;
    private final GroupUsage usage;
    private final Transactions transactions;
    private final Settings settings;

    @Inject
    PartnerMarks(
            Constituents constituents,
            StaleMarkCheck staleMarks,
            Documents documents,
            GroupUsage usage,
            Transactions transactions,
            Settings settings) {
        this.constituents = constituents;
        this.staleMarks = staleMarks;
        this.documents = documents;
        this.usage = usage;
        this.transactions = transactions;
        this.settings = settings;
    }

    /** The mark that a URI names, if it names one. */
    Optional<Mark.Place> placeAt(XcapUri uri) {
        return uri.group()
                .filter(any -> GroupOperations.isGroupDocument(uri))
                .flatMap(constituent -> uri.nodeSelector(usage)
                        .flatMap(Mark::named)
                        .map(temporary -> new Mark.Place(constituent, temporary)));
    }

    /** Answers a check, which stores nothing, or a notification. Returns the constituent's entity tag. */
    ETag offer(McpttId sender, Mark.Place place, Gmop request) {
        authorize(sender, place.temporary());
        if (own(place.temporary()).isPresent()) {
            throw Refusal.forbidden(place.temporary() + " is a group of this server");
        }
        Mark mark = acceptable(request.mark(), place);
        return transactions.call(() -> {
            Document locked = constituents.admit(place.constituent(), place.temporary(), request.services());
            if (request.operation() == Gmop.Operation.GROUP_REGROUP_CHECK) {
                return locked.etag();
            }
            if (settings.gmsOf(place.temporary()).isEmpty()) {
                LOG.warning(() -> place.temporary()
                        + " is in no partner's group-ids, so its keys cannot be fetched nor its marks checked");
            }
            staleMarks.review(place);
            return constituents.mark(locked, mark, sender).etag();
        });
    }

    /** The removal by a GMS. That by an owner or an administrator is a {@link TakeOut}. */
    ETag remove(McpttId sender, Mark.Place place, Preconditions preconditions) {
        authorize(sender, place.temporary());
        if (own(place.temporary())
                .filter(group -> group.constituents().contains(place.constituent()))
                .isPresent()) {
            throw Refusal.forbidden(place.temporary() + " is a group of this server; tear it down");
        }
        return transactions.call(() -> {
            Document locked = constituents
                    .lock(place.constituent())
                    .filter(document -> Group.of(document).marks().contains(place.temporary()))
                    .orElseThrow(() -> Refusal.notFound(place.constituent() + " has no mark for " + place.temporary()));
            preconditions.checkWrite(Optional.of(locked.etag()));
            staleMarks.review(place);
            return constituents.unmark(locked, place.temporary(), sender).etag();
        });
    }

    /** One partner cannot act for the temporary group of another. */
    private void authorize(McpttId sender, GroupId temporary) {
        if (!settings.auth().groupServers().contains(sender)) {
            throw Refusal.forbidden(
                    "on-network-regrouped is set by regrouping, and " + sender + " is not in gms.auth.group-servers");
        }
        if (settings.gmsOf(temporary).isPresent() && !settings.isGmsOf(temporary, sender)) {
            throw Refusal.forbidden(temporary + " is not a group of " + sender);
        }
    }

    private Optional<Group> own(GroupId id) {
        return documents.find(new DocumentSelector.ByGroupId(id)).map(Group::of);
    }

    private static Mark acceptable(XmlElement element, Mark.Place place) {
        try {
            Mark mark = Mark.parse(element);
            if (!mark.temporary().equals(place.temporary())
                    || !mark.constituents().contains(place.constituent())
                    || mark.constituents().size() < 2) {
                throw Refusal.malformed("It must be for " + place.temporary() + ", and list " + place.constituent()
                        + " and another group");
            }
            return mark;
        } catch (Refusal refusal) {
            throw Refusal.forbidden("The mark is not acceptable. " + refusal.getMessage());
        }
    }
}
