package mcx.gms.config;

/**
 * The server's part as a configuration management server (TS 24.484).
 *
 * @param enabled whether it serves the configuration documents
 */
public record CmsSettings(boolean enabled) {
    static CmsSettings read(SettingsReader reader, boolean demo) {
        return new CmsSettings(reader.flag("gms.cms.enabled", demo));
    }
}
