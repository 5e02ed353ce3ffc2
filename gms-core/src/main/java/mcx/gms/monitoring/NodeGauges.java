package mcx.gms.monitoring;

import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import mcx.gms.server.Availability;
import mcx.gms.server.Gauge;

/** What {@link Availability} knows, as figures. */
@Singleton
final class NodeGauges {
    private final Availability availability;

    @Inject
    NodeGauges(Availability availability) {
        this.availability = availability;
    }

    @Produces
    @Singleton
    Gauge database() {
        return Gauge.of(
                "gms_database_up",
                "1 while this node reaches the database",
                () -> availability.isDatabaseAway() ? 0 : 1);
    }

    @Produces
    @Singleton
    Gauge suspended() {
        return Gauge.of("gms_suspended", "1 while this node is suspended", () -> availability.isSuspended() ? 1 : 0);
    }
}
