package mcx.gms.config;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * The trial login.
 *
 * @param redirectUris where a client may have its user sent back to
 * @param tokenLifetime of an access token and an ID token
 */
public record LoginSettings(List<String> redirectUris, Duration tokenLifetime) {

    /** The path of the login's issuer URL. Its endpoints are below it. */
    public static final String PATH = "/idms";

    static LoginSettings read(SettingsReader reader) {
        return new LoginSettings(
                reader.list("gms.login.redirect-uris", "mcptt://organization_mcptt/cb", LoginSettings::redirectUri),
                Duration.ofMinutes(reader.number("gms.login.token-minutes", 1440, 1, 525_600)));
    }

    /** Why the login is off. Empty if it is on. */
    public static Optional<String> obstacle(Settings settings) {
        if (!settings.auth().hasTrialIssuer()) {
            return because(
                    settings.auth().jwksUrl().isPresent()
                            ? "gms.auth.jwks-url is set"
                            : "gms.auth.trial-keys is not set");
        }
        return settings.keys().masterKeyFile().isEmpty()
                ? because("gms.keys.master-key-file is not set")
                : Optional.empty();
    }

    private static Optional<String> because(String cause) {
        return Optional.of("The trial login is off, because " + cause);
    }

    /** RFC 6749 3.1.2. */
    private static String redirectUri(String text) {
        SettingsReader.require(
                text.matches("[\\p{Graph}&&[^#*]]+")
                        && URI.create(text).isAbsolute()
                        && !URI.create(text).isOpaque(),
                text,
                "a whole URI in ASCII, such as app://host/path, without a fragment or a wildcard");
        return text;
    }
}
