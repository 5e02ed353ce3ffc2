package mcx.gms.console;

import jakarta.ws.rs.core.UriInfo;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Optional;
import mcx.gms.admin.Column;
import mcx.gms.admin.Directory;
import mcx.gms.admin.Page;
import mcx.gms.admin.Search;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;

/** The query of a request. */
public record Query(UriInfo uri) {

    /** Empty if it is missing or blank. */
    public Optional<String> text(String name) {
        return all(name).stream().findFirst();
    }

    public List<String> all(String name) {
        try {
            return uri.getQueryParameters().getOrDefault(name, List.of()).stream()
                    .map(Column::trim)
                    .filter(text -> !text.isEmpty())
                    .toList();
        } catch (IllegalArgumentException e) {
            throw Refusal.malformed("The query is not percent-encoded UTF-8");
        }
    }

    public Optional<GroupId> group() {
        return text("group").map(GroupId::new);
    }

    public Optional<McpttId> user() {
        return text("user").map(McpttId::new);
    }

    public boolean flag(String name) {
        return Column.flag(text(name).orElse("")).equals(Column.YES);
    }

    public Optional<Integer> number(String name) {
        return text(name).map(digits -> {
            if (!digits.matches("\\d{1,9}")) {
                throw Refusal.malformed(name + ": " + Refusal.quote(digits) + " is not a whole number");
            }
            return Integer.valueOf(digits);
        });
    }

    /** A page of the audit trail. */
    public Page<Directory.AuditEntry> audit(Directory directory) {
        Search search = search();
        String after = text("after")
                .or(() -> time("before").map(directory::auditPosition))
                .orElse("");
        return directory.audit(new Search(search.text(), after, search.limit()), group(), user());
    }

    private Optional<Instant> time(String name) {
        return time(name, text(name).orElse(""));
    }

    /** ISO 8601, or empty for a blank. It is UTC unless it says otherwise, and a date alone is its midnight. */
    public static Optional<Instant> time(String name, String typed) {
        return Optional.of(Column.trim(typed)).filter(text -> !text.isEmpty()).map(text -> {
            try {
                String whole = text.matches(".*[T ].*") ? text.replaceFirst(" ", "T") : text + "T00:00";
                return OffsetDateTime.parse(whole.matches(".*T[\\d:.]+") ? whole + "Z" : whole)
                        .toInstant();
            } catch (DateTimeParseException e) {
                throw Refusal.malformed(name + ": " + Refusal.quote(text) + " is not a time like 2026-03-01T08:30");
            }
        });
    }

    public Search search() {
        return new Search(
                text("q").orElse(""), text("after").orElse(""), number("limit").orElse(Search.USUAL_LIMIT));
    }
}
