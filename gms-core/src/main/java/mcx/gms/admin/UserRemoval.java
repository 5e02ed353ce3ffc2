package mcx.gms.admin;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import mcx.gms.agency.Jurisdictions;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.config.PsiSettings;
import mcx.gms.config.Settings;
import mcx.gms.group.Group;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.login.UserPasswords;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import mcx.gms.subscription.SubscriptionStore;
import mcx.gms.user.Compatibilities;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentHead;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.DocumentStore;
import mcx.gms.xcap.Documents;

/** Takes a user out of all groups that the operator can reach, in one transaction: for a spare radio, or for good. */
@Singleton
public final class UserRemoval {
    private final Directory directory;
    private final DocumentStore store;
    private final Documents documents;
    private final GroupDrafts drafts;
    private final Profiles profiles;
    private final UserCatalogue users;
    private final UserAdmin admin;
    private final Jurisdictions jurisdictions;
    private final Transactions transactions;
    private final Audit audit;
    private final PsiSettings psi;
    private final SubscriptionStore subscriptions;
    private final Clock clock;
    private final DeletedGroups deleted;
    private final Compatibilities compatibilities;
    private final UserPasswords passwords;

    @Inject
    UserRemoval(
            Directory directory,
            DocumentStore store,
            Documents documents,
            GroupDrafts drafts,
            Profiles profiles,
            UserCatalogue users,
            UserAdmin admin,
            Jurisdictions jurisdictions,
            Transactions transactions,
            Audit audit,
            Settings settings,
            SubscriptionStore subscriptions,
            Clock clock,
            DeletedGroups deleted,
            Compatibilities compatibilities,
            UserPasswords passwords) {
        this.directory = directory;
        this.store = store;
        this.documents = documents;
        this.drafts = drafts;
        this.profiles = profiles;
        this.users = users;
        this.admin = admin;
        this.jurisdictions = jurisdictions;
        this.transactions = transactions;
        this.audit = audit;
        this.psi = settings.psi();
        this.subscriptions = subscriptions;
        this.clock = clock;
        this.deleted = deleted;
        this.compatibilities = compatibilities;
        this.passwords = passwords;
    }

    /** Reads what an operator has typed as the spare's ID. */
    public static McpttId spare(String typed) {
        String id = Column.USER.read(typed);
        if (id.isEmpty()) {
            throw Refusal.malformed("by: the MCPTT ID of the spare is needed");
        }
        return new McpttId(id);
    }

    /** The spare gets the user's place in each group, and the user's implicit affiliations. Returns the number of groups. */
    public int replace(Actor operator, McpttId user, McpttId spare) {
        if (user.equals(spare)) {
            throw new Refusal(Refusal.Kind.CONFLICT, user + " cannot be its own replacement");
        }
        return act(operator, List.of(user, spare), () -> {
            UserCatalogue.UserSummary successor = users.get(spare);
            if (successor.suspended()) {
                throw new Refusal(Refusal.Kind.CONFLICT, spare + " is suspended. Resume that user first");
            }
            int groups = edit(memberships(user), locked -> change(locked, draft -> draft.replace(user, spare)));
            List<String> implicit = users.get(user).implicitGroups();
            if (!implicit.isEmpty()) {
                String both = Stream.concat(successor.implicitGroups().stream(), implicit.stream())
                        .collect(joining(" "));
                profiles.store(Map.of(spare, Fields.read(Map.of(Column.IMPLICIT_GROUPS, both))));
            }
            return groups;
        });
    }

    /**
     * Removes the user's memberships, profile, password, clients, subscriptions and other documents. The server becomes the owner
     * of the user's groups. A suspension stays. Returns the number of groups that have changed.
     */
    public int remove(Actor operator, McpttId user) {
        return act(operator, List.of(user), () -> {
            List<DocumentHead> owned =
                    all(search -> directory.documentsOf(user, search)).toList();
            Set<GroupId> ownGroups =
                    owned.stream().flatMap(head -> head.groupId().stream()).collect(toSet());
            int groups = edit(
                    Stream.concat(memberships(user), ownGroups.stream()), locked -> leave(locked, user, ownGroups));
            deleted.disown(user);
            passwords.remove(user);
            owned.stream()
                    .filter(head -> head.groupId().isEmpty())
                    .forEach(head -> documents.lock(head.home()).ifPresent(list -> documents.delete(list, user)));
            profiles.store(Map.of(user, Fields.NONE.with(Column.REMOVE, Column.YES)));
            users.get(user).clients().forEach(client -> admin.logOff(operator, user, new ClientId(client.client())));
            subscriptions.expireAllOf(List.of(user), clock.instant());
            return groups;
        });
    }

    private int act(Actor operator, List<McpttId> concerned, Supplier<Integer> work) {
        return compatibilities.changing(() -> audit.as(
                operator,
                () -> transactions.call(() -> {
                    concerned.forEach(jurisdictions.ofOperator()::requireOwn);
                    concerned.stream().filter(psi.all()::contains).findFirst().ifPresent(own -> {
                        throw new Refusal(Refusal.Kind.CONFLICT, own + " is an identity of this server (gms.psi)");
                    });
                    return work.get();
                })));
    }

    private Stream<GroupId> memberships(McpttId user) {
        return all(search -> directory.groups(search, Optional.of(user))).flatMap(head -> head.groupId().stream());
    }

    private void leave(Document locked, McpttId user, Set<GroupId> owned) {
        GroupId id = Group.of(locked).id();
        if (owned.contains(id)) {
            change(
                    locked,
                    draft -> draft.set(Fields.NONE.with(Column.OWNER, psi.gms().uri())));
        }
        drafts.forget(documents.lock(new DocumentSelector.ByGroupId(id)).orElseThrow(), List.of(user));
    }

    private void change(Document locked, Consumer<GroupDraft> change) {
        GroupDraft draft = drafts.of(locked);
        change.accept(draft);
        drafts.store(draft);
    }

    private int edit(Stream<GroupId> groups, Consumer<Document> change) {
        List<DocumentSelector.ByGroupId> addresses = groups.distinct()
                .sorted(Comparator.comparing(GroupId::uri))
                .map(DocumentSelector.ByGroupId::new)
                .toList();
        // Groups are locked before users, and a removal locks users.
        addresses.forEach(store::lock);
        addresses.forEach(address -> documents.lock(address).ifPresent(document -> edit(document, change)));
        return addresses.size();
    }

    private static void edit(Document locked, Consumer<Document> change) {
        try {
            change.accept(locked);
        } catch (Refusal refusal) {
            throw new Refusal(refusal.kind(), Group.of(locked).id() + ": " + refusal.explanation());
        }
    }

    private static <T> Stream<T> all(Function<Search, Page<T>> list) {
        return Page.all(list).flatMap(page -> page.items().stream());
    }
}
