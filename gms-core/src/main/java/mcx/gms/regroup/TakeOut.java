package mcx.gms.regroup;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.config.Settings;
import mcx.gms.group.ConstituentStore;
import mcx.gms.group.Group;
import mcx.gms.group.GroupUsage;
import mcx.gms.group.Mark;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.keys.Rekeying;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.Documents;
import mcx.gms.xcap.ETag;
import mcx.gms.xcap.Preconditions;
import mcx.gms.xcap.XcapUri;

/**
 * Takes a constituent out of a temporary group, for which the standard has no procedure. The temporary group gets a new
 * key, or is torn down if one constituent is left. No method waits for a partner, so each may join a running
 * transaction. It locks groups, and then the users who lose an affiliation.
 */
@Singleton
public final class TakeOut {
    static final String CAUSE = "a constituent was taken out";

    private final Constituents constituents;
    private final ConstituentStore links;
    private final TemporaryWrites writes;
    private final PartnerMembers partnerMembers;
    private final PartnerTakeOut partners;
    private final StaleMarkCheck staleMarks;
    private final Rekeying rekeying;
    private final Documents documents;
    private final GroupUsage usage;
    private final Transactions transactions;
    private final Audit audit;
    private final Settings settings;

    @Inject
    TakeOut(
            Constituents constituents,
            ConstituentStore links,
            TemporaryWrites writes,
            PartnerMembers partnerMembers,
            PartnerTakeOut partners,
            StaleMarkCheck staleMarks,
            Rekeying rekeying,
            Documents documents,
            GroupUsage usage,
            Transactions transactions,
            Audit audit,
            Settings settings) {
        this.constituents = constituents;
        this.links = links;
        this.writes = writes;
        this.partnerMembers = partnerMembers;
        this.partners = partners;
        this.staleMarks = staleMarks;
        this.rekeying = rekeying;
        this.documents = documents;
        this.usage = usage;
        this.transactions = transactions;
        this.audit = audit;
        this.settings = settings;
    }

    /** Takes one of the server's groups out of all its temporary groups, and gives those. It checks no right. */
    public List<GroupId> fromAll(Actor actor, GroupId constituent) {
        return audit.as(
                actor,
                () -> transactions.call(() -> {
                    List<GroupId> temporaries = constituents
                            .lock(constituent)
                            .map(Group::of)
                            .orElseThrow(() -> Refusal.notFound("There is no group " + constituent))
                            .marks();
                    temporaries.forEach(temporary -> takeOut(new Mark.Place(constituent, temporary)));
                    return temporaries;
                }));
    }

    /** The same for one temporary group. Returns false, and changes nothing, if the group is not in it. */
    public boolean from(Actor actor, GroupId constituent, GroupId temporary) {
        return audit.as(actor, () -> transactions.call(() -> takeOut(new Mark.Place(constituent, temporary))));
    }

    /** A DELETE of a mark by who manages its group. Gives that group's new entity tag, or nothing for any other request. */
    Optional<ETag> byOwner(McpttId sender, XcapUri uri, Preconditions preconditions) {
        return Optional.of(uri)
                .filter(GroupOperations::isGroupDocument)
                .flatMap(address -> address.nodeSelector(usage))
                .flatMap(Mark::named)
                .flatMap(temporary -> audit.as(
                        Actor.overXcap(sender),
                        () -> transactions.call(() -> documents
                                .lock(uri.document())
                                .filter(locked -> usage.mayManage(sender, locked.owner()))
                                .map(locked -> byOwner(sender, locked, temporary, preconditions)))));
    }

    private ETag byOwner(McpttId sender, Document locked, GroupId temporary, Preconditions preconditions) {
        GroupId id = Group.of(locked).id();
        if (!Group.of(locked).marks().contains(temporary)) {
            throw Refusal.notFound(id + " has no mark for " + temporary);
        }
        if (documents
                .find(new DocumentSelector.ByGroupId(temporary))
                .filter(own -> own.owner().equals(sender))
                .isPresent()) {
            throw Refusal.forbidden(
                    temporary + " is a group of " + sender
                            + "; tear it down. Its marks are removed by the owners of other constituents, and a partner's by gms.auth.group-servers");
        }
        preconditions.checkWrite(Optional.of(locked.etag()));
        takeOut(new Mark.Place(id, temporary));
        return constituents.lock(id).orElseThrow().etag();
    }

    /** A partner says that its constituent has left. Gives the entity tag that the temporary group had. */
    ETag byPartner(McpttId sender, DocumentSelector temporary, GroupId constituent) {
        if (!settings.isGmsOf(constituent, sender)) {
            throw Refusal.forbidden(constituent + " is not a group of " + sender);
        }
        return audit.as(
                Actor.overXcap(sender),
                () -> transactions.call(() -> {
                    Document locked = documents
                            .find(temporary)
                            .map(Group::of)
                            .filter(group -> group.constituents().contains(constituent))
                            .flatMap(group -> lockWithConstituents(new Mark.Place(constituent, group.id())))
                            .orElseThrow(
                                    () -> Refusal.notFound("There is no such temporary group with " + constituent));
                    shrink(locked, constituent);
                    return locked.etag();
                }));
    }

    private boolean takeOut(Mark.Place place) {
        if (marked(place).isEmpty()) {
            return false;
        }
        lockWithConstituents(place).ifPresentOrElse(temporary -> shrink(temporary, place.constituent()), () -> {
            unmark(place);
            staleMarks.review(place);
            partners.schedule(place);
        });
        return true;
    }

    /** The temporary group, if it is the server's and has the constituent. It is locked last, as by a write to a constituent. */
    private Optional<Document> lockWithConstituents(Mark.Place place) {
        documents.find(new DocumentSelector.ByGroupId(place.temporary())).stream()
                .flatMap(document -> Group.of(document).constituents().stream())
                .sorted(Comparator.comparing(GroupId::uri))
                .forEach(constituents::lock);
        return constituents
                .lock(place.temporary())
                .filter(locked -> Group.of(locked).constituents().contains(place.constituent()));
    }

    private void shrink(Document locked, GroupId leaving) {
        Group rest = Group.of(locked).withoutConstituent(leaving);
        if (rest.constituents().size() < 2) {
            documents.delete(locked, settings.psi().gms());
            return;
        }
        writes.save(locked, rest);
        if (!unmark(new Mark.Place(leaving, rest.id()))) {
            links.remove(rest.id(), List.of(leaving));
            partnerMembers.review(leaving);
        }
        for (GroupId id : rest.constituents()) {
            marked(new Mark.Place(id, rest.id()))
                    .ifPresent(other -> documents.save(
                            other.head().home(),
                            Optional.of(other),
                            Group.of(other).withoutInMark(rest.id(), leaving),
                            settings.psi().gms()));
        }
        rekeying.replaceExposed(rest.id(), CAUSE);
    }

    private boolean unmark(Mark.Place place) {
        Optional<Document> own = marked(place);
        own.ifPresent(locked ->
                constituents.unmark(locked, place.temporary(), settings.psi().gms()));
        return own.isPresent();
    }

    private Optional<Document> marked(Mark.Place place) {
        return constituents
                .lock(place.constituent())
                .filter(locked -> Group.of(locked).marks().contains(place.temporary()));
    }
}
