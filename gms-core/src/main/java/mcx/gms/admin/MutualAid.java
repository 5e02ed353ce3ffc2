package mcx.gms.admin;

import jakarta.enterprise.event.Observes;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import mcx.gms.agency.Agencies;
import mcx.gms.agency.AgencyStore;
import mcx.gms.agency.Jurisdictions;
import mcx.gms.agency.Share;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.audit.AuditStore;
import mcx.gms.audit.Change;
import mcx.gms.errand.Errand;
import mcx.gms.errand.ErrandStore;
import mcx.gms.group.Group;
import mcx.gms.group.GroupEditor;
import mcx.gms.group.Roster;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.keys.Rekeying;
import mcx.gms.regroup.TakeOut;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentChanged;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.Documents;
import mcx.gms.xml.XmlDocument;

/** Shares a group with another agency, and takes it back: when an operator says so, when its time is up, or when the group goes. */
@Singleton
public final class MutualAid implements Errand.Local {
    /** Of one agency with another. Each request of the guest's operators reads them all. */
    private static final int MAX_SHARES = 1000;

    private static final Instant LATEST = Instant.parse("9999-01-01T00:00:00Z");

    private final AgencyStore store;
    private final Jurisdictions jurisdictions;
    private final Documents documents;
    private final GroupDrafts drafts;
    private final Rekeying rekeying;
    private final ErrandStore errands;
    private final Transactions transactions;
    private final Audit audit;
    private final AuditStore trail;
    private final Clock clock;
    private final TakeOut takeOut;

    @Inject
    MutualAid(
            AgencyStore store,
            Jurisdictions jurisdictions,
            Documents documents,
            GroupDrafts drafts,
            Rekeying rekeying,
            ErrandStore errands,
            Transactions transactions,
            Audit audit,
            AuditStore trail,
            Clock clock,
            TakeOut takeOut) {
        this.store = store;
        this.jurisdictions = jurisdictions;
        this.documents = documents;
        this.drafts = drafts;
        this.rekeying = rekeying;
        this.errands = errands;
        this.transactions = transactions;
        this.audit = audit;
        this.trail = trail;
        this.clock = clock;
        this.takeOut = takeOut;
    }

    /** Begins a share, or gives it another end. */
    public void share(Actor operator, Share share) {
        share.until()
                .filter(end -> !end.isAfter(clock.instant()) || end.isAfter(LATEST))
                .ifPresent(end -> {
                    throw Refusal.malformed("until: " + end + " is not a time to come");
                });
        audit.runAs(
                operator,
                () -> transactions.run(() -> {
                    Agencies agencies = store.lock();
                    check(share, Group.of(lock(share.group())), agencies);
                    if (!sharesOf(share.group()).contains(share)) {
                        store.save(share);
                        share.until()
                                .ifPresent(end ->
                                        errands.schedule(kind(), share.group().uri(), end));
                        record(
                                Change.Action.SHARED,
                                share,
                                share.until().map(end -> " until " + end).orElse(""));
                    }
                }));
    }

    public void end(Actor operator, GroupId group, AgencyName guest) {
        audit.runAs(
                operator,
                () -> transactions.run(() -> {
                    lock(group);
                    end(sharesOf(group).stream()
                            .filter(share -> share.guest().equals(guest))
                            .findFirst()
                            .orElseThrow(() -> Refusal.notFound(group + " is not shared with " + guest)));
                }));
    }

    @Override
    public String kind() {
        return "share";
    }

    @Override
    public Optional<Instant> run(String subject) {
        GroupId group = new GroupId(subject);
        return audit.as(
                Actor.SERVER,
                () -> transactions.call(() -> {
                    if (documents.lock(new DocumentSelector.ByGroupId(group)).isEmpty()) {
                        return Optional.empty();
                    }
                    Instant now = clock.instant();
                    sharesOf(group).stream()
                            .filter(share -> !share.holdsAt(now))
                            .forEach(this::end);
                    return sharesOf(group).stream()
                            .flatMap(share -> share.until().stream())
                            .min(Comparator.naturalOrder());
                }));
    }

    /** An earlier text of a group, without the users whom it would bring back although their agency's share has ended. */
    XmlDocument withoutFormerGuests(Group earlier, Set<McpttId> members) {
        Agencies agencies = store.agencies();
        Set<AgencyName> former = new HashSet<>(store.formerGuests(earlier.id()));
        former.remove(agencies.of(earlier.id()));
        GroupEditor editor = new GroupEditor(earlier);
        new Roster(earlier)
                .named()
                .filter(user -> !members.contains(user) && former.contains(agencies.of(user)))
                .forEach(editor::forget);
        return editor.finish();
    }

    /** A share goes with its group. A patch is held against the shares while the group is locked, since one may just have ended. */
    void documentChanged(@Observes DocumentChanged change) {
        if (change.before().isEmpty() || !(change.before().get().content() instanceof Group old)) {
            return;
        }
        Optional<Group> now =
                change.after().map(Group::of).filter(group -> group.id().equals(old.id()));
        if (now.isEmpty()) {
            sharesOf(old.id()).forEach(share -> {
                store.end(share);
                record(Change.Action.SHARE_ENDED, share, ", since the group is gone");
            });
        } else if (!old.marks().containsAll(now.get().marks())) {
            jurisdictions.ofOperator().requireReach(old.id());
        }
    }

    private void check(Share share, Group group, Agencies agencies) {
        AgencyName host = agencies.of(group.id());
        if (agencies.require(share.guest()).name().equals(host)) {
            throw new Refusal(Refusal.Kind.CONFLICT, group.id() + " is a group of " + host + " already");
        }
        if (group.isTemporary()) {
            throw new Refusal(Refusal.Kind.CONFLICT, group.id() + " is a patch. Share the groups in it");
        }
        if (store.sharesWith(share.guest()).stream()
                        .map(Share::group)
                        .filter(other ->
                                !other.equals(group.id()) && agencies.of(other).equals(host))
                        .count()
                >= MAX_SHARES) {
            throw new Refusal(Refusal.Kind.CONFLICT, "An agency shares at most " + MAX_SHARES + " groups with another");
        }
    }

    private void end(Share share) {
        store.end(share);
        record(Change.Action.SHARE_ENDED, share, "");
        Agencies agencies = store.agencies();
        Group.of(lock(share.group())).marks().stream()
                .filter(patch -> agencies.of(patch).equals(share.guest())
                        && documents.find(new DocumentSelector.ByGroupId(patch)).isPresent())
                .forEach(patch -> takeOut.from(audit.actor(), share.group(), patch));
        Document locked = lock(share.group());
        Group group = Group.of(locked);
        List<McpttId> guests = new Roster(group)
                .named()
                .filter(user -> agencies.of(user).equals(share.guest()))
                .toList();
        drafts.forget(locked, guests);
        // A removal has rekeyed the group already.
        if (guests.stream().noneMatch(group.members()::contains) && group.isProtected()) {
            rekeying.rekey(share.group());
        }
    }

    /** Once for the group's agency, and once for the guest, which cannot see the group's trail. */
    private void record(Change.Action action, Share share, String detail) {
        Actor actor = audit.actor();
        audit.record(action.of(share.group(), "with " + share.guest() + detail));
        trail.add(
                new Actor(actor.name(), actor.route(), Optional.of(share.guest())),
                action.of(share.group() + " with " + share.guest() + detail));
    }

    private List<Share> sharesOf(GroupId group) {
        return store.sharesOf(List.of(group));
    }

    private Document lock(GroupId id) {
        jurisdictions.ofOperator().requireOwn(id);
        return documents.lock(new DocumentSelector.ByGroupId(id)).orElseThrow(() -> GroupAdmin.missing(id));
    }
}
