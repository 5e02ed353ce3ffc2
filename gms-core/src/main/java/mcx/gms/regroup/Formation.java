package mcx.gms.regroup;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import mcx.gms.config.Settings;
import mcx.gms.group.ConstituentStore;
import mcx.gms.group.Group;
import mcx.gms.group.GroupUsage;
import mcx.gms.group.Mark;
import mcx.gms.group.Services;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.peer.HttpPeers;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.Documents;
import mcx.gms.xcap.ETag;
import mcx.gms.xcap.XcapUri;
import mcx.gms.xcap.XcapWrites;
import mcx.gms.xml.XmlDocument;

/**
 * Forms a temporary group (TS 24.481 6.3.14.3.1), wholly or not at all.
 *
 * <p>The constituents are taken one by one in the order of their IDs: an own group by a reservation, a partner's by its
 * notification. So of two formations that race, on any servers, the one that gets the first shared group gets all. The
 * own marks and the document are then written in one transaction. After any failure, {@link TearDown} undoes the rest.
 */
@Singleton
final class Formation {
    private final XcapWrites writes;
    private final GroupUsage usage;
    private final Documents documents;
    private final Constituents constituents;
    private final ConstituentStore links;
    private final RegroupStore regroups;
    private final TearDown tearDown;
    private final RegroupRight right;
    private final HttpPeers peers;
    private final Transactions transactions;
    private final Settings settings;
    private final Clock clock;

    /** On whose say the groups are combined. */
    enum Authority {
        REQUESTOR,
        OPERATOR
    }

    /** A request that has passed the server's own checks, and holds its group ID. Its services are those still possible, once a group has stated some. */
    private record Plan(Group group, Mark mark, Optional<Services> services, Regroup regroup) {
        List<GroupId> inOrder() {
            return mark.constituents().stream()
                    .sorted(Comparator.comparing(GroupId::uri))
                    .toList();
        }
    }

    @Inject
    Formation(
            XcapWrites writes,
            GroupUsage usage,
            Documents documents,
            Constituents constituents,
            ConstituentStore links,
            RegroupStore regroups,
            TearDown tearDown,
            RegroupRight right,
            HttpPeers peers,
            Transactions transactions,
            Settings settings,
            Clock clock) {
        this.writes = writes;
        this.usage = usage;
        this.documents = documents;
        this.constituents = constituents;
        this.links = links;
        this.regroups = regroups;
        this.tearDown = tearDown;
        this.right = right;
        this.peers = peers;
        this.transactions = transactions;
        this.settings = settings;
        this.clock = clock;
    }

    /** Returns the entity tag of the new document. */
    ETag form(McpttId requestor, XcapUri uri, XmlDocument xml, Authority authority) {
        Plan plan = transactions.call(() -> begin(requestor, uri, xml, authority));
        try {
            Map<GroupId, CompletableFuture<HttpPeers.Answer>> checks = new LinkedHashMap<>();
            plan.inOrder().stream()
                    .filter(this::isForeign)
                    .forEach(id -> checks.put(id, ask(Gmop.Operation.GROUP_REGROUP_CHECK, id, plan)));
            checks.forEach((id, answer) -> require(id, answer.join()));
            plan.inOrder().forEach(id -> take(id, plan));
            return transactions.call(() -> complete(plan, uri, authority));
        } catch (RuntimeException failure) {
            tearDown.abandon(plan.regroup());
            throw failure;
        }
    }

    private Plan begin(McpttId requestor, XcapUri uri, XmlDocument xml, Authority authority) {
        McpttId owner = writes.vacancy(requestor, uri).xui();
        List<GroupId> combined = usage.checkTemporary(xml, owner);
        if (authority == Authority.REQUESTOR) {
            right.require(requestor, combined);
        }
        Group group = usage.openNew(xml, requestor, id -> false);
        Regroup regroup = Regroup.loose(group.id(), List.of())
                .heldUntil(clock.instant().plus(settings.regroup().timeout()));
        // The second look sees the document of a formation that ended while this one waited for its row.
        boolean held = regroups.add(regroup);
        usage.openNew(xml, requestor, id -> !held && id.equals(group.id()));
        tearDown.schedule(regroup);

        Mark mark = Mark.of(group, requestor);

        if (mark.constituents().size() < 2) {
            throw Refusal.forbidden("A temporary group needs at least two constituents");
        }
        Optional<Services> services = Optional.of(group.services()).filter(stated -> !stated.isEmpty());
        Plan plan = new Plan(group, mark, services, regroup);
        for (GroupId id : plan.inOrder()) {
            if (!isForeign(id)) {
                Services offered =
                        Group.of(constituents.admit(id, group.id(), services)).services();
                services = Optional.of(services.map(offered::inCommonWith).orElse(offered));
            }
        }
        return new Plan(group, mark, services, regroup);
    }

    private void take(GroupId id, Plan plan) {
        if (!isForeign(id)) {
            record(plan, regroup -> {
                admit(id, plan);
                return regroup.reserving(id);
            });
            return;
        }
        record(plan, regroup -> regroup.telling(id));
        HttpPeers.Answer answer =
                ask(Gmop.Operation.GROUP_REGROUP_NOTIFICATION, id, plan).join();
        if (answer.status() / 100 == 4) {
            record(plan, regroup -> regroup.refusedBy(id));
        }
        require(id, answer);
    }

    private ETag complete(Plan plan, XcapUri uri, Authority authority) {
        McpttId requestor = plan.mark().requestor();
        regroups.delete(held(plan).temporary());
        DocumentSelector.InUserTree home = writes.vacancy(requestor, uri);
        usage.openNew(plan.group().xml(), requestor, id -> false);
        plan.inOrder().stream()
                .filter(id -> !isForeign(id))
                .forEach(id -> constituents.mark(admit(id, plan), plan.mark(), requestor));
        links.add(
                plan.group().id(),
                plan.inOrder().stream().filter(this::isForeign).toList(),
                clock.instant());
        Group group = authority == Authority.OPERATOR ? plan.group() : asRequestorMay(plan.group(), requestor);
        return documents
                .save(home, Optional.empty(), group.withEssentials(), requestor)
                .etag();
    }

    /**
     * The right may have gone while partners were asked. It admits nobody, so the entries are left out. To keep those of
     * the constituents' members would tell the requestor who they are.
     */
    private Group asRequestorMay(Group group, McpttId requestor) {
        right.require(requestor, group.constituents());
        return usage.mayManageAll(requestor, group.constituents()) ? group : group.withoutMembers(group.members());
    }

    private Document admit(GroupId id, Plan plan) {
        return constituents.admit(id, plan.group().id(), plan.services());
    }

    private void record(Plan plan, UnaryOperator<Regroup> step) {
        transactions.run(() -> regroups.update(step.apply(held(plan))));
    }

    private Regroup held(Plan plan) {
        return regroups.relock(plan.regroup())
                .filter(regroup -> regroup.heldUntil().isAfter(clock.instant()))
                .orElseThrow(() -> Refusal.forbidden("The formation took longer than gms.regroup.timeout-seconds"));
    }

    private CompletableFuture<HttpPeers.Answer> ask(Gmop.Operation operation, GroupId id, Plan plan) {
        return peers.send(
                settings.gmsOf(id).orElseThrow(),
                new HttpPeers.Request(
                        "POST",
                        Mark.address(id, plan.group().id()),
                        settings.psi().gms(),
                        Map.of("Content-Type", Gmop.MEDIA_TYPE),
                        Gmop.request(operation, plan.mark(), plan.services()).getBytes(UTF_8)),
                Duration.between(clock.instant(), plan.regroup().heldUntil()));
    }

    private static void require(GroupId id, HttpPeers.Answer answer) {
        if (!answer.isSuccess()) {
            throw Refusal.forbidden(id + " cannot be regrouped: " + answer.summary());
        }
    }

    private boolean isForeign(GroupId id) {
        return settings.gmsOf(id).isPresent();
    }
}
