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
    /** Empty only if the claim is absent, since that means the whole server. Anything but one name is refused. */
    public Optional<AgencyName> in(Map<?, ?> claims) {
        return at(name, claims);
    }

    private Optional<AgencyName> at(String path, Map<?, ?> object) {
        if (object.containsKey(path)) {
            return Optional.of(agency(object.get(path)));
        }
        for (int point = path.indexOf('.'); point >= 0; point = path.indexOf('.', point + 1)) {
            String outer = path.substring(0, point);
            if (object.get(outer) instanceof Map<?, ?> inner) {
                return at(path.substring(point + 1), inner);
            }
            if (object.containsKey(outer)) {
                throw malformed();
            }
        }
        return Optional.empty();
    }

    private AgencyName agency(@Nullable Object value) {
        if ((value instanceof List<?> list && list.size() == 1 ? list.get(0) : value) instanceof String text) {
            try {
                return new AgencyName(text);
            } catch (Refusal noName) {
                throw malformed();
            }
        }
        throw malformed();
    }

    private Refusal malformed() {
        return Refusal.forbidden("The claim " + name + " of your token must be the name of one agency");
    }
}
