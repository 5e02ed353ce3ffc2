package mcx.gms.config;

import java.util.List;

/**
 * The trial login.
 *
 * @param redirectUris where a client may have its user sent back to
 */
public record LoginSettings(List<String> redirectUris) {
    static LoginSettings read(SettingsReader reader) {
        return new LoginSettings(reader.list("gms.login.redirect-uris", "mcptt://organization_mcptt/cb", uri -> uri));
    }
}
