package mcx.gms.console.api;

import jakarta.json.JsonArray;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import jakarta.json.spi.JsonProvider;
import jakarta.json.stream.JsonParser;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.io.StringReader;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import mcx.gms.admin.Column;
import mcx.gms.admin.Fields;
import mcx.gms.admin.Table;
import mcx.gms.server.Refusal;
import mcx.gms.xcap.Body;

/** The JSON object in a request. Its members are read like the cells of a spreadsheet, by the same rules. */
record JsonBody(Map<String, JsonValue> members) {
    private static final JsonProvider PROVIDER = JsonProvider.provider();

    /** For a request in which all is optional. */
    static JsonBody orEmpty(HttpServletRequest request) throws IOException {
        byte[] bytes = request.getInputStream().readAllBytes();
        return bytes.length > 0 ? parse(request, bytes) : new JsonBody(Map.of());
    }

    static JsonBody of(HttpServletRequest request) throws IOException {
        return parse(request, request.getInputStream().readAllBytes());
    }

    private static JsonBody parse(HttpServletRequest request, byte[] bytes) {
        String text = new Body(Objects.toString(request.getHeader(HttpHeaders.CONTENT_TYPE), ""), () -> bytes)
                .text(MediaType.APPLICATION_JSON);
        try (JsonParser parser = PROVIDER.createParser(new StringReader(text.replaceFirst("^\uFEFF", "")))) {
            if (parser.next() == JsonParser.Event.START_OBJECT) {
                JsonObject object = parser.getObject();
                if (!parser.hasNext()) {
                    return new JsonBody(object);
                }
            }
        } catch (RuntimeException e) {
            // The parser refuses a text that is nested too deeply with no exception of its own.
            throw Refusal.malformed("The body is not JSON: " + e.getMessage());
        }
        throw Refusal.malformed("The body must be one JSON object");
    }

    /** Refuses a member that is none of these columns. */
    Fields fields(List<Column> allowed) {
        Map<Column, String> typed = new EnumMap<>(Column.class);
        members.forEach((name, value) -> {
            Column column = allowed.stream()
                    .filter(known -> known.field().equals(name))
                    .findFirst()
                    .orElseThrow(() -> Refusal.malformed(Refusal.quote(name) + " is not one of "
                            + allowed.stream().map(Column::field).toList()));
            typed.put(column, column == Column.IMPLICIT_GROUPS ? String.join(" ", list(name)) : text(name, value));
        });
        return Fields.read(typed);
    }

    /** The same, with the defaults for the table's details that are left out. */
    Fields whole(Table table) {
        return fields(table.details()).over(Fields.defaults(table));
    }

    List<String> list(String name) {
        JsonValue value = members.getOrDefault(name, JsonValue.NULL);
        if (value instanceof JsonArray array) {
            return array.stream().map(item -> text(name, item)).toList();
        }
        if (value.getValueType() != JsonValue.ValueType.NULL) {
            throw Refusal.malformed(name + " must be an array");
        }
        return List.of();
    }

    /** The empty string if it is missing. */
    String text(String name) {
        return Column.trim(text(name, members.getOrDefault(name, JsonValue.NULL)));
    }

    /** Refuses a member with another name. */
    JsonBody only(String... names) {
        List<String> known = List.of(names);
        members.keySet().stream()
                .filter(name -> !known.contains(name))
                .findFirst()
                .ifPresent(name -> {
                    throw Refusal.malformed(Refusal.quote(name) + " is not one of " + known);
                });
        return this;
    }

    JsonBody without(String name) {
        Map<String, JsonValue> rest = new HashMap<>(members);
        rest.remove(name);
        return new JsonBody(rest);
    }

    private static String text(String name, JsonValue value) {
        return switch (value.getValueType()) {
            case STRING -> ((JsonString) value).getString();
            case NUMBER, TRUE, FALSE -> value.toString();
            case NULL -> "";
            case ARRAY, OBJECT -> throw Refusal.malformed(name + " cannot hold an array or an object here");
        };
    }
}
