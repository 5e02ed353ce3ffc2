package mcx.gms.admin;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mcx.gms.agency.Jurisdiction;
import mcx.gms.agency.Jurisdictions;
import mcx.gms.group.Group;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.suspension.AdmissionCache;
import mcx.gms.suspension.Suspension;
import mcx.gms.suspension.SuspensionStore;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.Documents;

/** Tells an operator how far the new keys of a suspended user's groups have spread. */
@Singleton
public final class SuspensionProgress {
    /**
     * One user's suspension.
     *
     * @param by the operator who made it
     * @param complete whether the user's clients are gone, and all groups are rekeyed
     * @param rekeyed how many of the groups that the operator can see have had their keys replaced
     */
    public record Status(
            String user,
            boolean suspended,
            Optional<Instant> since,
            Optional<String> by,
            boolean complete,
            int rekeyed,
            Page<RekeyedGroup> groups) {}

    /**
     * A group whose keys were replaced.
     *
     * @param members who get its keys from this server and are not suspended
     * @param lacking those of them who have not acknowledged a NOTIFY with the new GMK
     */
    public record RekeyedGroup(String group, String name, int members, int lacking) {}

    private final SuspensionStore store;
    private final AdmissionCache cache;
    private final Documents documents;
    private final Jurisdictions jurisdictions;

    @Inject
    SuspensionProgress(SuspensionStore store, AdmissionCache cache, Documents documents, Jurisdictions jurisdictions) {
        this.store = store;
        this.cache = cache;
        this.documents = documents;
        this.jurisdictions = jurisdictions;
    }

    /** With the first page of the groups. */
    public Status of(McpttId user) {
        return of(user, new Search("", "", Search.USUAL_LIMIT));
    }

    /** The search gives the page; its text is not used. */
    public Status of(McpttId user, Search search) {
        Jurisdiction jurisdiction = jurisdictions.ofOperator();
        Optional<Suspension> suspension = store.of(user);
        List<GroupId> all = suspension.isEmpty()
                ? List.of()
                : store.rekeyedGroups(user).stream()
                        .filter(jurisdiction::reaches)
                        .sorted(Comparator.comparing(GroupId::uri))
                        .toList();
        Page<GroupId> page = Page.of(
                all.stream()
                        .filter(group -> group.uri().compareTo(search.after()) > 0)
                        .toList(),
                search,
                GroupId::uri);
        Map<GroupId, Set<McpttId>> served = all.isEmpty() ? Map.of() : store.withNewKey(user, page.items());
        return new Status(
                user.uri(),
                suspension.isPresent(),
                suspension.map(Suspension::since),
                suspension.map(Suspension::by),
                suspension.filter(Suspension::complete).isPresent(),
                all.size(),
                page.with(page.items().stream()
                        .map(group -> progress(group, served.getOrDefault(group, Set.of()), jurisdiction))
                        .toList()));
    }

    private RekeyedGroup progress(GroupId id, Set<McpttId> served, Jurisdiction jurisdiction) {
        Optional<Group> own = find(id);
        Stream<Group> combined = own.map(Group::constituents).orElseGet(() -> store.constituentsOf(id)).stream()
                .flatMap(constituent -> find(constituent).stream())
                .filter(constituent -> !constituent.isDisabled());
        // A radio fetches a key under one of its IDs, so the IDs of other services would always seem to lack it.
        Set<McpttId> members = Stream.concat(own.stream(), combined)
                .flatMap(group -> group.members().stream()
                        .filter(user -> group.member(user).isPresent())
                        .filter(jurisdiction.visibleMembers(group.id())))
                .collect(Collectors.toCollection(HashSet::new));
        members.removeAll(cache.suspended(members));
        int lacking = (int)
                members.stream().filter(member -> !served.contains(member)).count();
        return new RekeyedGroup(id.uri(), own.map(Group::title).orElse(""), members.size(), lacking);
    }

    private Optional<Group> find(GroupId id) {
        return documents.find(new DocumentSelector.ByGroupId(id)).map(Group::of);
    }
}
