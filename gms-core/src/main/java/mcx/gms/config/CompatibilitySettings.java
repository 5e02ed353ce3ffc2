package mcx.gms.config;

import java.util.List;

/**
 * Users whose clients cannot read all that the standards allow.
 *
 * @param mcopUsers those whose radios run the MCOP SDK
 */
public record CompatibilitySettings(List<Glob> mcopUsers) {
    static CompatibilitySettings read(SettingsReader reader) {
        return new CompatibilitySettings(reader.list("gms.compatibility.mcop", "", Glob::new));
    }
}
