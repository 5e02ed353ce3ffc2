package mcx.gms.fleet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import mcx.gms.admin.Column;
import mcx.gms.admin.Directory;
import mcx.gms.admin.Fields;
import mcx.gms.admin.Page;
import mcx.gms.admin.Table;
import mcx.gms.agency.Jurisdiction;
import mcx.gms.agency.Jurisdictions;
import mcx.gms.group.Group;
import mcx.gms.group.Roster;
import mcx.gms.group.Traits;
import mcx.gms.identity.McpttId;
import mcx.gms.suspension.SuspensionStore;
import mcx.gms.user.UserProfile;
import mcx.gms.user.UserStore;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.Documents;

/** Gives the rows that an import would take to make things as they are. Temporary groups are left out, and so are those that other agencies share. */
@Singleton
public final class FleetExport {
    private final Directory directory;
    private final Documents documents;
    private final UserStore users;
    private final SuspensionStore suspensions;
    private final Jurisdictions jurisdictions;

    @Inject
    FleetExport(
            Directory directory,
            Documents documents,
            UserStore users,
            SuspensionStore suspensions,
            Jurisdictions jurisdictions) {
        this.directory = directory;
        this.documents = documents;
        this.users = users;
        this.suspensions = suspensions;
        this.jurisdictions = jurisdictions;
    }

    /** One after the other, so only a page of them is in memory. */
    public void rows(Table table, Consumer<Fields> sink) {
        switch (table) {
            case GROUPS ->
                groups(document -> sink.accept(Fields.of(Traits.of(Group.of(document)))
                        .importable()
                        .with(Column.GROUP, Group.of(document).id().uri())
                        .with(Column.OWNER, document.owner().uri())));
            case MEMBERS ->
                groups(document -> new Roster(Group.of(document))
                        .listings()
                        .forEach(listing -> sink.accept(Fields.of(listing)
                                .importable()
                                .with(Column.GROUP, Group.of(document).id().uri())
                                .with(Column.USER, listing.user().uri()))));
            case USERS ->
                Page.all(directory::profiles)
                        .forEach(page -> users(
                                page.items().stream()
                                        .flatMap(id -> McpttId.tryParse(id).stream())
                                        .toList(),
                                sink));
        }
    }

    /** An active user's cell is empty, so that an old export cannot resume a radio that has been lost since. */
    private void users(List<McpttId> ids, Consumer<Fields> sink) {
        Jurisdiction jurisdiction = jurisdictions.ofOperator();
        Function<McpttId, UserProfile> profiles = users.profiles(ids);
        Set<McpttId> suspended = suspensions.of(ids).keySet();
        ids.stream()
                .map(profiles)
                .forEach(profile -> sink.accept(Fields.of(profile)
                        .importable()
                        .withImplicitGroups(
                                profile.implicitAffiliations().stream().filter(jurisdiction::reaches))
                        .with(Column.USER, profile.id().uri())
                        .with(Column.SUSPENDED, suspended.contains(profile.id()) ? Column.YES : "")));
    }

    private void groups(Consumer<Document> action) {
        Jurisdiction jurisdiction = jurisdictions.ofOperator();
        Page.all(search -> directory.groups(search, Optional.empty()))
                .forEach(page -> page.items().stream()
                        .filter(head -> jurisdiction.owns(head.groupId().orElseThrow()))
                        .forEach(head -> documents
                                .open(head)
                                .or(() -> documents.find(head.home()))
                                .filter(document ->
                                        Group.of(document).constituents().isEmpty())
                                .ifPresent(action)));
    }
}
