package mcx.gms.admin;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import mcx.gms.group.Listing;
import mcx.gms.group.Traits;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.user.Compatibility;
import mcx.gms.user.UserProfile;

/**
 * What is said of a group, a member or a user, each value in the spelling of {@link Column#read}. A column that is left
 * out keeps its present value.
 */
public record Fields(Map<Column, String> values) {
    public static final Fields NONE = new Fields(Map.of());

    public Fields {
        values = Map.copyOf(values);
    }

    /** Reads typed text. A refusal names the field. */
    public static Fields read(Map<Column, String> typed) {
        Map<Column, String> values = new EnumMap<>(Column.class);
        typed.forEach((column, text) -> {
            try {
                values.put(column, column.read(text));
            } catch (Refusal refusal) {
                throw Refusal.malformed(column.field() + ": " + refusal.getMessage());
            }
        });
        return new Fields(values);
    }

    /** Each detail of the table at its default. */
    public static Fields defaults(Table table) {
        return new Fields(
                table.details().stream().collect(Collectors.toMap(column -> column, column -> column.read(""))));
    }

    public static Fields of(Traits traits) {
        return new Fields(Map.of(
                Column.NAME, traits.name(),
                Column.PRIORITY, String.valueOf(traits.priority()),
                Column.DISABLED, flag(traits.disabled()),
                Column.UNPROTECTED, flag(traits.unprotected())));
    }

    public static Fields of(Listing listing) {
        return new Fields(Map.of(
                Column.NAME, listing.name(),
                Column.PRIORITY, String.valueOf(listing.priority()),
                Column.REQUIRED, flag(listing.required())));
    }

    public static Fields of(UserProfile profile) {
        Map<Column, String> values = new EnumMap<>(Column.class);
        Stream.of(UserProfile.Right.values()).forEach(right -> values.put(column(right), flag(profile.has(right))));
        values.put(Column.NAME, profile.name());
        values.put(Column.COMPATIBILITY, profile.compatibility().keyword());
        values.put(Column.CALLS_BARRED, flag(profile.callsBarred()));
        values.put(
                Column.MAX_AFFILIATIONS,
                profile.maxAffiliations().stream().mapToObj(String::valueOf).collect(joining()));
        values.put(
                Column.IMPLICIT_GROUPS,
                profile.implicitAffiliations().stream().map(GroupId::uri).collect(joining(" ")));
        return new Fields(values);
    }

    /** The empty string for a column that is left out. */
    public String get(Column column) {
        return values.getOrDefault(column, "");
    }

    /** The group that these are about. */
    public GroupId group() {
        return new GroupId(require(Column.GROUP));
    }

    /** The user whom these are about. */
    public McpttId user() {
        return new McpttId(require(Column.USER));
    }

    public List<GroupId> implicitGroups() {
        return Stream.of(get(Column.IMPLICIT_GROUPS).split(" "))
                .filter(id -> !id.isEmpty())
                .map(GroupId::new)
                .toList();
    }

    public Fields withImplicitGroups(Stream<GroupId> groups) {
        return with(Column.IMPLICIT_GROUPS, groups.map(GroupId::uri).distinct().collect(joining(" ")));
    }

    public boolean says(Column flag) {
        return get(flag).equals(Column.YES);
    }

    public Fields without(Column column) {
        Map<Column, String> rest = new HashMap<>(values);
        rest.remove(column);
        return new Fields(rest);
    }

    public Fields with(Column column, String value) {
        return new Fields(Map.of(column, value)).over(this);
    }

    /** These, and the others' for the columns that are left out here. */
    public Fields over(Fields others) {
        Map<Column, String> all = new HashMap<>(others.values);
        all.putAll(values);
        return new Fields(all);
    }

    /** As an import can take them: a name that was written over XCAP may be too long for it, or spelt in another way. */
    public Fields importable() {
        return with(Column.NAME, Column.nearestName(get(Column.NAME)));
    }

    /** Like {@link #over}, but the stored name stays if this one is only its {@link #importable} form. */
    Fields changing(Fields stored) {
        Fields now = over(stored);
        String name = stored.get(Column.NAME);
        return now.get(Column.NAME).equals(name) || !now.get(Column.NAME).equals(Column.nearestName(name))
                ? now
                : now.with(Column.NAME, name);
    }

    /** For people: {@code priority 5 → 7, disabled no → yes}. */
    public String changesFrom(Fields old) {
        return differences(old)
                .map(column -> column.heading() + " "
                        + (column == Column.IMPLICIT_GROUPS
                                ? groupsFrom(old)
                                : old.shown(column) + " → " + shown(column)))
                .collect(joining(", "));
    }

    /** For people: those that are not the default. */
    public String describe(Table table) {
        return differences(defaults(table))
                .map(column -> column.heading() + " " + shown(column))
                .collect(joining(", "));
    }

    Traits traits() {
        return new Traits(
                get(Column.NAME),
                Integer.parseInt(get(Column.PRIORITY)),
                says(Column.DISABLED),
                says(Column.UNPROTECTED));
    }

    Listing listing(McpttId user) {
        return new Listing(user, get(Column.NAME), Integer.parseInt(get(Column.PRIORITY)), says(Column.REQUIRED));
    }

    UserProfile profile(McpttId user) {
        String most = get(Column.MAX_AFFILIATIONS);
        return new UserProfile(
                user,
                Stream.of(UserProfile.Right.values())
                        .filter(right -> says(column(right)))
                        .collect(toSet()),
                says(Column.CALLS_BARRED),
                most.isEmpty() ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(most)),
                implicitGroups(),
                get(Column.NAME),
                Compatibility.named(get(Column.COMPATIBILITY)).orElseThrow());
    }

    private String require(Column key) {
        if (get(key).isEmpty()) {
            throw Refusal.malformed(key.field() + ": an ID is needed");
        }
        return get(key);
    }

    private Stream<Column> differences(Fields other) {
        return values.keySet().stream()
                .filter(column -> !get(column).equals(other.get(column)))
                .sorted();
    }

    private String groupsFrom(Fields old) {
        String changes = Stream.concat(
                        missing(this, old).map(group -> "+" + group),
                        missing(old, this).map(group -> "-" + group))
                .collect(joining(" "));
        return changes.isEmpty() ? "in another order" : changes;
    }

    private static Stream<GroupId> missing(Fields having, Fields lacking) {
        Set<GroupId> others = Set.copyOf(lacking.implicitGroups());
        return having.implicitGroups().stream().filter(group -> !others.contains(group));
    }

    /** Only a name that came over XCAP can be too long to be shown whole. */
    private String shown(Column column) {
        String value = get(column);
        if (column != Column.NAME) {
            return value.isEmpty() ? "none" : value;
        }
        return value.length() > Column.MAX_NAME_LENGTH ? Refusal.quote(value) : "'" + value + "'";
    }

    private static Column column(UserProfile.Right right) {
        return switch (right) {
            case SEE_AFFILIATIONS -> Column.SEE_AFFILIATIONS;
            case AFFILIATE_OTHERS -> Column.AFFILIATE_OTHERS;
            case RECOMMEND_AFFILIATION -> Column.RECOMMEND_AFFILIATION;
            case REGROUP -> Column.REGROUP;
        };
    }

    private static String flag(boolean set) {
        return set ? Column.YES : Column.NO;
    }
}
