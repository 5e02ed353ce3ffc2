package mcx.gms.registration;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import mcx.gms.identity.McpttId;
import mcx.gms.user.Binding;

/**
 * The registrations of the devices that share an implicit registration set, and which of them a binding depends on.
 *
 * <p>A PUBLISH need not have a Contact, so the device of a binding may be unknown. Such a binding lasts as long as any
 * registration that could be its own.
 */
public record RegistrationSet(List<Registration> registrations) {
    /** Gives a binding the set's identities, and the end of its registration. */
    public Binding applyTo(Binding binding) {
        Binding named = binding.alsoAs(identities());
        return carrying(binding).stream()
                .map(Registration::until)
                .max(Comparator.naturalOrder())
                .map(until -> named.registered(binding.contact(), until))
                .orElse(named);
    }

    /** Moves a binding to the device that its client has sent from, if that is registered and is another one. */
    public Binding follow(Binding binding, Device sender) {
        return those(each -> each.device().isSameAs(sender)).stream()
                .findFirst()
                .filter(any -> !places(binding, sender))
                .map(registration -> binding.at(registration.device().name()))
                .orElse(binding);
    }

    /** Whether a binding is known to be at a device. A request may name by its URI one that registered with an instance ID. */
    public boolean places(Binding binding, Device device) {
        return device.holds(binding)
                || registrations.stream()
                        .anyMatch(each ->
                                each.device().isSameAs(device) && each.device().holds(binding));
    }

    /** Whether a binding is known to be at another device. */
    public boolean placesElsewhere(Binding binding, Device device) {
        return knowsDeviceOf(binding)
                && !places(binding, device)
                && registrations.stream().anyMatch(each -> each.device().isSameAs(device));
    }

    /** Whether what a REGISTER has registered is still there. */
    public boolean has(ThirdPartyRegister register) {
        return registrations.stream().anyMatch(register::renews);
    }

    public List<McpttId> identities() {
        return registrations.stream()
                .flatMap(each -> each.identities().stream())
                .distinct()
                .toList();
    }

    List<Registration> those(Predicate<Registration> which) {
        return registrations.stream().filter(which).toList();
    }

    boolean knowsDeviceOf(Binding binding) {
        return registrations.stream().anyMatch(each -> each.device().holds(binding));
    }

    /**
     * The bindings that end with some of the registrations.
     *
     * @param othersRemain whether another device is known to stay, which a binding of an unknown device may be at
     */
    List<Binding> endingWith(List<Registration> ended, List<Binding> bindings, boolean othersRemain) {
        List<Registration> unclaimed = ended.stream()
                .filter(each -> bindings.stream().noneMatch(each.device()::holds))
                .toList();
        return bindings.stream()
                .filter(binding -> {
                    List<Registration> carrying = carrying(binding);
                    boolean none = !carrying.isEmpty() && ended.containsAll(carrying);
                    return knowsDeviceOf(binding)
                            ? none
                            : !othersRemain && (none || !Collections.disjoint(carrying, unclaimed));
                })
                .toList();
    }

    private List<Registration> carrying(Binding binding) {
        List<Registration> possible = knowsDeviceOf(binding)
                ? those(each -> each.device().holds(binding))
                : those(each -> each.tags() != FeatureTags.OTHER_SERVICES);
        List<Registration> forMcptt = possible.stream()
                .filter(each -> each.tags() == FeatureTags.MCPTT)
                .toList();
        return forMcptt.isEmpty() ? possible : forMcptt;
    }
}
