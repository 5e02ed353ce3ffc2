package mcx.gms.affiliation;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import mcx.gms.auth.AccessTokens;
import mcx.gms.auth.Scope;
import mcx.gms.auth.Throttle;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.McpttId;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.registration.Device;
import mcx.gms.registration.FeatureTags;
import mcx.gms.registration.RegistrationSet;
import mcx.gms.registration.Registrations;
import mcx.gms.registration.ThirdPartyRegister;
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
     * @param device from its Contact, if it has one
     * @param route the way back to the hop that it came from
     */
    public record Publish(
            List<McpttId> publicIdentities,
            Optional<McpttInfo> info,
            Optional<String> settings,
            Optional<String> ifMatch,
            long seconds,
            Device device,
            String route,
            Optional<Integer> clientKey) {
        /** With the device's {@link Device#name}. */
        public Publish(
                List<McpttId> publicIdentities,
                Optional<McpttInfo> info,
                Optional<String> settings,
                Optional<String> ifMatch,
                long seconds,
                String contact,
                String route,
                Optional<Integer> clientKey) {
            this(publicIdentities, info, settings, ifMatch, seconds, Device.named(contact), route, clientKey);
        }

        public String contact() {
            return device.name();
        }
    }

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
    private final Registrations registrations;

    @Inject
    ServiceAuthorisation(
            AccessTokens tokens,
            Throttle throttle,
            Logons logons,
            BindingStore bindings,
            PublicationStore publications,
            Transactions transactions,
            Clock clock,
            UserAdmission admission,
            Registrations registrations) {
        this.admission = admission;
        this.tokens = tokens;
        this.throttle = throttle;
        this.logons = logons;
        this.bindings = bindings;
        this.publications = publications;
        this.transactions = transactions;
        this.clock = clock;
        this.registrations = registrations;
    }

    /**
     * The binding of a request's sender. Where devices share a public identity, the hints choose among them, the first
     * hint weighing most.
     */
    public Optional<Binding> find(List<McpttId> publicIdentities, List<Predicate<Binding>> hints) {
        return publicIdentities.isEmpty()
                ? Optional.empty()
                : choose(bindings.ofPublicIdentities(publicIdentities), hints);
    }

    private static Optional<Binding> choose(List<Binding> all, List<Predicate<Binding>> hints) {
        List<Binding> candidates = all;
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
        Binding.requireFewIdentities(request.publicIdentities());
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
        return transactions.call(() -> holder.isPresent() ? logOn(request, holder.get()) : withoutToken(request));
    }

    private Accepted logOn(Publish request, McpttId user) {
        RegistrationSet set = registrations.lock(request.publicIdentities());
        ClientId client = client(request).orElseThrow(ServiceAuthorisation::noClient);
        request.settings().ifPresent(sent -> logons.affiliateImplicitly(user, client));
        // Requests for the client go to the first. A SIP URI needs no number translation on its way.
        List<McpttId> identities = Stream.concat(request.publicIdentities().stream(), set.identities().stream())
                .sorted(Comparator.comparing(identity -> identity.uri().startsWith("tel:")))
                .toList();
        return accepted(logons.logOn(
                user,
                client,
                identities,
                request.device(),
                binding -> set.applyTo(published(request, set.follow(binding, request.device()))
                        .via(request.route(), request.clientKey()))));
    }

    private Accepted withoutToken(Publish request) {
        Device device = request.device();
        boolean namesClient = request.ifMatch().isPresent()
                || request.info().flatMap(McpttInfo::client).isPresent();
        RegistrationSet set = namesClient || device.equals(Device.UNKNOWN)
                ? new RegistrationSet(List.of())
                : registrations.lock(request.publicIdentities());
        List<Binding> candidates = bindings.ofPublicIdentities(request.publicIdentities());
        Optional<ClientId> client = client(request);
        Optional<McpttId> user = request.info().flatMap(McpttInfo::requestUri).flatMap(McpttId::tryParse);
        Predicate<Binding> named = binding -> client.map(binding.client()::equals)
                .or(() -> user.map(binding.user()::equals))
                .orElse(true);
        Predicate<Binding> possible = named.and(binding -> !set.placesElsewhere(binding, device));
        Binding binding = choose(
                        candidates.stream().filter(possible).toList(), List.of(each -> set.places(each, device)))
                .orElseThrow(ServiceAuthorisation::unknownUser);
        if (request.seconds() == 0) {
            logons.logOff(binding);
            return new Accepted(Tokens.next(), false);
        }
        requireAdmitted(admission, binding.user());
        request.settings().ifPresent(sent -> logons.affiliateImplicitly(binding.user(), binding.client()));
        return accepted(logons.update(
                        binding,
                        current -> published(request, current)
                                .via(request.route(), request.clientKey().or(current::clientKey)))
                .orElseThrow(ServiceAuthorisation::unknownUser));
    }

    private Binding published(Publish request, Binding binding) {
        return binding.published(request.settings(), clock.instant().plusSeconds(request.seconds()));
    }

    /** The one that the request names, or else its entity tag. The tag may have been given to another identity of the sender. */
    private Optional<ClientId> client(Publish request) {
        Predicate<McpttId> isSender = publisher -> request.publicIdentities().contains(publisher)
                || bindings.ofPublicIdentities(request.publicIdentities()).stream()
                        .anyMatch(binding -> binding.identities().contains(publisher));
        Optional<Publication> earlier =
                request.ifMatch().map(tag -> publications.require(tag, Publication.Kind.SETTINGS, isSender));
        return request.info().flatMap(McpttInfo::client).or(() -> earlier.map(old -> new ClientId(old.instance())));
    }

    /**
     * 7.3.2. The core has registered the device whatever becomes of its token, so the registration is taken first. Returns
     * whether a user has logged on who has other clients too.
     *
     * @param info from the client's own REGISTER
     */
    public boolean register(
            ThirdPartyRegister request, Optional<McpttInfo> info, String route, Optional<Integer> clientKey) {
        Optional<McpttInfo> credentials =
                info.filter(body -> request.seconds() > 0 && body.accessToken().isPresent());
        if (credentials.isPresent() && request.client().isEmpty()) {
            throw noClient();
        }
        if (!transactions.call(() -> registrations.take(request)) || credentials.isEmpty()) {
            return false;
        }
        McpttId user = holder(credentials.get()).orElseThrow();
        requireAdmitted(admission, user);
        return transactions.call(() -> {
            RegistrationSet set = registrations.lock(List.of(request.identity()));
            if (!set.has(request)) {
                throw failed("the registration has ended meanwhile");
            }
            logons.logOn(
                    user,
                    request.client().orElseThrow(),
                    Stream.concat(Stream.of(request.identity()), set.identities().stream())
                            .toList(),
                    request.device(),
                    binding -> set.applyTo(binding.at(request.device().name()).via(route, clientKey)));
            return hasOtherClients(user);
        });
    }

    /** The same for a REGISTER of which no more is known. */
    public void register(Register request) {
        register(
                new ThirdPartyRegister(
                        request.publicIdentity(),
                        Optional.empty(),
                        Device.named(request.contact()),
                        Device.UNKNOWN,
                        FeatureTags.NONE,
                        request.info().flatMap(McpttInfo::client),
                        request.seconds(),
                        request.othersRemain(),
                        request.route()),
                request.info(),
                request.route(),
                request.clientKey());
    }

    private boolean hasOtherClients(McpttId user) {
        return bindings.ofUser(user).size() > 1;
    }

    private Accepted accepted(Binding binding) {
        Publication publication = new Publication(
                Publication.Kind.SETTINGS,
                binding.publicIdentity(),
                binding.user().uri(),
                binding.client().value());
        return new Accepted(publications.renew(publication, ""), hasOtherClients(binding.user()));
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
