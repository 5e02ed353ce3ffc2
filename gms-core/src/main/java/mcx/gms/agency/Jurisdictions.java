package mcx.gms.agency;

import static java.util.stream.Collectors.toSet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import mcx.gms.audit.Audit;
import mcx.gms.config.Settings;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.McpttId;

/** Tells how far somebody may reach now. It asks the database each time, so all nodes agree. */
@Singleton
public final class Jurisdictions {
    private final AgencyStore store;
    private final Audit audit;
    private final Settings settings;
    private final Clock clock;
    private final Set<McpttId> servers;

    @Inject
    Jurisdictions(AgencyStore store, Audit audit, Settings settings, Clock clock) {
        this.store = store;
        this.audit = audit;
        this.settings = settings;
        this.clock = clock;
        this.servers = Stream.of(
                        settings.psi().all(),
                        settings.groups().administrators(),
                        settings.auth().mcsServers(),
                        settings.auth().groupServers(),
                        settings.auth().participatingFunctions())
                .flatMap(Set::stream)
                .collect(toSet());
    }

    /** That of the operator for whom the thread works. Any other work is confined by rules of its own. */
    public Jurisdiction ofOperator() {
        return audit.actor()
                .agency()
                .map(agency -> of(agency, store.agencies()))
                .orElse(Jurisdiction.SERVER_WIDE);
    }

    /** Where the rights of a user's profile hold. The servers and administrators that the settings name serve all agencies. */
    public Jurisdiction ofUser(McpttId user) {
        if (servesAll(user)) {
            return Jurisdiction.SERVER_WIDE;
        }
        Agencies agencies = store.agencies();
        return agencies.areSeveral() ? of(agencies.of(user), agencies) : Jurisdiction.SERVER_WIDE;
    }

    public boolean servesAll(McpttId identity) {
        return identity.equals(settings.psi().gms())
                || settings.groups().administrators().contains(identity)
                || settings.auth().mcsServers().contains(identity);
    }

    private Jurisdiction of(AgencyName agency, Agencies agencies) {
        Instant now = clock.instant();
        return new Jurisdiction(
                Optional.of(agency),
                agencies,
                store.sharesWith(agency).stream()
                        .filter(share -> share.holdsAt(now))
                        .map(Share::group)
                        .collect(toSet()),
                servers,
                settings.psi().all());
    }
}
