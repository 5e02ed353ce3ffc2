package mcx.gms.persistence;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import mcx.gms.agency.Agency;
import mcx.gms.agency.Jurisdiction;
import mcx.gms.config.Glob;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;

/** A {@link Jurisdiction} as conditions in SQL. */
record Confinement(Jurisdiction jurisdiction) {
    /** A condition with the values for its question marks. */
    record Condition(String sql, List<Object> values) {
        static final Condition ALWAYS = of("true");

        static Condition of(String sql, Object... values) {
            return new Condition(sql, List.of(values));
        }

        Condition and(Condition other) {
            return join("and", other);
        }

        Condition or(Condition other) {
            return join("or", other);
        }

        private Condition join(String operator, Condition other) {
            return new Condition(
                    "(" + sql + " " + operator + " " + other.sql + ")",
                    Stream.concat(values.stream(), other.values.stream()).toList());
        }
    }

    Condition ownGroup(String column) {
        return own(column, Agency::groupIds);
    }

    Condition ownUser(String column) {
        return jurisdiction.isServerWide()
                ? Condition.ALWAYS
                : own(column, Agency::userIds).and(Condition.of(column + " <> all(?)", (Object)
                        Database.texts(jurisdiction.servers(), McpttId::uri)));
    }

    /** The group is the agency's own, or shared with it. */
    Condition reachedGroup(String column) {
        return ownGroup(column).or(sharedGroup(column));
    }

    /** For the table {@code affiliation}. Another agency's user is seen only as a listed member, and not through a patch. */
    Condition affiliation() {
        return jurisdiction.isServerWide() ? Condition.ALWAYS : ofUserInGroup("affiliation", Condition.of("false"));
    }

    /** For the table {@code audit}. */
    Condition auditEntry() {
        return jurisdiction
                .agency()
                .map(agency -> ofUserInGroup(
                                "audit", Condition.of("(mcptt_id is null or action not like '%AFFILIATED')"))
                        .or(Condition.of("group_id is null").and(ownUser("mcptt_id")))
                        .or(Condition.of("(group_id is null and mcptt_id is null and agency = ?)", agency.value())))
                .orElse(Condition.ALWAYS);
    }

    private Condition ofUserInGroup(String table, Condition concernsTheGroup) {
        Condition listed = Condition.of("exists(select from document d join group_member m on m.document_id = d.id"
                + " where d.group_id = " + table + ".group_id and m.member = " + table + ".mcptt_id offset 0)");
        return ownGroup("group_id")
                .and(concernsTheGroup.or(ownUser("mcptt_id")).or(listed))
                .or(sharedGroup("group_id").and(ownUser("mcptt_id")));
    }

    private Condition sharedGroup(String column) {
        return jurisdiction.shared().isEmpty()
                ? Condition.of("false")
                : Condition.of(column + " = any(?)", (Object) Database.texts(jurisdiction.shared(), GroupId::uri));
    }

    /** The default agency has what no other claims. A null is nobody's. */
    private Condition own(String column, Function<Agency, List<Glob>> kind) {
        return jurisdiction
                .agency()
                .map(name -> {
                    boolean rest = name.equals(AgencyName.DEFAULT);
                    return Condition.of(
                            column + (rest ? " !~ ?" : " ~ ?"),
                            jurisdiction.agencies().all().stream()
                                    .filter(agency -> rest || agency.name().equals(name))
                                    .flatMap(agency -> kind.apply(agency).stream())
                                    .map(Glob::regex)
                                    .collect(joining("|", "^(?:", ")$")));
                })
                .orElse(Condition.ALWAYS);
    }
}
