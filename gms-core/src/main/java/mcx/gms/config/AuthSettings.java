package mcx.gms.config;

import java.net.URI;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import mcx.gms.identity.McpttId;

/**
 * Whose tokens are believed, and which servers have rights of their own (TS 24.481 6.2.5.1).
 *
 * @param trialKeys the public keys of the trial issuer; unused once there is a JWKS URL
 * @param provisionedOnly whether a user needs a profile to be served
 * @param allowMissingIssuer whether a token may lack {@code iss}, as that of TS 33.180 B.2.2 does
 */
public record AuthSettings(
        Optional<URI> jwksUrl,
        String issuer,
        Optional<String> audience,
        Optional<Path> trialKeys,
        Set<McpttId> mcsServers,
        Set<McpttId> groupServers,
        Set<McpttId> participatingFunctions,
        boolean provisionedOnly,
        boolean allowMissingIssuer) {

    public static final String TRIAL_ISSUER = "urn:gms:trial-issuer";

    /** Demands an issuer in each token. */
    public AuthSettings(
            Optional<URI> jwksUrl,
            String issuer,
            Optional<String> audience,
            Optional<Path> trialKeys,
            Set<McpttId> mcsServers,
            Set<McpttId> groupServers,
            Set<McpttId> participatingFunctions,
            boolean provisionedOnly) {
        this(
                jwksUrl,
                issuer,
                audience,
                trialKeys,
                mcsServers,
                groupServers,
                participatingFunctions,
                provisionedOnly,
                false);
    }

    /** Admits users without a profile. */
    public AuthSettings(
            Optional<URI> jwksUrl,
            String issuer,
            Optional<String> audience,
            Optional<Path> trialKeys,
            Set<McpttId> mcsServers,
            Set<McpttId> groupServers,
            Set<McpttId> participatingFunctions) {
        this(jwksUrl, issuer, audience, trialKeys, mcsServers, groupServers, participatingFunctions, false);
    }

    static AuthSettings read(SettingsReader reader, boolean demo) {
        Optional<URI> jwksUrl = reader.optional("gms.auth.jwks-url", SettingsReader::httpUrl);
        Optional<String> issuer = reader.text("gms.auth.issuer");
        if (jwksUrl.isPresent() != issuer.isPresent()) {
            reader.fault("gms.auth.issuer", "set it together with gms.auth.jwks-url, or set neither");
        }
        Set<McpttId> mcsServers = new HashSet<>(reader.identities("gms.auth.mcs-servers"));
        if (demo) {
            mcsServers.add(new McpttId("sip:mcptt-server@example.com"));
        }
        return new AuthSettings(
                jwksUrl,
                issuer.orElse(TRIAL_ISSUER),
                reader.text("gms.auth.audience"),
                reader.file("gms.auth.trial-keys"),
                Set.copyOf(mcsServers),
                reader.identities("gms.auth.group-servers"),
                reader.identities("gms.auth.participating-functions"),
                reader.flag("gms.auth.provisioned-only"),
                reader.flag("gms.auth.allow-missing-issuer"));
    }

    /** Whether the trial issuer's tokens are believed. */
    public boolean hasTrialIssuer() {
        return jwksUrl.isEmpty() && trialKeys.isPresent();
    }

    /** Whether the identity is in the authorized MCS server list or the authorized GMS list. */
    public boolean isServer(McpttId identity) {
        return mcsServers.contains(identity) || groupServers.contains(identity);
    }

    /** Whether it is a server, or another system's participating function. */
    public boolean isServerOrFunction(McpttId identity) {
        return isServer(identity) || participatingFunctions.contains(identity);
    }
}
