package mcx.gms.admin;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import mcx.gms.affiliation.Interventions;
import mcx.gms.agency.Jurisdictions;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.audit.Change;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.regroup.PartnerMembers;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import mcx.gms.subscription.SubscriptionStore;
import mcx.gms.user.Compatibilities;

/** An operator's changes to single users. Each returns after its commit. */
@Singleton
public final class UserAdmin {
    private final Profiles profiles;
    private final Interventions interventions;
    private final PartnerMembers partnerMembers;
    private final SubscriptionStore subscriptions;
    private final Transactions transactions;
    private final Audit audit;
    private final Clock clock;
    private final Jurisdictions jurisdictions;
    private final Compatibilities compatibilities;

    @Inject
    UserAdmin(
            Profiles profiles,
            Interventions interventions,
            PartnerMembers partnerMembers,
            SubscriptionStore subscriptions,
            Transactions transactions,
            Audit audit,
            Clock clock,
            Jurisdictions jurisdictions,
            Compatibilities compatibilities) {
        this.profiles = profiles;
        this.interventions = interventions;
        this.partnerMembers = partnerMembers;
        this.subscriptions = subscriptions;
        this.transactions = transactions;
        this.audit = audit;
        this.clock = clock;
        this.jurisdictions = jurisdictions;
        this.compatibilities = compatibilities;
    }

    public void setProfile(Actor operator, McpttId user, Fields fields) {
        store(operator, user, fields);
    }

    /** The user has the default profile from now on. */
    public void removeProfile(Actor operator, McpttId user) {
        if (store(operator, user, Fields.NONE.with(Column.REMOVE, Column.YES)).isEmpty()) {
            throw Refusal.notFound(user + " has no profile");
        }
    }

    public void affiliate(Actor operator, McpttId user, GroupId group) {
        partnerMembers.introduce(user, List.of(group));
        act(operator, () -> interventions.affiliate(user, group));
    }

    public void deaffiliate(Actor operator, McpttId user, GroupId group) {
        act(operator, () -> interventions.deaffiliate(user, group));
    }

    public void logOff(Actor operator, McpttId user, ClientId client) {
        act(operator, () -> interventions.logOff(user, client));
    }

    /** Its last NOTIFY says that it has timed out, so a client that still wants it subscribes again. */
    public void endSubscription(Actor operator, long id) {
        act(
                operator,
                () -> audit.record(Change.Action.SUBSCRIPTION_ENDED.of(
                        subscriptions
                                .expire(id, clock.instant())
                                .filter(jurisdictions.ofOperator()::owns)
                                .orElseThrow(() -> Refusal.notFound("There is no subscription " + id)),
                        "number " + id)));
    }

    private List<Change> store(Actor operator, McpttId user, Fields fields) {
        return compatibilities.changing(() ->
                audit.as(operator, () -> transactions.call(() -> profiles.store(Map.of(user, fields)))));
    }

    private void act(Actor operator, Runnable work) {
        audit.runAs(operator, () -> transactions.run(work));
    }
}
