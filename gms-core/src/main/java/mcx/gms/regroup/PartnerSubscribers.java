package mcx.gms.regroup;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import mcx.gms.auth.Authenticator;
import mcx.gms.auth.Scope;
import mcx.gms.config.Settings;
import mcx.gms.group.ConstituentStore;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.server.Refusal;
import mcx.gms.xcapdiff.XcapDiffEvents;

/** Decides for whom another GMS may subscribe (TS 24.481 6.3.13.3.3). */
@Singleton
public final class PartnerSubscribers {
    private final Authenticator authenticator;
    private final XcapDiffEvents events;
    private final ConstituentStore links;
    private final Settings settings;

    @Inject
    PartnerSubscribers(Authenticator authenticator, XcapDiffEvents events, ConstituentStore links, Settings settings) {
        this.authenticator = authenticator;
        this.events = events;
        this.links = links;
        this.settings = settings;
    }

    /** Whose rights the subscription has: the calling user's, or for a calling group those of the GMS itself. */
    public McpttId subscriber(McpttId gms, McpttInfo info) {
        return info.callingUser()
                .map(user -> authenticator.assertedBy(gms, user))
                .or(() -> info.callingGroup().map(group -> gms))
                .orElseThrow(
                        () -> Refusal.forbidden("A GMS must name mcptt-calling-user-id or mcptt-calling-group-id"));
    }

    /** Refuses a third party's groups, which could make a loop, and for a calling group all but its temporary groups. */
    public void check(McpttId gms, McpttInfo info, List<String> uris) {
        if (events.scopes(uris).contains(Scope.CONFIGURATION_MANAGEMENT)) {
            throw Refusal.forbidden("Another GMS gets no configuration documents");
        }
        List<Optional<GroupId>> groups = events.groups(uris);
        if (groups.stream().anyMatch(group -> group.flatMap(settings::gmsOf).isPresent())) {
            throw Refusal.forbidden("A subscription of another GMS is not passed on to a third");
        }
        info.callingGroup().filter(any -> info.callingUser().isEmpty()).ifPresent(constituent -> {
            if (!settings.isGmsOf(constituent, gms)) {
                throw Refusal.forbidden(constituent + " is not a group of " + gms);
            }
            List<GroupId> temporaries = links.temporariesOf(constituent);
            if (!groups.stream()
                    .allMatch(group -> group.filter(temporaries::contains).isPresent())) {
                throw Refusal.forbidden("A resource is not a temporary group that " + constituent + " is in");
            }
        });
    }
}
