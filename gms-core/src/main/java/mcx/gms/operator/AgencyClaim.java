package mcx.gms.operator;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import mcx.gms.identity.AgencyName;
import mcx.gms.server.Refusal;
import org.jspecify.annotations.Nullable;

/**
 * The claim in which a provider's token names an operator's agency.
 *
 * @param name a claim's name, or with points a path into one that is an object
 */
public record AgencyClaim(String name) {
    private static final String WHOLE_SERVER = "*";

    /** The agency in the first of the tokens that has the claim. Empty only for a star: a token that says nothing is refused. */
    public Optional<AgencyName> in(List<? extends Map<?, ?>> tokens) {
        String value = tokens.stream()
                .flatMap(claims -> at(name, claims).stream())
                .findFirst()
                .orElseThrow(this::malformed);
        try {
            return value.equals(WHOLE_SERVER) ? Optional.empty() : Optional.of(new AgencyName(value));
        } catch (Refusal noName) {
            throw malformed();
        }
    }

    private Optional<String> at(String path, Map<?, ?> object) {
        if (object.containsKey(path)) {
            return Optional.of(text(object.get(path)));
        }
        for (int point = path.indexOf('.'); point >= 0; point = path.indexOf('.', point + 1)) {
            if (object.get(path.substring(0, point)) instanceof Map<?, ?> inner) {
                return at(path.substring(point + 1), inner);
            }
        }
        return Optional.empty();
    }

    private String text(@Nullable Object value) {
        if ((value instanceof List<?> list && list.size() == 1 ? list.get(0) : value) instanceof String text) {
            return text;
        }
        throw malformed();
    }

    private Refusal malformed() {
        return Refusal.forbidden(
                "The claim " + name + " of your token must be the name of one agency, or * for the whole server");
    }
}
