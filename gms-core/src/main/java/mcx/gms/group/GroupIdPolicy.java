package mcx.gms.group;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import mcx.gms.config.Glob;
import mcx.gms.config.GroupSettings;
import mcx.gms.config.Settings;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.xcap.XcapConflict;

/** Which group IDs may be taken, and what to offer in place of one that may not (TS 24.481 6.3.2.3, annex A.2). */
final class GroupIdPolicy {
    private final GroupSettings settings;
    private final Predicate<GroupId> foreign;

    private final List<Glob> patterns;
    private final GroupClaims claims;

    GroupIdPolicy(Settings all, GroupClaims claims) {
        this.claims = claims;
        this.settings = all.groups();
        this.foreign = id -> all.ownerOf(id).isPresent();
        this.patterns = settings.idPatterns();
    }

    /** Refuses an ID that is malformed, foreign, outside the patterns, claimed or in use, and offers one that is none of these. */
    void checkAvailable(String proposed, McpttId writer, Predicate<GroupId> taken) {
        if (!isAvailable(proposed, writer, taken)) {
            throw XcapConflict.uniquenessFailure(
                    "URI constraint violated",
                    "group/list-service/@uri",
                    alternative(proposed, writer, taken).stream().toList());
        }
    }

    Optional<String> alternative(String proposed, McpttId writer, Predicate<GroupId> taken) {
        return alternatives(proposed, writer)
                .filter(id -> isAvailable(id, writer, taken))
                .findFirst();
    }

    /** Why no group here may have this ID. Empty if one may. */
    Optional<String> objection(GroupId id) {
        if (foreign.test(id)) {
            return Optional.of(id + " belongs to a partner (gms.partners)");
        }
        if (!id.domain().map(settings.domains()::contains).orElse(true)) {
            return Optional.of(id + " is not in one of the domains " + settings.domains() + " (gms.groups.domains)");
        }
        return patterns.isEmpty() || patterns.stream().anyMatch(pattern -> pattern.matches(id.uri()))
                ? Optional.empty()
                : Optional.of(id + " matches none of gms.groups.id-patterns");
    }

    private boolean isAvailable(String text, McpttId writer, Predicate<GroupId> taken) {
        return GroupId.tryParse(text)
                .filter(id -> objection(id).isEmpty()
                        && !taken.test(id)
                        && claims.objection(id, writer).isEmpty())
                .isPresent();
    }

    /** Keeps the proposed name where it can. Numbers are random, so that clients who race are not sent to the same ID. */
    private Stream<String> alternatives(String proposed, McpttId writer) {
        String kept =
                proposed.replaceFirst("^\\w+:", "").replaceFirst("@.*", "").replaceAll("[^\\w.-]", "");
        String name = kept.isEmpty() || kept.length() > 64 ? "group" : kept;
        Supplier<Stream<String>> fillings = () -> Stream.of(name, name + "-" + number(), number(), number(), number());
        Stream<String> general = patterns.isEmpty()
                ? fillings.get()
                        .map(filling ->
                                "sip:" + filling + "@" + settings.domains().get(0))
                : patterns.stream().flatMap(pattern -> fillings.get().map(pattern::fill));
        return Stream.concat(
                claims.patternsFor(writer).stream()
                        .flatMap(pattern -> fillings.get().map(pattern::fill)),
                general);
    }

    private static String number() {
        return String.valueOf(ThreadLocalRandom.current().nextInt(100_000, 1_000_000));
    }
}
