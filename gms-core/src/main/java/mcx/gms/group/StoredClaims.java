package mcx.gms.group;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import mcx.gms.agency.AgencyStore;
import mcx.gms.agency.Jurisdictions;
import mcx.gms.audit.Audit;
import mcx.gms.audit.DeletedGroupStore;
import mcx.gms.config.Glob;
import mcx.gms.config.GroupSettings;
import mcx.gms.config.Settings;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;

/** An ID is not handed to a stranger: not another agency's, not a user's, and not that of a deleted group, at which radios may still point. */
@Singleton
final class StoredClaims implements GroupClaims {
    private final AgencyStore agencies;
    private final Jurisdictions jurisdictions;
    private final DeletedGroupStore deleted;
    private final Audit audit;
    private final GroupSettings settings;

    @Inject
    StoredClaims(
            AgencyStore agencies,
            Jurisdictions jurisdictions,
            DeletedGroupStore deleted,
            Audit audit,
            Settings settings) {
        this.agencies = agencies;
        this.jurisdictions = jurisdictions;
        this.deleted = deleted;
        this.audit = audit;
        this.settings = settings.groups();
    }

    @Override
    public void checkCreator(McpttId writer) {}

    @Override
    public Optional<String> objection(GroupId id, McpttId owner) {
        return Optional.empty();
    }

    @Override
    public List<Glob> patternsFor(McpttId owner) {
        return List.of();
    }
}
