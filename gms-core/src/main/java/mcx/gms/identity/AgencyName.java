package mcx.gms.identity;

import java.util.Locale;
import mcx.gms.server.Refusal;

/**
 * The name of an agency.
 *
 * @param value kept in small letters
 */
public record AgencyName(String value) {
    /** Has every ID that no other agency claims. */
    public static final AgencyName DEFAULT = new AgencyName("default");

    public AgencyName {
        if (!value.matches("[A-Za-z0-9][\\w.-]{0,63}")) {
            throw Refusal.malformed(Refusal.quote(value)
                    + " is not an agency's name: 1 to 64 letters, digits, points, hyphens and underscores");
        }
        value = value.toLowerCase(Locale.ROOT);
    }

    @Override
    public String toString() {
        return value;
    }
}
