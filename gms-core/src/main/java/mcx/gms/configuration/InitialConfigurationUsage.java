package mcx.gms.configuration;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.Optional;
import java.util.Set;
import mcx.gms.config.CmsSettings;
import mcx.gms.config.PsiSettings;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.kms.TrialKms;
import mcx.gms.login.Endpoint;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.GeneratedDocument;
import mcx.gms.xcap.GeneratedUsage;

/** The UE initial configuration (TS 24.484 7.2): where a radio finds its servers. Every device gets the same one, before any login. */
@Singleton
final class InitialConfigurationUsage extends GeneratedUsage {
    private static final String NAMESPACE = "urn:3gpp:mcptt:mcpttUEinitConfig:1.0";

    private final GeneratedDocument document;

    @Inject
    InitialConfigurationUsage(Settings settings) {
        super(DocumentSelector.Configuration.INITIAL_AUID, NAMESPACE);
        this.document = new GeneratedDocument(write(settings));
    }

    @Override
    public McpttId subject(McpttId reader, DocumentSelector.Configuration address) {
        return ANYBODY;
    }

    @Override
    public boolean isPublic(DocumentSelector.Configuration address) {
        return true;
    }

    @Override
    public DocumentSelector.Configuration addressIn(String xui) {
        return Trees.deviceDocument(auid(), xui);
    }

    @Override
    public Optional<GeneratedDocument> about(McpttId subject, McpttId reader) {
        return Optional.of(document);
    }

    @Override
    public Set<String> topics(McpttId subject) {
        return Set.of(ProfileStore.COMMON_TOPIC);
    }

    private static String write(Settings settings) {
        CmsSettings cms = settings.cms();
        PsiSettings psi = settings.psi();
        URI root = settings.xcap().root();
        boolean protection = settings.keys().protectionRequired();
        return new ConfigurationXml()
                .start(
                        "mcptt-UE-initial-configuration",
                        "xmlns",
                        NAMESPACE,
                        "domain",
                        ConfigurationXml.domain(settings))
                .value("name", "Initial configuration")
                .empty("Default-user-profile", "User-ID", ANYBODY, "user-profile-index", UserProfileUsage.INDEX)
                .start("on-network")
                // In seconds. With three tries, a floor request or release is given up within the 6 s of TS 24.380
                // 11.1.1.
                .start("Timers")
                .value("T100", 1)
                .value("T101", 1)
                .value("T103", 4)
                .value("T104", 1)
                .value("T132", 2)
                .end()
                .start("HPLMN", "PLMN", cms.plmn())
                .start("service")
                .value("MCPTT-to-con-ref", cms.accessPoint())
                .value("MC-common-core-to-con-ref", cms.accessPoint())
                .value("MC-ID-to-con-ref", cms.accessPoint())
                .end()
                .end()
                .start("App-Server-Info")
                .value(
                        "idms-auth-endpoint",
                        cms.authorisationEndpoint().orElse(root.resolve(Endpoint.AUTHORIZATION.path())))
                .value("idms-token-endpoint", cms.tokenEndpoint().orElse(root.resolve(Endpoint.TOKEN.path())))
                .value("http-proxy", root.resolve("/"))
                // The MCOP client sends its two subscriptions to these.
                .value("gms", psi.subscriptionProxy())
                .value("cms", psi.cmsProxy().orElse(psi.subscriptionProxy()))
                .value("kms", settings.keys().kmsUrl().orElse(root.resolve(TrialKms.PATH)))
                .start("tls-tunnel-auth-method")
                .value("mutual-authentication", false)
                .end()
                .end()
                .value("GMS-URI", psi.subscriptionProxy())
                .value("group-creation-XUI", psi.gms())
                .value("GMS-XCAP-root-URI", root)
                .value("CMS-XCAP-root-URI", root)
                .value("integrity-protection-enabled", protection)
                .value("confidentiality-protection-enabled", protection)
                .start("anyExt")
                .start("MCPTT-Service-Details")
                .value("IPv6-Required", false)
                .value("Server-URI", psi.participating())
                .finish();
    }
}
