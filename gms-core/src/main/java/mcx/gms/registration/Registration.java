package mcx.gms.registration;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import mcx.gms.identity.McpttId;

/**
 * One device's registration at the SIP core. A third-party REGISTER makes and renews it. It ends with a de-registration, with
 * a NOTIFY of the {@code reg} event, or when its time is up.
 *
 * @param identity the one in the REGISTER's To
 * @param identities the implicit registration set, which includes that one
 * @param registrar the Route to the S-CSCF
 */
public record Registration(
        McpttId identity, List<McpttId> identities, Device device, FeatureTags tags, Instant until, String registrar) {
    Registration of(List<McpttId> set) {
        return new Registration(identity, set, device, tags, until, registrar);
    }

    /** One identity must be left. */
    Registration without(Collection<McpttId> lost) {
        List<McpttId> left =
                identities.stream().filter(each -> !lost.contains(each)).toList();
        return new Registration(lost.contains(identity) ? left.get(0) : identity, left, device, tags, until, registrar);
    }

    Registration lasting(Instant time) {
        return new Registration(identity, identities, device, tags, time, registrar);
    }
}
