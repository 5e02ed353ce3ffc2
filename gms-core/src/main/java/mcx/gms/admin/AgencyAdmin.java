package mcx.gms.admin;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import mcx.gms.agency.Agencies;
import mcx.gms.agency.Agency;
import mcx.gms.agency.AgencyStore;
import mcx.gms.agency.Share;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.audit.Change;
import mcx.gms.config.Glob;
import mcx.gms.group.Group;
import mcx.gms.group.Roster;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.operator.OperatorStore;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.Documents;

/** Sets and removes agencies. Groups and users follow the patterns at once, since their agency is not stored with them. */
@Singleton
public final class AgencyAdmin {
    /** An agency, with its patterns as text. */
    public record Summary(String name, List<String> groupIds, List<String> userIds) {
        static Summary of(Agency agency) {
            return new Summary(
                    agency.name().value(),
                    agency.groupIds().stream().map(Glob::toString).toList(),
                    agency.userIds().stream().map(Glob::toString).toList());
        }
    }

    private final AgencyStore store;
    private final Documents documents;
    private final Transactions transactions;
    private final Audit audit;
    private final OperatorStore operators;

    @Inject
    AgencyAdmin(
            AgencyStore store, Documents documents, Transactions transactions, Audit audit, OperatorStore operators) {
        this.store = store;
        this.documents = documents;
        this.transactions = transactions;
        this.audit = audit;
        this.operators = operators;
    }

    /** An agency's operator sees only that agency. */
    public List<Summary> list() {
        return store.agencies().all().stream()
                .filter(agency ->
                        audit.actor().agency().map(agency.name()::equals).orElse(true))
                .map(Summary::of)
                .toList();
    }

    public Summary get(AgencyName name) {
        return list().stream()
                .filter(agency -> agency.name().equals(name.value()))
                .findFirst()
                .orElseThrow(() -> missing(name));
    }

    /** Returns whether it is new. */
    public boolean set(Actor operator, Agency agency) {
        return audit.as(
                operator,
                () -> transactions.call(() -> {
                    Agencies before = lock(agency.name());
                    if (!before.all().contains(agency)) {
                        checkShares(before, before.with(agency));
                        store.save(agency);
                        audit.record(Change.Action.AGENCY_SET.of(
                                agency.name() + ": groups " + agency.groupIds() + ", users " + agency.userIds()));
                    }
                    return before.find(agency.name()).isEmpty();
                }));
    }

    /** Its groups and users go to the default agency. */
    public void remove(Actor operator, AgencyName name) {
        audit.runAs(
                operator,
                () -> transactions.run(() -> {
                    Agencies before = lock(name);
                    if (before.find(name).isEmpty()) {
                        throw missing(name);
                    }
                    if (operators.any(name)) {
                        throw new Refusal(Refusal.Kind.CONFLICT, name + " has operators. Remove them first");
                    }
                    store.sharesWith(name).stream().findFirst().ifPresent(share -> {
                        throw inTheWay(share);
                    });
                    checkShares(before, before.without(name));
                    store.remove(name);
                    audit.record(Change.Action.AGENCY_REMOVED.of(name.value()));
                }));
    }

    private Agencies lock(AgencyName name) {
        if (name.equals(AgencyName.DEFAULT)) {
            throw new Refusal(
                    Refusal.Kind.CONFLICT,
                    "The agency default has every ID that no other claims, and cannot be changed");
        }
        return store.lock();
    }

    /** The end of a share removes the guest's users and patches, so neither they nor the group may change sides while it lasts. */
    private void checkShares(Agencies before, Agencies after) {
        for (Share share : store.shares()) {
            Optional<Group> group = documents
                    .find(new DocumentSelector.ByGroupId(share.group()))
                    .map(Group::of);
            Stream<McpttId> members = group.stream().flatMap(each -> new Roster(each).named());
            Stream<GroupId> withPatches =
                    Stream.concat(Stream.of(share.group()), group.stream().flatMap(each -> each.marks().stream()));
            if (withPatches.anyMatch(id -> !before.of(id).equals(after.of(id)))
                    || members.anyMatch(user -> before.of(user).equals(share.guest())
                            && !after.of(user).equals(share.guest()))) {
                throw inTheWay(share);
            }
        }
    }

    private static Refusal inTheWay(Share share) {
        return new Refusal(
                Refusal.Kind.CONFLICT, share.group() + " is shared with " + share.guest() + ". End that first");
    }

    private static Refusal missing(AgencyName name) {
        return Refusal.notFound("There is no agency " + name);
    }
}
