package mcx.gms.config;

import java.util.List;
import java.util.Set;
import mcx.gms.identity.McpttId;

/**
 * The server's own public service identities (TS 24.481 6.2.5.1). They may all be the same.
 *
 * @param gms the identity of the GMS itself, which is also its PSI for accessing documents
 */
public record PsiSettings(McpttId subscriptionProxy, McpttId gms, McpttId participating, McpttId controlling) {

    public Set<McpttId> all() {
        return Set.copyOf(List.of(subscriptionProxy, gms, participating, controlling));
    }

    static PsiSettings read(SettingsReader reader) {
        return new PsiSettings(
                reader.value("gms.psi.subscription-proxy", "sip:gms-proxy@example.com", McpttId::new),
                reader.value("gms.psi.gms", "sip:gms@example.com", McpttId::new),
                reader.value("gms.psi.participating", "sip:mcptt@example.com", McpttId::new),
                reader.value("gms.psi.controlling", "sip:mcptt-cf@example.com", McpttId::new));
    }
}
