package mcx.gms.group;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import mcx.gms.agency.Agencies;
import mcx.gms.agency.Agency;
import mcx.gms.agency.AgencyStore;
import mcx.gms.agency.Jurisdictions;
import mcx.gms.audit.Audit;
import mcx.gms.audit.FormerGroupStore;
import mcx.gms.config.Glob;
import mcx.gms.config.Settings;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;

/** An ID is not handed to a stranger: not another agency's, not a user's, and not that of a deleted group at which radios may still point. */
@Singleton
final class StoredClaims implements GroupClaims {
    private final AgencyStore store;
    private final Jurisdictions jurisdictions;
    private final FormerGroupStore formerGroups;
    private final Audit audit;
    private final Settings settings;

    @Inject
    StoredClaims(
            AgencyStore store,
            Jurisdictions jurisdictions,
            FormerGroupStore formerGroups,
            Audit audit,
            Settings settings) {
        this.store = store;
        this.jurisdictions = jurisdictions;
        this.formerGroups = formerGroups;
        this.audit = audit;
        this.settings = settings;
    }

    @Override
    public void checkCreator(McpttId writer) {
        if (!isPrivileged(writer) && !settings.groups().mayCreate(writer)) {
            throw Refusal.forbidden(writer + " may not create groups (gms.groups.creators)");
        }
    }

    @Override
    public Optional<String> objection(GroupId id, McpttId writer) {
        return ofAgency(id, writer).or(() -> ofHolder(id, writer));
    }

    @Override
    public List<Glob> patternsFor(McpttId writer) {
        Agencies agencies = store.agencies();
        Optional<AgencyName> own =
                audit.actor().isOperator() ? audit.actor().agency() : Optional.of(agencies.of(writer));
        return own.flatMap(agencies::find).map(Agency::groupIds).orElse(List.of());
    }

    private Optional<String> ofAgency(GroupId id, McpttId writer) {
        if (audit.actor().isOperator() ? audit.actor().agency().isEmpty() : jurisdictions.servesAll(writer)) {
            return Optional.empty();
        }
        Agencies agencies = store.agencies();
        AgencyName own = audit.actor().agency().orElseGet(() -> agencies.of(writer));
        // An ID that no agency claims for its groups may still be that of one's user.
        AgencyName claimant = agencies.of(id).equals(AgencyName.DEFAULT) && own.equals(AgencyName.DEFAULT)
                ? agencies.of(new McpttId(id.uri()))
                : agencies.of(id);
        return claimant.equals(own)
                ? Optional.empty()
                : Optional.of(id + " is not among the group IDs of the agency " + own);
    }

    private Optional<String> ofHolder(GroupId id, McpttId writer) {
        McpttId identity = new McpttId(id.uri());
        FormerGroupStore.Claims claims = formerGroups.claimsTo(id);
        // Other groups may have listed the ID while it was a group's, which must not keep that group from coming back.
        boolean user =
                claims.formerOwner().isEmpty() && (claims.isUser() || (claims.isListed() && !isPrivileged(writer)));
        if ((user && !isClaimedOverUser(id)) || identity.equals(writer) || isServer(identity)) {
            return Optional.of(id + " is the ID of a user or a server");
        }
        return claims.formerOwner()
                .filter(former -> !former.equals(writer) && !isPrivileged(writer))
                .map(former -> id + " is reserved, since it was that of a deleted group");
    }

    /** No agency can take an ID from another's groups by calling it a user. */
    private boolean isClaimedOverUser(GroupId id) {
        Agencies agencies = store.agencies();
        AgencyName claimant = agencies.of(id);
        return !claimant.equals(AgencyName.DEFAULT) && !claimant.equals(agencies.of(new McpttId(id.uri())));
    }

    private boolean isServer(McpttId identity) {
        return settings.psi().all().contains(identity) || settings.auth().isServerOrFunction(identity);
    }

    private boolean isPrivileged(McpttId writer) {
        return audit.actor().isOperator()
                || writer.equals(settings.psi().gms())
                || settings.groups().administrators().contains(writer);
    }
}
