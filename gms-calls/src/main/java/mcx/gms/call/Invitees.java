package mcx.gms.call;

import static java.util.stream.Collectors.toSet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.logging.Logger;
import java.util.stream.Collectors;
import javax.xml.namespace.QName;
import mcx.gms.audit.Denials;
import mcx.gms.call.media.SrtcpKey;
import mcx.gms.config.Partner;
import mcx.gms.config.Settings;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.protection.ClientKey;
import mcx.gms.protection.ClientKeys;
import mcx.gms.user.Binding;
import mcx.gms.user.BindingStore;
import mcx.gms.xml.XmlDocument;

/** Works out how each party is reached, and which key protects its floor control. A party without a key that it needs is left out. */
@Singleton
final class Invitees {
    private static final Logger LOG = Logger.getLogger(Invitees.class.getName());
    private static final String SETTINGS_NS = "urn:oma:params:xml:ns:poc:poc-settings";
    private static final String MANUAL = "manual";

    private final BindingStore bindings;
    private final ClientKeys clientKeys;
    private final ServerKeys serverKeys;
    private final Denials denials;
    private final Settings settings;

    @Inject
    Invitees(BindingStore bindings, ClientKeys clientKeys, ServerKeys serverKeys, Denials denials, Settings settings) {
        this.denials = denials;
        this.bindings = bindings;
        this.clientKeys = clientKeys;
        this.serverKeys = serverKeys;
        this.settings = settings;
    }

    /** How many legs a call may have besides its talker's. */
    int room(GroupRules rules) {
        return Math.min(rules.maxParticipants() - 1, settings.calls().maxListeners());
    }

    /** All but the caller. If they are too many, constituents and required members come first, and then higher priorities. */
    Plan.Guests guests(
            Plan.Topic topic, Party from, Map<Party, AffiliatedMembers.Membership> audience, GroupRules rules) {
        List<Map.Entry<Party, AffiliatedMembers.Membership>> memberships = audience.entrySet().stream()
                .filter(membership -> !membership.getKey().equals(from)
                        && !membership.getKey().person().equals(Optional.of(topic.caller())))
                .sorted(Comparator.comparing((Map.Entry<Party, AffiliatedMembers.Membership> membership) ->
                                membership.getKey().person().isPresent()
                                        && !membership.getValue().isRequired())
                        .thenComparing(membership -> -membership.getValue().priority()))
                .toList();
        Map<Party, Binding> clients = bindings
                .ofUsers(memberships.stream()
                        .flatMap(membership -> membership.getKey().person().stream())
                        .collect(toSet()))
                .stream()
                .collect(Collectors.toMap(
                        binding -> new Party.Client(binding.user(), binding.client()), binding -> binding));
        Map<Binding, ClientKey> keys = clientKeys.of(clients.values());
        Function<McpttId, Optional<SrtcpKey>> shared = serverKeys.read();
        List<Plan.Invitee> reachable = memberships.stream()
                .flatMap(membership -> membership
                        .getKey()
                        .server()
                        .map(function -> server(
                                topic, membership.getKey(), membership.getValue(), function, shared.apply(function)))
                        .or(() -> Optional.ofNullable(clients.get(membership.getKey()))
                                .map(binding -> client(
                                        topic,
                                        binding,
                                        membership.getValue(),
                                        Optional.ofNullable(keys.get(binding)),
                                        rules)))
                        .stream())
                .toList();
        List<String> warnings = new ArrayList<>();
        List<Plan.Invitee> invitees = rules.protectsFloor() ? withKeys(topic, reachable, warnings) : reachable;
        if (invitees.size() > room(rules)) {
            warnings.add(Invitations.FULL);
        }
        return new Plan.Guests(
                invitees.stream().limit(room(rules)).toList(),
                memberships.stream()
                        .filter(membership -> membership.getValue().isRequired())
                        .flatMap(membership -> membership.getKey().person().stream())
                        .collect(toSet()),
                warnings,
                audience);
    }

    /**
     * The host of a partner's group.
     *
     * @param constituent present if the server calls as the non-controlling function of that group
     */
    Plan.Invitee host(McpttId function, String info, Optional<GroupId> constituent, boolean protectsFloor) {
        McpttId from = constituent.isPresent()
                ? settings.psi().controlling()
                : settings.psi().participating();
        return new Plan.Invitee(
                new Party.Host(function),
                new Invitation(from, function, route(function), info, Optional.empty(), true, false),
                keyTowards(function, protectsFloor));
    }

    /** The host that another has sent the caller to. It must be a partner. */
    Plan.Invitee host(Plan plan, CallRefusal.Redirect redirect) {
        if (!settings.isControllingFunction(redirect.function())) {
            throw CallRefusal.noControllingFunction();
        }
        Optional<ClientId> client =
                plan.from().party() instanceof Party.Client own ? Optional.of(own.client()) : Optional.empty();
        String info = McpttInfo.broadcast(
                redirect.group().uri(), plan.topic().caller(), Optional.empty(), redirect.constituent(), client);
        return host(redirect.function(), info, Optional.empty(), plan.rules().protectsFloor());
    }

    /** The key for the sender of an INVITE, who is refused without one that the group needs. */
    Optional<SrtcpKey> keyOf(Attempt attempt, GroupRules rules) {
        if (attempt.binding().isEmpty()) {
            return keyTowards(attempt.from().server().orElseThrow(), rules.protectsFloor());
        }
        if (!rules.protectsFloor()) {
            return Optional.empty();
        }
        return Optional.of(clientKeys.of(List.of(attempt.binding().get())).values().stream()
                .findFirst()
                .flatMap(Invitees::floorKey)
                .orElseThrow(
                        () -> unprotected("the client has uploaded no CSK with a RAND at its service authorisation")));
    }

    /** Between two servers that share a key, floor control is protected whatever the group says: only one of them may have its document. */
    Optional<SrtcpKey> keyTowards(McpttId function, boolean needed) {
        Optional<SrtcpKey> key = serverKeys.read().apply(function);
        if (needed && key.isEmpty()) {
            throw unprotected("gms.calls.server-key-file has no key for " + function);
        }
        return key;
    }

    /** The way to a partner's function. */
    Optional<String> route(McpttId function) {
        return settings.partners().stream()
                .filter(partner -> partner.controlling().equals(Optional.of(function)))
                .findFirst()
                .or(() -> settings.partners().stream()
                        .filter(partner ->
                                partner.controlling().flatMap(McpttId::domain).equals(function.domain()))
                        .findFirst())
                .flatMap(Partner::sipRoute);
    }

    /** For the operator who is asked why a radio has not heard a call. */
    void noteLeftOut(Plan.Topic topic, Party party, String cause) {
        party.person().ifPresent(user -> denials.note(user, "A call on " + topic.group(), cause));
    }

    private List<Plan.Invitee> withKeys(Plan.Topic topic, List<Plan.Invitee> all, List<String> warnings) {
        List<Party> keyless = all.stream()
                .filter(invitee -> invitee.key().isEmpty())
                .map(Plan.Invitee::party)
                .toList();
        keyless.forEach(
                party -> noteLeftOut(topic, party, "Not invited, for want of a key for protected floor control"));
        if (!keyless.isEmpty()) {
            warnings.add("Not invited, for want of a key for protected floor control: " + keyless.size());
            LOG.info(() -> "A call on " + topic.group() + " leaves out " + keyless.size()
                    + " without a key for protected floor control, such as "
                    + keyless.get(0).person().or(keyless.get(0)::server).orElseThrow());
        }
        return all.stream().filter(invitee -> invitee.key().isPresent()).toList();
    }

    private Plan.Invitee client(
            Plan.Topic topic,
            Binding binding,
            AffiliatedMembers.Membership membership,
            Optional<ClientKey> key,
            GroupRules rules) {
        return new Plan.Invitee(
                new Party.Client(binding.user(), binding.client()),
                new Invitation(
                        settings.psi().participating(),
                        binding.publicIdentity(),
                        settings.sip().outboundProxy().or(() -> Optional.of(binding.route())),
                        info(topic, binding.user().uri(), membership),
                        key,
                        false,
                        answersByHand(binding)),
                key.filter(any -> rules.protectsFloor()).flatMap(Invitees::floorKey));
    }

    private Plan.Invitee server(
            Plan.Topic topic,
            Party party,
            AffiliatedMembers.Membership membership,
            McpttId function,
            Optional<SrtcpKey> key) {
        String info = info(
                topic,
                party.person().map(McpttId::uri).orElse(membership.through().uri()),
                membership);
        return new Plan.Invitee(
                party,
                new Invitation(
                        settings.psi().controlling(), function, route(function), info, Optional.empty(), false, false),
                key);
    }

    private static String info(Plan.Topic topic, String invited, AffiliatedMembers.Membership membership) {
        return McpttInfo.broadcast(
                invited,
                topic.caller(),
                Optional.of(topic.group()),
                Optional.of(membership.through()).filter(through -> !through.equals(topic.group())),
                Optional.empty());
    }

    /** By its service settings (RFC 4354 6.1). Most say nothing of the kind, and need no parsing. */
    private static boolean answersByHand(Binding binding) {
        return binding.settings().contains(MANUAL)
                && XmlDocument.parse(binding.settings()).root().children(new QName(SETTINGS_NS, "entity")).stream()
                        .flatMap(entity -> entity.child(new QName(SETTINGS_NS, "am-settings")).stream())
                        .flatMap(modes -> modes.child(new QName(SETTINGS_NS, "answer-mode")).stream())
                        .anyMatch(mode -> mode.text().equals(MANUAL));
    }

    static Optional<SrtcpKey> floorKey(ClientKey key) {
        return key.random().length() == 0 ? Optional.empty() : Optional.of(SrtcpKey.derive(key.key(), key.random()));
    }

    private static CallRefusal unprotected(String cause) {
        return new CallRefusal(488, "Floor control must be protected, and " + cause);
    }
}
