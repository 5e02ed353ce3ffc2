package mcx.gms.affiliation;

import jakarta.enterprise.event.Event;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import mcx.gms.audit.Actor;
import mcx.gms.audit.Audit;
import mcx.gms.audit.Change;
import mcx.gms.audit.ChangeRate;
import mcx.gms.config.Limits;
import mcx.gms.config.Settings;
import mcx.gms.errand.Errand;
import mcx.gms.errand.ErrandStore;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.registration.Device;
import mcx.gms.registration.RegisteredClients;
import mcx.gms.server.Refusal;
import mcx.gms.server.Transactions;
import mcx.gms.suspension.UserAdmission;
import mcx.gms.user.Binding;
import mcx.gms.user.BindingChanged;
import mcx.gms.user.BindingStore;
import mcx.gms.user.UserProfile;
import mcx.gms.user.UserStore;

/** Makes and ends bindings, with the affiliations that come and go with them. All methods join a transaction. */
@Singleton
final class Logons implements Errand.Local, RegisteredClients {
    private static final String KIND = "binding";

    private final BindingStore bindings;
    private final UserStore users;
    private final AffiliationRequests requests;
    private final GroupAffiliations groupAffiliations;
    private final UserStatusWriter statusWriter;
    private final PublicationStore publications;
    private final ErrandStore errands;
    private final Transactions transactions;
    private final Audit audit;
    private final Limits limits;
    private final Clock clock;
    private final UserAdmission admission;
    private final ChangeRate rate;
    private final Event<BindingChanged> observers;

    @Inject
    Logons(
            BindingStore bindings,
            UserStore users,
            AffiliationRequests requests,
            GroupAffiliations groupAffiliations,
            UserStatusWriter statusWriter,
            PublicationStore publications,
            ErrandStore errands,
            Transactions transactions,
            Audit audit,
            Settings settings,
            Clock clock,
            UserAdmission admission,
            ChangeRate rate,
            Event<BindingChanged> observers) {
        this.admission = admission;
        this.audit = audit;
        this.bindings = bindings;
        this.users = users;
        this.requests = requests;
        this.groupAffiliations = groupAffiliations;
        this.statusWriter = statusWriter;
        this.publications = publications;
        this.errands = errands;
        this.transactions = transactions;
        this.limits = settings.limits();
        this.clock = clock;
        this.rate = rate;
        this.observers = observers;
    }

    /** Binds a client, or updates its binding. A new one gets the profile's implicit affiliations (TS 24.379 9.2.2.2.15). */
    Binding logOn(
            McpttId user, ClientId client, List<McpttId> identities, Device device, UnaryOperator<Binding> update) {
        return audit.as(Actor.overSip(user), () -> bind(user, client, identities, device, update));
    }

    private Binding bind(
            McpttId user, ClientId client, List<McpttId> identities, Device device, UnaryOperator<Binding> update) {
        UserProfile profile = users.profile(user);
        List<GroupId> implicit = profile.implicitAffiliations();
        GroupAffiliations.Admission admits = groupAffiliations.admission(implicit);
        McpttId publicIdentity = identities.get(0);
        bindings.ofPublicIdentities(identities).stream()
                .filter(other -> !other.user().equals(user) && (other.client().equals(client) || device.holds(other)))
                .forEach(this::logOff);
        Revision before = statusWriter.lock(user);
        // Under the user's lock, so that a suspension either finds this binding or has refused it.
        ServiceAuthorisation.requireAdmitted(admission, user);
        List<Binding> existing = bindings.ofUser(user);
        Optional<Binding> old = existing.stream()
                .filter(binding -> binding.client().equals(client))
                .findFirst();
        if (old.isEmpty()) {
            if (existing.size() >= limits.clientsPerUser()) {
                throw new Refusal(Refusal.Kind.BUSY, "164 maximum number of service authorizations reached");
            }
            rate.admit(user);
            // The log-off that will follow is counted now, since it is never refused.
            rate.count(Actor.overSip(user), () -> 2L * (1 + implicit.size()));

            audit.record(Change.Action.LOGGED_ON.of(user, client + " as " + publicIdentity));
            statusWriter.write(List.of(requests.addition(before, client, implicit, profile, admits)));
        }
        return save(
                old,
                update.apply(old.filter(binding -> binding.hasAnyOf(identities))
                        .orElseGet(() -> new Binding(
                                user,
                                client,
                                publicIdentity,
                                device.name(),
                                "",
                                "",
                                Optional.empty(),
                                Optional.empty(),
                                Optional.empty()))
                        .alsoAs(identities)));
    }

    /** Gives a client that is logged on those of the profile's implicit affiliations that it lacks (TS 24.379 7.3.4). */
    void affiliateImplicitly(McpttId user, ClientId client) {
        UserProfile profile = users.profile(user);
        if (profile.implicitAffiliations().isEmpty()) {
            return;
        }
        GroupAffiliations.Admission admits = groupAffiliations.admission(profile.implicitAffiliations());
        Revision before = statusWriter.lock(user);
        List<GroupId> held = before.status().groupsAt(client);
        List<GroupId> missing = profile.implicitAffiliations().stream()
                .filter(group -> !held.contains(group))
                .toList();
        if (!missing.isEmpty() && find(user, client).isPresent()) {
            rate.admit(user);
            rate.count(Actor.overSip(user), () -> 2L * missing.size());
            audit.runAs(
                    Actor.overSip(user),
                    () -> statusWriter.write(List.of(requests.addition(before, client, missing, profile, admits))));
        }
    }

    Optional<Binding> find(McpttId user, ClientId client) {
        return bindings.ofUser(user).stream()
                .filter(binding -> binding.client().equals(client))
                .findFirst();
    }

    @Override
    public Optional<Binding> update(Binding binding, UnaryOperator<Binding> update) {
        statusWriter.lock(binding.user());
        return find(binding.user(), binding.client()).map(current -> save(Optional.of(current), update.apply(current)));
    }

    /** Ends the client's affiliations. With the user's last binding go those of clients that never had one. */
    @Override
    public void logOff(Binding binding) {
        Revision before = statusWriter.lock(binding.user());
        bindings.delete(binding);
        observers.fire(new BindingChanged(binding.publicIdentity()));
        boolean last = bindings.ofUser(binding.user()).isEmpty();
        Predicate<ClientId> gone = client -> last || client.equals(binding.client());
        before.status().clients().stream()
                .filter(gone)
                .forEach(client -> publications.deleteAbout(binding.user(), client));
        UserStatus leaving = before.status().withdraw(affiliation -> gone.test(affiliation.client()));
        audit.runAs(Actor.overSip(binding.user()), () -> {
            statusWriter.write(List.of(new UserStatusWriter.Transition(
                    before, List.of(leaving, leaving.without(gone)), Optional.empty())));
            audit.record(
                    Change.Action.LOGGED_OFF.of(binding.user(), binding.client().value()));
        });
    }

    private Binding save(Optional<Binding> old, Binding binding) {
        bindings.save(binding);
        if (old.filter(same -> same.publicIdentity().equals(binding.publicIdentity())
                        && same.registeredUntil().equals(binding.registeredUntil()))
                .isEmpty()) {
            observers.fire(new BindingChanged(binding.publicIdentity()));
        }
        binding.expiry()
                .filter(expiry -> expiry.isBefore(clock.instant().plusSeconds(Affiliation.SECONDS / 2)))
                .ifPresent(expiry -> errands.schedule(KIND, binding.user().uri(), expiry));
        return binding;
    }

    @Override
    public String kind() {
        return KIND;
    }

    /** Ends the user's bindings that have lapsed. */
    @Override
    public Optional<Instant> run(String subject) {
        McpttId user = new McpttId(subject);
        return transactions.call(() -> {
            statusWriter.lock(user);
            Instant now = clock.instant();
            List<Binding> all = bindings.ofUser(user);
            all.stream()
                    .filter(binding -> binding.expiry()
                            .filter(expiry -> !expiry.isAfter(now))
                            .isPresent())
                    .forEach(lapsed -> audit.runAs(Actor.SERVER, () -> logOff(lapsed)));
            return all.stream()
                    .flatMap(binding -> binding.expiry().stream())
                    .filter(now::isBefore)
                    .min(Comparator.naturalOrder());
        });
    }
}
