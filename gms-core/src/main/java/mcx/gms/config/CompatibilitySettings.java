package mcx.gms.config;

import java.util.List;
import mcx.gms.identity.McpttId;

/**
 * Users whose clients cannot read all that the standards allow.
 *
 * @param mcopUsers those whose radios run the MCOP SDK
 */
public record CompatibilitySettings(List<Glob> mcopUsers) {
    public boolean namesMcop(McpttId user) {
        return mcopUsers.stream().anyMatch(glob -> glob.matches(user.uri()));
    }

    static CompatibilitySettings read(SettingsReader reader) {
        return new CompatibilitySettings(reader.list("gms.compatibility.mcop", "", Glob::new));
    }
}
