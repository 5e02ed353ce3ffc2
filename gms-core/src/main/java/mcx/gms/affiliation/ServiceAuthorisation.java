package mcx.gms.affiliation;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import mcx.gms.auth.AccessTokens;
import mcx.gms.auth.Scope;
import mcx.gms.auth.Throttle;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.McpttId;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.server.Refusal;
import mcx.gms.server.Tokens;
import mcx.gms.server.Transactions;
import mcx.gms.suspension.NotAdmitted;
import mcx.gms.suspension.UserAdmission;
import mcx.gms.user.Binding;
import mcx.gms.user.BindingStore;

/** Binds public identities to MCPTT IDs, by PUBLISH or by third-party REGISTER (TS 24.379 7.3). */
@Singleton
public final class ServiceAuthorisation {

    /**
     * A PUBLISH of service settings.
     *
     * @param publicIdentities those that a trusted peer asserts
     * @param contact tells the client's device, or is empty
     * @param route the way back to the hop that it came from
     */
    public record Publish(
            List<McpttId> publicIdentities,
            Optional<McpttInfo> info,
            Optional<String> settings,
            Optional<String> ifMatch,
            long seconds,
            String contact,
            String route,
            Optional<Integer> clientKey) {}

    /**
     * A third-party REGISTER.
     *
     * @param info from the client's own REGISTER
     * @param contact tells the client's device, or is empty
     * @param seconds how long this device stays registered
     * @param othersRemain whether the public identity stays registered all the same
     */
    public record Register(
            McpttId publicIdentity,
            Optional<McpttInfo> info,
            String contact,
            long seconds,
            boolean othersRemain,
            String route,
            Optional<Integer> clientKey) {}

    /**
     * The answer to a PUBLISH.
     *
     * @param otherClients whether the user is logged on elsewhere too
     */
    public record Accepted(String entityTag, boolean otherClients) {}

    private final AccessTokens tokens;
    private final Throttle throttle;
    private final Logons logons;
    private final BindingStore bindings;
    private final PublicationStore publications;
    private final Transactions transactions;
    private final Clock clock;
    private final UserAdmission admission;

    @Inject
    ServiceAuthorisation(
            AccessTokens tokens,
            Throttle throttle,
            Logons logons,
            BindingStore bindings,
            PublicationStore publications,
            Transactions transactions,
            Clock clock,
            UserAdmission admission) {
        this.admission = admission;
        this.tokens = tokens;
        this.throttle = throttle;
        this.logons = logons;
        this.bindings = bindings;
        this.publications = publications;
        this.transactions = transactions;
        this.clock = clock;
    }

    /**
     * The binding of a request's sender. Where devices share a public identity, the hints choose among them, the first
     * hint weighing most.
     */
    public Optional<Binding> find(List<McpttId> publicIdentities, List<Predicate<Binding>> hints) {
        List<Binding> candidates =
                publicIdentities.isEmpty() ? List.of() : bindings.ofPublicIdentities(publicIdentities);
        for (Predicate<Binding> hint : hints) {
            candidates = candidates.stream().anyMatch(hint)
                    ? candidates.stream().filter(hint).toList()
                    : candidates;
        }
        return candidates.stream().findFirst();
    }

    public static Refusal unknownUser() {
        return Refusal.notFound("141 user unknown to the participating function");
    }

    /** With a token it logs on (7.3.3), without one it changes settings (7.3.4), and with no duration it logs off (7.3.5). */
    public Accepted publish(Publish request) {
        if (request.publicIdentities().isEmpty()) {
            throw failed("no trusted peer asserts a public identity");
        }
        if (request.seconds() > 0
                && request.info().isEmpty()
                && request.settings().isEmpty()
                && request.ifMatch().isEmpty()) {
            throw Refusal.malformed("The request needs a body, or SIP-If-Match");
        }
        Optional<McpttId> holder =
                request.info().filter(info -> request.seconds() > 0).flatMap(this::holder);
        throttle.admit(holder.orElse(request.publicIdentities().get(0)));
        holder.ifPresent(user -> requireAdmitted(admission, user));
        Instant until = clock.instant().plusSeconds(request.seconds());
        UnaryOperator<Binding> update = binding -> binding.published(request.settings(), until)
                .via(
                        request.route(),
                        request.clientKey().or(() -> binding.clientKey().filter(kept -> holder.isEmpty())));
        return transactions.call(() -> {
            Optional<Publication> earlier = request.ifMatch()
                    .map(tag ->
                            publications.require(tag, Publication.Kind.SETTINGS, request.publicIdentities()::contains));
            Optional<ClientId> client = request.info()
                    .flatMap(McpttInfo::client)
                    .or(() -> earlier.map(old -> new ClientId(old.instance())));
            if (holder.isPresent()) {
                return accepted(logons.logOn(
                        holder.get(),
                        client.orElseThrow(ServiceAuthorisation::noClient),
                        request.publicIdentities().get(0),
                        request.contact(),
                        update));
            }
            Predicate<Binding> named =
                    binding -> client.map(binding.client()::equals).orElse(true);
            Binding binding = find(request.publicIdentities(), List.of(named))
                    .filter(named)
                    .orElseThrow(ServiceAuthorisation::unknownUser);
            if (request.seconds() > 0) {
                requireAdmitted(admission, binding.user());
                return accepted(logons.update(binding, update).orElseThrow(ServiceAuthorisation::unknownUser));
            }
            logons.logOff(binding);
            return new Accepted(Tokens.next(), false);
        });
    }

    /** 7.3.2. A REGISTER without a token extends what that device has, and else is no concern of this server. */
    public void register(Register request) {
        Optional<McpttId> holder =
                request.info().filter(info -> request.seconds() > 0).flatMap(this::holder);
        holder.ifPresent(user -> requireAdmitted(admission, user));
        Optional<ClientId> client = request.info().flatMap(McpttInfo::client);
        Instant until = clock.instant().plusSeconds(request.seconds());
        transactions.run(() -> {
            if (holder.isPresent()) {
                logons.logOn(
                        holder.get(),
                        client.orElseThrow(ServiceAuthorisation::noClient),
                        request.publicIdentity(),
                        request.contact(),
                        binding ->
                                binding.registered(request.contact(), until).via(request.route(), request.clientKey()));
                return;
            }
            List<Binding> all = bindings.ofPublicIdentities(List.of(request.publicIdentity()));
            List<Binding> device = all.stream()
                    .filter(binding -> client.equals(Optional.of(binding.client())) || binding.isAt(request.contact()))
                    .toList();
            if (request.seconds() == 0) {
                (device.isEmpty() && !request.othersRemain() ? all : device).forEach(logons::logOff);
            } else {
                (device.isEmpty() && request.contact().isEmpty() ? all : device)
                        .stream()
                                .filter(binding -> binding.registeredUntil().isPresent())
                                .forEach(binding -> logons.update(
                                        binding, current -> current.registered(current.contact(), until)));
            }
        });
    }

    private Accepted accepted(Binding binding) {
        Publication publication = new Publication(
                Publication.Kind.SETTINGS,
                binding.publicIdentity(),
                binding.user().uri(),
                binding.client().value());
        return new Accepted(
                publications.renew(publication, ""),
                bindings.ofUser(binding.user()).size() > 1);
    }

    private Optional<McpttId> holder(McpttInfo info) {
        Optional<String> token = info.accessToken();
        try {
            return token.map(bearer -> tokens.holder(bearer, Scope.PTT_SERVICE));
        } catch (Refusal refusal) {
            throw Refusal.isOutage(refusal) ? refusal : failed(refusal.getMessage());
        }
    }

    static void requireAdmitted(UserAdmission admission, McpttId user) {
        try {
            admission.require(user);
        } catch (NotAdmitted refusal) {
            throw new NotAdmitted(user, failed(refusal.getMessage()).getMessage());
        }
    }

    private static Refusal failed(String cause) {
        return Refusal.forbidden("101 service authorisation failed: " + cause);
    }

    private static Refusal noClient() {
        return Refusal.malformed("The mcptt-info body must have mcptt-client-id");
    }
}
