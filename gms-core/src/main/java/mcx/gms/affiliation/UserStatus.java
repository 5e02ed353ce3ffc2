package mcx.gms.affiliation;

import static java.util.stream.Collectors.joining;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.GroupId;

/**
 * One user's clients and affiliations, and the steps between such states. Immutable.
 *
 * <p>A client's request makes an affiliation "affiliating", and its withdrawal {@code deaffiliating}. The group's
 * controlling function then settles it: as {@code affiliated}, or by its removal.
 */
public record UserStatus(List<ClientId> clients, List<Affiliation> affiliations) {
    public static final UserStatus NONE = new UserStatus(List.of(), List.of());

    /** Reads the stored form: a line for each client, then a line of five fields for each affiliation. */
    public static UserStatus parse(String text) {
        List<String[]> lines = text.lines().map(line -> line.split("\t", -1)).toList();
        return new UserStatus(
                lines.stream()
                        .filter(fields -> fields.length == 1)
                        .map(fields -> new ClientId(fields[0]))
                        .toList(),
                lines.stream()
                        .filter(fields -> fields.length > 1)
                        .map(fields -> new Affiliation(
                                new ClientId(fields[0]),
                                new GroupId(fields[1]),
                                Affiliation.Status.valueOf(fields[2]),
                                Instant.ofEpochMilli(Long.parseLong(fields[3])),
                                fields[4]))
                        .toList());
    }

    public String text() {
        return Stream.concat(
                        clients.stream().map(ClientId::value),
                        affiliations.stream()
                                .map(each -> each.client() + "\t" + each.group() + "\t" + each.status() + "\t"
                                        + each.since().toEpochMilli() + "\t" + each.publishId()))
                .collect(joining("\n"));
    }

    Stream<Affiliation> at(ClientId client) {
        return affiliations.stream().filter(affiliation -> affiliation.client().equals(client));
    }

    /** The groups that a client has asked for, and not withdrawn. */
    List<GroupId> groupsAt(ClientId client) {
        return at(client).filter(Affiliation::isWanted).map(Affiliation::group).toList();
    }

    /** The affiliations to a group that clients have asked for, and not withdrawn. */
    List<Affiliation> requestedFor(GroupId group) {
        return affiliations.stream()
                .filter(affiliation -> affiliation.group().equals(group) && affiliation.isWanted())
                .toList();
    }

    /**
     * Takes the complete set of groups that a client wants (TS 24.379 9.2.2.2.3). Past N2, the groups that the user has
     * already are kept, and new ones are taken in the order given.
     */
    UserStatus want(ClientId client, Collection<GroupId> wanted, int maxGroups, String publishId, Instant now) {
        UserStatus trimmed =
                withdraw(affiliation -> affiliation.client().equals(client) && !wanted.contains(affiliation.group()));
        List<Affiliation> next = new ArrayList<>(trimmed.affiliations);
        Set<GroupId> counted = next.stream()
                .filter(Affiliation::isWanted)
                .map(Affiliation::group)
                .collect(Collectors.toCollection(HashSet::new));
        Set<GroupId> held = new HashSet<>(trimmed.groupsAt(client));
        for (GroupId group : new LinkedHashSet<>(wanted)) {
            if (!held.contains(group) && (counted.contains(group) || counted.size() < maxGroups)) {
                counted.add(group);
                next.removeIf(old -> old.client().equals(client) && old.group().equals(group));
                next.add(new Affiliation(
                        client, group, Affiliation.Status.AFFILIATING, now.truncatedTo(ChronoUnit.MILLIS), publishId));
            }
        }
        return new UserStatus(
                clients.contains(client)
                        ? clients
                        : Stream.concat(clients.stream(), Stream.of(client)).toList(),
                List.copyOf(next));
    }

    UserStatus withdraw(Predicate<Affiliation> which) {
        return map(affiliation ->
                Optional.of(which.test(affiliation) ? affiliation.as(Affiliation.Status.DEAFFILIATING) : affiliation));
    }

    /** Applies the verdicts on the groups that can be decided at once. */
    UserStatus settle(Predicate<GroupId> decided, Predicate<GroupId> admitted) {
        return map(affiliation -> {
            if (!decided.test(affiliation.group()) || affiliation.status() == Affiliation.Status.AFFILIATED) {
                return Optional.of(affiliation);
            }
            boolean accepted = affiliation.isWanted() && admitted.test(affiliation.group());
            return accepted ? Optional.of(affiliation.as(Affiliation.Status.AFFILIATED)) : Optional.empty();
        });
    }

    /** Forgets clients, with whatever they have. */
    UserStatus without(Predicate<ClientId> gone) {
        return new UserStatus(
                clients.stream().filter(gone.negate()).toList(),
                affiliations.stream()
                        .filter(affiliation -> !gone.test(affiliation.client()))
                        .toList());
    }

    UserStatus map(Function<Affiliation, Optional<Affiliation>> change) {
        return new UserStatus(
                clients,
                affiliations.stream()
                        .flatMap(affiliation -> change.apply(affiliation).stream())
                        .toList());
    }
}
