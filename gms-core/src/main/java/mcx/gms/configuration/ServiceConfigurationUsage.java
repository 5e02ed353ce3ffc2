package mcx.gms.configuration;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.user.Compatibility;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.GeneratedDocument;
import mcx.gms.xcap.GeneratedUsage;

/** The MCPTT service configuration (TS 24.484 8.4). It is the same for all users and organisations. */
@Singleton
final class ServiceConfigurationUsage extends GeneratedUsage {
    private static final String NAMESPACE = "urn:3gpp:ns:mcpttServiceConfig:1.0";
    private static final String NAME = "service-config.xml";
    private static final Pattern ADDRESS = Pattern.compile("([^/]+/)?" + Pattern.quote(NAME));

    private final UserDocuments documents;
    private final GeneratedDocument document;

    @Inject
    ServiceConfigurationUsage(UserDocuments documents, Settings settings) {
        super(DocumentSelector.Configuration.SERVICE_AUID, NAMESPACE);
        this.documents = documents;
        this.document = new GeneratedDocument(write(settings));
    }

    @Override
    public McpttId subject(McpttId reader, DocumentSelector.Configuration address) {
        return reader;
    }

    @Override
    public boolean isAddress(DocumentSelector.Configuration address) {
        return address.xui().isEmpty() && ADDRESS.matcher(address.name()).matches();
    }

    @Override
    public DocumentSelector.Configuration addressIn(String xui) {
        return new DocumentSelector.Configuration(auid(), Optional.empty(), NAME);
    }

    /** An MCOP client that gets it applies its profile twice, and then drops its subscription to its groups. */
    @Override
    public Optional<GeneratedDocument> about(McpttId subject, McpttId reader) {
        return Optional.of(document).filter(any -> documents.of(subject).compatibility() != Compatibility.MCOP);
    }

    @Override
    public Set<String> topics(McpttId subject) {
        return UserDocuments.topics(subject);
    }

    private static String write(Settings settings) {
        boolean protection = settings.keys().protectionRequired();
        ConfigurationXml xml = new ConfigurationXml()
                .start("service-configuration-info", "xmlns", NAMESPACE)
                .start("service-configuration-params", "domain", ConfigurationXml.domain(settings))
                .start("on-network")
                .start("transmit-time")
                .value("time-limit", "PT" + settings.calls().talk().toSeconds() + "S")
                .end();
        floorControl(xml);
        // Clients read a missing value as true.
        xml.start("signalling-protection")
                .value("confidentiality-protection", protection)
                .value("integrity-protection", protection)
                .end()
                .start("protection-between-mcptt-servers")
                .value("allow-signalling-protection", false)
                .value("allow-floor-control-protection", false)
                .end();
        resourcePriority(xml, "emergency", 15);
        resourcePriority(xml, "imminent-peril", 10);
        resourcePriority(xml, "normal", 0);
        return xml.start("anyExt")
                .value("max-simultaneous-authorizations", settings.limits().clientsPerUser())
                .finish();
    }

    /** The schema demands all of these, which are for the MCPTT server (TS 24.380 11). */
    private static void floorControl(ConfigurationXml xml) {
        xml.start("fc-timers-counters")
                .value("T1-end-of-rtp-media", "PT4S")
                .value("T3-stop-talking-grace", "PT3S")
                .value("T7-floor-idle", "PT2S")
                .value("T8-floor-revoke", "PT1S")
                .value("T11-end-of-RTP-dual", "PT4S")
                .value("T12-stop-talking-dual", "PT30S")
                .value("T15-conversation", "PT30S")
                .value("T16-map-group-to-bearer", "PT0.5S")
                .value("T17-unmap-group-to-bearer", "PT0.2S")
                .value("T20-floor-granted", "PT1S")
                .value("T55-connect", "PT2S")
                .value("T56-disconnect", "PT2S")
                .value("C7-floor-idle", 10)
                .value("C17-unmap-group-to-bearer", 3)
                .value("C20-floor-granted", 3)
                .value("C55-connect", 3)
                .value("C56-disconnect", 3)
                .end();
    }

    /** In a namespace of RFC 8101, where 15 is the highest. */
    private static void resourcePriority(ConfigurationXml xml, String call, int priority) {
        xml.start(call + "-resource-priority")
                .value("resource-priority-namespace", "mcpttp")
                .value("resource-priority-priority", priority)
                .end();
    }
}
