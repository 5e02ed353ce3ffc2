package mcx.gms.user;

import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;

/**
 * Says that a user is logged on at a client with the public identities that the SIP core knows it by (TS 24.379 7.3).
 *
 * <p>Service authorisation makes it. It ends with a log-off, with a de-registration, when its registration or its
 * publication lapses, or when another user logs on at that client.
 *
 * @param publicIdentity the one to which requests for the client go
 * @param contact tells the device among those that share the public identity, if it is known
 * @param route the way back to the hop that the authorisation came from
 * @param settings the last poc-settings document, or the empty string
 * @param clientKey the ID of the key that protects requests to the client
 * @param associated the client's other public identities
 */
public record Binding(
        McpttId user,
        ClientId client,
        McpttId publicIdentity,
        String contact,
        String route,
        String settings,
        Optional<Instant> registeredUntil,
        Optional<Instant> publishedUntil,
        Optional<Integer> clientKey,
        List<McpttId> associated) {
    private static final int MAX_IDENTITIES = 100;

    /** With one public identity. */
    public Binding(
            McpttId user,
            ClientId client,
            McpttId publicIdentity,
            String contact,
            String route,
            String settings,
            Optional<Instant> registeredUntil,
            Optional<Instant> publishedUntil,
            Optional<Integer> clientKey) {
        this(
                user,
                client,
                publicIdentity,
                contact,
                route,
                settings,
                registeredUntil,
                publishedUntil,
                clientKey,
                List.of());
    }

    /** Refuses a list that is too long to be one client's. */
    public static void requireFewIdentities(List<McpttId> identities) {
        if (identities.size() > MAX_IDENTITIES) {
            throw Refusal.malformed("A client has at most " + MAX_IDENTITIES + " public identities");
        }
    }

    public List<McpttId> identities() {
        return Stream.concat(Stream.of(publicIdentity), associated.stream()).toList();
    }

    public boolean hasAnyOf(Collection<McpttId> identities) {
        return identities.contains(publicIdentity) || !Collections.disjoint(identities, associated);
    }

    public Optional<Instant> expiry() {
        return Stream.concat(registeredUntil.stream(), publishedUntil.stream()).min(Comparator.naturalOrder());
    }

    public boolean isAt(String device) {
        return !device.isEmpty() && device.equalsIgnoreCase(contact);
    }

    /** Past twice the limit of a request, further identities are left out. */
    public Binding alsoAs(List<McpttId> more) {
        return as(Stream.concat(identities().stream(), more.stream())
                .distinct()
                .limit(2L * MAX_IDENTITIES)
                .toList());
    }

    /** Empty if no identity is left. */
    public Optional<Binding> without(Collection<McpttId> lost) {
        return Optional.of(identities().stream()
                        .filter(each -> !lost.contains(each))
                        .toList())
                .filter(left -> !left.isEmpty())
                .map(this::as);
    }

    public Binding at(String device) {
        return new Binding(
                user,
                client,
                publicIdentity,
                device,
                route,
                settings,
                registeredUntil,
                publishedUntil,
                clientKey,
                associated);
    }

    public Binding registered(String newContact, Instant until) {
        return new Binding(
                user,
                client,
                publicIdentity,
                newContact,
                route,
                settings,
                Optional.of(until),
                publishedUntil,
                clientKey,
                associated);
    }

    public Binding published(Optional<String> newSettings, Instant until) {
        return new Binding(
                user,
                client,
                publicIdentity,
                contact,
                route,
                newSettings.orElse(settings),
                registeredUntil,
                Optional.of(until),
                clientKey,
                associated);
    }

    public Binding via(String newRoute, Optional<Integer> key) {
        return new Binding(
                user,
                client,
                publicIdentity,
                contact,
                newRoute,
                settings,
                registeredUntil,
                publishedUntil,
                key,
                associated);
    }

    private Binding as(List<McpttId> identities) {
        return new Binding(
                user,
                client,
                identities.get(0),
                contact,
                route,
                settings,
                registeredUntil,
                publishedUntil,
                clientKey,
                identities.subList(1, identities.size()));
    }
}
