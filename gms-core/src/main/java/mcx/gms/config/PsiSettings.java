package mcx.gms.config;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import mcx.gms.identity.McpttId;

/**
 * The server's own public service identities (TS 24.481 6.2.5.1). They may all be the same.
 *
 * @param gms the identity of the GMS itself, which is also its PSI for accessing documents
 * @param cmsProxy the subscription proxy for configuration documents, while those are served
 */
public record PsiSettings(
        McpttId subscriptionProxy,
        McpttId gms,
        McpttId participating,
        McpttId controlling,
        Optional<McpttId> cmsProxy) {
    public PsiSettings(McpttId subscriptionProxy, McpttId gms, McpttId participating, McpttId controlling) {
        this(subscriptionProxy, gms, participating, controlling, Optional.empty());
    }

    public Set<McpttId> all() {
        return Set.copyOf(List.of(subscriptionProxy, gms, participating, controlling, cmsProxy.orElse(gms)));
    }

    /** Those to which clients send their keys and their xcap-diff subscriptions, the usual one first. */
    public List<McpttId> forClients() {
        return Stream.of(subscriptionProxy, gms, participating, cmsProxy.orElse(gms))
                .distinct()
                .toList();
    }

    static PsiSettings read(SettingsReader reader, boolean cms) {
        return new PsiSettings(
                reader.value("gms.psi.subscription-proxy", "sip:gms-proxy@example.com", McpttId::new),
                reader.value("gms.psi.gms", "sip:gms@example.com", McpttId::new),
                reader.value("gms.psi.participating", "sip:mcptt@example.com", McpttId::new),
                reader.value("gms.psi.controlling", "sip:mcptt-cf@example.com", McpttId::new),
                Optional.of(reader.value("gms.psi.cms-proxy", "sip:cms-proxy@example.com", McpttId::new))
                        .filter(psi -> cms));
    }
}
