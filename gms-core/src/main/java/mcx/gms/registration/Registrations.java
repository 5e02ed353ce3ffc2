package mcx.gms.registration;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import mcx.gms.identity.McpttId;
import mcx.gms.user.Binding;
import mcx.gms.user.BindingStore;

/**
 * Follows the registrations at the SIP core, so that a binding has all public identities of its client and ends with its
 * registration (TS 24.229 5.7.1.1, TS 24.379 7.3.2). All methods join a transaction, and come before a user's lock in it.
 */
@Singleton
public final class Registrations {
    /** Past this many devices in one set, the registration that would lapse first is forgotten. */
    private static final int MAX_DEVICES = 100;

    private final RegistrationStore store;
    private final BindingStore bindings;
    private final RegisteredClients clients;
    private final Clock clock;

    @Inject
    Registrations(RegistrationStore store, BindingStore bindings, RegisteredClients clients, Clock clock) {
        this.store = store;
        this.bindings = bindings;
        this.clients = clients;
        this.clock = clock;
    }

    /** The set of these identities. No REGISTER changes it until the transaction ends. */
    public RegistrationSet lock(List<McpttId> identities) {
        return new RegistrationSet(store.lock(identities, clock.instant()));
    }

    /** The Route to the S-CSCF that has told of the identity's longest registration. */
    Optional<String> registrarOf(McpttId identity) {
        return lock(List.of(identity)).registrations().stream()
                .max(Comparator.comparing(Registration::until))
                .map(Registration::registrar);
    }

    /** Returns whether the device may now use MCPTT. */
    public boolean take(ThirdPartyRegister register) {
        RegistrationSet before = settleIdentities(register);
        List<McpttId> identities = Stream.concat(register.identities().stream(), before.identities().stream())
                .distinct()
                .toList();
        if (register.seconds() == 0) {
            deregister(register, before, bindings.ofPublicIdentities(identities));
            return false;
        }
        List<Registration> renewed = before.those(register::renews);
        boolean leaves = register.namesDevice()
                && renewed.stream().anyMatch(old -> register.tags().leavesAfter(old.tags()));
        if (leaves) {
            List<Registration> others =
                    before.those(other -> other.tags() == FeatureTags.MCPTT && !renewed.contains(other));
            before.endingWith(renewed, bindings.ofPublicIdentities(identities), !others.isEmpty())
                    .forEach(clients::logOff);
        }
        RegistrationSet after = replace(before, renewed, register.inPlaceOf(renewed, identities, clock.instant()));
        bindings.ofPublicIdentities(identities).forEach(binding -> renew(binding, register, after));
        return !leaves;
    }

    /** A binding that has lapsed, and is about to be logged off, does not live on under another device's registration. */
    private void renew(Binding binding, ThirdPartyRegister register, RegistrationSet set) {
        boolean lapsed = binding.registeredUntil()
                .filter(until -> !until.isAfter(clock.instant()))
                .isPresent();
        if (register.namesDevice()
                && (register.isFrom(binding) || register.replaced().holds(binding))) {
            change(binding, current -> set.applyTo(current.at(register.device().name())));
        } else if (!lapsed || !register.namesDevice() || set.knowsDeviceOf(binding)) {
            change(binding, set::applyTo);
        }
    }

    /** Takes what a NOTIFY says about an identity's registrations (TS 24.229 5.4.2.1.2). */
    void take(McpttId identity, RegInfo info) {
        RegistrationSet set = lock(List.of(identity));
        List<Binding> bound = bindings.ofPublicIdentities(List.of(identity));
        // The subscriber may have lost this identity alone, and stay registered with the others.
        Optional<McpttId> registered = info.ended().contains(identity)
                ? bound.stream()
                        .flatMap(binding -> binding.identities().stream())
                        .filter(info::isRegistered)
                        .findFirst()
                : Optional.of(identity);
        registered.ifPresentOrElse(still -> narrow(set, bound, info, still), () -> end(set.registrations(), bound));
    }

    /** Takes away the identities, the contacts and the time that the network has taken from a set that goes on. */
    private void narrow(RegistrationSet set, List<Binding> bound, RegInfo info, McpttId identity) {
        List<McpttId> lost = info.ended();
        List<Registration> ended = set.those(
                old -> lost.containsAll(old.identities()) || info.hasLeft(identity, old.device()::isSameContactAs));
        List<Registration> next = set.those(old -> !ended.contains(old)).stream()
                .map(old -> info.shortened(identity, old, clock.instant()).without(lost))
                .toList();
        List<Binding> leaving = set.endingWith(ended, bound, !next.isEmpty());
        RegistrationSet after = replace(set, set.registrations(), next);
        for (Binding binding : bound) {
            boolean left = leaving.contains(binding)
                    || (!set.knowsDeviceOf(binding) && info.hasLeft(identity, device -> device.holds(binding)));
            if (left || binding.without(lost).isEmpty()) {
                clients.logOff(binding);
            } else {
                change(binding, current -> after.applyTo(current.without(lost).orElse(current)));
            }
        }
    }

    /**
     * Brings registrations and bindings into line with a set that the core names, and returns the set's registrations. An
     * identity that has been given to another subscriber is taken from its last holder, whose client must not get the new set.
     */
    private RegistrationSet settleIdentities(ThirdPartyRegister register) {
        List<McpttId> named = register.identities();
        RegistrationSet all = lock(named);
        if (register.associated().isEmpty()) {
            return all;
        }
        RegistrationSet own = new RegistrationSet(all.those(register::isOfTheSetOf));
        List<Registration> foreign = all.those(other -> !register.isOfTheSetOf(other));
        List<McpttId> former = own.identities();
        List<McpttId> dropped =
                former.stream().filter(identity -> !named.contains(identity)).toList();
        for (Binding binding : bindings.ofPublicIdentities(
                Stream.concat(named.stream(), dropped.stream()).toList())) {
            boolean member = (named.contains(binding.publicIdentity()) || former.contains(binding.publicIdentity()))
                    && foreign.stream().noneMatch(other -> binding.identities().contains(other.identity()));
            if (member) {
                change(
                        binding,
                        current -> current.alsoAs(named).without(dropped).orElseThrow());
            } else if (binding.without(named).isPresent()) {
                change(binding, current -> current.without(named).orElse(current));
            } else {
                clients.logOff(binding);
            }
        }
        foreign.forEach(other -> store.save(other.without(named), clock.instant()));
        return replace(
                own,
                own.registrations(),
                own.registrations().stream().map(each -> each.of(named)).toList());
    }

    /** A device that is not known here may be any client's. So all end, unless the core says that others stay registered. */
    private void deregister(ThirdPartyRegister register, RegistrationSet set, List<Binding> bound) {
        List<Registration> ended = set.those(register::renews);
        List<Binding> named = bound.stream()
                .filter(binding ->
                        register.isFrom(binding) || (register.device().holds(binding) && !set.knowsDeviceOf(binding)))
                .toList();
        boolean unknown = !register.namesDevice() || (ended.isEmpty() && named.isEmpty());
        if (!unknown) {
            end(
                    ended,
                    Stream.concat(named.stream(), set.endingWith(ended, bound, register.othersRemain()).stream())
                            .distinct()
                            .toList());
        } else if (!register.othersRemain()) {
            end(set.registrations(), bound);
        } else {
            end(List.of(), named);
        }
    }

    private void end(List<Registration> registrations, List<Binding> bound) {
        registrations.forEach(store::delete);
        bound.forEach(clients::logOff);
    }

    private RegistrationSet replace(RegistrationSet set, List<Registration> old, List<Registration> next) {
        List<Registration> kept = Stream.concat(
                        next.stream(),
                        set.those(each -> !old.contains(each)).stream()
                                .sorted(Comparator.comparing(Registration::until)
                                        .reversed()))
                .limit(MAX_DEVICES)
                .toList();
        set.those(each -> !kept.contains(each)).forEach(store::delete);
        next.stream()
                .filter(each -> !set.registrations().contains(each))
                .forEach(each -> store.save(each, clock.instant()));
        return new RegistrationSet(kept);
    }

    private void change(Binding binding, UnaryOperator<Binding> change) {
        if (!change.apply(binding).equals(binding)) {
            clients.update(binding, change);
        }
    }
}
