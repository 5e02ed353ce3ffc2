package mcx.gms.config;

import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * What operators work with.
 *
 * @param auditKept how long an entry of the audit trail stays
 * @param trustedProxies whose word on the URL and the address of a request is believed
 */
public record ConsoleSettings(Optional<Oidc> oidc, Duration auditKept, List<Network> trustedProxies) {

    /** Names no proxy. */
    public ConsoleSettings(Optional<Oidc> oidc, Duration auditKept) {
        this(oidc, auditKept, List.of());
    }

    /**
     * The carrier's OpenID Connect provider for operators.
     *
     * @param secretFile empty for a public client
     * @param agencyClaim the claim that confines an operator to an agency
     */
    public record Oidc(URI provider, String clientId, Optional<Path> secretFile, Optional<String> agencyClaim) {
        public Oidc(URI provider, String clientId, Optional<Path> secretFile) {
            this(provider, clientId, secretFile, Optional.empty());
        }
    }

    static ConsoleSettings read(SettingsReader reader) {
        String clientId = reader.text("gms.console.oidc-client-id").orElse("gms-console");
        Optional<Path> secretFile = reader.file("gms.console.oidc-secret-file");
        Optional<String> agencyClaim = reader.text("gms.console.oidc-agency-claim");
        return new ConsoleSettings(
                reader.optional("gms.console.oidc-provider-url", SettingsReader::httpUrl)
                        .map(provider -> new Oidc(provider, clientId, secretFile, agencyClaim)),
                Duration.ofDays(reader.number("gms.audit.keep-days", 90, 1, 36_500)),
                reader.list("gms.console.trusted-proxies", "", Network::parse));
    }
}
