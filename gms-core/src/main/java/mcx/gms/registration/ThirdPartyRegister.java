package mcx.gms.registration;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.McpttId;
import mcx.gms.user.Binding;

/**
 * What the SIP core tells of a registration (TS 24.229 5.4.1.7).
 *
 * @param associated the identities that are registered with it, if the core names them (RFC 7315 4.1)
 * @param device unknown if the client's own REGISTER is not enclosed, or is about all of its contacts
 * @param replaced a contact that the client removes in the same request, as it does when its address has changed
 * @param client the one that the client's own REGISTER names
 * @param seconds how long this device stays registered
 * @param othersRemain whether the public identity stays registered all the same
 * @param registrar the Route to the S-CSCF
 */
public record ThirdPartyRegister(
        McpttId identity,
        Optional<List<McpttId>> associated,
        Device device,
        Device replaced,
        FeatureTags tags,
        Optional<ClientId> client,
        long seconds,
        boolean othersRemain,
        String registrar) {
    public ThirdPartyRegister {
        associated.ifPresent(Binding::requireFewIdentities);
    }

    List<McpttId> identities() {
        return Stream.concat(Stream.of(identity), associated.stream().flatMap(List::stream))
                .distinct()
                .toList();
    }

    /** A set that the core names, and that lacks a registration's own identity, is another subscriber's. */
    boolean isOfTheSetOf(Registration other) {
        return associated.isEmpty() || identities().contains(other.identity());
    }

    /** A device may have a second contact beside its MCPTT client's, for other services, or a former one that is removed late. */
    boolean renews(Registration old) {
        boolean endsOneOfSeveral = seconds == 0 && othersRemain;
        return !namesDevice()
                || device.isSameContactAs(old.device())
                || replaced.isSameContactAs(old.device())
                || (device.isSameAs(old.device())
                        && !endsOneOfSeveral
                        && (tags == FeatureTags.MCPTT) == (old.tags() == FeatureTags.MCPTT));
    }

    boolean namesDevice() {
        return !device.equals(Device.UNKNOWN);
    }

    /** The registrations that take the place of those that it {@link #renews}. */
    List<Registration> inPlaceOf(List<Registration> renewed, List<McpttId> set, Instant now) {
        Instant until = now.plusSeconds(seconds);
        return namesDevice() || renewed.isEmpty()
                ? List.of(new Registration(identity, set, device, tags, until, registrar))
                : renewed.stream().map(old -> old.lasting(until)).toList();
    }

    boolean isFrom(Binding binding) {
        return client.equals(Optional.of(binding.client()));
    }
}
